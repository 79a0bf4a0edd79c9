using System.Text.Json;

namespace Deterioration.Interactive.Commands;

/// <summary>The object that fit --json gives.</summary>
internal static class FitJson
{
    public static string Render(FitCommand command, Fit fit) => JsonResult.Render(json =>
    {
        json.WriteString("model", command.Model.Name);
        json.WriteString("method", command.Method);
        json.WriteNumber("observations", fit.ObservationCount);
        json.Number("logLikelihood", fit.LogLikelihood);
        json.Number("aic", fit.Aic);
        json.Number("bic", fit.Bic);
        json.Number("seconds", fit.Estimation.Seconds);
        json.Number("level", fit.Level);
        json.WriteString("errors", fit.Estimation.Chains is not null ? null : fit.UsesClusteredErrors ? "clustered" : "ordinary");
        json.WriteString("sampler", fit.Estimation.Chains?.Algorithm);
        var hasClusters = command.Arguments.Given.Keys.Any(name => name is "--asset" or "--system") || fit.Estimation.Clustered is not null;
        json.Objects("parameters", fit.Parameters, parameter => Write(json, parameter, hasClusters, isSampled: fit.Estimation.Chains is not null));
        if (command.Model.DerivedAny(fit).ToList() is [_, ..] derived)
        {
            json.Objects("derived", derived, quantity =>
            {
                json.WriteString("name", quantity.Name);
                json.Limits("estimate", quantity.Value);
            });
        }

        json.Caveats(fit.LeftOut, fit);
    });

    private static void Write(Utf8JsonWriter json, Parameter parameter, bool hasClusters, bool isSampled)
    {
        json.WriteString("name", parameter.Name);
        json.Number("estimate", parameter.Estimate);
        json.Number("se", parameter.StandardError);
        if (hasClusters)
        {
            json.Number("clusteredSe", parameter.ClusteredError);
        }

        json.Number("lower", parameter.Lower);
        json.Number("upper", parameter.Upper);
        if (isSampled)
        {
            json.Number("median", parameter.Median);
            json.Number("mcse", parameter.MonteCarloError);
            json.Number("essBulk", parameter.EssBulk);
            json.Number("essTail", parameter.EssTail);
            json.Number("rHat", parameter.RHat);
        }
    }
}

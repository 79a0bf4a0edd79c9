using System.Globalization;
using System.Text;
using Deterioration.Reporting;

namespace Deterioration.Interactive.Commands;

/// <summary>The object that --json gives. Scripts rely on its names: docs/command-line.md lists them.</summary>
internal static class FitJson
{
    public static string Render(FitCommand command, Fit fit)
    {
        using var stream = new MemoryStream();
        using (var json = new System.Text.Json.Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("model", command.Model.Name);
            json.WriteString("method", command.Method);
            json.WriteNumber("observations", fit.ObservationCount);
            Number("logLikelihood", fit.LogLikelihood);
            Number("aic", fit.Aic);
            Number("bic", fit.Bic);
            Number("seconds", fit.Estimation.Seconds);
            Number("level", fit.Level);
            json.WriteString("errors", fit.Estimation.Chains is not null ? null : fit.UsesClusteredErrors ? "clustered" : "ordinary");
            json.WriteString("sampler", fit.Estimation.Chains?.Algorithm);
            Objects("parameters", fit.Parameters, Write);
            if (command.Model.Derived(fit).ToList() is [_, ..] derived)
            {
                Objects("derived", derived, quantity =>
                {
                    json.WriteString("name", quantity.Name);
                    Number("estimate", quantity.Value.Value);
                    Number("lower", quantity.Value.Lower);
                    Number("upper", quantity.Value.Upper);
                });
            }

            Objects("leftOut", fit.LeftOut, rows =>
            {
                json.WriteString("reason", rows.Reason);
                json.WriteNumber("count", rows.Count);
                json.WriteString("example", rows.Example);
            });
            json.WriteStartArray("warnings");

            // From the report that the text and the page show, which also warns of what the options derive.
            foreach (var warning in fit.Describe().Blocks.OfType<Warning>())
            {
                json.WriteStringValue(warning.Text);
            }

            json.WriteEndArray();
            json.WriteEndObject();

            void Write(Parameter parameter)
            {
                json.WriteString("name", parameter.Name);
                Number("estimate", parameter.Estimate);
                Number("se", parameter.StandardError);
                if (command.Arguments.Given.Keys.Any(name => name is "--asset" or "--system") || fit.Estimation.Clustered is not null)
                {
                    Number("clusteredSe", parameter.ClusteredError);
                }

                Number("lower", parameter.Lower);
                Number("upper", parameter.Upper);
                if (fit.Estimation.Chains is not null)
                {
                    Number("median", parameter.Median);
                    Number("mcse", parameter.MonteCarloError);
                    Number("essBulk", parameter.EssBulk);
                    Number("essTail", parameter.EssTail);
                    Number("rHat", parameter.RHat);
                }
            }

            void Objects<T>(string name, IEnumerable<T> items, Action<T> write)
            {
                json.WriteStartArray(name);
                foreach (var item in items)
                {
                    json.WriteStartObject();
                    write(item);
                    json.WriteEndObject();
                }

                json.WriteEndArray();
            }

            void Number(string name, double? value)
            {
                json.WritePropertyName(name);
                json.WriteRawValue(value is { } number && double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "null");
            }
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }
}

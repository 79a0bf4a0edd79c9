using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration;

/// <summary>How any fit shows itself.</summary>
internal static class FitReport
{
    public static Report Of(Fit fit) => new(
        $"{fit.Title}: {fit.Method switch
        {
            FitMethod.Stated => "stated parameters",
            FitMethod.Prior => "prior, with no data",
            FitMethod.MaximumLikelihood => "maximum likelihood",
            _ => "posterior",
        }}",
        [
            .. fit.Warnings.Select(text => new Warning(text)),
            .. fit.DescribeModel(),
            ParameterTable(fit),
            .. Summary(fit),
            .. fit.DescribeMore(),
            .. fit.DescribeAnswers(),
            .. Data.Tally.Describe(fit.LeftOut),
        ]);

    public static IEnumerable<Block> Footnotes(Fit fit, bool average)
    {
        var (level, centre) = (Format.Percent(fit.Level), average ? "means" : "medians");
        var note = fit switch
        {
            { Method: FitMethod.Stated } => null,
            { IsPlugIn: true } => "Plug-in values: computed once, at one set of coefficients, with no allowance for their uncertainty.",
            { Method: FitMethod.MaximumLikelihood } => $"Estimates with {level} confidence intervals{(fit.UsesClusteredErrors ? ", clustered by asset" : "")}.",
            { Method: FitMethod.Prior } => $"Prior {centre} with {level} intervals. No data were used.",
            _ => $"Posterior {centre} with {level} credible intervals.",
        };

        // One line, since a notebook shows many results of one fit.
        var warned = fit.Warnings.Count == 0 ? null : $"The fit has {Format.Count(fit.Warnings.Count, "warning")}: {fit.Warnings[0].Split(": ")[0].Split(". ")[0].TrimEnd('.')}" +
            $"{(fit.Warnings.Count > 1 ? "; and more" : "")}. Show the fit to read on.";
        return new Block?[] { note is null ? null : new Note(note), warned is null ? null : new Warning(warned) }.OfType<Block>();
    }

    public static DataFrame Draws(Fit fit)
    {
        var perChain = fit.Estimation.Chains is { } chains && !fit.IsPlugIn ? chains.Draws[0].Length : fit.Points.Length;
        return new DataFrame([
            new Int32DataFrameColumn("chain", fit.Points.Select((_, i) => (i / perChain) + 1)),
            new Int32DataFrameColumn("draw", fit.Points.Select((_, i) => (i % perChain) + 1)),
            .. fit.Definitions.Select(definition => new DoubleDataFrameColumn(definition.Name, fit.Points.Select(definition.Value)))]);
    }

    private static Table ParameterTable(Fit fit)
    {
        var (drawn, tail) = (fit.Method is FitMethod.Posterior or FitMethod.Prior, (1 - fit.Level) / 2);
        (string Header, Func<Parameter, Cell> Cell)[] columns =
        [
            ("parameter", parameter => parameter.Name),
            (fit.Method == FitMethod.Stated ? "value" : drawn ? "mean" : "estimate", parameter => parameter.Estimate),
            ("median", parameter => parameter.Median),
            (drawn ? "sd" : "std. error", parameter => parameter.StandardError),
            ("clustered error", parameter => parameter.ClusteredError),
            ("t", parameter => Cell.Fixed(parameter.TValue, 2)),
            (Format.Percent(tail), parameter => parameter.Lower),
            (Format.Percent(1 - tail), parameter => parameter.Upper),
            ("MC error", parameter => parameter.MonteCarloError is { } error ? new Cell(Format.Significant(error, 2), error) : Cell.Empty),
            ("bulk ESS", parameter => Cell.Fixed(parameter.EssBulk, 0)),
            ("tail ESS", parameter => Cell.Fixed(parameter.EssTail, 0)),
            ("R-hat", parameter => Cell.Fixed(parameter.RHat, 3)),
        ];
        var shown = Array.FindAll(columns, column => fit.Parameters.Any(parameter => column.Cell(parameter).Value is not null));
        return new Table([.. shown.Select(column => column.Header)], [.. fit.Parameters.Select(parameter => Array.ConvertAll(shown, column => column.Cell(parameter)))]);
    }

    private static IEnumerable<Block> Summary(Fit fit)
    {
        var estimation = fit.Estimation;
        var used = Format.Count(fit.ObservationCount, fit.ObservationNoun);
        if (fit is { LogLikelihood: { } maximum, Aic: { } aic, Bic: { } bic })
        {
            yield return new Paragraph($"Converged on {used}. Log-likelihood {Format.Fixed(maximum, 3)}, AIC {Format.Fixed(aic, 1)}, BIC {Format.Fixed(bic, 1)}.");
            if (estimation.Clustered is { } clustered)
            {
                yield return new Note($"Clustered errors are by asset, of which there are {Format.Count(clustered.Clusters)}. " +
                    $"The t-values and limits use the {(fit.UsesClusteredErrors ? "clustered" : "ordinary")} errors.");
            }
        }

        if (estimation is { Chains: { } chains, Options: { } options })
        {
            var verdict = FitWarnings.OfChains(fit).Any() ? "The chains cannot be relied on: see the warnings." :
                $"The chains have converged: they agree with each other (R-hat at most {Format.Fixed(fit.Convergence.Max(each => each!.RHat), 3)}), and are worth at least " +
                $"{Format.Count((long)fit.Convergence.Min(each => Math.Min(each!.EssBulk, each.EssTail)))} independent draws.";
            yield return new Paragraph(verdict);
            var length = $"{Format.Count(options.Chains, "chain")} of {Format.Count(options.Draws)} draws";
            yield return new Note(fit is ImportedFit
                ? $"{length}, made outside the library."
                : $"From {used}, by {chains.Algorithm}: {length} after {Format.Count(options.Warmup)} of warm-up, seed {Format.Plain(options.Seed)}.");
        }

        if (estimation.IsApproximate)
        {
            yield return new Note($"From {used}, by {Chains.Laplace} to the posterior. Sample (--method bayes) gives the exact one, more slowly.");
        }

        if (estimation.Prior is { } prior)
        {
            yield return new Note($"Prior: {prior.Summary()}.");
        }
    }
}

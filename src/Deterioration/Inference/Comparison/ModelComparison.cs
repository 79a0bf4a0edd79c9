using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>One fit's row in a <see cref="ModelComparison"/>. Every criterion is on the deviance scale: lower is better.</summary>
public sealed record ComparedModel
{
    internal ComparedModel(string name, Fit fit) => (Name, Fit) = (name, fit);

    /// <summary>The name that it was given.</summary>
    public string Name { get; }

    /// <summary>The fit, with its log-likelihood, AIC and BIC.</summary>
    public Fit Fit { get; }

    /// <summary>The widely applicable information criterion, of a posterior.</summary>
    public double? Waic { get; internal init; }

    /// <summary>Minus twice the log predictive density of each observation given the others, by PSIS-LOO, of a posterior.</summary>
    public double? Loo { get; internal init; }

    /// <summary>The effective number of parameters, by LOO.</summary>
    public double? EffectiveParameters { get; internal init; }

    /// <summary>The observations whose Pareto k is above 0.7, for which LOO is unreliable.</summary>
    public int UnreliableObservations { get; internal init; }

    /// <summary>How far its AIC, or for a posterior its LOO, is above the best one.</summary>
    public double Difference { get; internal init; }

    /// <summary>The standard error of the difference in LOO.</summary>
    public double? DifferenceError { get; internal init; }
}

/// <summary>Fits to the same data, side by side: maximum-likelihood fits by AIC and BIC, posteriors by WAIC and LOO.</summary>
public sealed class ModelComparison : Result
{
    private readonly IReadOnlyList<string> warnings;

    private ModelComparison(IReadOnlyList<ComparedModel> models, IReadOnlyList<string>? warnings = null) => (Models, this.warnings) = (models, warnings ?? []);

    /// <summary>The fits, in the order given.</summary>
    public IReadOnlyList<ComparedModel> Models { get; }

    /// <summary>Compares named fits: <c>ModelComparison.Of(("traffic", a), ("none", b))</c>.</summary>
    public static ModelComparison Of(params (string Name, Fit Fit)[] fits)
    {
        Fit[] all = [.. fits.Select(each => each.Fit)];
        RequireSameData(all);
        var pointwise = Array.ConvertAll(fits, each => each.Fit.Aic is not null ? null
            : LeaveOneOut.Of(each.Fit.ComparedWith(all), default) ?? throw new DeteriorationException(
                $"'{each.Name}' has no criterion to compare. Use a maximum-likelihood fit{(each.Fit.Method == FitMethod.Posterior ? "" : " or a posterior")}."));
        return Of(fits, pointwise);
    }

    /// <summary>From each posterior's observations, left out in turn. A maximum-likelihood fit has null.</summary>
    internal static ModelComparison Of((string Name, Fit Fit)[] fits, LeaveOneOut[]?[] pointwise)
    {
        var best = pointwise.OfType<LeaveOneOut[]>().MaxBy(each => each.Sum(one => one.Count * one.Loo));
        return new ModelComparison([.. fits.Zip(pointwise, (each, own) => own is null
            ? new ComparedModel(each.Name, each.Fit) { Difference = (each.Fit.Aic - fits.Min(other => other.Fit.Aic))!.Value }
            : FromPointwise(each.Name, each.Fit, own, best!))]);
    }

    internal static void RequireSameData(params Fit[] fits)
    {
        if (fits.Length == 0)
        {
            throw new DeteriorationException("Give at least one fit to compare.");
        }

        if (fits.DistinctBy(fit => fit.ObservationCount).Count() > 1 || fits.Select(fit => fit.DataFingerprint).OfType<long>().Distinct().Count() > 1)
        {
            throw new DeteriorationException(
                $"Only fits to the same observations can be compared, and these differ (they use {string.Join("; ", fits.Select(fit => Format.Count(fit.ObservationCount)))}). " +
                "A covariate with missing values leaves rows out of one fit only.");
        }
    }

    internal ModelComparison WithWarnings(IReadOnlyList<string> more) => new(Models, more);

    internal override Report Describe()
    {
        (string Header, Func<ComparedModel, Cell> Cell)[] columns =
        [
            ("model", model => model.Name),
            ("parameters", model => model.Fit.FreeParameters),
            ("log-likelihood", model => Cell.Fixed(model.Fit.LogLikelihood, 2)),
            ("AIC", model => Cell.Fixed(model.Fit.Aic, 1)),
            ("BIC", model => Cell.Fixed(model.Fit.Bic, 1)),
            ("WAIC", model => Cell.Fixed(model.Waic, 1)),
            ("LOO", model => Cell.Fixed(model.Loo, 1)),
            ("effective parameters", model => Cell.Fixed(model.EffectiveParameters, 1)),
            ("above the best", model => Cell.Fixed(model.Difference, 1)),
            ("its error", model => Cell.Fixed(model.DifferenceError, 1)),
        ];
        var shown = Array.FindAll(columns, column => Models.Any(model => column.Cell(model).Value is not null));
        return new Report("Model comparison", [
            new Table([.. shown.Select(column => column.Header)], [.. Models.Select(model => Array.ConvertAll(shown, column => column.Cell(model)))]),
            .. Models.GroupBy(model => model.Loo is null ? "AIC" : "LOO").Where(group => group.Count() > 1).Select(Verdict),
            new Note("Lower is better. The criteria take the observations to be independent; where they are not, they favour the larger model."),
            .. Models.Where(model => model.UnreliableObservations > 0).Select(model => new Warning(
                $"LOO is unreliable for '{model.Name}': {Format.Count(model.UnreliableObservations, "observation")} with Pareto k above 0.7.")),
            .. Models.Where(model => FitWarnings.OfChains(model.Fit).Any()).Select(model => new Warning($"The chains of '{model.Name}' cannot be relied on.")),
            .. warnings.Select(text => new Warning(text)),
        ]);
    }

    // A rival within 4 units keeps over an eighth of the best model's weight: too much to dismiss.
    private static Paragraph Verdict(IGrouping<string, ComparedModel> group)
    {
        var ranked = group.OrderBy(model => model.Difference).ToList();
        var rivals = ranked.Skip(1).Where(model => model.Difference < Math.Max(4, 2 * (model.DifferenceError ?? 0))).Select(model => $"'{model.Name}'").ToList();
        return new Paragraph($"'{ranked[0].Name}' has the lowest {group.Key}" +
            (rivals.Count == 0 ? ", by a clear margin." : $", but these data cannot tell it from {Format.List(rivals)}."));
    }

    private static ComparedModel FromPointwise(string name, Fit fit, LeaveOneOut[] own, LeaveOneOut[] best) => new(name, fit)
    {
        Waic = -2 * own.Sum(one => one.Count * one.Waic),
        Loo = -2 * own.Sum(one => one.Count * one.Loo),
        EffectiveParameters = own.Sum(one => one.Count * (one.Within - one.Loo)),
        UnreliableObservations = own.Where(one => !(one.ParetoShape <= 0.7)).Sum(one => one.Count),
        Difference = 2 * (best.Sum(one => one.Count * one.Loo) - own.Sum(one => one.Count * one.Loo)),
        DifferenceError = own == best ? null : DifferenceError(own, best),
    };

    // Null where the observations cannot be paired: one fit has them in counted rows, and the other one by one.
    private static double? DifferenceError(LeaveOneOut[] own, LeaveOneOut[] best)
    {
        double total = own.Sum(one => one.Count);
        if (total < 2 || !own.Select(one => one.Count).SequenceEqual(best.Select(one => one.Count)))
        {
            return null;
        }

        var differences = own.Zip(best, (mine, other) => (mine.Count, Value: 2 * (other.Loo - mine.Loo))).ToArray();
        var mean = differences.Sum(each => each.Count * each.Value) / total;
        var variance = differences.Sum(each => each.Count * Math.Pow(each.Value - mean, 2)) / (total - 1);
        return Math.Sqrt(total * variance);
    }
}

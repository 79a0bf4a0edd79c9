using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// A fit as one group, or one asset, sees it: each of its draws has a draw of that factor put into its rates. So every forecast and
/// policy is computed as it is without factors, and its limits hold what is unknown of the factor.
/// </summary>
/// <param name="Origin">The fit.</param>
/// <param name="Subject">Whose factor it is, for a title.</param>
/// <param name="Holds">What the limits hold of the factor, to follow "hold".</param>
/// <param name="LogFactor">The log factor that has a share of the probability below it, at the estimates.</param>
internal sealed record FactorView(RatingFit Origin, string Subject, string Holds, Func<double, double> LogFactor)
{
    // The inverse of the plastic number. Its multiples fill the unit interval evenly, and so does any regular selection of them.
    private const double Stride = 0.7548776662466927;

    private const int FewestDraws = 2000;

    /// <summary>Whether the factor is that of any asset, which several assets would not share.</summary>
    public bool IsOfAnyAsset { get; private init; }

    /// <summary>For a group or an asset of which there are no inspections. A fit without factors stays as it is.</summary>
    public static RatingFit OfNew(RatingFit fit)
    {
        if (fit.Layout.Rates.Factor is not { Choice: var choice } factor)
        {
            return fit;
        }

        var centre = FactorBelief.OfNew(factor.Spread(fit.Estimation.Point));
        var holds = $"the differences between {choice.Noun}s, since this one's factor is unknown";
        var view = new FactorView(fit, $"a new {choice.Owner}", holds, centre.Quantile) { IsOfAnyAsset = choice.IsByAsset };
        return view.Over(fit.Points, point => FactorBelief.OfNew(factor.Spread(point)).Quantile);
    }

    /// <summary>For a group or an asset whose inspections tell of its factor.</summary>
    public static RatingFit OfKnown(RatingFit fit, string name, PairSet set)
    {
        var choice = fit.Layout.Rates.Factor!.Choice;
        var groups = new FactorGroups(set, choice);
        var group = groups.Find(name) is >= 0 and var exact ? exact : Data.CellText.Find(groups.Names, name);
        if (group < 0)
        {
            throw new DeteriorationException(
                $"There is no {choice.Owner} {Data.CellText.Quote(name)} with a usable pair of inspections. Those that have one include " +
                $"{Format.List(groups.Names, 5)}. For a new {choice.Noun}, leave out For.");
        }

        var evidence = new FactorEvidence(fit.Layout, set.Select(groups.Pairs[group]));
        var holds = $"what its {Format.Count(groups.Pairs[group].Length, "pair")} of inspections leave unknown of its factor";
        var view = new FactorView(fit, $"{choice.Owner} {groups.Names[group]}", holds, evidence.At(fit.Estimation.Point)[0].Quantile);
        return view.Over(evidence.Affordable(fit), point => evidence.At(point)[0].Quantile);
    }

    /// <summary>For a factor that the user states.</summary>
    public static RatingFit OfStated(RatingFit fit, double value)
    {
        var log = value is > 1e-6 and < 1e6 ? Math.Log(value) : throw new DeteriorationException(
            $"A factor must be a positive number, such as 2 for twice as fast as the mean, not {Format.Plain(value)}.");
        return new FactorView(fit, $"the factor {Format.Plain(value)}", $"no differences between {fit.Design.Factors!.Noun}s", _ => log)
            .Over(fit.Points, _ => _ => log);
    }

    /// <summary>The fit at the estimates, with one draw of the factor.</summary>
    public double[] DrawnPoint(double share) => Origin.Layout.Rates.Factor!.Given(Origin.Estimation.Point, LogFactor(share));

    private RatingFit Over(double[][] points, Func<double[], Func<double, double>> quantilesAt)
    {
        using var supervision = new Supervision("Forecasting", 0, null, default);
        var (factor, repeats) = (Origin.Layout.Rates.Factor!, (FewestDraws + points.Length - 1) / points.Length);
        var draws = Numerics.Workers.Map(points.Length, i =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var quantile = quantilesAt(points[i]);
            return Enumerable.Range(i * repeats, repeats).Select(draw => factor.Given(points[i], quantile((0.5 + (draw * Stride)) % 1))).ToArray();
        });
        return Origin.Viewed(DrawnPoint(0.5), [.. draws.SelectMany(each => each)], Holds, this);
    }
}

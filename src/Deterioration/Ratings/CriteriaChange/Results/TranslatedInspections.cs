using System.Numerics;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>
/// Inspections on the new scale: the probability of each rating given the asset's whole history, before and after, and the
/// likeliest history. That is the likeliest as a whole, so it never improves, and may differ from each inspection's likeliest rating.
/// </summary>
public sealed class TranslatedInspections : Result
{
    private const int MostShown = 12, MostDraws = 400;

    private readonly HistorySet set;

    internal TranslatedInspections(CriteriaChangeFit fit, HistorySet set, string? asset)
    {
        (Fit, this.set) = (fit, set);
        var names = set.Source.Histories.AssetNames;
        var number = asset is null ? (int?)null : CellText.Find(names, asset);
        Asset = number is null ? null : number >= 0 ? names[number.Value]
            : throw new DeteriorationException($"There is no asset {CellText.Quote(asset!)}. The assets include {Format.List(names, 5)}.");
        int[] visits = [.. Enumerable.Range(0, set.Visits.Length).Where(visit => number is null || set.Visits[visit].Asset == number)];
        var trellis = new Trellis(set, fit.Layout, visits);
        var (chances, shares) = Smooth(trellis);
        var pass = new ForwardBackward(fit.Design, trellis);
        pass.MoveTo(fit.Estimation.Point, withScores: false);
        var paths = Array.ConvertAll(trellis.Segments, pass.Likeliest);
        var rows = Array.ConvertAll(visits, visit => Alone(visit, shares));
        foreach (var (segment, first) in trellis.Uses)
        {
            foreach (var (k, rating) in paths[segment].Index())
            {
                rows[first + k - visits[0]] = new Row(set.Visits[first + k], chances[trellis.Segments[segment].FirstLayer + k], rating);
            }
        }

        Rows = Array.FindAll(rows, row => !row.Visit.IsBuilt);
    }

    /// <summary>The new ratings.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>The number of inspections.</summary>
    public int Count => Rows.Length;

    internal CriteriaChangeFit Fit { get; }

    /// <summary>The asset's name, if this is the history of one.</summary>
    internal string? Asset { get; }

    internal CriteriaInspections Source => set.Source;

    internal Row[] Rows { get; }

    /// <summary>Every inspection: asset, time, criteria, rating, likeliest, and a column "P(rating)" for each new rating.</summary>
    public override DataFrame ToDataFrame() => Frames.Of([
        .. Source.Identify(Array.ConvertAll(Rows, row => row.Visit)),
        new StringDataFrameColumn("likeliest", Rows.Select(row => row.Chances is null ? null : Scale.Labels[row.Likeliest])),
        .. Scale.Labels.Select((label, rating) => new DoubleDataFrameColumn($"P({label})", Rows.Select(row => row.Chances?[rating])))]);

    /// <summary>Each asset at its latest inspection.</summary>
    internal StockAssets Latest()
    {
        var names = Source.Histories.AssetNames;
        var latest = Rows.Where((row, i) => i + 1 == Rows.Length || Rows[i + 1].Visit.Asset != row.Visit.Asset).ToLookup(row => row.Chances is not null);
        var chances = latest[true].Where(row => row.Chances!.Count(chance => chance > 0) > 1).ToDictionary(row => names[row.Visit.Asset], row => row.Chances);
        var stock = StockAssets.Of(
            [.. latest[true].Select(row => (names[row.Visit.Asset], Array.IndexOf(row.Chances!, row.Chances!.Max()), (double?)row.Visit.Time, row.Visit.Row))],
            Source.Records,
            Fit.Design,
            Source.Histories.AreDates,
            "each at its latest inspection" + (chances.Count == 0 ? "" :
                $". For {Format.Count(chances.Count)} that was under the old criteria: they are counted here at their likeliest rating, and forecast from every possible one"));
        return stock.Assets.Length == 0 ? throw new DeteriorationException("No asset's rating on the new scale can be told.") : stock with
        {
            Assets = Array.ConvertAll(stock.Assets, asset => asset with { Chances = chances.GetValueOrDefault(asset.Name) }),
            LeftOut = [.. stock.LeftOut, .. latest[false].Take(1).Select(row => new LeftOutRows("an old rating alone", latest[false].Count(), Source.Records.Where(row.Visit.Row)))],
        };
    }

    internal override Report Describe()
    {
        var old = Array.FindAll(Rows, row => Source.IsOld(row.Visit));
        var (shown, untold) = (Asset is null ? old[..Math.Min(old.Length, MostShown)] : Rows, old.Count(row => row.Chances is null));
        var totals = old.Where(row => row.Chances is not null).GroupBy(row => row.Visit.Rating).OrderBy(rows => rows.Key).Select(rows => (Cell[])[
            Fit.OldScale.Labels[rows.Key], rows.Count(), .. Scale.Labels.Select((_, rating) => Cell.Fixed(rows.Sum(row => row.Chances![rating]), 1))]);
        return new(Asset is null ? "The archive on the new scale" : $"Hidden history of asset {Asset}", [
            .. Asset is null ? [new Table(["old rating", "inspections", .. Scale.Labels], [.. totals], "Expected numbers in each new rating")] : Array.Empty<Block>(),
            new Table(
                ["asset", "time", "recorded", "likeliest history", .. Scale.Labels.Select(label => $"P({label})")],
                [.. shown.Select(row => (Cell[])[
                    Source.Histories.AssetNames[row.Visit.Asset], Source.When(row.Visit), Source.Label(row.Visit), row.Chances is null ? "" : Scale.Labels[row.Likeliest],
                    .. Scale.Labels.Select((_, rating) => Cell.Fixed(row.Chances?[rating], 3))])],
                Asset is null ? $"The first {Format.Count(shown.Length)} of {Format.Count(old.Length, "old inspection")}. ToDataFrame() has every inspection." : null),
            .. untold == 0 ? Array.Empty<Block>() : [new Warning(
                $"Left blank: {Format.Count(untold, "old inspection")} with no build date or other inspection to go by. State what lies behind such a start with the model's WithStart.")],
            new Note($"Probabilities are given each asset's whole history, {(Averages ? "averaged over the posterior" : "at the fit's estimates")}."),
            .. Tally.Describe(set == Fit.Histories ? [] : set.LeftOut),
            .. Fit.Footnotes().OfType<Warning>()]);
    }

    private bool Averages => Fit.Method == FitMethod.Posterior && !Fit.IsPlugIn;

    // Each layer's probabilities and the shares, averaged over the points.
    private (double[][] Chances, double[] Shares) Smooth(Trellis trellis)
    {
        using var supervision = new Supervision("Translating", 0, null, default);
        var points = Averages ? Fit.Thinned(MostDraws) : [Fit.Estimation.Point];
        var (pass, chances, shares) = (new ForwardBackward(Fit.Design, trellis), Matrices.Zero(trellis.Layers.Length, Scale.Count), new double[Fit.Layout.Count]);
        foreach (var point in points)
        {
            supervision.Token.ThrowIfCancellationRequested();
            pass.MoveTo(point, withScores: false);
            Vectors.AddScaled(shares, 1.0 / points.Length, pass.Shares);
            foreach (var (number, segment) in trellis.Segments.Index())
            {
                if (!double.IsFinite(pass.Forward(segment)))
                {
                    var visit = set.Visits[trellis.Uses.Find(use => use.Segment == number).Visit];
                    throw new DeteriorationException(
                        $"The history of asset {Source.Histories.AssetNames[visit.Asset]} from {Source.When(visit)} has no probability at this fit's parameters. Fit it too, or use a posterior.");
                }

                pass.Backward(segment, 1);
                for (var l = segment.FirstLayer; l < segment.EndLayer; l++)
                {
                    for (var node = trellis.Layers[l].FirstNode; node < trellis.Layers[l].EndNode; node++)
                    {
                        chances[l][trellis.Ratings[segment.NodeOffset + node]] += pass.Chance(node);
                    }
                }
            }
        }

        return (Array.ConvertAll(chances, row => row.Sum() is var total ? Array.ConvertAll(row, chance => chance / total) : row), shares);
    }

    // What a visit says by itself, for those that are in no segment.
    private Row Alone(int index, double[] shares)
    {
        var (visit, possible) = (set.Visits[index], set.Possible[index]);
        double[]? chances = BitOperations.IsPow2(possible) ? [.. Scale.Labels.Select((_, rating) => (double)((possible >> rating) & 1))]
            : set.StepOf[index] < 0 && Array.Exists(Fit.Layout.Rows, row => row.Row.IsStart && row.Row.Rating == visit.Rating && Fit.Knows(row))
                ? [.. Scale.Labels.Select((_, rating) => Fit.Layout.Start(visit.Rating, rating) is >= 0 and var place ? shares[place] : 0)]
            : null;
        return new Row(visit, chances, chances is null ? -1 : Array.IndexOf(chances, chances.Max()));
    }

    /// <summary>An inspection, the probability of each new rating (null if nothing tells), and its rating in the likeliest history.</summary>
    internal readonly record struct Row(Visit Visit, double[]? Chances, int Likeliest);
}

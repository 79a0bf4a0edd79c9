using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>
/// The true ratings behind inspections, on the present scale: the probability of each given the asset's whole history, before and
/// after, and the likeliest history. That is the likeliest as a whole, so it may differ from each inspection's likeliest rating.
/// </summary>
public sealed class TranslatedInspections : Result
{
    private const int MostShown = 12;

    private readonly PairSet set;

    internal TranslatedInspections(RatingFit fit, PairSet set, string? asset)
    {
        if (set.Paths is null)
        {
            throw new DeteriorationException(
                "There is no hidden history here: without a change of criteria, misreading or phases, every recorded rating is the true state.");
        }

        (Fit, this.set, Source) = (fit, set, set.Archive.RequireVisits("A hidden history"));
        var number = asset is null ? (int?)null : CellText.Find(Source.AssetNames, asset);
        Asset = number is null ? null : number >= 0 ? Source.AssetNames[number.Value]
            : throw new DeteriorationException($"There is no asset {CellText.Quote(asset!)}. The assets include {Format.List(Source.AssetNames, 5)}.");
        var histories = HiddenHistory.Of(fit, set, pair => number is null || set.Pairs[pair].Asset == number);
        var shares = histories.FirstOrDefault()?.Shares ?? fit.Layout.Shares.Shares(fit.Estimation.Point);
        var smoothed = histories.SelectMany(history => history.Visits()).ToDictionary(each => each.Visit, each => RowOf(each.Visit, each.Chances, each.Likeliest));
        Rows =
        [
            .. from visit in Enumerable.Range(0, Source.Visits.Length)
               where !Source.Visits[visit].IsBuilt && (number is null || Source.Visits[visit].Asset == number)
               select smoothed.TryGetValue(visit, out var row) ? row : Alone(visit, shares),
        ];
    }

    /// <summary>The ratings under the present criteria.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>The number of inspections.</summary>
    public int Count => Rows.Length;

    internal RatingFit Fit { get; }

    /// <summary>The asset's name, if this is the history of one.</summary>
    internal string? Asset { get; }

    internal Archive Source { get; }

    internal Row[] Rows { get; }

    /// <summary>The inspections whose record may not be their true state.</summary>
    internal Row[] InDoubt => Fit.Layout.Readings.HidesStates ? Rows : Array.FindAll(Rows, row => Source.IsOld(row.Visit));

    private string Basis => Fit.Design.Factors is not null ? "at the fit's estimates and averaged over its factor"
        : HiddenHistory.Averages(Fit) ? "averaged over the posterior" : "at the fit's estimates";

    private HiddenStates States => Fit.Layout.States;

    // A column for each rating, and one for each late phase.
    private (string Header, Func<Row, double?> Chance)[] Columns =>
    [
        .. Scale.Labels.Select((label, rating) => ($"P({label})", (Func<Row, double?>)(row => row.Chances?[rating]))),
        .. States.Phased.Select(rating => ($"P({Scale.Labels[rating]}, late)", (Func<Row, double?>)(row => row.States?[States.Last(rating)]))),
    ];

    /// <summary>Every inspection: asset, time, any criteria, rating, likeliest, and a column "P(rating)" for each true rating.</summary>
    public override DataFrame ToDataFrame() => Frames.Of([
        .. Source.Identify(Array.ConvertAll(Rows, row => row.Visit)),
        new StringDataFrameColumn("likeliest", Rows.Select(row => row.Chances is null ? null : Scale.Labels[row.Likeliest])),
        .. Columns.Select(column => new DoubleDataFrameColumn(column.Header, Rows.Select(column.Chance)))]);

    internal override Report Describe()
    {
        var (doubtful, untold) = (InDoubt, Rows.Count(row => row.Chances is null));
        var isConversion = !Fit.Layout.Readings.HidesStates;
        var shown = Asset is null ? doubtful[..Math.Min(doubtful.Length, MostShown)] : Rows;
        var caption = $"The first {Format.Count(shown.Length)} of {Format.Count(doubtful.Length, isConversion ? "old inspection" : "inspection")}. ToDataFrame() has every inspection.";
        var whole = isConversion ? "The archive on the new scale" : "The true ratings behind the archive";
        return new(Asset is null ? whole : $"Hidden history of asset {Asset}", [
            .. Asset is null ? [Totals(doubtful, isConversion)] : Array.Empty<Block>(),
            new Table(["asset", "time", "recorded", "likeliest history", .. Columns.Select(column => column.Header)], [.. shown.Select(Cells)], Asset is null ? caption : null),
            .. untold == 0 ? Array.Empty<Block>() : [new Warning(
                $"Left blank: {Format.Count(untold, "old inspection")} with no build date or other inspection to go by. State what lies behind such a start with the model's WithStart.")],
            new Note($"Probabilities are given each asset's whole history, {Basis}."),
            .. Tally.Describe(set == Fit.Pairs ? [] : set.LeftOut),
            .. Fit.Footnotes().OfType<Warning>()]);
    }

    private Table Totals(Row[] rows, bool isConversion) => new(
        [isConversion ? "old rating" : "recorded", "inspections", .. Scale.Labels],
        [.. rows.Where(row => row.Chances is not null).GroupBy(row => row.Visit.Rating).OrderBy(same => same.Key).Select(same => (Cell[])[
            isConversion ? Source.OldScale!.Labels[same.Key] : Source.Label(same.First().Visit),
            same.Count(),
            .. Scale.Labels.Select((_, rating) => Cell.Fixed(same.Sum(row => row.Chances![rating]), 1))])],
        $"Expected numbers in each {(isConversion ? "new" : "true")} rating");

    private Cell[] Cells(Row row) =>
    [
        Source.AssetNames[row.Visit.Asset], Source.When(row.Visit), Source.Label(row.Visit), row.Chances is null ? "" : Scale.Labels[row.Likeliest],
        .. Columns.Select(column => Cell.Fixed(column.Chance(row), 3)),
    ];

    // What a visit says by itself, for those that are in no segment.
    private Row Alone(int visit, double[] shares)
    {
        var chances = PairBinding.RepeatsBuild(Source, visit) ? States.Entering(0) : HiddenHistory.Alone(Fit, Source.Visits[visit].Rating + set.CodeShift, shares);
        return chances is null ? new(Source.Visits[visit], null, -1, null) : RowOf(visit, chances, Array.IndexOf(chances, chances.Max()));
    }

    private Row RowOf(int visit, double[] chances, int likeliest) => new(Source.Visits[visit], States.ByRating(chances), States.RatingOf[likeliest], chances);

    /// <summary>An inspection, the probability of each true rating (null if nothing tells), its rating in the likeliest history, and the probability of each hidden state.</summary>
    internal readonly record struct Row(Visit Visit, double[]? Chances, int Likeliest, double[]? States);
}

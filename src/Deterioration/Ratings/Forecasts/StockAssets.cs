using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>One asset as last seen.</summary>
/// <param name="Name">Its name, or where its record is.</param>
/// <param name="Rating">Its rating, from 0.</param>
/// <param name="Time">When, if the data are histories.</param>
/// <param name="Kind">Its place among the distinct sets of covariates.</param>
internal readonly record struct StockAsset(string Name, int Rating, double? Time, int Kind)
{
    /// <summary>The probability of each rating, where it is not known. <see cref="Rating"/> is then the likeliest.</summary>
    public double[]? Chances { get; init; }

    /// <summary>The ratings that it may have, with their probabilities.</summary>
    public IEnumerable<(int Rating, double Chance)> Possible => Chances?.Index().Where(each => each.Item > 0) ?? [(Rating, 1)];
}

/// <summary>A stock of assets as last seen.</summary>
/// <param name="Assets">Those whose covariates are usable.</param>
/// <param name="Kinds">The distinct values of the terms.</param>
/// <param name="AreDates">Whether times are dates.</param>
/// <param name="Basis">What was taken as an asset's present rating, in words.</param>
/// <param name="LeftOut">The assets whose covariates are not usable.</param>
internal sealed record StockAssets(StockAsset[] Assets, double[][] Kinds, bool AreDates, string Basis, IReadOnlyList<LeftOutRows> LeftOut)
{
    public static StockAssets Of(Inspections inspections, HazardDesign hazards)
    {
        var names = PairSet.RequireScale(inspections, hazards.Scale).AssetNames;
        var pairs = inspections.Pairs.Concat(inspections.Improvements).OrderBy(pair => pair.EndRow);
        var (basis, latest) = inspections.Visits.Length > 0
            ? ("each at its latest inspection", inspections.Visits.GroupBy(visit => visit.Asset).Select(visits => visits.Last())
                .Select(visit => (Name: names[visit.Asset], visit.Rating, Time: (double?)visit.Time, visit.Row)))
            : names.Count > 0
                ? ("each at the end of its last pair in the file", pairs.GroupBy(pair => pair.Asset).Select(own => own.Last()).Select(pair => Seen(names[pair.Asset], pair)))
                : ("one for each pair, at its second rating", pairs.Select(pair => Seen(inspections.Records.Where(pair.EndRow), pair)));
        return Of([.. latest], inspections.Records, hazards, inspections.AreDates, basis);

        static (string, int, double?, int) Seen(string name, Pair pair) => (name, pair.To, null, pair.EndRow);
    }

    /// <summary>From each asset's name, rating, time and record.</summary>
    public static StockAssets Of((string Name, int Rating, double? Time, int Row)[] seen, Records records, HazardDesign hazards, bool areDates, string basis)
    {
        var design = Design.Build(records, hazards.Covariates, Array.ConvertAll(seen, each => each.Row), records.Options.Strict);
        var kinds = Groups.Find(design.Kept.Length, design.Columns);
        return new(
            [.. design.Kept.Select((at, i) => new StockAsset(seen[at].Name, seen[at].Rating, seen[at].Time, kinds.Of[i]))],
            Array.ConvertAll(kinds.First, row => Array.ConvertAll(design.Columns, column => column[row])),
            areDates,
            basis,
            design.LeftOut);
    }
}

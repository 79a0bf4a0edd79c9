using Deterioration.Data;

namespace Deterioration.Saving;

/// <summary><see cref="Inspections"/> in a saved fit. Pairs and visits are kept column by column, which packs well and reads as a table in R.</summary>
internal sealed record SavedInspections(
    SavedScale Scale, IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, bool Dates, IReadOnlyList<string> Assets,
    SavedPairs Pairs, SavedPairs Improvements, SavedVisits Visits, SavedRecords Table)
{
    public static SavedInspections Of(Inspections data, IEnumerable<Covariate> covariates) => new(
        SavedScale.Of(data.Scale), data.LeftOut, data.Warnings, data.AreDates, data.AssetNames, SavedPairs.Of(data.Pairs), SavedPairs.Of(data.Improvements), SavedVisits.Of(data.Visits),
        SavedRecords.Of(
            data.Records,
            covariates.Select(covariate => covariate.Name),
            data.Pairs.Concat(data.Improvements).SelectMany(pair => new[] { pair.Row, pair.EndRow }).Concat(data.Visits.Select(visit => visit.Row))));

    public Inspections Restore() =>
        Inspections.Restore(Table.Restore(), Scale.Restore(), LeftOut, Warnings, Pairs.Restore(), Improvements.Restore(), new Histories(Visits.Restore(), Assets, Dates));
}

internal sealed record SavedScale(IReadOnlyList<string> Labels, bool Inferred)
{
    public static SavedScale Of(RatingScale scale) => new(scale.Labels, scale.IsInferred);

    public RatingScale Restore() => new(Labels) { IsInferred = Inferred };
}

internal sealed record SavedPairs(int[] From, int[] To, double[] Interval, int[] Asset, int[] Row, int[] EndRow)
{
    public static SavedPairs Of(Pair[] pairs) => new(
        [.. pairs.Select(pair => pair.From)], [.. pairs.Select(pair => pair.To)], [.. pairs.Select(pair => pair.Interval)],
        [.. pairs.Select(pair => pair.Asset)], [.. pairs.Select(pair => pair.Row)], [.. pairs.Select(pair => pair.EndRow)]);

    public Pair[] Restore() => [.. From.Select((from, i) => new Pair(from, To[i], Interval[i], Asset[i], Row[i], EndRow[i]))];
}

internal sealed record SavedVisits(int[] Asset, double[] Time, int[] Rating, int[] Row, bool[] Built)
{
    public static SavedVisits Of(Visit[] visits) => new(
        [.. visits.Select(visit => visit.Asset)], [.. visits.Select(visit => visit.Time)], [.. visits.Select(visit => visit.Rating)],
        [.. visits.Select(visit => visit.Row)], [.. visits.Select(visit => visit.IsBuilt)]);

    public Visit[] Restore() => [.. Asset.Select((asset, i) => new Visit(asset, Time[i], Rating[i], Row[i], Built[i]))];
}

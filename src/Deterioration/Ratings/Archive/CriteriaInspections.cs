using Deterioration.Data;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>Histories of inspections, some rated under old criteria and some under new. An old rating that improves is kept: it may be no repair.</summary>
public sealed partial class CriteriaInspections : Observations
{
    private readonly string ratingColumn;
    private readonly string[] usedColumns;

    internal CriteriaInspections(
        Records records, RatingScale oldScale, RatingScale scale, Histories histories, string[] usedColumns, IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings)
        : base(leftOut, warnings)
    {
        (Records, OldScale, Scale, Histories, this.usedColumns, ratingColumn) = (records, oldScale, scale, histories, usedColumns, usedColumns[0]);
        Count = Visits.Count(visit => !visit.IsBuilt);
    }

    /// <summary>The old ratings, best first.</summary>
    public RatingScale OldScale { get; }

    /// <summary>The new ratings, best first.</summary>
    public RatingScale Scale { get; }

    /// <summary>The number of inspections.</summary>
    public override int Count { get; }

    /// <inheritdoc/>
    public override bool IsSimulated => Records.IsSimulated;

    internal Records Records { get; }

    internal Archive Archive => Archive.Of(this);

    internal string[] UsedColumns => usedColumns;

    internal Histories Histories { get; }

    /// <summary>By asset and time. A rating is counted through the old scale and on through the new, whose best is that of a build date.</summary>
    internal Visit[] Visits => Histories.Visits;

    /// <summary>The inspections under the old criteria, for the ordinary model. That leaves out the pairs in which the rating improves.</summary>
    /// <param name="sinceBuilt">Whether to pair an asset's first such inspection with its build date.</param>
    public Inspections OldAlone(bool sinceBuilt = true) => Alone(old: true, sinceBuilt);

    /// <summary>The inspections under the new criteria, for the ordinary model.</summary>
    /// <param name="sinceBuilt">Whether to pair an asset's first such inspection with its build date.</param>
    public Inspections NewAlone(bool sinceBuilt = true) => Alone(old: false, sinceBuilt);

    /// <summary>These inspections and more. An asset of the same name continues its history.</summary>
    public CriteriaInspections Append(CriteriaInspections more)
    {
        ArgumentNullException.ThrowIfNull(more);
        more.RequireScales(OldScale, Scale);
        var records = Records.Join([Records, more.Records]);
        var tally = new Tally(records, strict: false);
        var histories = Histories.Continued(more.Histories, Records.Count, OldScale.Count, Archive.Label, tally);
        return new(
            records, OldScale, Scale, histories, [.. usedColumns.Union(more.usedColumns)],
            Tally.Sum(Tally.Sum(LeftOut, more.LeftOut), tally.LeftOut), [.. Warnings.Union(more.Warnings)]);
    }

    /// <summary>The inspections (asset, time, criteria, rating, built), with the file's other columns.</summary>
    public override DataFrame ToDataFrame()
    {
        var visits = Array.FindAll(Visits, visit => !visit.IsBuilt);
        var built = Visits.Where(visit => visit.IsBuilt).DistinctBy(visit => visit.Asset).ToDictionary(visit => visit.Asset, visit => (double?)visit.Time);
        var rows = Array.ConvertAll(visits, visit => visit.Row);
        return Frames.Of([
            .. Archive.Identify(visits),
            Archive.TimeColumn("built", visits.Select(visit => built.GetValueOrDefault(visit.Asset))),
            .. Records.Columns.Where(column => !usedColumns.Contains(column.Name)).Select(column => Frames.FromColumn(column, rows))]);
    }

    internal bool IsOld(Visit visit) => visit.Rating < OldScale.Count;

    /// <summary>Some of the visits.</summary>
    internal CriteriaInspections With(Visit[] visits) => new(Records, OldScale, Scale, Histories with { Visits = visits }, usedColumns, [], []);

    /// <summary>The same assets and times, with simulated ratings.</summary>
    internal CriteriaInspections Simulated(Visit[] visits) => new(
        Records.Simulated(RatingSimulator.Source, [.. Records.Columns.Select(column => column.Name == ratingColumn ? Column.Of(ratingColumn, SimulatedLabels(visits)) : column)]),
        OldScale, Scale, Histories with { Visits = visits }, usedColumns, [], []);

    internal void RequireScales(RatingScale oldScale, RatingScale scale)
    {
        if (!OldScale.Labels.SequenceEqual(oldScale.Labels) || !Scale.Labels.SequenceEqual(scale.Labels))
        {
            throw new DeteriorationException($"These inspections are on the scales {OldScale} (old) and {Scale} (new). Read them with {oldScale} and {scale}.");
        }
    }

    internal override Report Describe()
    {
        var size = OldScale.Count + Scale.Count;
        var (counts, unbuilt) = (new int[size + 1, size], 0);
        foreach (var (i, visit) in Visits.Index())
        {
            unbuilt += Histories.Follows(i) || visit.IsBuilt ? 0 : 1;
            if (Histories.Follows(i) && !visit.IsBuilt)
            {
                counts[Visits[i - 1].IsBuilt ? 0 : Visits[i - 1].Rating + 1, visit.Rating]++;
            }
        }

        string[] labels = [.. OldScale.Labels.Select(label => "old " + label), .. Scale.Labels.Select(label => "new " + label)];
        var rows = labels.Prepend("built").Select((label, from) => (Cell[])[label, .. labels.Select((_, to) => counts[from, to] > 0 ? counts[from, to] : Cell.Empty)]);
        var old = Visits.Count(IsOld);
        return new($"Inspections under two criteria: {Records.Source}", [
            new Paragraph($"{Format.Count(Count, "inspection")} of {Format.Count(Histories.AssetNames.Count, "asset")}: {Format.Count(old)} under the old criteria and " +
                $"{Format.Count(Count - old)} under the new.{(unbuilt == 0 ? "" : $" There is no build date for {Format.Count(unbuilt, "asset")}.")}"),
            new Table(["from \\ to", .. labels], [.. rows], "Successive ratings"),
            .. Caveats(),
            .. Records.Reading is { } reading ? [new Note(reading)] : Array.Empty<Block>()]);
    }

    private string?[] SimulatedLabels(Visit[] visits)
    {
        var (labels, archive) = (new string?[Records.Count], Archive);
        foreach (var visit in visits.Where(visit => !visit.IsBuilt))
        {
            labels[visit.Row] = archive.PlainLabel(visit);
        }

        return labels;
    }

    private Inspections Alone(bool old, bool sinceBuilt)
    {
        var own = Visits.Where(visit => visit.IsBuilt ? sinceBuilt : IsOld(visit) == old).ToList();
        var tally = new Tally(Records, strict: false);
        var visits = new List<Visit>();
        foreach (var (i, visit) in own.Index())
        {
            var (hasNext, hasPrevious) = (i + 1 < own.Count && own[i + 1].Asset == visit.Asset, i > 0 && own[i - 1].Asset == visit.Asset);
            if (visit.IsBuilt)
            {
                visits.AddRange(hasNext ? [visit with { Rating = 0, Row = own[i + 1].Row }] : []);
                continue;
            }

            visits.Add(visit with { Rating = visit.Rating - (old ? 0 : OldScale.Count) });
            if (!hasNext && !hasPrevious)
            {
                tally.AddHarmless($"the asset's only inspection under the {(old ? "old" : "new")} criteria", visit.Row);
            }
        }

        return Inspections.OfHistories(Records, old ? OldScale : Scale, Histories with { Visits = [.. visits] }, tally, usedColumns, Records[ratingColumn]);
    }
}

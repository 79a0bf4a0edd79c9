using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The assets that a forecast carries forward, and an account of the others.</summary>
internal sealed class StockRoll
{
    // An asset that has missed this many inspections may be gone, and this share of such assets earns a warning.
    private const double MissedInspections = 3, ManyStale = 0.05;

    public StockRoll(Archive archive, Outlook outlook, Cadence cadence, ForecastOptions options)
    {
        var records = archive.Records;
        var (tally, column) = (new Tally(records, strict: false), options.Size is null ? null : records[options.Size]);
        var (kept, sizes) = (new List<int>(), new List<double>());
        foreach (var (place, asset) in outlook.Assets.Index())
        {
            var size = column?.Number(asset.Row) ?? 1;
            if (asset.Time < options.ActiveSince)
            {
                tally.AddHarmless($"an asset not inspected since {Format.Plain(options.ActiveSince.Value)}", asset.Row);
            }
            else if (asset.Time > cadence.Latest && !IsByAge(archive, cadence))
            {
                tally.Add("an asset whose latest date lies far beyond the others'", asset.Row);
            }
            else if (!(size > 0 && double.IsFinite(size)))
            {
                const string Reason = "an asset with no positive size";
                tally.Add(records.Options.Strict ? throw Tally.Refusal(records.Quote(asset.Row, column), Reason) : Reason, asset.Row, column);
            }
            else
            {
                kept.Add(place);
                sizes.Add(size);
            }
        }

        Places = kept.Count > 0 ? [.. kept] : throw tally.NothingLeft("asset to forecast");
        Sizes = column is null ? null : [.. sizes];
        LeftOut = Tally.Sum(outlook.LeftOut, tally.LeftOut.Except(records.LeftOut));
        Stale = options.ActiveSince is null && !cadence.IsSurvey ? Staleness([.. kept.Select(place => outlook.Assets[place].Time!.Value)], cadence) : null;
    }

    /// <summary>The assets' places in the outlook.</summary>
    public int[] Places { get; }

    public double[]? Sizes { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>A warning if many assets may be gone.</summary>
    public string? Stale { get; }

    /// <summary>Whether the times are ages at one survey, so that the assets share no calendar.</summary>
    public static bool IsByAge(Archive archive, Cadence cadence) =>
        cadence.IsSurvey && !archive.AreDates && Array.TrueForAll(archive.Visits, visit => !visit.IsBuilt || visit.Time == 0);

    private static string? Staleness(double[] times, Cadence cadence)
    {
        var since = cadence.After(cadence.Latest - (MissedInspections * Math.Max(cadence.Usual, cadence.Step))) - cadence.Step;
        var stale = times.Count(time => time < since);
        return stale <= ManyStale * times.Length ? null
            : $"{Format.Count(stale)} of the {Format.Count(times.Length, "asset")} have not been inspected since {Format.Plain(since)}, and may be gone. " +
                $"They are carried forward like the rest. To leave them out, give ActiveSince (--active-since {Format.Plain(since)}).";
    }
}

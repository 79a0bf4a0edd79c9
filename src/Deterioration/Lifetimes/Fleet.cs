using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Lifetimes as one model sees them: the devices whose covariates are usable, by type.</summary>
internal sealed class Fleet
{
    public Fleet(WeibullModel model, LifetimeData data)
    {
        var design = Design.Build(data.Records, model.Covariates, data.Rows, data.Records.Options.Strict);
        Design.CheckIdentified(design.Terms, design.Columns);
        var devices = design.Kept.Select((position, i) => data.Devices[position] with { Covariates = Array.ConvertAll(design.Columns, column => column[i]) });
        var types = devices.GroupBy(device => device.Type).ToList();
        (Source, Covariates, Terms, Warnings) = (data.Records.Source, design.Covariates, design.Terms, data.Warnings);
        LeftOut = Tally.Sum(data.LeftOut, design.LeftOut);
        Names = [.. types.Select(type => data.Types[type.Key])];
        Types = [.. types.Select(type => type.ToArray())];
        Sums = Array.ConvertAll(Types, type => new TypeSums(type, Terms.Count, model.ReferenceTime));
        Centre = Array.ConvertAll(design.Columns, column => column.Average());
        Spread = [.. design.Columns.Select((column, j) => Math.Sqrt(column.Average(value => (value - Centre[j]) * (value - Centre[j]))))];
        (Count, Failures) = (design.Kept.Length, Sums.Sum(type => type.Failures));
        if (Failures == 0)
        {
            data.Labels.RequireFailure(data.Records);
            throw new DeteriorationException(
                $"{Source} has no failures among its {Format.Count(Count, "usable device")}, so no lifetime distribution can be estimated. "
                + $"Every failure is in a row that was left out: {Format.List(LeftOut.Select(rows => $"{rows.Reason} ({rows.Example})"))}.");
        }

        if (model.Heterogeneity != Heterogeneity.None && Types.Length == 1)
        {
            throw new DeteriorationException(
                (data.IsGrouped ? $"{Source} has a single type, {CellText.Quote(Names[0])}" : $"No group column was given for {Source}, so it has a single type")
                + ", and heterogeneity is variation between types. Give a column with several types (--group), or use Heterogeneity.None (--heterogeneity none).");
        }
    }

    public string Source { get; }

    public IReadOnlyList<Covariate> Covariates { get; }

    public IReadOnlyList<string> Terms { get; }

    public IReadOnlyList<string> Names { get; }

    public Device[][] Types { get; }

    public TypeSums[] Sums { get; }

    /// <summary>Each term's mean over all devices.</summary>
    public double[] Centre { get; }

    /// <summary>Each term's standard deviation.</summary>
    public double[] Spread { get; }

    public int Count { get; }

    public int Failures { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IEnumerable<Device> Devices => Types.SelectMany(type => type);

    /// <summary>The same for the same lifetimes in any order or grouping.</summary>
    public long Fingerprint => Devices.Aggregate(0L, (sum, device) =>
        unchecked(sum + (BitConverter.DoubleToInt64Bits(device.Time) * (device.Failed ? 31 : 7)) + BitConverter.DoubleToInt64Bits(device.Entry)));
}

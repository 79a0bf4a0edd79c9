using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Lifetimes as one model sees them: the devices whose covariates are usable, by type.</summary>
internal sealed class Fleet
{
    public Fleet(WeibullModel model, LifetimeData data)
        : this(model, data, Design.Build(data.Records, model.Covariates, data.Rows, data.Records.Options.Strict))
    {
    }

    /// <summary>From devices that are already checked, as a saved fit's are.</summary>
    public Fleet(
        string source, IReadOnlyList<Covariate> covariates, IReadOnlyList<string> typeNames, IEnumerable<Device> devices, double referenceTime,
        IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings)
    {
        var types = devices.GroupBy(device => device.Type).ToList();
        (Source, Covariates, Terms, LeftOut, Warnings) = (source, covariates, [.. covariates.SelectMany(covariate => covariate.Terms)], leftOut, warnings);
        Names = [.. types.Select(type => typeNames[type.Key])];
        Types = [.. types.Select(type => type.ToArray())];
        Sums = Array.ConvertAll(Types, type => new TypeSums(type, Terms.Count, referenceTime));
        Centre = [.. Terms.Select((_, j) => Devices.Average(device => device.Covariates[j]))];
        Spread = [.. Centre.Select((centre, j) => Math.Sqrt(Devices.Average(device => (device.Covariates[j] - centre) * (device.Covariates[j] - centre))))];
        (Count, Failures) = (Types.Sum(type => type.Length), Sums.Sum(type => type.Failures));
    }

    private Fleet(WeibullModel model, LifetimeData data, Design design)
        : this(
            data.Records.Source, design.Covariates, data.Types,
            design.Kept.Select((position, i) => data.Devices[position] with { Covariates = Array.ConvertAll(design.Columns, column => column[i]) }),
            model.ReferenceTime, Tally.Sum(data.LeftOut, design.LeftOut), data.Warnings)
    {
        Design.CheckIdentified(design.Terms, design.Columns);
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

using System.Runtime.CompilerServices;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Lifetimes as one model sees them: the devices whose covariates are usable, by type.</summary>
internal sealed class Fleet
{
    private readonly double referenceTime;

    /// <summary>For estimation: finds the covariates' levels, and refuses data that cannot determine the model.</summary>
    public Fleet(WeibullModel model, LifetimeData data)
        : this(model, data, Design.Build(data.Records, model.Covariates, data.Rows, data.Records.Options.Strict), toEstimate: true)
    {
    }

    /// <summary>For an existing fit, with its covariates.</summary>
    public Fleet(WeibullModel model, LifetimeData data, IReadOnlyList<Covariate> covariates)
        : this(model, data, Design.Build(data.Records, covariates, data.Rows, data.Records.Options.Strict), toEstimate: false)
    {
    }

    private Fleet(WeibullModel model, LifetimeData data, Design design, bool toEstimate)
    {
        (Data, Covariates, Terms, LeftOut) = (data, design.Covariates, design.Terms, Tally.Sum(data.LeftOut, design.LeftOut));
        referenceTime = model.ReferenceTime;
        Rows = Array.ConvertAll(design.Kept, position => data.Rows[position]);
        (Devices, Types, Names) = Arrange(data, design);
        (Count, Failures) = (Devices.Sum(device => device.Count), Devices.Sum(device => device.Failures));
        Sums = Array.ConvertAll(Types, type => new TypeSums(type, Terms.Count, referenceTime));
        Centre = TypeSums.MeanCovariates(Devices, Terms.Count);
        Typical = [.. design.Columns.Select((column, j) => Inference.Typical.Of(column) with { Mean = Centre[j] })];
        Spread = [.. Centre.Select((centre, j) => Math.Sqrt(Mean(Devices, device => Math.Pow(device.Covariates[j] - centre, 2))))];
        TypicalLogAge = Mean(Failures > 0 ? Array.FindAll(Devices, device => device.Failed) : Devices, device => Math.Log(device.Middle / referenceTime));
        if (toEstimate)
        {
            Design.CheckIdentified(design.Terms, design.Columns);
            RequireTypes(model);
        }
    }

    public LifetimeData Data { get; }

    public string Source => Data.Records.Source;

    public IReadOnlyList<Covariate> Covariates { get; }

    public IReadOnlyList<string> Terms { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>In the order of the file, whatever the grouping. A device's type is its place in <see cref="Types"/>.</summary>
    public Device[] Devices { get; }

    /// <summary>Each record's row in the data's table.</summary>
    public int[] Rows { get; }

    /// <summary>The different records, whatever their types.</summary>
    public Device[] Distinct => field ??= Device.Merge(Devices.Select(device => device with { Type = 0, IsGone = false }));

    public Device[][] Types { get; }

    public TypeSums[] Sums { get; }

    /// <summary>Each term's mean over all devices.</summary>
    public double[] Centre { get; }

    public Typical[] Typical { get; }

    /// <summary>The mean of log(age / reference time) over the failures, or over all devices if none has failed.</summary>
    public double TypicalLogAge { get; }

    /// <summary>Each term's standard deviation.</summary>
    public double[] Spread { get; }

    public int Count { get; }

    public int Failures { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; init; }

    /// <summary>The same for the same lifetimes in any order or grouping.</summary>
    public long Fingerprint => Devices.Aggregate(0L, (sum, device) => unchecked(sum + (device.Count * (
        (BitConverter.DoubleToInt64Bits(device.Time) * (device.Failed ? 31 : 7))
        + (BitConverter.DoubleToInt64Bits(device.Time - device.Survived) * 3)
        + BitConverter.DoubleToInt64Bits(device.Entry)))));

    /// <summary>The log-likelihood of a layout's shared parameters.</summary>
    public ILogDensity Likelihood(WeibullLayout layout) =>
        layout.Distribution.IsWeibull() ? new MarginalLikelihood(layout, Sums) : new DeviceLikelihood(layout, Distinct, referenceTime);

    public void RequireFailure()
    {
        if (Failures == 0)
        {
            Data.Labels?.RequireFailure(Data.Records);
            throw new DeteriorationException(
                $"{Source} has no failures among its {Format.Count(Count, "usable device")}, so no lifetime distribution can be estimated."
                + (Data.Labels is null || LeftOut.Count == 0 ? ""
                    : $" Every failure is in a row that was left out: {Format.List(LeftOut.Select(rows => $"{rows.Reason} ({rows.Example})"))}."));
        }
    }

    private static double Mean(Device[] devices, Func<Device, double> value) =>
        devices.Sum(device => device.Count * value(device)) / Math.Max(1, devices.Sum(device => device.Count));

    // Gives the usable records their covariates, and numbers their types in order of appearance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Device[] Devices, Device[][] Types, IReadOnlyList<string> Names) Arrange(LifetimeData data, Design design)
    {
        var (devices, types, names) = (new Device[design.Kept.Length], new List<List<Device>>(), new List<string>());
        var places = new int?[data.Types.Count];
        for (var i = 0; i < devices.Length; i++)
        {
            var device = data.Devices[design.Kept[i]];
            if (places[device.Type] is not { } place)
            {
                places[device.Type] = place = types.Count;
                types.Add([]);
                names.Add(data.Types[device.Type]);
            }

            var covariates = design.Columns.Length == 0 ? [] : new double[design.Columns.Length];
            for (var j = 0; j < covariates.Length; j++)
            {
                covariates[j] = design.Columns[j][i];
            }

            devices[i] = device with { Type = place, Covariates = covariates };
            types[place].Add(devices[i]);
        }

        return (devices, [.. types.Select(type => type.ToArray())], names);
    }

    private void RequireTypes(WeibullModel model)
    {
        if (model.Heterogeneity != Heterogeneity.None && Types.Length == 1)
        {
            throw new DeteriorationException(
                (Data.IsGrouped ? $"{Source} has a single type, {CellText.Quote(Names[0])}" : $"No group column was given for {Source}, so it has a single type")
                + ", and heterogeneity is variation between types. Give a column with several types (--group), or use Heterogeneity.None (--heterogeneity none).");
        }
    }
}

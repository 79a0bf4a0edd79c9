using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Lifetimes as one model sees them: the devices whose covariates are usable, by type.</summary>
internal sealed class Fleet
{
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
        int[] types = [.. design.Kept.Select(position => data.Devices[position].Type).Distinct()];
        var places = types.Index().ToDictionary(type => type.Item, type => type.Index);
        Names = Array.ConvertAll(types, type => data.Types[type]);
        Devices = [.. design.Kept.Select((position, i) =>
            data.Devices[position] with { Type = places[data.Devices[position].Type], Covariates = Array.ConvertAll(design.Columns, column => column[i]) })];
        Types = [.. Devices.GroupBy(device => device.Type).Select(type => type.ToArray())];
        Sums = Array.ConvertAll(Types, type => new TypeSums(type, Terms.Count, model.ReferenceTime));
        Typical = Array.ConvertAll(design.Columns, column => Inference.Typical.Of(column));
        Centre = Array.ConvertAll(Typical, term => term.Mean);
        Spread = [.. Centre.Select((centre, j) => Math.Sqrt(design.Columns[j].Average(value => (value - centre) * (value - centre))))];
        Failures = Sums.Sum(type => type.Failures);
        TypicalLogAge = Failures > 0 ? Sums.Sum(type => type.FailureTimes) / Failures
            : Devices.Sum(device => Math.Log(device.Time / model.ReferenceTime)) / Math.Max(1, Count);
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

    public Device[][] Types { get; }

    public TypeSums[] Sums { get; }

    /// <summary>Each term's mean over all devices.</summary>
    public double[] Centre { get; }

    public Typical[] Typical { get; }

    /// <summary>The mean of log(age / reference time) over the failures, or over all devices if none has failed.</summary>
    public double TypicalLogAge { get; }

    /// <summary>Each term's standard deviation.</summary>
    public double[] Spread { get; }

    public int Count => Devices.Length;

    public int Failures { get; }

    public IReadOnlyList<LeftOutRows> LeftOut { get; init; }

    /// <summary>The same for the same lifetimes in any order or grouping.</summary>
    public long Fingerprint => Devices.Aggregate(0L, (sum, device) =>
        unchecked(sum + (BitConverter.DoubleToInt64Bits(device.Time) * (device.Failed ? 31 : 7)) + BitConverter.DoubleToInt64Bits(device.Entry)));

    public void RequireFailure()
    {
        if (Failures == 0)
        {
            Data.Labels?.RequireFailure(Data.Records);
            throw new DeteriorationException(
                $"{Source} has no failures among its {Format.Count(Count, "usable device")}, so no lifetime distribution can be estimated."
                + (Data.Labels is null ? "" : $" Every failure is in a row that was left out: {Format.List(LeftOut.Select(rows => $"{rows.Reason} ({rows.Example})"))}."));
        }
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

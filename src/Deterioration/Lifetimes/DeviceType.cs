using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>The lifetime of one type of device at given covariates, with intervals.</summary>
public sealed class DeviceType : Result
{
    private readonly TypeSample sample;

    internal DeviceType(WeibullFit fit, string name, double[] covariates, TypeSample sample, int? index = null)
    {
        (Fit, Name, this.sample, Index, Covariates) = (fit, name, sample, index, covariates);
        Curves = Array.ConvertAll(sample.Draws, Curve);
        Centre = sample.Centre is { } centre ? Curve(centre) : null;
    }

    /// <summary>The type's name.</summary>
    public string Name { get; }

    /// <summary>The number of its devices in the data.</summary>
    public int DeviceCount => Observed.Sum(device => device.Count);

    /// <summary>The number of those that failed.</summary>
    public int FailureCount => Observed.Sum(device => device.Failures);

    /// <summary>ε: its cumulative hazard at the reference time, relative to the average type's.</summary>
    public Estimate Speed => Summarise([.. sample.Draws.Select(draw => Math.Exp(draw.LogSpeed))], null);

    /// <summary>ρ: its shape, relative to the average type's.</summary>
    public Estimate Acceleration => Summarise([.. sample.Draws.Select(draw => Math.Exp(draw.LogAcceleration))], null);

    /// <summary>Its shape, mρ.</summary>
    public Estimate Shape => Map(curve => curve.Shape);

    /// <summary>Its mean life.</summary>
    public Estimate MeanLife => Map(curve => curve.Mean);

    /// <summary>The age by which 63.2% have failed, whatever the shape: the Weibull scale, often written η.</summary>
    public Estimate CharacteristicLife => Map(curve => curve.AgeAt(1));

    /// <summary>The age by which a tenth have failed.</summary>
    public Estimate B10Life => Life(0.1);

    /// <summary>The probability that mρ is above 1, so that the hazard rises at every age. A lognormal or log-logistic hazard never does.</summary>
    public double WearOutProbability => Curves.Count(curve => curve.Shape > 1 && curve.Distribution.IsWeibull()) / (double)Curves.Length;

    internal WeibullFit Fit { get; }

    /// <summary>Its place among the fit's types, if it is one of them.</summary>
    internal int? Index { get; }

    internal double[] Covariates { get; }

    internal Device[] Observed => Index is { } index ? Fit.Data.Types[index] : [];

    /// <summary>One distribution for each draw.</summary>
    internal LifeCurve[] Curves { get; }

    /// <summary>The distribution at the estimate, where that is what is reported.</summary>
    internal LifeCurve? Centre { get; }

    /// <summary>The probability of surviving from new to an age.</summary>
    public Estimate Survival(double age) => Map(curve => curve.Survival(Checked(age)), average: true);

    /// <summary>The rate of failure among devices that have reached an age.</summary>
    public Estimate Hazard(double age) => Map(curve => curve.Hazard(Checked(age)));

    /// <summary>The age by which a share of devices have failed: 0.5 gives the median life.</summary>
    public Estimate Life(double share) => share is > 0 and < 1
        ? Map(curve => curve.Life(share))
        : throw new DeteriorationException($"The share that has failed must lie between 0 and 1, not {Format.Plain(share)}.");

    /// <summary>At most this many of <see cref="Curves"/>, evenly spread.</summary>
    internal LifeCurve[] Thinned(int most) => Curves.Length <= most ? Curves : [.. Enumerable.Range(0, most).Select(i => Curves[(long)i * Curves.Length / most])];

    /// <summary>The interval of a quantity's draws, which it sorts, around its value at the estimate or else their median or mean.</summary>
    internal Estimate Summarise(double[] values, double? centre, bool average = false)
    {
        var interval = Samples.Interval(values, Fit.Level);
        return double.IsNaN(values[0])
            ? throw new DeteriorationException($"This quantity cannot be computed for some plausible lives of {Name}. Check the fit's warnings.")
            : interval with { Value = centre ?? (average ? Math.Clamp(Samples.Mean(values), values[0], values[^1]) : interval.Value) };
    }

    /// <summary>How to read the intervals, and the fit's warnings.</summary>
    internal IEnumerable<Block> Footnotes(bool average = false)
    {
        var (usual, level) = (Fit.Footnotes(average), Format.Percent(Fit.Level));
        return Centre is not null || Curves.Length == 1 || (Fit.Method == Inference.FitMethod.Posterior && !Fit.IsPlugIn) ? usual :
        [
            new Note($"{(average ? "Means" : "Medians")} with {level} intervals, which allow for what is unknown of the type's own ε and ρ"
                + (Fit.Points.Length > 1 ? " and for the errors of the estimates." : ".")),
            .. usual.OfType<Warning>(),
        ];
    }

    internal override Report Describe() => DeviceTypes.Describe($"Lifetime: {Name}", [this]);

    private static double Checked(double age) =>
        age >= 0 && double.IsFinite(age) ? age : throw new DeteriorationException($"An age must be a finite number from 0 up, not {Format.Plain(age)}.");

    internal Estimate Map(Func<LifeCurve, double> quantity, bool average = false) => Fit.Region is null
        ? Summarise([.. Curves.Select(quantity)], Centre is { } centre ? quantity(centre) : null, average)
        : Fit.Map(point => [quantity(Curve(new TypeDraw(Fit.Layout.Population(point), 0, 0)))])[0];

    private LifeCurve Curve(TypeDraw draw) => draw.Curve(Fit.Model, Covariates);
}

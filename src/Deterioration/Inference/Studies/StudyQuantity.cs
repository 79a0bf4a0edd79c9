using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>A mean over replicates, with the standard error that comes from running only so many.</summary>
public readonly record struct MonteCarloMean
{
    internal MonteCarloMean(double value, double? error) => (Value, Error) = (value, error);

    /// <summary>The mean.</summary>
    public double Value { get; }

    /// <summary>Its Monte Carlo standard error. Null with one replicate, or an infinite value.</summary>
    public double? Error { get; }

    /// <summary>The value ± its error.</summary>
    public override string ToString() => Format.Significant(Value) + (Error is { } error ? $" ± {Format.Significant(error, 2)}" : "");

    internal static MonteCarloMean? Of(IEnumerable<double> sample)
    {
        double[] values = [.. sample];
        return Samples.Mean(values) is var mean && double.IsNaN(mean) ? null
            : new(mean, Math.Sqrt(Samples.Variance(values) / values.Length) is var error && double.IsFinite(error) ? error : null);
    }
}

/// <summary>One quantity of a <see cref="SimulationStudy"/>, over the replicates that gave it.</summary>
public sealed class StudyQuantity
{
    internal StudyQuantity(string name, IReadOnlyList<(int Number, Measurement Measurement)> rows, double? truth)
    {
        (Name, Truth) = (name, truth);
        Replicates = [.. rows.Select(row => row.Number)];
        Values = [.. rows.Select(row => row.Measurement.Value)];
        Intervals = [.. rows.Select(row => row.Measurement is { Lower: { } lower, Upper: { } upper } ? new Estimate(row.Measurement.Value, lower, upper) : (Estimate?)null)];
    }

    /// <summary>The name that it was recorded under.</summary>
    public string Name { get; }

    /// <summary>Its true value, if one was stated.</summary>
    public double? Truth { get; }

    /// <summary>The numbers of the replicates that gave it, in order.</summary>
    public IReadOnlyList<int> Replicates { get; }

    /// <summary>Its value in each of <see cref="Replicates"/>.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Its value and interval in each of <see cref="Replicates"/>; null where there was no interval.</summary>
    public IReadOnlyList<Estimate?> Intervals { get; }

    /// <summary>The mean of the values. Null if they hold both infinities.</summary>
    public MonteCarloMean? Mean => MonteCarloMean.Of(Values);

    /// <summary>The standard deviation of the values: what a standard error estimates. Null with one replicate, or an infinite value.</summary>
    public double? StandardDeviation => Mean?.Error * Math.Sqrt(Values.Count);

    /// <summary>The mean less the truth. Null with no truth.</summary>
    public MonteCarloMean? Bias => Truth is { } truth ? MonteCarloMean.Of(Values.Select(value => value - truth)) : null;

    /// <summary>The mean width of the intervals. Null with none.</summary>
    public MonteCarloMean? Width => MonteCarloMean.Of(Intervals.OfType<Estimate>().Select(interval => interval.Upper - interval.Lower));

    /// <summary>The share of the intervals that hold the truth. Null with no truth or no intervals.</summary>
    public MonteCarloMean? Coverage => Truth is { } truth ? MonteCarloMean.Of(Intervals.OfType<Estimate>().Select(interval => interval.Contains(truth) ? 1.0 : 0)) : null;

    /// <summary>The median of the values, and the central range that holds this share of them.</summary>
    public Estimate Spread(double level = 0.95) => level is > 0 and <= 1
        ? Samples.Interval(Values.ToArray(), level)
        : throw new DeteriorationException($"The level must lie between 0 and 1, such as 0.9 for the central 90%, not {Format.Plain(level)}.");

    /// <summary>The name and the mean.</summary>
    public override string ToString() => $"{Name}: mean {Mean} over {Format.Count(Values.Count, "replicate")}";
}

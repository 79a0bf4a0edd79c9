using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>One repetition of a <see cref="SimulationStudy"/>: its seed, and the quantities that it gives back.</summary>
public sealed class Replicate
{
    private readonly List<Measurement> measurements = [];
    private readonly HashSet<string> names = [];
    private readonly List<string> failures = [];

    private Replicate(int studySeed, int number)
    {
        // An odd multiplier is one-to-one modulo 2^31, so no two replicates share a seed, and Seed + 1 is not the next one's.
        Number = number;
        Seed = (int)((new RandomStream(studySeed).Next() + (number * 1_327_217_885L)) & int.MaxValue);
        Random = new RandomStream(Seed, stream: -1);
    }

    /// <summary>Its number in the study, from 1.</summary>
    public int Number { get; }

    /// <summary>The seed to simulate and sample with. It depends only on the study's seed and on <see cref="Number"/>.</summary>
    public int Seed { get; }

    /// <summary>Random numbers for anything else, independent of those that a model draws from <see cref="Seed"/>.</summary>
    public Random Random { get; }

    /// <summary>Gives back a number with no interval.</summary>
    public void Record(string name, double value) => Add(new Measurement(name, value, null, null));

    /// <summary>Gives back a quantity with its interval.</summary>
    public void Record(string name, Estimate estimate) => Add(new Measurement(name, estimate.Value, estimate.Lower, estimate.Upper));

    /// <summary>Gives back a parameter, with its interval if it has one.</summary>
    public void Record(string name, Parameter parameter) => Add(new Measurement(name, parameter.Estimate, parameter.Lower, parameter.Upper));

    /// <summary>Gives back parameters under their own names: <c>Record(fit.Parameters)</c>.</summary>
    public void Record(IEnumerable<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            Record(parameter.Name, parameter);
        }
    }

    /// <summary>Runs a part that may fail by itself, such as one of several fits. Its failure is counted, and the other parts are kept.</summary>
    /// <param name="part">Its name in the table of failures.</param>
    /// <param name="body">What it does. If that throws a <see cref="DeteriorationException"/>, what it recorded is withdrawn.</param>
    public void Attempt(string part, Action body) => Guard(part + ": ", body);

    internal static ReplicateOutcome Run(int studySeed, int number, Action<Replicate> body)
    {
        var replicate = new Replicate(studySeed, number);
        replicate.Guard("", () => body(replicate));
        return new ReplicateOutcome(number, replicate.measurements, replicate.failures);
    }

    private void Guard(string prefix, Action body)
    {
        var before = measurements.Count;
        try
        {
            body();
        }
        catch (DeteriorationException failure)
        {
            names.ExceptWith(measurements.Skip(before).Select(measurement => measurement.Name));
            measurements.RemoveRange(before, measurements.Count - before);
            failures.Add(prefix + failure.Message);
        }
    }

    private void Add(Measurement measurement)
    {
        if (measurement is { Value: double.NaN } or { Lower: double.NaN } or { Upper: double.NaN })
        {
            throw new DeteriorationException($"'{measurement.Name}' is not a number.");
        }

        // A mistake in the study, not a failure of one replicate, so it stops the run.
        if (!names.Add(measurement.Name))
        {
            throw new ArgumentException($"'{measurement.Name}' is recorded twice in one replicate. Give each quantity its own name.");
        }

        measurements.Add(measurement);
    }
}

/// <summary>One quantity of one replicate.</summary>
internal sealed record Measurement(string Name, double Value, double? Lower, double? Upper);

/// <summary>All that one replicate gave.</summary>
internal sealed record ReplicateOutcome(int Number, IReadOnlyList<Measurement> Measurements, IReadOnlyList<string> Failures);

namespace Deterioration.Lifetimes;

/// <summary>The record of one device, or of several alike.</summary>
/// <param name="Type">The index of its type.</param>
/// <param name="Entry">Its age when observation began.</param>
/// <param name="Time">Its age at failure, or when it was found failed, or when observation ended.</param>
/// <param name="Failed">Whether it had failed by then.</param>
/// <param name="Covariates">The values of the model's covariates.</param>
internal readonly record struct Device(int Type, double Entry, double Time, bool Failed, double[] Covariates)
{
    /// <summary>The greatest age that it is known to have reached. It is below <see cref="Time"/> only for a failure found later.</summary>
    public double Survived { get; init; } = Time;

    /// <summary>How many devices have this record.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Whether a survivor has left the fleet, or is followed further in another record.</summary>
    public bool IsGone { get; init; }

    /// <summary>Whether it failed at an unknown age between <see cref="Survived"/> and <see cref="Time"/>.</summary>
    public bool IsInterval => Survived < Time;

    public bool IsExactFailure => Failed && !IsInterval;

    public bool IsInService => !Failed && !IsGone;

    public int Failures => Failed ? Count : 0;

    /// <summary>The middle of the ages at which it can have failed.</summary>
    public double Middle => double.Lerp(Survived, Time, 0.5);

    /// <summary>One record for each set of like ones, with their counts added, in order of appearance.</summary>
    public static Device[] Merge(IEnumerable<Device> devices) =>
    [
        .. devices.GroupBy(device => device.Covariates, SameValues.Instance).SelectMany(alike => alike
            .AggregateBy(device => device with { Covariates = alike.Key, Count = 1 }, 0, (count, device) => count + device.Count)
            .Select(merged => merged.Key with { Count = merged.Value })),
    ];
}

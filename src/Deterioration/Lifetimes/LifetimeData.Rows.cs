using Deterioration.Data;

namespace Deterioration.Lifetimes;

/// <summary>The record of one device, or of several alike, as plain numbers.</summary>
public sealed class Lifetime
{
    internal Lifetime(string type, Device device, double[] covariates)
    {
        (Type, Entry, Time, Failed, Covariates) = (type, device.Entry, device.Time, device.Failed, covariates);
        (Survived, Count) = (device.Survived, device.Count);
    }

    /// <summary>The name of its type.</summary>
    public string Type { get; }

    /// <summary>Its age when observation began: 0 unless the data have an entry column.</summary>
    public double Entry { get; }

    /// <summary>Its age at failure, or when it was found failed, or when it was last seen working.</summary>
    public double Time { get; }

    /// <summary>Whether it had failed by that age.</summary>
    public bool Failed { get; }

    /// <summary>The greatest age that it is known to have reached. It is below <see cref="Time"/> only for a failure between two ages.</summary>
    public double Survived { get; }

    /// <summary>How many devices have this record: 1 unless the data have a count column.</summary>
    public int Count { get; }

    /// <summary>The covariates that were asked for, in that order.</summary>
    public IReadOnlyList<double> Covariates { get; }
}

public sealed partial class LifetimeData
{
    /// <summary>The devices as plain rows, for a likelihood or a sampler of your own.</summary>
    /// <param name="covariates">Columns to include. A column of text gives a 0 or 1 for each of its levels but the first, in sorted order.</param>
    /// <exception cref="DeteriorationException">A device lacks one of the covariates.</exception>
    public IReadOnlyList<Lifetime> ToRows(params IEnumerable<string> covariates)
    {
        var values = PlainCovariates.Read(Records, covariates, Rows);
        return [.. Devices.Select((device, i) => new Lifetime(Types[device.Type], device, values[i]))];
    }
}

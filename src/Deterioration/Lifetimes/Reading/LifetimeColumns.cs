namespace Deterioration.Lifetimes;

/// <summary>
/// What the columns of a table of lifetimes mean. Each is given by its name, or by its number from 1. The ages come from
/// <see cref="Time"/>, or from <see cref="Lower"/> and <see cref="Upper"/>, or from <see cref="Installed"/> and <see cref="Removed"/>.
/// </summary>
public sealed record LifetimeColumns
{
    /// <summary>The age at failure, or at the end of observation.</summary>
    public string? Time { get; init; }

    /// <summary>
    /// Whether the device failed. Without it, every time or removal is a failure. Beside lower and upper ages, its words "left",
    /// "interval" and "right" say which of the two count.
    /// </summary>
    public string? Event { get; init; }

    /// <summary>Not a column, but the events that mean a failure, between commas. By default 1, true and yes.</summary>
    public string? Failure { get; init; }

    /// <summary>The age at which the device was last seen working. It is empty or 0 if the first inspection found it failed.</summary>
    public string? Lower { get; init; }

    /// <summary>The age at which it was found failed. It is empty or infinite for a survivor, and equals the lower age for an exact failure.</summary>
    public string? Upper { get; init; }

    /// <summary>
    /// The age at which observation began, where devices that failed earlier would not have been recorded. With <see cref="Installed"/>
    /// it can also be one date for all, such as "2010-01-01".
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>The date of installation. The other columns of ages then hold dates, and ages are in years.</summary>
    public string? Installed { get; init; }

    /// <summary>The date of removal, which is empty for a device still in service.</summary>
    public string? Removed { get; init; }

    /// <summary>Not a column, but the date on which the devices with no removal were in service. A later removal is ignored.</summary>
    public string? AsOf { get; init; }

    /// <summary>How many devices the row stands for.</summary>
    public string? Count { get; init; }

    /// <summary>The device's type.</summary>
    public string? Group { get; init; }

    /// <summary>The device's name, which labels its remaining life.</summary>
    public string? Asset { get; init; }

    internal LifetimeColumns Checked()
    {
        var layouts = new[] { Time, Lower ?? Upper, Removed }.Count(column => column is not null);
        if (layouts != 1)
        {
            throw new DeteriorationException(
                $"Give the ages in one way{(layouts > 1 ? " only" : "")}: a time (--time), lower and upper ages (--lower --upper), "
                + "or dates of installation and removal (--installed --removed).");
        }

        Require(Lower is null == Upper is null, "A failure between two ages needs both: give the lower and the upper column (--lower --upper).");
        Require(Removed is null || Installed is not null, "A date of removal needs the date of installation (--installed).");
        Require(AsOf is null || Removed is not null, "The as-of date (--as-of) is for devices with no date of removal, so it needs that column (--removed).");
        Require(Failure is null || Event is not null, "The values that mean a failure (--failure) need an event column (--event).");
        return this;
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new DeteriorationException(message);
        }
    }
}

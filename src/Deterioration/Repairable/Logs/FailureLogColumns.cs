namespace Deterioration.Repairable;

/// <summary>What the columns of a failure log hold. A column is given by its name, or by its number from 1.</summary>
/// <param name="Time">The column of ages, or of dates if there is an <see cref="InService"/> date.</param>
/// <param name="Event">The column that tells a failure from the start and the end of observation.</param>
public sealed record FailureLogColumns(string Time, string Event)
{
    /// <summary>The column that identifies the system, if there are several.</summary>
    public string? System { get; init; }

    /// <summary>The column of how many failures a row stands for. By default, one.</summary>
    public string? Count { get; init; }

    /// <summary>The column of the date on which each system entered service, or one date for all. Ages are counted from it.</summary>
    public string? InService { get; init; }

    /// <summary>The events that are failures, with commas between them. By default 1, true and yes.</summary>
    public string? Failure { get; init; }

    /// <summary>The events that start a window of observation, with commas between them. By default start and begin.</summary>
    public string? Start { get; init; }

    /// <summary>What to do with failures of one system at one age. By default they are spread, except in a Poisson process.</summary>
    public Ties? Ties { get; init; }
}

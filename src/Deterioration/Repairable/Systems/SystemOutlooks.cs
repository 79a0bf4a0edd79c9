using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>What a fit says of one system of its log, given that system's own history and covariates.</summary>
public sealed record SystemOutlook
{
    internal SystemOutlook(SystemHistory history, TrendRenewalProcess process) => (History, Process) = (history, process);

    /// <summary>Its name, its failures and its age at the end of observation.</summary>
    public SystemHistory History { get; }

    /// <summary>Its own process, at the estimates and its expected factor.</summary>
    public TrendRenewalProcess Process { get; }

    /// <summary>The mean of its factor, with limits. At 2 it runs through its failures twice as fast as its covariates explain.</summary>
    public Estimate Factor { get; internal init; }

    /// <summary>The median age at its next failure after observation ended, with limits for that age itself.</summary>
    public Estimate NextFailure { get; internal init; }

    /// <summary>The expected number of its failures within the horizon, with limits for the number itself.</summary>
    public Estimate NextFailures { get; internal init; }

    /// <summary>Its own best replacement age, which is infinite if it is best never replaced. Null unless a policy was given.</summary>
    public Estimate? ReplacementAge { get; internal init; }

    /// <summary>The outlook in a line.</summary>
    public override string ToString() => $"System {History.Name}: factor {Factor}, next failure at age {NextFailure}, {NextFailures} failures to come" +
        (ReplacementAge is { } age ? $", best replaced at age {age}" : "");
}

/// <summary>The systems of a log, one by one, with the one that is expected to fail most first.</summary>
public sealed class SystemOutlooks : Result
{
    private readonly TrendRenewalFit fit;

    internal SystemOutlooks(TrendRenewalFit fit, double horizon, IEnumerable<SystemOutlook> systems) =>
        (this.fit, Horizon, Systems) = (fit, horizon, [.. systems.OrderByDescending(system => system.NextFailures.Value)]);

    /// <summary>The time over which failures are forecast, from the end of each system's observation.</summary>
    public double Horizon { get; }

    /// <summary>Each system's outlook.</summary>
    public IReadOnlyList<SystemOutlook> Systems { get; }

    internal bool HasFactors => fit.Model.HasSystemFactors;

    /// <summary>One system's outlook, by its name in the log.</summary>
    public SystemOutlook this[string name] => Systems.FirstOrDefault(system => system.History.Name == name) ?? throw new DeteriorationException(
        $"There is no system {CellText.Quote(name)}. The systems are {Format.List(Systems.Select(system => system.History.Name), 12)}.");

    internal override Report Describe()
    {
        (string Header, Func<SystemOutlook, Cell> Cell)[] columns =
        [
            ("system", system => system.History.Name),
            ("age", system => system.History.End),
            ("failures", system => system.History.Failures.Count),
            ("factor", system => HasFactors ? system.Factor : Cell.Empty),
            ("age at next failure", system => system.NextFailure),
            ("failures to come", system => Cell.Of(system.NextFailures, 0) with { Text = Format.Significant(system.NextFailures.Value, 3) }),
            ("replace at age", system => system.ReplacementAge is { } age ? age : Cell.Empty),
        ];
        var shown = Array.FindAll(columns, column => column.Cell(Systems[0]).Value is not null);
        var oldest = fit.Observed.OldestAge;
        var beyond = Systems.Count(system => system.ReplacementAge?.Value > oldest);
        return new("The systems, one by one", [
            new Table([.. shown.Select(column => column.Header)], [.. Systems.Select(system => Array.ConvertAll(shown, column => column.Cell(system)))]),
            new Note($"Failures to come are those within {Format.Significant(Horizon)} of a system's age, with no replacement. Their {Format.Percent(fit.Level)} " +
                "limits, and those of the next failure, are for what will happen, and so include chance."),
            .. beyond == 0 ? [] : new Block[]
            {
                new Warning($"The best replacement age of {Format.Count(beyond, "system")} is beyond {Format.Significant(oldest)}, the oldest age " +
                    "observed, and rests on the trend's continuing in the same form."),
            },
            .. fit.Footnotes(average: true).Where(block => block is Warning || fit.IsPlugIn),
        ]);
    }
}

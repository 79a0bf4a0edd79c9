using System.Collections;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>The ages between which a system was observed without a break.</summary>
/// <param name="From">The age at which observation began.</param>
/// <param name="To">The age at which it ended.</param>
public readonly record struct ObservationWindow(double From, double To);

/// <summary>One repairable system: when it was observed, and when it failed.</summary>
public sealed record SystemHistory
{
    /// <summary>A system observed from new, with no ties.</summary>
    internal SystemHistory(string name, IReadOnlyList<double> failures, double end)
        : this(name, [.. failures.Select(age => new FailureGroup(age))], [new ObservationWindow(0, end)])
    {
    }

    internal SystemHistory(string name, FailureGroup[] groups, ObservationWindow[] windows) =>
        (Name, Groups, Windows, Failures) = (name, groups, windows, new SpacedAges(groups));

    /// <summary>Its name in the log.</summary>
    public string Name { get; internal init; }

    /// <summary>Its age at each failure, in rising order, with ties spaced out.</summary>
    public IReadOnlyList<double> Failures { get; }

    /// <summary>The windows in which it was observed, in rising order.</summary>
    public IReadOnlyList<ObservationWindow> Windows { get; }

    /// <summary>Its age at the end of observation.</summary>
    public double End => Windows[^1].To;

    internal FailureGroup[] Groups { get; }

    /// <summary>Its rows in the log's table, where its covariates are.</summary>
    internal int[] Rows { get; init; } = [];

    /// <summary>The values of the terms of the log's <see cref="FailureLog.Covariates"/>.</summary>
    internal double[] Terms { get; init; } = [];

    internal bool IsObservedThroughout => Windows is [{ From: 0 }];

    internal double ObservedTime => Windows.Sum(window => window.To - window.From);

    /// <summary>The history in a line.</summary>
    public override string ToString() => $"System {Name}: {Format.Count(Failures.Count, "failure")}, observed " +
        $"{(IsObservedThroughout ? "" : $"in {Format.Count(Windows.Count, "window")} ")}up to age {Format.Significant(End)}";

    internal IEnumerable<Gap> Gaps(int system)
    {
        var next = 0;
        foreach (var window in Windows)
        {
            var last = window.From;
            for (; next < Groups.Length && Groups[next].Age <= window.To; next++)
            {
                yield return new Gap(system, last, Groups[next]);
                last = Groups[next].Age;
            }

            if (window.To > last)
            {
                yield return new Gap(system, last, new(window.To, 0));
            }
        }
    }

    // Worked out when asked for, so that a count of a million takes no room.
    private sealed class SpacedAges : IReadOnlyList<double>
    {
        private readonly FailureGroup[] groups;
        private readonly int[] totals;

        public SpacedAges(FailureGroup[] groups)
        {
            (this.groups, totals) = (groups, new int[groups.Length]);
            for (var i = 0; i < groups.Length; i++)
            {
                Count = totals[i] = FailureLog.Total((long)Count + groups[i].Count);
            }
        }

        public int Count { get; }

        public double this[int index]
        {
            get
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
                var found = Array.BinarySearch(totals, index + 1);
                var at = found < 0 ? ~found : found;
                return groups[at].AgeAt(groups[at].Count - (totals[at] - index - 1));
            }
        }

        public IEnumerator<double> GetEnumerator() =>
            groups.SelectMany(group => Enumerable.Range(1, group.Count).Select(place => group.AgeAt(place))).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

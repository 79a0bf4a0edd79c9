using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>How often to inspect, and which repair to make on finding each rating. A rating that is not listed is left alone.</summary>
public sealed class RepairPolicy : Result
{
    /// <summary>States a policy: <c>new RepairPolicy("reactive", interval: 2, (7, "replace"))</c>.</summary>
    /// <param name="name">What tables and charts call it.</param>
    /// <param name="interval">The years between inspections.</param>
    /// <param name="repairs">Ratings, each with the name of one of the repairs in a <see cref="RepairCosts"/>.</param>
    public RepairPolicy(string name, double interval, params IEnumerable<(Rating Rating, string Repair)> repairs)
    {
        Name = string.IsNullOrWhiteSpace(name) ? throw new DeteriorationException("A policy needs a name.") : name;
        (Interval, Repairs) = (RequireInterval(interval), [.. repairs]);
    }

    /// <summary>What tables and charts call it.</summary>
    public string Name { get; }

    /// <summary>The years between inspections.</summary>
    public double Interval { get; }

    /// <summary>The ratings that are repaired, each with the repair's name.</summary>
    public IReadOnlyList<(Rating Rating, string Repair)> Repairs { get; }

    internal IReadOnlyList<Rating> Priority { get; private init; } = [];

    internal string Summary => Format.List(Repairs.GroupBy(rule => rule.Repair).Select(same => $"{same.Key} at {string.Join(" and ", same.Select(rule => rule.Rating))}"));

    /// <summary>The same policy under another name.</summary>
    public RepairPolicy Named(string name) => new(name, Interval, Repairs) { Priority = Priority };

    /// <summary>The same policy, with a short budget spent on these ratings first, in this order. The others follow, worst first.</summary>
    public RepairPolicy WithPriority(params IEnumerable<Rating> ratings) => new(Name, Interval, Repairs) { Priority = [.. ratings] };

    internal static double RequireInterval(double interval) => interval > 0 && double.IsFinite(interval)
        ? interval
        : throw new DeteriorationException($"The inspection interval must be a positive number, not {Format.Plain(interval)}.");

    internal static RepairPolicy[] RequireDistinct(IEnumerable<RepairPolicy> policies)
    {
        RepairPolicy[] all = [.. policies];
        return all.Length == 0 ? throw new DeteriorationException("Give at least one policy.")
            : all.GroupBy(policy => policy.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
                ? throw new DeteriorationException($"Two policies are called '{twice.Key}'. Rename one with Named.")
                : all;
    }

    internal override Report Describe() => new($"Policy: {Name}", [
        new Paragraph($"Inspection interval {Format.Plain(Interval)}. A rating that is not listed is left alone."
            + (Priority.Count == 0 ? "" : $" A short budget goes first to {Format.List(Priority.Select(rating => rating.ToString()))}.")),
        new Table(["rating found", "repair"], [.. Repairs.Select(rule => new Cell[] { rule.Rating.ToString(), rule.Repair })])]);
}

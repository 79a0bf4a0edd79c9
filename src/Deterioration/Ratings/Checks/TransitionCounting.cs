using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The estimator that needs no model.</summary>
public static class TransitionCounting
{
    /// <summary>
    /// The share of the pairs from each rating that end in each rating (equation 2 of Kaito and Kobayashi), with 95% Wilson
    /// intervals. It is a transition matrix only for pairs of one interval, and it ignores covariates.
    /// </summary>
    /// <param name="inspections">The pairs.</param>
    /// <param name="years">Count only the pairs of about this interval. Default: all.</param>
    /// <param name="tolerance">How far an interval may be from that, as a share of it.</param>
    public static TransitionMatrix CountTransitions(this Inspections inspections, double? years = null, double tolerance = 0.25)
    {
        ArgumentNullException.ThrowIfNull(inspections);
        var pairs = Array.FindAll(inspections.Pairs, pair => years is not { } wanted || Math.Abs(pair.Interval - wanted) <= tolerance * wanted);
        if (pairs.Length == 0)
        {
            throw new DeteriorationException($"No pair has an interval within {Format.Percent(tolerance)} of {Format.Plain(years ?? 0)}.");
        }

        var counts = Matrices.Zero(inspections.Scale.Count, inspections.Scale.Count);
        Array.ForEach(pairs, pair => counts[pair.From][pair.To]++);
        var (shortest, longest) = (pairs.Min(pair => pair.Interval), pairs.Max(pair => pair.Interval));
        var used = $"From {Format.Count(pairs.Length)} of {Format.Count(inspections.Count, "pair")}, with intervals from {Format.Significant(shortest, 3)} to {Format.Significant(longest, 3)}.";
        return new TransitionMatrix(
            "Counted transition shares",
            inspections.Scale,
            [.. counts.Select((row, from) => row.Sum() is var total && total == 0 ? [] : row.Select((count, to) => to < from ? default : Wilson(count, total)).ToArray())],
            [longest > 2 * shortest ? new Warning($"{used} Mixed like that, the shares belong to no one interval.") : new Note($"{used} The limits are 95% Wilson intervals.")]);
    }

    internal static Estimate Wilson(double count, double total)
    {
        var square = Math.Pow(Samples.NormalWidth(0.95), 2);
        var (centre, width) = (count + (square / 2), Math.Sqrt(square * ((count * (total - count) / total) + (square / 4))));
        return new Estimate(count / total, count == 0 ? 0 : (centre - width) / (total + square), count == total ? 1 : (centre + width) / (total + square));
    }
}

using System.Numerics;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Says what histories cannot tell about the hidden ratings and the conversion.</summary>
internal sealed class ConversionEvidence(HazardDesign design, ShareLayout layout, HistorySet set)
{
    // A share that could be anything has an error of 0.29.
    private const double WeakError = 0.2;

    private readonly ulong seen = set.Steps.SelectMany(visit => new[] { visit - 1, visit })
        .Where(visit => !set.Visits[visit].IsBuilt && BitOperations.IsPow2(set.Possible[visit]))
        .Aggregate(0UL, (bits, visit) => bits | set.Possible[visit]);

    /// <summary>The ratings with a hazard that only old inspections, which may hide another rating, speak of.</summary>
    public List<int> Unseen => [.. Enumerable.Range(0, design.TermsOf.Length).Where(rating => (seen & (1UL << rating)) == 0)];

    /// <summary>Whether a coordinate was held at an arbitrary value, as nothing depends on it, though its share could have been otherwise.</summary>
    public static bool IsUndetermined(ShareLayout layout, double[] point, double[][] covariance, int coordinate) =>
        covariance[coordinate][coordinate] == 0 && Math.Abs(point[coordinate]) < ShareLayout.Bound && layout.Room(point, coordinate) > 0;

    /// <summary>Refuses data with which no estimator could do anything.</summary>
    public void RequireSteps()
    {
        if (set.Steps.Length == 0)
        {
            throw new DeteriorationException($"{set.Source.Records.Source} gives no usable pair of inspections." +
                string.Concat(set.LeftOut.Select(rows => $" {Format.Count(rows.Count, "row")}: {rows.Reason} ({rows.Example}).")));
        }

        if (layout.Pattern.IsOrdered && seen == 0)
        {
            throw new DeteriorationException(
                "An unknown correspondence cannot be learnt from old inspections alone: nothing says what the new ratings mean. Add inspections under the new criteria, or state the conversion.");
        }
    }

    /// <summary>Neighbours that are never seen and appear alike: their hazards can be swapped, and the likelihood stays the same.</summary>
    public IEnumerable<Unidentified> Exchangeable(double[] point)
    {
        var (shares, unseen) = (layout.Shares(point), Unseen);
        return unseen.Where(rating => unseen.Contains(rating + 1) && Enumerable.Range(0, layout.Pattern.OldScale.Count).All(old => Math.Abs(Share(rating, old) - Share(rating + 1, old)) < 1e-9))
            .Select(rating => new Unidentified(
                $"These data cannot split rating {design.Scale.Labels[rating]} from {design.Scale.Labels[rating + 1]}: no new inspection finds either, and the old criteria show them alike. " +
                $"Merge them (\"{design.Scale.Labels[rating]}|{design.Scale.Labels[rating + 1]}\" in the scale), add new inspections, or sample with a prior on their lives.",
                []));

        double Share(int rating, int old) => layout.Conversion(rating, old) is >= 0 and var place ? shares[place] : 0;
    }

    public IEnumerable<string> Warnings(Mode mode)
    {
        if (Unseen is [_, ..] unseen)
        {
            yield return $"The split of the old ratings is weakly identified: no inspection shows rating {Format.List(unseen.Select(rating => design.Scale.Labels[rating]))} for certain. " +
                "Its hazard and conversion rest on the exponential form of the stays, and on old ratings that go back and forth. Add inspections under the new criteria.";
        }

        var (point, covariance) = (mode.Point, mode.Covariance);
        if (Names(coordinate => IsUndetermined(layout, point, covariance, coordinate)) is { } silent)
        {
            yield return $"The data say nothing of {silent}, so no estimate is shown. The hazards do not depend on it.";
        }

        if (Bounds(point).ToList() is [_, ..] bounds)
        {
            yield return $"The estimate is on its bound: {Format.List(bounds, 8)}. There is no ordinary error there, and other intervals take it as known. Sample to allow for it.";
        }

        if (Names(coordinate => layout.Room(point, coordinate) * Link.Logit.Slope(point[coordinate]) * Math.Sqrt(covariance[coordinate][coordinate]) > WeakError) is { } weak)
        {
            yield return $"The data say little of {weak}: it could be almost anything from 0 to 1.";
        }
    }

    private IEnumerable<string> Bounds(double[] point)
    {
        var shares = layout.Shares(point);
        foreach (var (row, offset, coordinate, above) in layout.Rows.Where(placed => placed.Row.FreeCount > 0))
        {
            for (var k = 0; k < row.Columns.Length; k++)
            {
                if (shares[offset + k] == 0)
                {
                    yield return $"'{layout.Name(row, k)}' is 0";
                }
                else if (above is not null && k < row.FreeCount && point[coordinate + k] == ShareLayout.Bound && shares.AsSpan(offset + k + 1, row.FreeCount - k).ContainsAnyExcept(0))
                {
                    yield return $"'{layout.Name(row, k)}' is held by the ordering";
                }
            }
        }
    }

    private string? Names(Func<int, bool> chosen) =>
        Enumerable.Range(layout.First, layout.Free.Length).Where(chosen).Select(coordinate => $"'{layout.Name(coordinate)}'").ToList() is [_, ..] names ? Format.List(names, 6) : null;
}

using System.Collections.Concurrent;

namespace Deterioration.Ratings;

/// <summary>What some inspections say of each group's factor, at any point. For any number of threads.</summary>
internal sealed class FactorEvidence
{
    private readonly FactorLayout factor;
    private readonly FactorQuadrature first;
    private readonly ConcurrentBag<FactorQuadrature> idle = [];

    public FactorEvidence(RatingLayout layout, PairSet set)
    {
        (factor, Groups) = (layout.Rates.Factor!, new FactorGroups(set, layout.Rates.Factor!.Choice));
        first = FactorQuadrature.Of(layout, set, Groups.Of);
    }

    public FactorGroups Groups { get; }

    /// <summary>Each group's kind. Those of one kind have the same pairs, and so the same belief.</summary>
    public int[] KindOf => first.Groups.Kinds.Of;

    public int KindCount => first.Groups.Sums.Length;

    /// <summary>Roughly, the probabilities that <see cref="At"/> computes or adds up for each node.</summary>
    public int Work => field > 0 ? field : field = 1 + first.Groups.Sums.Sum(sum => sum.Length + 4);

    /// <summary>The belief of each kind.</summary>
    public FactorBelief[] At(double[] point)
    {
        var quadrature = idle.TryTake(out var spare) ? spare : first.Fork();
        quadrature.MoveTo(point);
        var beliefs = new FactorBelief[KindCount];
        for (var kind = 0; kind < beliefs.Length; kind++)
        {
            beliefs[kind] = quadrature.Belief(kind) ?? throw new DeteriorationException(
                $"The inspections of {factor.Choice.Owner} {Groups.Names[first.Groups.Kinds.First[kind]]} have no probability at this fit's parameters, " +
                "whatever its factor. Fit them too, or use a posterior.");
        }

        idle.Add(quadrature);
        return beliefs;
    }

    /// <summary>As many of a fit's draws as can be afforded, at about a second for all.</summary>
    public double[][] Affordable(Fit fit) => fit.Thinned(Math.Clamp(5_000_000 / Work, 100, 1000));
}

using System.Runtime.CompilerServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// Integrates every group's factor out of its likelihood. All groups use one lattice of log factors, so that a term that many share is
/// computed once at each node. Each follows the lattice outwards only as far as its own integrand counts, and a <see cref="FactorRefinement"/>
/// then fits the rule to its width. Call <see cref="MoveTo"/> first. Used by one thread.
/// </summary>
internal sealed class FactorQuadrature
{
    // The lattice reaches this many nodes to each side of its middle.
    private const int Middle = 250;

    // At a factor of 3,000 an asset falls at once, so beyond it the terms are taken to stay as they are.
    private const double LargestLogFactor = 8;

    // These spacings leave an error of about 1e-7 a move, or less. With repairs or hidden states the terms bend more sharply.
    private const double SpacingOfSteps = 0.4, SpacingOfOthers = 0.3, PairsAtWidest = 30_000;

    private readonly FactorLayout? factor;
    private readonly FactorTerms terms;
    private readonly PartialSums scaled, others;
    private readonly double widest;
    private readonly FactorRefinement refinement = new();

    // By node and then by kind: the log of the integrand, until Weigh puts the node's weight in its place.
    private readonly double[]?[] table = new double[(2 * Middle) + 1][];
    private readonly Reach[] reaches;
    private readonly int[] users, active;
    private readonly double[] point, given, byTerm, atNode;

    // Each kind's terms that are in proportion to the factor, at the middle node.
    private readonly double[] atMiddle;
    private FactorLattice lattice;

    private FactorQuadrature(FactorLayout? factor, int dimension, FactorTerms terms, GroupSums groups, double widest, FactorQuadrature? like = null)
    {
        (this.factor, this.terms, Groups, this.widest) = (factor, terms, groups, widest);
        (point, given, atNode, byTerm) = (new double[dimension], new double[dimension], new double[dimension], new double[terms.BatchOf.Length]);
        (reaches, active) = (new Reach[groups.Sums.Length], new int[groups.Sums.Length]);
        scaled = like?.scaled ?? new(terms, groups, proportional: true);
        others = like?.others ?? new(terms, groups, proportional: false);
        (users, atMiddle) = (new int[others.Users.Length], new double[groups.Sums.Length]);
    }

    public GroupSums Groups { get; }

    /// <param name="layout">The model. If it has no factors, each group's likelihood is the plain one.</param>
    /// <param name="set">The pairs.</param>
    /// <param name="groupOf">Each pair's group. Every group from 0 to the last has a pair.</param>
    public static FactorQuadrature Of(RatingLayout layout, PairSet set, int[] groupOf)
    {
        var (terms, uses) = FactorTerms.Of(layout, set, groupOf);

        // The errors of interpolation add up over the pairs.
        var spacing = layout.Rates.IsPureBirth && set.Paths is null ? SpacingOfSteps : SpacingOfOthers;
        var widest = spacing / Math.Pow(Math.Max(1, set.Pairs.Length / PairsAtWidest), 1.0 / FactorRefinement.Order);
        return new(layout.Rates.Factor, layout.Dimension, terms, GroupSums.Of(uses, groupOf), widest);
    }

    public FactorQuadrature Fork() => new(factor, point.Length, terms.Fork(), Groups, widest, this);

    public void MoveTo(ReadOnlySpan<double> to)
    {
        to[..point.Length].CopyTo(point);
        lattice = FactorLattice.Of(factor?.Spread(point) ?? 0, widest);
        Array.Fill(reaches, new Reach { First = Middle + 1, Last = Middle - 1, Peak = Middle, Highest = double.NegativeInfinity });
        terms.Evaluate(Given(Middle), scaled.Users, byTerm);
        foreach (var kind in scaled.ByLength)
        {
            atMiddle[kind] = Sum(scaled.Sums[kind], byTerm);
        }

        Sweep(Middle, -1);
        Sweep(Middle + 1, 1);
    }

    /// <summary>The log-likelihood of one group of a kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihood(int kind)
    {
        var reach = reaches[kind];
        if (reach.IsEmpty)
        {
            return double.NegativeInfinity;
        }

        var logs = refinement.Begin(reach.Last - reach.First + 1);
        for (var i = 0; i < logs.Length; i++)
        {
            logs[i] = table[reach.First + i]![kind];
        }

        return refinement.LogIntegral() + lattice.LogConstant;
    }

    /// <summary>The same, if it is finite keeping the nodes' weights for a gradient. Nothing more can then be asked of that kind alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(int kind)
    {
        var value = LogLikelihood(kind);
        var weights = reaches[kind].IsEmpty ? [] : refinement.Weights();
        for (var i = 0; i < weights.Length; i++)
        {
            table[reaches[kind].First + i]![kind] = Math.Abs(weights[i]) > 1e-11 ? weights[i] : 0;
        }

        return value;
    }

    /// <summary>What a group's pairs say of its factor. Null if they are impossible.</summary>
    public FactorBelief? Belief(int kind) => double.IsFinite(LogLikelihood(kind))
        ? new(lattice, reaches[kind].First - Middle + refinement.FinestStart, refinement.FinestStep, refinement.Finest.ToArray())
        : null;

    /// <summary>Adds the gradient of all the groups' log-likelihood, after <see cref="Weigh"/>: the mean of the gradient given the factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(Span<double> gradient)
    {
        for (var (node, last) = Extent(); node <= last; node++)
        {
            Array.Clear(byTerm);
            for (var kind = 0; kind < reaches.Length; kind++)
            {
                var weight = WeightAt(node, kind) * Groups.Sizes[kind];
                foreach (var (term, multiple) in weight == 0 ? [] : Groups.Sums[kind].AsSpan())
                {
                    byTerm[term] += weight * multiple;
                }
            }

            Array.Clear(atNode);
            terms.AddGradient(Given(node), byTerm, atNode);
            AddFromNode(gradient, node);
        }
    }

    /// <summary>The gradient for one group of each kind, after <see cref="Weigh"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Scores()
    {
        var (scores, ofTerms) = (Matrices.Zero(reaches.Length, point.Length), Matrices.Zero(byTerm.Length, point.Length));
        for (var (node, last) = Extent(); node <= last; node++)
        {
            terms.WriteScores(Given(node), ofTerms);
            for (var kind = 0; kind < reaches.Length; kind++)
            {
                var weight = WeightAt(node, kind);
                Array.Clear(atNode);
                foreach (var (term, multiple) in weight == 0 ? [] : Groups.Sums[kind].AsSpan())
                {
                    Vectors.AddScaled(atNode, weight * multiple, ofTerms[term]);
                }

                AddFromNode(scores[kind], node);
            }
        }

        return scores;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(TermUse[] uses, double[] values)
    {
        var sum = 0.0;
        foreach (var (term, multiple) in uses)
        {
            sum += multiple * values[term];
        }

        return sum;
    }

    private double LogFactor(int node) => Math.Min(LargestLogFactor, lattice.LogFactor(node - Middle));

    private double[] Given(int node)
    {
        factor?.WriteGiven(point, LogFactor(node), given);
        return factor is null ? point : given;
    }

    private (int First, int Last) Extent() => reaches.Length == 0 ? (Middle, Middle - 1) : (reaches.Min(reach => reach.First), reaches.Max(reach => reach.Last));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WeightAt(int node, int kind) => node >= reaches[kind].First && node <= reaches[kind].Last ? table[node]![kind] : 0;

    // A node's log factor moves with σ, and that is the only way in which σ acts.
    private void AddFromNode(Span<double> gradient, int node)
    {
        Vectors.AddScaled(gradient, 1, atNode);
        if (factor is not null && !IsCapped(node))
        {
            gradient[factor.Coordinate] += lattice.ByLogSpread(node - Middle) * factor.ByLogFactor(atNode);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int start, int direction)
    {
        others.Users.CopyTo(users, 0);
        others.ByLength.CopyTo(active, 0);
        var count = active.Length;
        for (var node = start; IsOnLattice(node); node += direction)
        {
            count = node == Middle ? count : KeepUnfinished(count, node - direction, direction);
            if (count == 0)
            {
                return;
            }

            Visit(node, count);
        }
    }

    private bool IsOnLattice(int node) => node == Middle || (lattice.Spread > 0 && node >= 0 && node < table.Length);

    private bool IsCapped(int node) => lattice.LogFactor(node - Middle) >= LargestLogFactor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int node, int count)
    {
        if (!IsCapped(node - 1))
        {
            terms.Evaluate(Given(node), users, byTerm);
        }

        var (logs, prior, values) = (table[node] ??= new double[reaches.Length], lattice.LogDensity(node - Middle), byTerm);
        var (sums, scale) = (others.Sums, Math.Exp(LogFactor(node) - LogFactor(Middle)));
        foreach (var kind in active.AsSpan(0, count))
        {
            var log = prior + (scale * atMiddle[kind]) + Sum(sums[kind], values);
            ref var reach = ref reaches[kind];
            if (double.IsFinite(logs[kind] = log))
            {
                (reach.First, reach.Last) = (Math.Min(reach.First, node), Math.Max(reach.Last, node));
                (reach.Peak, reach.Highest) = log > reach.Highest ? (node, log) : (reach.Peak, reach.Highest);
            }
        }
    }

    // A kind is finished where its integrand is 0, or no longer counts and the polynomials about its peak have their nodes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepUnfinished(int count, int latest, int direction)
    {
        var (logs, batchOf, kept) = (table[latest]!, terms.BatchOf, 0);
        foreach (var kind in active.AsSpan(0, count))
        {
            ref var reach = ref reaches[kind];
            var isNear = (latest - reach.Peak) * direction < FactorRefinement.Order / 2;
            if (double.IsFinite(logs[kind]) && (isNear || logs[kind] > reach.Highest - FactorRefinement.Negligible))
            {
                active[kept++] = kind;
                continue;
            }

            foreach (var use in others.Sums[kind])
            {
                users[batchOf[use.Term]]--;
            }
        }

        return kept;
    }

    // The nodes at which one kind's integrand is known, and the highest of them.
    private struct Reach
    {
        public int First, Last, Peak;
        public double Highest;

        public readonly bool IsEmpty => First > Last;
    }
}

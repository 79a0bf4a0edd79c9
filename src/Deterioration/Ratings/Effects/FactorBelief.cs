using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A log factor, and its probability in a rule of quadrature.</summary>
internal readonly record struct FactorNode(double LogFactor, double Weight);

/// <summary>Evenly spaced log factors, counted from their mean. With a spread of 0 there is only that one.</summary>
/// <param name="Spread">Their standard deviation σ.</param>
/// <param name="Step">The spacing, in standard deviations.</param>
internal readonly record struct FactorLattice(double Spread, double Step)
{
    // Close enough that a group of a few pairs needs no finer nodes.
    private const double LongestStep = 0.55;

    public double Spacing => Spread * Step;

    /// <summary>What turns a sum over the nodes of exp <see cref="LogDensity"/> into 1.</summary>
    public double LogConstant { get; } = Spread == 0 ? 0 : Math.Log(Step / Math.Sqrt(2 * Math.PI));

    public static FactorLattice Of(double spread, double widestSpacing) => new(spread, Math.Min(LongestStep, widestSpacing / spread));

    public double LogFactor(double place) => FactorLayout.Centre(Spread) + (place * Spacing);

    public double LogDensity(double place) => -place * Step * place * Step / 2;

    /// <summary>The derivative by log σ of the log factor that has a node's normal score.</summary>
    public double ByLogSpread(double place) => (place * Spacing) - (Spread * Spread);
}

/// <summary>The distribution of one log factor at one point, by its log density at evenly spaced places on a lattice.</summary>
internal sealed class FactorBelief(FactorLattice lattice, double start, double step, double[] logs)
{
    // Nodes this far apart, in standard deviations and in all, give a forecast's mean to about four decimals.
    private const double WidestInDeviations = 1.4, Widest = 0.85, SmallestWeight = 1e-5;

    /// <summary>A few nodes for the mean of a smooth function. Beliefs on one lattice share many of them.</summary>
    public FactorNode[] Nodes => field ??= Thinned();

    /// <summary>The distance between those.</summary>
    public double NodeSpacing => Stride() * lattice.Spacing;

    // The probability below each place, with the log density taken as straight between them.
    private double[] Cumulative => field ??= Accumulate();

    /// <summary>What is known of a factor with no data.</summary>
    public static FactorBelief OfNew(double spread)
    {
        var lattice = FactorLattice.Of(spread, Widest / 2);
        var reach = spread == 0 ? 0 : (int)(6 / lattice.Step);
        return new(lattice, -reach, 1, [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(place => lattice.LogDensity(place))]);
    }

    /// <summary>The log factor that has so much of the probability below it.</summary>
    public double Quantile(double share)
    {
        if (logs.Length == 1)
        {
            return lattice.LogFactor(start);
        }

        var found = Array.BinarySearch(Cumulative, share * Cumulative[^1]);
        var cell = Math.Clamp(found < 0 ? ~found - 1 : found, 0, logs.Length - 2);
        var part = ((share * Cumulative[^1]) - Cumulative[cell]) / (Cumulative[cell + 1] - Cumulative[cell]);
        var rise = Math.Clamp(logs[cell + 1] - logs[cell], -100, 100);
        var within = Math.Abs(rise) < 1e-6 ? part : Math.Log(1 + (part * (Math.Exp(rise) - 1))) / rise;
        return lattice.LogFactor(start + (step * (cell + Math.Clamp(within, 0, 1))));
    }

    /// <summary>Draws a factor among the <see cref="Nodes"/> for each of some assets. The weights are the numbers that get each.</summary>
    public IEnumerable<FactorNode> Deal(int assets, RandomStream random)
    {
        var mass = 1.0;
        for (var i = 0; assets > 0; mass -= Nodes[i++].Weight)
        {
            var taken = i + 1 == Nodes.Length ? assets : (int)random.Binomial(assets, Math.Min(1, Nodes[i].Weight / mass));
            assets -= taken;
            if (taken > 0)
            {
                yield return Nodes[i] with { Weight = taken };
            }
        }
    }

    private double[] Densities()
    {
        var highest = logs.Max();
        return Array.ConvertAll(logs, log => Math.Exp(log - highest));
    }

    private double[] Accumulate()
    {
        var (densities, sums) = (Densities(), new double[logs.Length]);
        for (var i = 1; i < sums.Length; i++)
        {
            var rise = logs[i] - logs[i - 1];
            sums[i] = sums[i - 1] + (Math.Abs(rise) < 1e-6 ? densities[i] : (densities[i] - densities[i - 1]) / rise);
        }

        return sums;
    }

    // A power of 2, in places.
    private double Stride()
    {
        var (densities, stride) = (Densities(), step);
        var (total, sum, squares) = (Vectors.Sum(densities), 0.0, 0.0);
        for (var i = 0; i < densities.Length; i++)
        {
            (sum, squares) = (sum + (i * densities[i]), squares + (i * i * densities[i]));
        }

        var deviation = step * Math.Sqrt(Math.Max(0, (squares / total) - (sum * sum / total / total)));
        while (2 * stride <= WidestInDeviations * deviation && 2 * stride * lattice.Spacing <= Widest)
        {
            stride *= 2;
        }

        return stride;
    }

    private FactorNode[] Thinned()
    {
        var (densities, stride, nodes) = (Densities(), Stride(), new List<FactorNode>());
        for (var i = 0; i < densities.Length; i++)
        {
            var place = start + (i * step);
            if (place % stride == 0 && densities[i] > SmallestWeight)
            {
                nodes.Add(new(lattice.LogFactor(place), densities[i]));
            }
        }

        var total = nodes.Sum(node => node.Weight);
        return [.. nodes.Select(node => node with { Weight = node.Weight / total })];
    }
}

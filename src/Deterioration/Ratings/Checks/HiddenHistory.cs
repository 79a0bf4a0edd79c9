using System.Numerics;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The probabilities of the hidden states at every visit of a <see cref="Trellis"/>, given each asset's whole history.</summary>
internal sealed class HiddenHistory
{
    private readonly Trellis trellis;
    private readonly double[][] chances;
    private readonly int[][] paths;

    public HiddenHistory(RatingFit fit, Trellis trellis)
        : this(fit, trellis, Array.ConvertAll(PointsOf(fit, trellis), point => (point, 1.0)), fit.Estimation.Point)
    {
    }

    // Averages over points with weights, and takes the likeliest history at one.
    private HiddenHistory(RatingFit fit, Trellis trellis, (double[] Point, double Weight)[] points, double[] centre)
    {
        using var supervision = new Supervision("Translating", 0, null, default);
        var (pass, weights) = (new ForwardBackward(trellis), points.Sum(each => each.Weight));
        (this.trellis, chances, Shares) = (trellis, Matrices.Zero(trellis.Layers.Length, fit.Layout.States.Count), new double[fit.Layout.Shares.Count]);
        foreach (var (point, weight) in points)
        {
            supervision.Token.ThrowIfCancellationRequested();
            pass.MoveTo(point, withScores: false);
            Vectors.AddScaled(Shares, weight / weights, pass.Shares);
            for (var segment = 0; segment < trellis.Segments.Length; segment++)
            {
                Add(pass, segment, weight);
            }
        }

        chances = Array.ConvertAll(chances, row => row.Sum() is var total ? Array.ConvertAll(row, chance => chance / total) : row);
        pass.MoveTo(centre, withScores: false);
        paths = Array.ConvertAll(trellis.Segments, pass.Likeliest);
    }

    /// <summary>The shares, averaged as the probabilities are.</summary>
    public double[] Shares { get; }

    /// <summary>The histories of some pairs. With factors there is one for each group, at the estimates and averaged over its factor.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="set">All the pairs, which tell of the factors.</param>
    /// <param name="isWanted">Which of them to follow.</param>
    public static HiddenHistory[] Of(RatingFit fit, PairSet set, Func<int, bool> isWanted)
    {
        if (fit.Layout.Rates.Factor is not { } factor)
        {
            return [new(fit, TrellisOf(Enumerable.Range(0, set.Pairs.Length)))];
        }

        var (evidence, point) = (new FactorEvidence(fit.Layout, set), fit.Estimation.Point);
        var beliefs = evidence.At(point);
        return
        [
            .. from own in evidence.Groups.Pairs.Index()
               where own.Item.Any(isWanted)
               let belief = beliefs[evidence.KindOf[own.Index]]
               let points = Array.ConvertAll(belief.Nodes, node => (factor.Given(point, node.LogFactor), node.Weight))
               select new HiddenHistory(fit, TrellisOf(own.Item), points, factor.Given(point, belief.Quantile(0.5))),
        ];

        Trellis TrellisOf(IEnumerable<int> pairs) => new(fit.Layout, set.Select([.. pairs.Where(isWanted)]));
    }

    public static bool Averages(Fit fit) => fit.Method == FitMethod.Posterior && !fit.IsPlugIn;

    /// <summary>The points to average over: some of a posterior's draws, and otherwise the estimates.</summary>
    public static double[][] PointsOf(Fit fit, Trellis trellis) =>
        Averages(fit) ? fit.Thinned(Math.Clamp(40_000_000 / (trellis.Edges.Length + 1), 40, 400)) : [fit.Estimation.Point];

    /// <summary>What one record says by itself. Null for an old rating, where the fit does not know what lies behind such a start.</summary>
    public static double[]? Alone(RatingFit fit, int code, double[] shares)
    {
        var layout = fit.Layout;
        if (layout.Shares.Find(RowKind.Start, code) is { } row && layout.Shares.IsKnown(fit.Estimation, row))
        {
            return layout.Shares.StartStates(code, shares);
        }

        return code < layout.Readings.Olds ? null : layout.States.Entering(code - layout.Readings.Olds);
    }

    public static double[] Evenly(HiddenStates states, ulong possible) =>
        [.. Enumerable.Range(0, states.Count).Select(state => (double)((possible >> state) & 1) / BitOperations.PopCount(possible))];

    /// <summary>Each visit that has a layer, with the probability of each state and its state in the likeliest history.</summary>
    public IEnumerable<(int Visit, double[] Chances, int Likeliest)> Visits() =>
        from use in trellis.Uses
        let path = paths[use.Segment]
        from k in Enumerable.Range(0, path.Length)
        select (trellis.Set.Ends![use.LastPair] - (path.Length - 1 - k), chances[trellis.Segments[use.Segment].FirstLayer + k], path[k]);

    private void Add(ForwardBackward pass, int number, double weight)
    {
        var segment = trellis.Segments[number];
        if (!double.IsFinite(pass.Forward(segment)))
        {
            var archive = trellis.Set.Archive;
            var visit = archive.Visits[trellis.Set.Ends![trellis.Uses.Find(use => use.Segment == number).FirstPair]];
            throw new DeteriorationException(
                $"The history of asset {archive.AssetNames[visit.Asset]} at {archive.When(visit)} has no probability at this fit's parameters. Fit it too, or use a posterior.");
        }

        pass.Backward(segment, 1);
        for (var l = segment.FirstLayer; l < segment.EndLayer; l++)
        {
            for (var node = trellis.Layers[l].FirstNode; node < trellis.Layers[l].EndNode; node++)
            {
                chances[l][trellis.States[segment.NodeOffset + node]] += weight * pass.Chance(node);
            }
        }
    }
}

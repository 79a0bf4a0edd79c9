namespace Deterioration.Ratings;

/// <summary>What each asset's history says of its hidden state at its latest inspection.</summary>
internal sealed class LatestStates
{
    private readonly RatingFit fit;
    private readonly Dictionary<int, SegmentUse> endingAt = [];

    public LatestStates(RatingFit fit, PairSet set)
    {
        (this.fit, Trellis) = (fit, new Trellis(fit.Layout, set));
        Trellis.Uses.ForEach(use => endingAt[set.Pairs[use.LastPair].EndRow] = use);
    }

    public Trellis Trellis { get; }

    private PairSet Set => Trellis.Set;

    /// <summary>False for an old rating with nothing else to go by.</summary>
    public bool CanTell(OutlookAsset asset) => asset.IsNew || endingAt.ContainsKey(asset.Row)
        || HiddenHistory.Alone(fit, asset.Rating + Set.CodeShift, fit.Layout.Shares.Shares(fit.Estimation.Point)) is not null;

    /// <summary>For each asset, the probability of each state. Assets that are alike share an array.</summary>
    public double[][] At(double[] point, OutlookAsset[] assets)
    {
        var (pass, states) = (new ForwardBackward(Trellis), fit.Layout.States);
        pass.MoveTo(point, withScores: false);
        var (bySegment, byCode) = (new double[]?[Trellis.Segments.Length], new double[]?[fit.Layout.Readings.Start.Length]);
        return Array.ConvertAll(assets, asset =>
        {
            if (asset.IsNew)
            {
                return states.Entering(0);
            }

            var code = asset.Rating + Set.CodeShift;
            return endingAt.TryGetValue(asset.Row, out var use)
                ? bySegment[use.Segment] ??= AtEnd(pass, Trellis.Segments[use.Segment]) ?? HiddenHistory.Evenly(states, Set.After(use.LastPair))
                : byCode[code] ??= HiddenHistory.Alone(fit, code, pass.Shares)!;
        });
    }

    // Null if the history has no probability at this point, as where a share is on its bound.
    private double[]? AtEnd(ForwardBackward pass, Segment segment)
    {
        if (!double.IsFinite(pass.Forward(segment)))
        {
            return null;
        }

        var (chances, last) = (new double[fit.Layout.States.Count], Trellis.Layers[segment.EndLayer - 1]);
        for (var node = last.FirstNode; node < last.EndNode; node++)
        {
            chances[Trellis.States[segment.NodeOffset + node]] = pass.ChanceAtEnd(segment, node);
        }

        return chances;
    }
}

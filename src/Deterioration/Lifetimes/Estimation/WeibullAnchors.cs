using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The intercept as the log of the cumulative hazard at the mean covariates and at a typical age.</summary>
internal static class WeibullAnchors
{
    /// <summary>At the geometric mean of the ages at failure, which is known before any estimate.</summary>
    public static IReadOnlyList<Anchor> Of(WeibullLayout layout, Fleet fleet) => At(layout, fleet, fleet.TypicalLogAge);

    /// <summary>At the age where the cumulative hazard is known best: there its error is uncorrelated with the shape's.</summary>
    public static IReadOnlyList<Anchor> Of(WeibullLayout layout, Fleet fleet, Mode mode)
    {
        if (!layout.HasShape)
        {
            return Of(layout, fleet);
        }

        var withShape = mode.Covariance[layout.Shape];
        var withLevel = withShape[0] + Vectors.Dot(fleet.Centre, withShape.AsSpan(1));
        return withShape[layout.Shape] > 0 ? At(layout, fleet, -withLevel / (withShape[layout.Shape] * Math.Exp(mode.Point[layout.Shape]))) : Of(layout, fleet);
    }

    /// <summary>The same from draws.</summary>
    public static IReadOnlyList<Anchor> Of(WeibullLayout layout, Fleet fleet, Chains chains)
    {
        double[][] pairs = [.. chains.Pooled().Select(draw => new[] { draw[0] + Vectors.Dot(fleet.Centre, draw.AsSpan(1)), Math.Exp(layout.LogShapeAt(draw)) })];
        var covariance = Samples.Covariance(pairs);
        return covariance[1][1] > 0 ? At(layout, fleet, -covariance[0][1] / covariance[1][1]) : Of(layout, fleet);
    }

    private static List<Anchor> At(WeibullLayout layout, Fleet fleet, double logAge)
    {
        var anchors = Anchor.OfRate(WeibullLayout.Intercept, 1, [.. fleet.Typical.Select((typical, j) => (layout.Definitions[j + 1].Name, typical))]).ToList();
        AnchorTerm[] shape = layout.HasShape ? [new(WeibullLayout.ShapeName, logAge, IsPower: true)] : [];
        anchors[0] = anchors[0] with { Terms = [.. anchors[0].Terms, .. shape], Offset = logAge };
        return anchors;
    }
}

using Deterioration.Reporting;
using MathNet.Numerics;

namespace Deterioration.Inference;

/// <summary>Whether a larger model fits better than a special case of it by more than chance would give.</summary>
public sealed class LikelihoodRatioTest : Result
{
    private readonly bool onBoundary, dependent;

    /// <summary>For models known to be nested. On a boundary, one of the added parameters is at its limit in the smaller model.</summary>
    internal LikelihoodRatioTest(double statistic, int degreesOfFreedom, bool onBoundary = false, bool dependent = false)
    {
        (Statistic, DegreesOfFreedom, this.onBoundary, this.dependent) = (Math.Max(0, statistic), degreesOfFreedom, onBoundary, dependent);
        PValue = onBoundary ? (Tail(degreesOfFreedom) + Tail(degreesOfFreedom - 1)) / 2 : Tail(degreesOfFreedom);

        double Tail(int freedom) => Statistic == 0 ? 1 : freedom == 0 ? 0 : SpecialFunctions.GammaUpperRegularized(freedom / 2.0, Statistic / 2);
    }

    /// <summary>Twice the gain in log-likelihood.</summary>
    public double Statistic { get; }

    /// <summary>The number of parameters added.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The chance of so large a gain if the smaller model is true.</summary>
    public double PValue { get; }

    /// <summary>Tests two maximum-likelihood fits to the same data, of which the first is a special case of the second.</summary>
    /// <exception cref="DeteriorationException">It is not, or only with a rate or variance at 0, where the usual test fails.</exception>
    public static LikelihoodRatioTest Of(Fit smaller, Fit larger)
    {
        ModelComparison.RequireSameData(smaller, larger);
        var gain = (larger.LogLikelihood - smaller.LogLikelihood) ?? throw new DeteriorationException("A likelihood-ratio test needs two maximum-likelihood fits.");
        var missing = smaller.Definitions.Select(each => each.Name).Except(larger.Definitions.Select(each => each.Name)).ToList();
        return larger.Nests(smaller) && larger.FreeParameters > smaller.FreeParameters && gain > -1e-4
            ? new(2 * gain, larger.FreeParameters - smaller.FreeParameters, dependent: FitWarnings.AreDependent(larger))
            : throw new DeteriorationException(
                $"The first fit must be a special case of the second{(missing.Count > 0 ? $", which lacks {Format.List(missing)}" : "")}, " +
                "and not by a rate or variance of 0. Compare other models with ModelComparison.");
    }

    internal override Report Describe() => new("Likelihood-ratio test", [
        new Table(["statistic", "degrees of freedom", "p-value"], [[Cell.Fixed(Statistic, 2), DegreesOfFreedom, new Cell(PValue < 1e-15 ? "below 1e-15" : Format.Significant(PValue, 2), PValue)]]),
        new Paragraph(PValue < 0.05 ? "The larger model fits better than chance explains, at the 5% level." : "The larger model's gain is within chance, at the 5% level."),
        .. onBoundary ? [new Note("The smaller model lies on a boundary, so the statistic is referred to an equal mixture of two χ² distributions.")] : Array.Empty<Block>(),
        .. dependent ? [new Warning("One asset's observations are not independent, so this p-value is too small. Look at the clustered t-values.")] : Array.Empty<Block>(),
    ]);
}

using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// The likelihood in coordinates that are folded at each bound: no heterogeneity, independence, and the strongest dependence allowed.
/// A maximum on a bound, which is common, is then an ordinary one that the optimiser reaches in a few steps, not a limit at infinity.
/// </summary>
internal sealed class FoldedLikelihood(WeibullLayout layout, ILogDensity inner) : ILogDensity
{
    /// <summary>The largest size of Kendall's τ that maximum likelihood considers.</summary>
    public const double StrongestTau = 0.9;

    /// <summary>The bound on φ and ψ with a copula, whose gamma distribution functions cost their square root. Without one it is 1e6.</summary>
    public const double LargestCoupledPrecision = 1e4;

    private readonly double[] unfolded = new double[layout.Count];

    // The least standard deviation of ε or ρ.
    private readonly double narrowest = layout.HasCopula ? 1 / Math.Sqrt(LargestCoupledPrecision) : 1e-3;
    private readonly double strongest = layout.HasCopula
        ? Copula.FromKendallTau(layout.Family.Unrotated(), StrongestTau).Parameter - layout.Family.Independence()
        : 0;

    public int Dimension => layout.Count;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        for (var j = 0; j < point.Length; j++)
        {
            unfolded[j] = Unfold(j, point[j]).Value;
        }

        var value = inner.Evaluate(unfolded, gradient);
        for (var j = 0; j < point.Length; j++)
        {
            gradient[j] *= Unfold(j, point[j]).Slope;
        }

        return value;
    }

    public ILogDensity Fork() => new FoldedLikelihood(layout, inner.Fork());

    public double[] Fold(double[] point) => [.. point.Select((value, place) => Fold(place, value))];

    /// <summary>A maximum in the layout's coordinates. A parameter within a hundredth of an error of its bound is put there, with no variance.</summary>
    public Mode Unfold(Mode mode)
    {
        var places = mode.Point.Select((value, j) =>
        {
            var fold = NearestFold(j, value);
            var onBound = j > layout.Shape && Math.Abs(value - fold) < Math.Min(0.01, 0.01 * Math.Sqrt(mode.Covariance[j][j]));
            return onBound ? (Unfold(j, fold).Value, Slope: 0) : Unfold(j, value);
        }).ToArray();
        return mode with
        {
            Point = [.. places.Select(place => place.Value)],
            Covariance = Matrices.Create(Dimension, Dimension, (i, j) => places[i].Slope * mode.Covariance[i][j] * places[j].Slope),
        };
    }

    // Frank's parameter is a sine, with a bound at each peak and trough. The others are its square, and have one at its zeros too.
    private double NearestFold(int place, double x)
    {
        var period = layout.Family == CopulaFamily.Frank ? Math.PI : Math.PI / 2;
        return place == layout.Dependence ? (Math.PI / 2) + (period * Math.Round((x - (Math.PI / 2)) / period)) : 0;
    }

    private double Fold(int place, double value)
    {
        if (place <= layout.Shape)
        {
            return value;
        }

        if (place != layout.Dependence)
        {
            return Math.Sqrt(Math.Max(0, Math.Exp(-value / 2) - narrowest));
        }

        var sin = layout.Family == CopulaFamily.Frank ? value / strongest : Math.Sqrt(Math.Exp(value) / strongest);
        return Math.Asin(Math.Clamp(sin, -1, 1));
    }

    private (double Value, double Slope) Unfold(int place, double x)
    {
        if (place <= layout.Shape)
        {
            return (x, 1);
        }

        if (place != layout.Dependence)
        {
            var deviation = narrowest + (x * x);
            return (-2 * Math.Log(deviation), -4 * x / deviation);
        }

        var (sin, cos) = Math.SinCos(x);
        if (layout.Family == CopulaFamily.Frank)
        {
            return (strongest * sin, strongest * cos);
        }

        return Math.Abs(sin) < 1e-12 ? (WeibullLayout.LogOfZero, 0) : (Math.Log(strongest * sin * sin), 2 * cos / sin);
    }
}

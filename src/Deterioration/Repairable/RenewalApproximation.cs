using Deterioration.Numerics;

namespace Deterioration.Repairable;

/// <summary>The paper's approximations to the renewal function, for any distribution. Their integrals are taken of polynomial pieces, laid once.</summary>
internal sealed class RenewalApproximation
{
    // The paper prints the relative errors of optima to 1e-4, and an optimum has about half the digits of the function.
    private const double Tolerance = 1e-10;

    private readonly Lock gate = new();
    private readonly RenewalDistribution gaps;
    private readonly RenewalMethod method;
    private readonly double mean;
    private readonly Interpolant survival;
    private readonly Interpolant equilibriumSurvival;
    private readonly Interpolant ratio;

    public RenewalApproximation(RenewalDistribution gaps, RenewalMethod method)
    {
        _ = RenewalFunction.Name(method);
        (this.gaps, this.method, mean) = (gaps, method, gaps.Mean);
        var start = RenewalSolver.LastBelow(gaps.Probability, Tolerance);
        survival = new Interpolant(x => 1 - gaps.Probability(x), start, Tolerance / 10);
        equilibriumSurvival = new Interpolant(x => 1 - Equilibrium(x), Math.Min(start, Tolerance * mean), Tolerance);
        ratio = new Interpolant(Ratio, start, Tolerance);
    }

    public double Value(double x)
    {
        lock (gate)
        {
            return method == RenewalMethod.Bartholomew ? gaps.Probability(x) + (ratio.Integral(x) / mean) : (x / mean) - Equilibrium(x) + method switch
            {
                RenewalMethod.Ozbaykal => equilibriumSurvival.Integral(x) / mean,
                RenewalMethod.DeligonulAsTabulated => (gaps.Density(x) + (Ratio(x) / mean)) * equilibriumSurvival.Integral(x),
                _ => AgainstDensity(x) + (PiecewisePolynomial.Convolve(equilibriumSurvival.To(x), ratio.To(x), x) / mean),
            };
        }
    }

    private double Equilibrium(double x) => survival.Integral(x) / mean;

    private double Ratio(double x) => Math.Pow(gaps.Probability(x), 2) / Equilibrium(x);

    // ∫ (1 - Fₑ(x - u)) f(u) du, by parts, since the density may be unbounded.
    private double AgainstDensity(double x) => gaps.Probability(x) - Equilibrium(x) + (PiecewisePolynomial.Convolve(survival.To(x), survival.To(x), x) / mean);
}

using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>How to compute a renewal function. μ is the mean gap, and Fₑ(x) = ∫₀ˣ (1 - F) / μ the equilibrium distribution.</summary>
public enum RenewalMethod
{
    /// <summary>The closed form where there is one (exponential, gamma of whole shape, hyperexponential), and otherwise <see cref="Numerical"/>.</summary>
    Exact,

    /// <summary>The renewal equation, solved to a relative error below 1e-6.</summary>
    Numerical,

    /// <summary>Approximation 1 (eq. 19): M(x) = F(x) + ∫₀ˣ F² / (μ Fₑ).</summary>
    Bartholomew,

    /// <summary>Approximation 2 (eq. 21): M(x) = x / μ - Fₑ(x) + ∫₀ˣ (1 - Fₑ) / μ.</summary>
    Ozbaykal,

    /// <summary>Approximation 3 as printed (eq. 22): M(x) = x / μ - Fₑ(x) + ∫₀ˣ (1 - Fₑ(x - u)) g(u) du, with g = f + F² / (μ Fₑ).</summary>
    Deligonul,

    /// <summary>Approximation 3 as the paper's tables have it, with g taken at x: M(x) = x / μ - Fₑ(x) + g(x) ∫₀ˣ (1 - Fₑ).</summary>
    DeligonulAsTabulated,
}

/// <summary>M(x), the expected number of renewals up to x, by one <see cref="RenewalMethod"/>. It is safe to share between threads.</summary>
public sealed class RenewalFunction
{
    private const double ClosedFormError = 1e-13;

    // Beyond this many renewals, E N² - M² would lose its digits, and the variance has long been growing in a straight line.
    private const double MostRenewalsInVariance = 1e5;

    private readonly RenewalDistribution distribution;
    private readonly Lazy<RenewalSolver> solver;
    private readonly Func<double, double> function;
    private readonly bool isNumerical;

    internal RenewalFunction(RenewalDistribution distribution, RenewalMethod method, double tolerance)
    {
        (this.distribution, Method) = (distribution, method);
        solver = new(() => new RenewalSolver(distribution.Probability, tolerance, distribution.Tail));
        isNumerical = method == RenewalMethod.Numerical || (method == RenewalMethod.Exact && distribution.ClosedForm is null);
        function = isNumerical ? x => solver.Value.Value(x)
            : method == RenewalMethod.Exact ? distribution.ClosedForm!
            : new RenewalApproximation(distribution, method).Value;
    }

    /// <summary>How it is computed.</summary>
    public RenewalMethod Method { get; }

    internal bool IsExact => Method is RenewalMethod.Exact or RenewalMethod.Numerical;

    /// <summary>M(x).</summary>
    public double At(double x) => Check.NotNegative(x, "The transformed time Λ(t)") == 0 ? 0 : function(x);

    /// <summary>The size of the relative error at x: the solver's own estimate, or an approximation's distance from the exact value.</summary>
    public double RelativeError(double x)
    {
        var value = At(x);
        if (IsExact)
        {
            return isNumerical ? solver.Value.RelativeError : ClosedFormError;
        }

        var exact = distribution.RenewalFunction().At(x);
        return value == exact ? 0 : Math.Abs((value / exact) - 1);
    }

    /// <summary>The method and the distribution.</summary>
    public override string ToString() => $"Renewal function ({Name(Method)}) of gaps that are {distribution}";

    internal static string Name(RenewalMethod method) => method switch
    {
        RenewalMethod.Exact => "exact",
        RenewalMethod.Numerical => "numerical",
        RenewalMethod.Bartholomew => "Bartholomew's approximation",
        RenewalMethod.Ozbaykal => "Özbaykal's approximation",
        RenewalMethod.Deligonul => "Deligönül's approximation",
        RenewalMethod.DeligonulAsTabulated => "Deligönül's approximation as tabulated",
        _ => throw new DeteriorationException($"{Format.Count((int)method)} is not a method of computing the renewal function."),
    };

    /// <summary>The exact variance of the number of renewals, whatever the method.</summary>
    internal double Variance(double x)
    {
        var (mean, variance) = (distribution.Mean, distribution.Variance);
        var reach = double.IsFinite(variance) ? Math.Min(x, MostRenewalsInVariance * Math.Max(mean, variance / mean)) : x;
        return solver.Value.Variance(reach) + (x > reach ? (x - reach) * variance / (mean * mean * mean) : 0);
    }
}

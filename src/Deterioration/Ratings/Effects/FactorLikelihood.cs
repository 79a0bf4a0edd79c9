using System.Runtime.CompilerServices;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The log-likelihood of a model with a factor for each group or asset: Σ log ∫ P(a group's pairs | u) φ(u) du.</summary>
internal sealed class FactorLikelihood : RatingLikelihood
{
    private readonly PairSet set;
    private readonly FactorGroups groups;
    private readonly FactorQuadrature quadrature;

    public FactorLikelihood(RatingLayout layout, PairSet set)
        : this(layout, set, new FactorGroups(set, layout.Rates.Factor!.Choice), null)
    {
    }

    private FactorLikelihood(RatingLayout layout, PairSet set, FactorGroups groups, FactorQuadrature? quadrature)
        : base(layout) => (this.set, this.groups, this.quadrature) = (set, groups, quadrature ?? FactorQuadrature.Of(layout, set, groups.Of));

    public override double Noise => 1e-6;

    private FactorLayout Factor => Layout.Rates.Factor!;

    private RatingLikelihood GivenFactors => field ??= Plain(Layout, set);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        var value = Integrate(point, withWeights: !gradient.IsEmpty);
        if (!gradient.IsEmpty && double.IsFinite(value))
        {
            quadrature.AddGradient(gradient);
        }

        return value;
    }

    public override ILogDensity Fork() => new FactorLikelihood(Layout, set, groups, quadrature.Fork());

    /// <summary>
    /// A few groups are too few gradients to estimate the information from. So it is that of the pairs given the factors, shared among the
    /// groups by their size, less what a normal mixed model loses to its random effects.
    /// </summary>
    public override Slope SlopeAt(double[] point)
    {
        var gradient = new double[Dimension];
        var value = Evaluate(point, gradient);
        var information = GivenFactors.SlopeAt(Factor.Given(point, 0)).Information;
        var withFactor = Array.ConvertAll(information, row => Factor.ByLogFactor(row));
        var (ofFactor, variance) = (Factor.ByLogFactor(withFactor), Math.Pow(Factor.Spread(point), 2));
        var (lost, ofSpread) = (0.0, 0.0);
        foreach (var pairs in groups.Pairs)
        {
            var share = (double)pairs.Length / set.Pairs.Length;
            var unknown = variance / (1 + (share * ofFactor * variance));
            lost += share * share * unknown;
            ofSpread += 2 * Math.Pow(share * ofFactor * unknown, 2);
        }

        Matrices.AddOuter(information, -lost, withFactor);

        // A rise in log σ also lowers the mean log factor by σ².
        var withMean = Array.ConvertAll(information, row => -variance * Factor.ByLogFactor(row));
        for (var i = 0; i < Dimension; i++)
        {
            information[i][Factor.Coordinate] = information[Factor.Coordinate][i] = withMean[i];
        }

        information[Factor.Coordinate][Factor.Coordinate] = ofSpread - (variance * Factor.ByLogFactor(withMean));
        return new(value, gradient, information);
    }

    /// <summary>None where assets share a factor, since they are then not independent.</summary>
    public override IEnumerable<double[]> AssetScores(double[] point)
    {
        if (!Factor.Choice.IsByAsset || !double.IsFinite(Integrate(point, withWeights: true)))
        {
            return [];
        }

        var scores = quadrature.Scores();
        return Array.ConvertAll(quadrature.Groups.Kinds.Of, kind => scores[kind]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integrate(ReadOnlySpan<double> point, bool withWeights)
    {
        if (!(point[Factor.Coordinate] <= Math.Log(FactorLayout.LargestSpread)))
        {
            return double.NegativeInfinity;
        }

        quadrature.MoveTo(point);
        var (sizes, value) = (quadrature.Groups.Sizes, 0.0);
        for (var kind = 0; kind < sizes.Length; kind++)
        {
            value += sizes[kind] * (withWeights ? quadrature.Weigh(kind) : quadrature.LogLikelihood(kind));
        }

        return value;
    }
}

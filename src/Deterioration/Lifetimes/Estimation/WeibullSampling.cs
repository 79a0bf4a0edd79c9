using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Starts the sampler that the options ask for, at the mode of the marginal posterior, in coordinates that suit it.</summary>
internal sealed class WeibullSampling(WeibullLayout layout, Fleet fleet, PriorDensity prior, SamplerOptions options, CancellationToken token)
{
    // The samplers hold square matrices of this size.
    private const int MostFrailties = 3000;

    private static readonly double[] CautiousAcceptances = [0.95, 0.995];

    /// <summary>The draws, and the mode that they started from.</summary>
    public (Chains Chains, Mode Mode) Run(WeibullSearch search, bool asPrinted)
    {
        options.Validate(layout.Count + (layout.PerType * fleet.Types.Length));
        if (layout.PerType * fleet.Types.Length > MostFrailties)
        {
            throw new DeteriorationException(
                $"Sampling is limited to {Format.Count(MostFrailties / layout.PerType)} types, and {fleet.Source} has {Format.Count(fleet.Types.Length)}. " +
                "Use maximum likelihood, whose intervals are accurate with so many.");
        }

        var mode = search.PosteriorMode(prior);
        if (fleet.Failures > 0 && layout.Definitions.Any(definition => prior.IsFlat(definition.Coordinate!.Value)))
        {
            WeibullWarnings.RequireFinite(mode, layout, fleet);
        }

        // The paper's sampler is for Weibull lives. Others get the general Gibbs sampler.
        var gibbs = (asPrinted || options.Sampler == Sampler.Gibbs) && layout.Distribution == LifeDistribution.Weibull;
        return (layout.PerType == 0 && !gibbs ? Plain(mode) : WithTypes(mode, gibbs, asPrinted), mode);
    }

    private Chains Plain(Mode mode)
    {
        // A prior that is sharper than the data lies along a line in the anchored coordinates, which the other chart would bend.
        var priorLeads = prior.Beliefs.Any(belief => belief.Name == WeibullLayout.Intercept && belief.Variance * (fleet.Failures + 1) < 1);
        Chart chart = priorLeads || layout.Distribution != LifeDistribution.Weibull ? Anchored(mode) : new ExposureChart(layout, fleet, mode.Point);
        var posterior = chart.Density(new Posterior(fleet.Likelihood(layout), prior));
        var near = chart.ToInner(mode);
        var peak = Optimizer.Maximize(posterior, near.Point, Matrices.Cholesky(near.Covariance), token);
        var chains = Posterior.Sample(posterior, peak, options, token);

        // Where a wide prior meets data that bound it on one side only, the step that suits the bulk is too long for the bound.
        foreach (var acceptance in CautiousAcceptances)
        {
            if (chains.Divergences > 0 && acceptance > options.TargetAcceptance)
            {
                chains = Posterior.Sample(posterior, peak, options with { Sampler = Sampler.Nuts, TargetAcceptance = acceptance }, token);
            }
        }

        return chart.ToPoints(chains);
    }

    private Chains WithTypes(Mode mode, bool gibbs, bool asPrinted)
    {
        var (typical, integral) = (layout.Population(mode.Point), new TypeIntegral(fleet.Terms.Count));
        var likelihood = new JointLikelihood(layout, Array.ConvertAll(fleet.Sums, type => new TypeCoordinates(type, typical, integral)));
        var chart = Anchored(mode);
        var (posterior, size, shared) = (chart.Density(new Posterior(likelihood, prior)), likelihood.Dimension, chart.ToInner(mode));
        double[] centre = [.. shared.Point, .. new double[size - layout.Count]];
        var covariance = Matrices.Create(size, size, (i, j) => i < layout.Count && j < layout.Count ? shared.Covariance[i][j] : i == j ? 1 : 0);
        if (gibbs)
        {
            var (weights, root) = (Array.ConvertAll(fleet.Types, type => asPrinted ? type.Sum(device => device.Count) : 1.0), Matrices.Root(covariance));
            return Chains.Run($"Metropolis within Gibbs, {WeibullGibbs.SweepsPerDraw} sweeps a draw", size, options, random =>
            {
                var start = ToDraws([Chains.DispersedStart(posterior.Fork(), centre, root, random)])[0];
                return new WeibullGibbs(layout, fleet.Sums, weights, prior, chart, start, shared.Covariance, random);
            }, token);
        }

        var chains = NutsChain.Sample(posterior, centre, covariance, options, token);
        return chains with { Draws = Workers.Map(options.Chains, c => ToDraws(chains.Draws[c]), options.Threads) };

        double[][] ToDraws(double[][] inner)
        {
            var own = (JointLikelihood)likelihood.Fork();
            return Array.ConvertAll(inner, draw => own.ToDraw(chart.ToPoint(draw)));
        }
    }

    private AnchorChart Anchored(Mode mode) => new(WeibullAnchors.Of(layout, fleet, mode), layout.Definitions);
}

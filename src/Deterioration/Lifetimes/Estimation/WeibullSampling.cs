using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Starts the sampler that the options ask for, at the mode of the marginal posterior.</summary>
internal static class WeibullSampling
{
    // The samplers hold square matrices of this size.
    private const int MostFrailties = 3000;

    /// <summary>The draws, and warnings where the data conflict with the prior.</summary>
    public static (Chains Chains, IEnumerable<string> Conflicts) Run(
        WeibullModel model, Fleet fleet, WeibullSearch search, Prior prior, SamplerOptions options, bool asPrinted, CancellationToken token)
    {
        var layout = search.Layout;
        options.Validate(layout.Count + (layout.PerType * fleet.Types.Length));
        if (layout.PerType * fleet.Types.Length > MostFrailties)
        {
            throw new DeteriorationException(
                $"Sampling is limited to {Format.Count(MostFrailties / layout.PerType)} types, and {fleet.Source} has {Format.Count(fleet.Types.Length)}. " +
                "Use maximum likelihood, whose intervals are accurate with so many.");
        }

        var priorDensity = new PriorDensity(prior, layout.Definitions, model.Defaults());
        var mode = search.PosteriorMode(prior);
        if (layout.Definitions.Any(definition => priorDensity.IsFlat(definition.Coordinate!.Value)))
        {
            WeibullWarnings.RequireFinite(mode, layout, fleet);
        }

        return (Draw(layout, fleet, priorDensity, mode, options, asPrinted, token), priorDensity.Conflicts(mode));
    }

    private static Chains Draw(WeibullLayout layout, Fleet fleet, PriorDensity priorDensity, Mode mode, SamplerOptions options, bool asPrinted, CancellationToken token)
    {
        var gibbs = asPrinted || options.Sampler == Sampler.Gibbs;
        if (layout.PerType == 0 && !gibbs)
        {
            return Posterior.Sample(new Posterior(new MarginalLikelihood(layout, fleet.Sums), priorDensity), mode, options, token);
        }

        var (typical, integral) = (layout.Population(mode.Point), new TypeIntegral(fleet.Terms.Count));
        var likelihood = new JointLikelihood(layout, Array.ConvertAll(fleet.Sums, type => new TypeCoordinates(type, typical, integral)));
        var (posterior, size) = (new Posterior(likelihood, priorDensity), likelihood.Dimension);
        double[] centre = [.. mode.Point, .. new double[size - layout.Count]];
        var covariance = Matrices.Create(size, size, (i, j) => i < layout.Count && j < layout.Count ? mode.Covariance[i][j] : i == j ? 1 : 0);
        if (gibbs)
        {
            var (weights, root) = (Array.ConvertAll(fleet.Types, type => asPrinted ? type.Length : 1.0), Matrices.Root(covariance));
            return Chains.Run($"Metropolis within Gibbs, {WeibullGibbs.SweepsPerDraw} sweeps a draw", size, options, random =>
            {
                var start = ((JointLikelihood)likelihood.Fork()).ToDraw(Chains.DispersedStart(posterior.Fork(), centre, root, random));
                return new WeibullGibbs(layout, fleet.Sums, weights, priorDensity, start, mode.Covariance, random);
            }, token);
        }

        var chains = NutsChain.Sample(posterior, centre, covariance, options, token);
        return chains with { Draws = Workers.Map(options.Chains, c => Array.ConvertAll(chains.Draws[c], ((JointLikelihood)likelihood.Fork()).ToDraw), options.Threads) };
    }
}

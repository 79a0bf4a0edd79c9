using Deterioration.Inference;

namespace Deterioration.Ratings;

/// <summary>Estimates the Markov model's coefficients from one set of pairs.</summary>
internal sealed class MarkovEstimator(HazardDesign design, PairSet pairs, CancellationToken token) : IEstimator
{
    private readonly MarkovLikelihood likelihood = new(design, pairs);
    private readonly RatingEvidence evidence = new(design, pairs);

    public Estimation Maximize()
    {
        var (mode, faults) = TryMaximize();
        return faults.Count > 0
            ? throw pairs.Refusal(Unidentified.Join(faults))
            : Estimation.Maximum(mode!) with { Clustered = Clustered(mode!), Warnings = [.. pairs.Source.Warnings, .. evidence.Weaknesses(mode!)] };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        options.Validate(design.Dimension);
        if (pairs.Pairs.Length == 0)
        {
            throw pairs.Refusal("There is no pair to fit.");
        }

        var density = new PriorDensity(prior, design.Definitions, anchors: design.Anchors(pairs));
        var (maximum, faults) = TryMaximize();
        if (faults.FindAll(fault => fault.Coordinates.Any(density.IsFlat)) is [_, ..] improper)
        {
            throw pairs.Refusal($"With a flat prior there is no posterior. {Unidentified.Join(improper)}");
        }

        var posterior = new Posterior(likelihood, density);
        var mode = Optimizer.Maximize(posterior, evidence.Start(), evidence.Scale(density.Precision()), token);
        return Estimation.Sampled(Posterior.Sample(posterior, mode, options, token), prior, options) with
        {
            Clustered = faults.Count == 0 && maximum!.Converged ? Clustered(maximum) : null,
            Warnings =
            [
                .. pairs.Source.Warnings,
                .. faults.Select(fault => fault.AsWarning),
                .. faults.Count == 0 ? evidence.Weaknesses(mode) : [],
                .. density.Warnings(mode),
            ],
        };
    }

    private (Mode? Mode, List<Unidentified> Faults) TryMaximize()
    {
        if (evidence.Faults() is [_, ..] faults)
        {
            return (null, faults);
        }

        var mode = Optimizer.Maximize(likelihood, evidence.Start(), evidence.Scale(), token);
        return (mode, evidence.Faults(mode));
    }

    private ClusteredErrors? Clustered(Mode mode) => ClusteredErrors.From(mode.Covariance, PairTerms.AssetScores(design, pairs, mode.Point));
}

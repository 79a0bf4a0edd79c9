namespace Deterioration.Inference;

/// <summary>The product of a likelihood and a prior, and the choice of a sampler for it.</summary>
internal sealed class Posterior(ILogDensity likelihood, PriorDensity prior) : IConditionalDensity
{
    public int Dimension => likelihood.Dimension;

    public Chart Chart => prior.Chart;

    /// <summary>Draws with the sampler that the options ask for. Gibbs here is coordinate Gibbs: a model with its own uses <see cref="Chains.Run"/>.</summary>
    public static Chains Sample(ILogDensity density, Mode mode, SamplerOptions options, CancellationToken token) => options.Sampler switch
    {
        Sampler.Gibbs => Chains.Run(
            "Gibbs sampling with adaptive rejection", density.Dimension, options, random => new GibbsChain(density.Fork(), mode, random), token),
        Sampler.Automatic when IndependenceChain.TrySample(density, mode, options, token) is { } chains => chains,
        _ => NutsChain.Sample(density, mode.Point, mode.Covariance, options, token),
    };

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => likelihood.Evaluate(point, gradient) + prior.Add(point, gradient);

    public double Value(ReadOnlySpan<double> point) => likelihood.Value(point) + prior.Add(point, []);

    public double Conditional(ReadOnlySpan<double> point, int coordinate) =>
        (likelihood is IConditionalDensity partial ? partial.Conditional(point, coordinate) : likelihood.Value(point)) + prior.Add(point, []);

    public ILogDensity Fork() => new Posterior(likelihood.Fork(), prior);
}

using Deterioration.Inference;
using MathNet.Numerics.Distributions;

namespace Deterioration.Leaks;

/// <summary>A pipe's leaks are Poisson with mean rate × length. The one coordinate is the log of the rate.</summary>
internal sealed class LeakEstimator(LeakCounts data, CancellationToken token) : ILogDensity, IEstimator
{
    public static readonly ParameterDefinition[] Definitions = [ParameterDefinition.At(0, "rate", Link.Log)];

    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var rate = Math.Exp(point[0]);
        gradient[0] = data.Leaks.Sum() - (rate * data.Lengths.Sum());
        return rate > 0 ? data.Leaks.Zip(data.Lengths, (leaks, length) => Poisson.PMFLn(rate * length, (int)leaks)).Sum() : double.NegativeInfinity;
    }

    public ILogDensity Fork() => this;

    public Estimation Maximize() => Estimation.Maximum(Optimizer.Maximize(this, [0], token: token));

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        var posterior = new Posterior(this, new PriorDensity(prior, Definitions));
        var mode = Optimizer.Maximize(posterior, [0], token: token);
        return Estimation.Sampled(Posterior.Sample(posterior, mode, options, token), prior, options);
    }
}

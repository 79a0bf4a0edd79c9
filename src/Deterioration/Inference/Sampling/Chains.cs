using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>One Markov chain. Used by one thread.</summary>
internal interface IChain
{
    /// <summary>Transitions after warm-up whose trajectory blew up.</summary>
    int Divergences => 0;

    /// <summary>Makes one transition and returns the new point, which the caller copies. Tuning must stop when warm-up does.</summary>
    ReadOnlySpan<double> Advance(bool warmingUp);
}

/// <summary>The kept draws of several chains.</summary>
/// <param name="Algorithm">The sampler's name, for people.</param>
/// <param name="Draws">Points, by chain and then by iteration.</param>
/// <param name="Divergences">Divergent transitions after warm-up, in all.</param>
internal sealed record Chains(string Algorithm, double[][][] Draws, int Divergences)
{
    /// <summary>The algorithm of draws that are independent, but from an approximation.</summary>
    public const string Laplace = "Laplace's approximation";

    public double[][] Pooled() => [.. Draws.SelectMany(chain => chain)];

    public double[][] Select(Func<double[], double> quantity) => Array.ConvertAll(Draws, chain => Array.ConvertAll(chain, point => quantity(point)));

    /// <summary>Runs chains in parallel, each on its own random stream, with progress and cancellation.</summary>
    public static Chains Run(string algorithm, int dimension, SamplerOptions options, Func<RandomStream, IChain> start, CancellationToken token)
    {
        options.Validate(dimension);
        using var supervision = new Supervision("Sampling", options.Chains * ((long)options.Warmup + options.Draws), options.Progress, token);
        var divergences = 0;
        var draws = Workers.Map(options.Chains, RunChain, options.Threads);
        return new Chains(algorithm, draws, divergences);

        double[][] RunChain(int number)
        {
            var chain = start(new RandomStream(options.Seed, number));
            var kept = new double[options.Draws][];
            for (var i = -options.Warmup; i < options.Draws; i++)
            {
                var point = chain.Advance(warmingUp: i < 0);
                if (i >= 0)
                {
                    kept[i] = point.ToArray();
                }

                supervision.Step();
            }

            Interlocked.Add(ref divergences, chain.Divergences);
            return kept;
        }
    }

    /// <summary>A start spread twice as widely as the normal approximation, so that R-hat has something to detect.</summary>
    public static double[] DispersedStart(ILogDensity density, double[] centre, double[][] root, RandomStream random)
    {
        // Where the approximation is poor such a start can be hopelessly far out, so it is drawn in until it is not.
        var floor = density.Value(centre) - 20 - (10 * centre.Length);
        for (var spread = 2.0; spread > 1e-9; spread /= 2)
        {
            var point = Vectors.Step(centre, spread, Matrices.Times(root, random.Normals(centre.Length)));
            if (density.Value(point) is var value && value > floor && double.IsFinite(value))
            {
                return point;
            }
        }

        return [.. centre];
    }
}

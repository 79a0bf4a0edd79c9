using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>Estimates a model of which nothing is known but its values: neither the parameters' units nor whether the data determine them.</summary>
internal sealed class CustomEstimator<TRow>(CustomLikelihood<TRow> likelihood, CancellationToken token) : IEstimator
{
    private const int MostRounds = 6;

    private CustomParameters Parameters => likelihood.Parameters;

    private bool HasGradient => likelihood.Parts.Gradient is not null;

    public Estimation Maximize()
    {
        likelihood.RequireStart();
        var (density, mode, root) = Climb(likelihood.Along);
        var peak = new Peak(density, mode);
        if (Names(i => !peak.IsClear(i)) is [_, ..] unclear)
        {
            throw CustomAdvice.NoMaximum(unclear, Parameters.At(mode.Point), likelihood.IsNeverNegative());
        }

        var skewed = Names(i => !peak.IsNearlyNormal(i));
        return Estimation.Maximum(mode) with { Clustered = Clustered(mode, root), Warnings = [.. Doubts(), .. CustomAdvice.NotNormal(skewed)] };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        likelihood.RequireStart();
        options.Validate(Parameters.Count);

        // The library does not know this model's covariates, so a prior applies to the parameters as they stand.
        var plain = new Prior(prior.Mean, prior.Deviation, prior.Joint, prior.Statements);
        var sampled = likelihood.Parts.LogPrior is { } own ? SampleUnder(own, options) : SampleUnder(plain, options);
        return sampled with { Warnings = [.. Doubts(), .. sampled.Warnings] };
    }

    private string[] Doubts() => likelihood.IsNeverNegative() ? [CustomAdvice.NeverNegative] : [];

    private Estimation SampleUnder(Prior prior, SamplerOptions options)
    {
        var density = new PriorDensity(prior, Parameters.Definitions, Parameters.Defaults());
        var summit = Climb(root => new Posterior(likelihood.Along(root), density));
        var chains = Draw(summit, density.IsFlat, options);

        // Only a prior that was meant to say nothing earns a warning for being all that is known.
        var (priorSpread, spread) = (density.Moments().Covariance, Samples.Covariance(chains.Pooled()));
        var undetermined = Names(i => Math.Sqrt(priorSpread[i][i]) >= 0.99 * Prior.Vague.Deviation && spread[i][i] > 0.01 * priorSpread[i][i]);
        return Estimation.Sampled(chains, prior, options) with
        {
            Clustered = ClusteredAtMaximum(),
            Warnings = [.. CustomAdvice.MostlyPrior(undetermined), .. density.Warnings(summit.Mode)],
        };
    }

    private Estimation SampleUnder(Func<ParameterValues, double> logPrior, SamplerOptions options)
    {
        if (!double.IsFinite(LogPrior(Parameters.Start)))
        {
            throw CustomAdvice.ImpossibleUnderPrior(Parameters.At(Parameters.Start));
        }

        var summit = Climb(root => new DifferencedDensity(LogPosterior, root, HasGradient ? point => Slopes(point, root) : null));
        return Estimation.Sampled(Draw(summit, _ => true, options), null, options) with { Clustered = ClusteredAtMaximum() };

        double LogPrior(double[] point) => logPrior(Parameters.At(point)) + Parameters.LogJacobian(point);

        // The prior goes first, so that it can keep the likelihood from values that it cannot take.
        double LogPosterior(double[] point) =>
            LogPrior(point) is var value && double.IsFinite(value) ? value + likelihood.Value(point) : double.NegativeInfinity;

        double[] Slopes(double[] point, double[][] root) =>
            Vectors.Step(likelihood.Gradient(point), 1, new DifferencedDensity(LogPrior, root).Differences(point, LogPrior(point)));
    }

    private Chains Draw(Summit summit, Func<int, bool> mayBeImproper, SamplerOptions options)
    {
        var (peak, reach) = (new Peak(summit.Density, summit.Mode), Reach(summit));
        if (Names(i => mayBeImproper(i) && peak.LevelsOff(i, reach[i][i])) is [_, ..] improper)
        {
            throw CustomAdvice.NoPosterior(improper);
        }

        // At an edge the curvature means nothing, and the probed steps are the better guide.
        var isClear = Names(i => !peak.IsClear(i)).Count == 0;
        var mode = isClear ? summit.Mode : summit.Mode with { Covariance = Matrices.Square(reach), Converged = false };
        return Posterior.Sample(summit.Density, mode, options, token);
    }

    // Steps that go to whichever side is possible.
    private double[][] Reach(Summit summit)
    {
        var top = summit.Mode.Point;
        return DifferencedDensity.Probe(BetterSide, top, Parameters.Definitions);

        double BetterSide(double[] point)
        {
            var mirrored = Vectors.Step(top, -1, Vectors.Step(point, -1, top));
            return Math.Max(summit.Density.Value(point), summit.Density.Value(mirrored));
        }
    }

    // The right steps for differences are known only at the top, so each round climbs with what the last one learnt.
    private Summit Climb(Func<double[][], ILogDensity> densityAlong)
    {
        var plain = densityAlong(Matrices.Identity(Parameters.Count));
        var point = Parameters.Start;
        var root = Probe(point);
        for (var round = 1; ; round++)
        {
            CheckGradient(point, root);
            var density = densityAlong(root);
            var mode = Optimizer.Maximize(density, point, root, token);
            var gain = mode.Value - density.Value(point);
            var summit = new Summit(density, mode, root);
            if (round == MostRounds || (round > 1 && gain < 1e-6))
            {
                return summit;
            }

            point = mode.Point;
            root = (mode.Converged ? Matrices.Cholesky(mode.Covariance) : null) ?? Probe(point);
            var hasSlope = double.IsFinite(densityAlong(root).Evaluate(point, new double[point.Length]));
            if (!hasSlope)
            {
                return summit;
            }
        }

        double[][] Probe(double[] at) => DifferencedDensity.Probe(each => plain.Value(each), at, Parameters.Definitions);
    }

    // A little off the point, since a wrong formula is often right at a round start, and any multiple of it is right at the top.
    private void CheckGradient(double[] near, double[][] root)
    {
        if (!HasGradient)
        {
            return;
        }

        var point = Vectors.Step(near, 0.3, Matrices.Times(root, new RandomStream(1).Normals(near.Length)));
        var value = likelihood.Value(point);
        if (!double.IsFinite(value))
        {
            return;
        }

        var steps = DifferencedDensity.Probe(likelihood.Value, point, Parameters.Definitions);
        var (given, numerical) = (likelihood.Gradient(point), likelihood.Along(steps).Differences(point, value));
        foreach (var (i, definition) in Parameters.Definitions.Index())
        {
            var allowed = (1e-3 * Math.Abs(numerical[i])) + ((1e-4 + (1e-11 * Math.Abs(value))) / steps[i][i]);
            if (!(Math.Abs(given[i] - numerical[i]) <= allowed))
            {
                var slope = definition.Link.Slope(point[i]);
                throw CustomAdvice.WrongGradient(definition.Name, given[i] / slope, numerical[i] / slope, Parameters.At(point));
            }
        }
    }

    private ClusteredErrors? Clustered(Mode mode, double[][] root) => ClusteredErrors.From(
        mode.Covariance,
        likelihood.ByAsset().Select(asset => asset.Along(root).Differences(mode.Point, asset.Value(mode.Point))));

    // Beside draws they serve only to warn that the intervals are too narrow.
    private ClusteredErrors? ClusteredAtMaximum()
    {
        if (likelihood.Parts.Asset is null)
        {
            return null;
        }

        var (density, mode, root) = Climb(likelihood.Along);
        var peak = new Peak(density, mode);
        return mode.Converged && Names(i => !peak.IsClear(i)).Count == 0 ? Clustered(mode, root) : null;
    }

    private List<string> Names(Func<int, bool> fails) => [.. Parameters.Definitions.Where((_, i) => fails(i)).Select(definition => definition.Name)];

    /// <summary>Where a climb ended, with the density and the steps of its last round.</summary>
    private sealed record Summit(ILogDensity Density, Mode Mode, double[][] Root);
}

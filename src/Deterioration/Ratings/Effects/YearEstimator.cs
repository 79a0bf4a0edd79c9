using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// Estimates a model whose years differ. The model with all years alike comes first: it chooses the moves, and gives a start and a
/// scale. The years' effects are then integrated over, by Laplace's approximation or by NUTS.
/// </summary>
internal sealed class YearEstimator : IEstimator
{
    private const int ApproximateDraws = 2000, FewYears = 5;

    // The approximation's cost grows with the cube of the number of effects.
    private const int MostEffects = 400;

    // The first model needs no more pairs than this to do its part.
    private const int MostPairsAlike = 100_000;

    private readonly RatingEstimator alike;
    private readonly YearLayout years;
    private readonly Prior? forMaximum;
    private readonly CancellationToken token;

    private YearEstimator(RatingParts parts, Observations data, Prior? forMaximum, CancellationToken token)
    {
        (this.forMaximum, this.token) = (forMaximum, token);
        var archive = Archive.Of(data).RequireVisits("Letting years differ");
        alike = new RatingEstimator(parts with { VariesByYear = false }, archive.Sample(1 + (archive.Visits.Length / MostPairsAlike)), null, token);
        var first = alike.Bound.Layout;
        var span = YearSpan.Of(archive, Math.Max(2, MostEffects / YearLayout.LanesOf(first.Rates).Count));
        Bound = alike.Bound.With(span, data);
        years = Bound.Layout.Rates.Years!;
    }

    private BoundModel Bound { get; }

    /// <summary>What <see cref="Estimating"/> needs.</summary>
    /// <param name="parts">The model.</param>
    /// <param name="data">The inspections.</param>
    /// <param name="forMaximum">A prior for the approximation. With none, the data must determine every hazard.</param>
    /// <param name="token">Stops the work.</param>
    public static Estimating.Binding<RatingModelFit> Bind(RatingParts parts, Observations data, Prior? forMaximum, CancellationToken token) => () =>
    {
        var estimator = new YearEstimator(parts, data, forMaximum, token);
        return (estimator, estimation => new(estimator.Bound, estimation));
    };

    public Estimation Maximize()
    {
        var problem = Pose(forMaximum ?? Prior.Vague, needsMaximum: forMaximum is null);
        var random = new RandomStream(0);
        var draws = new YearApproximation(problem.Likelihood, years.Basis, problem.SizePrior, random, token).Draws(ApproximateDraws);
        return Result(problem, new Chains(Chains.Laplace, [[.. draws.Select(draw => PointOf(problem, draw, random))]], 0), null);
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        options.Validate(years.End);
        if (options.Sampler == Sampler.Gibbs)
        {
            throw new DeteriorationException("No paper has a Gibbs sampler for years that differ. Use NUTS, or the automatic choice.");
        }

        var (problem, random) = (Pose(prior, needsMaximum: false), new RandomStream(options.Seed, -1));
        var guide = new YearApproximation(problem.Likelihood, years.Basis, problem.SizePrior, random, token).Draws(Math.Max(ApproximateDraws, 20 * years.End));
        var posterior = new YearPosterior(problem.Likelihood.Exact, years.Basis, problem.SizePrior, guide);
        var near = Array.ConvertAll(guide, posterior.PointOf);
        var chains = NutsChain.Sample(posterior, Samples.Mean(near), Samples.Covariance(near), options, token);
        var points = Array.ConvertAll(chains.Draws, chain => Array.ConvertAll(chain, point => PointOf(problem, posterior.DrawAt(point), random)));
        return Result(problem, chains with { Draws = points }, options);
    }

    private Problem Pose(Prior prior, bool needsMaximum)
    {
        var sizes = YearLayout.Definitions(0);
        var ofSizes = prior.Statements.Where(statement => sizes.Any(size => size.Name == statement.Name)).ToList();
        var start = alike.PosteriorMode(prior.WithStatements([.. prior.Statements.Except(ofSizes)]), needsMaximum);
        var learnt = prior.Joint?.Names.Contains(sizes[0].Name) == true ? prior : Prior.Vague;
        return new(
            start,
            new YearLikelihood(Bound.Layout, Bound.Pairs!, start.Mode, start.WithPrior),
            new PriorDensity(learnt.WithStatements(ofSizes), sizes, YearLayout.DefaultPriors),
            start.Prior.WithStatements([.. start.Prior.Statements, .. ofSizes]));
    }

    private double[] PointOf(Problem problem, YearDraw draw, RandomStream random)
    {
        var point = problem.Likelihood.Exact.ToPoint(draw.Coordinates);
        draw.LogSizes.CopyTo(point, years.First);
        point[years.Seed] = 1 + random.Next(int.MaxValue - 1);
        return point;
    }

    private Estimation Result(Problem problem, Chains chains, SamplerOptions? options)
    {
        var estimation = Estimation.Sampled(chains, problem.Prior, options ?? new());
        estimation.Point[years.Seed] = 0;
        var fromAlike = problem.Start.Warnings.Except(alike.Bound.Pairs!.Warnings);
        return estimation with { Options = options is null ? null : estimation.Options, Warnings = [.. Bound.Pairs!.Warnings, .. fromAlike, .. OfFewYears(problem.Prior)] };
    }

    private IEnumerable<string> OfFewYears(Prior prior)
    {
        if (years.Span.Count < FewYears && YearLayout.DefaultPriors.Statements.Any(usual => prior.Statements.All(stated => stated.Name != usual.Name)))
        {
            yield return $"With only {Format.Count(years.Span.Count, "year")} of records, how much years differ cannot be learnt, and rests on a prior: " +
                $"each standard deviation of their effects on a log rate is exponential with mean {Format.Plain(YearLayout.UsualSize)}.";
        }
    }

    private sealed record Problem(PosteriorStart Start, YearLikelihood Likelihood, PriorDensity SizePrior, Prior Prior);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>A model on its scales, with the data that it was fitted to, if any: all that a fit holds beside its estimation.</summary>
internal sealed record BoundModel(RatingParts Parts, RatingLayout Layout, PairSet? Pairs)
{
    /// <summary>The moves that the data suggested, and the likelihood did not support.</summary>
    public IReadOnlyList<Move> Dropped { get; init; } = [];

    /// <summary>Whether forecasts include repairs and replacements. The past always does.</summary>
    public bool WithRepairs { get; init; } = true;

    /// <summary>This model with years that differ, on these data.</summary>
    public BoundModel With(YearSpan years, Observations data)
    {
        var layout = Layout.With(years);
        var pairs = PairBinding.Bind(data, layout.Design, layout.Rates.Plan, layout.Readings, Parts.StartsAtFirst);
        return this with { Parts = Parts with { VariesByYear = true }, Layout = layout, Pairs = pairs };
    }
}

/// <summary>A posterior, and its mode.</summary>
/// <param name="Prior">The prior, with the model's own defaults.</param>
/// <param name="Density">That on the coordinates.</param>
/// <param name="WithPrior">Adds every prior to a likelihood.</param>
/// <param name="Mode">The mode.</param>
/// <param name="Warnings">What a fit should warn of.</param>
internal sealed record PosteriorStart(Prior Prior, PriorDensity Density, Func<ILogDensity, ILogDensity> WithPrior, Mode Mode, IReadOnlyList<string> Warnings)
{
    /// <summary>The likelihood's maximum, if it is clear enough to have clustered errors.</summary>
    public Mode? ClearMaximum { get; init; }
}

/// <summary>A paper's own Gibbs sampler.</summary>
/// <param name="Name">Its name, for people.</param>
/// <param name="Start">Starts one chain, given the data, the prior and the posterior's mode.</param>
internal sealed record PaperSampler(string Name, Func<RatingSearch, PriorDensity, Mode, RandomStream, IChain> Start);

/// <summary>Estimates any model of ratings from one archive.</summary>
internal sealed class RatingEstimator : IEstimator
{
    private readonly Shaping shaping;
    private readonly RatingSearch search;
    private readonly RatingEvidence evidence;
    private readonly ShareEvidence shares;
    private readonly MaximumFinder finder;
    private readonly RatingAdvice advice;
    private readonly PaperSampler? gibbs;

    public RatingEstimator(RatingParts parts, Observations data, PaperSampler? gibbs, CancellationToken token)
    {
        var (layout, set) = PairBinding.Bind(data, parts);
        ShareEvidence.RequirePairs(set);
        FactorWords.RequireGroups(layout, set);
        (shaping, this.gibbs) = (Shaping.Of(parts, layout, set, token), gibbs);
        search = shaping.Search;
        (evidence, shares) = (new RatingEvidence(search), new ShareEvidence(search.Layout, search.Set));
        shares.RequireMeaning();
        if (parts.HoldsThinEffects || search.Rates.OtherEffects.Length > 0)
        {
            evidence.RequireDistinctTerms(withHazards: parts.HoldsThinEffects);
        }

        (finder, advice) = (new MaximumFinder(parts, search, evidence, shares), new RatingAdvice(shaping, evidence, shares));
        Bound = new(parts, search.Layout, search.Set) { Dropped = shaping.Dropped };
    }

    public BoundModel Bound { get; }

    private RatingLayout Layout => search.Layout;

    /// <summary>What <see cref="Estimating"/> needs of a model.</summary>
    public static Estimating.Binding<T> Bind<T>(
        RatingParts parts, Observations data, Func<BoundModel, Estimation, T> toFit, PaperSampler? gibbs, CancellationToken token) => () =>
    {
        var estimator = new RatingEstimator(parts, data, gibbs, token);
        return (estimator, estimation => toFit(estimator.Bound, estimation));
    };

    /// <summary>The profile likelihood of a model's replacement rate, finely enough to chart.</summary>
    public static RateProfile Profile(RatingParts parts, Observations data, double level, CancellationToken token)
    {
        var estimator = new RatingEstimator(parts, data, null, token);
        return RateProfile.Of(estimator.search, estimator.finder.Highest(estimator.shaping.Start), level, fine: true);
    }

    public Estimation Maximize()
    {
        var found = FindMaximum();
        var (mode, hasErrors) = (found.Mode!, found.Profile is null || HasErrors(found.Mode!, found.Profile));
        var withoutErrors = mode with { Covariance = Matrices.Zero(Layout.Dimension, Layout.Dimension), Converged = true };
        return Estimation.Maximum(hasErrors ? mode : withoutErrors) with
        {
            Clustered = hasErrors ? Clustered(mode) : null,
            Warnings = [.. advice.OfMaximum(found, hasErrors)],
        };
    }

    public Estimation Sample(Prior stated, SamplerOptions options)
    {
        options.Validate(Layout.Dimension);
        var start = PosteriorMode(stated, needsMaximum: false);
        var chains = options.Sampler == Sampler.Gibbs && gibbs is not null
            ? Chains.Run(gibbs.Name, Layout.Dimension, options, random => gibbs.Start(search, start.Density, start.Mode, random), search.Token)
            : Posterior.Sample(start.WithPrior(search.Likelihood), start.Mode, options, search.Token);
        return Estimation.Sampled(chains, start.Prior, options) with
        {
            Clustered = start.ClearMaximum is { } maximum ? Clustered(maximum) : null,
            Warnings = start.Warnings,
        };
    }

    /// <param name="stated">The user's prior.</param>
    /// <param name="needsMaximum">Whether to refuse the data that maximum likelihood refuses.</param>
    public PosteriorStart PosteriorMode(Prior stated, bool needsMaximum)
    {
        var prior = ReplacementPriors.Complete(stated, search.Rates, search.MeanInterval);
        var density = new PriorDensity(prior, search.Rates.Definitions, anchors: search.Rates.Anchors(search.Typicals, search.MeanInterval));
        var found = needsMaximum ? FindMaximum() : finder.Find(shaping.Start);
        RequireProper(density, found);

        // The maximum is the better start, unless it lies on a bound or far out on a ridge.
        var posterior = WithPrior(search.Likelihood);
        var start = found.Mode is { } maximum && posterior.Value(maximum.Point) > posterior.Value(shaping.Start) ? maximum.Point : shaping.Start;
        var mode = search.ClimbPosterior(posterior, start, density);
        var hasDefaultRate = prior.Statements.Except(stated.Statements).Any(added => added.Name == RateLayout.ReplacementName);
        return new(prior, density, WithPrior, mode, [.. advice.OfPosterior(found, mode, hasDefaultRate), .. density.Warnings(mode)])
        {
            ClearMaximum = found is { Faults: [], Thin: [], Mode.Converged: true, Profile: null or { IsDetermined: true } } ? found.Mode : null,
        };

        ILogDensity WithPrior(ILogDensity likelihood) =>
            new Posterior(Layout.Shares.Free.Length == 0 ? likelihood : new WithSharePrior(likelihood, Layout.Shares, 1), density);
    }

    private Finding FindMaximum()
    {
        var found = finder.Find(shaping.Start);
        return found.Faults.Count == 0 ? found : throw search.Set.Refusal(advice.Refusal(found.Faults));
    }

    // If the replacement rate is held, and the hazards change with it across what the data allow, no error means anything.
    private bool HasErrors(Mode mode, RateProfile profile)
    {
        if (!RatingAdvice.IsPinned(search, mode, search.Rates.Replacement!))
        {
            return true;
        }

        var ofHazards = search.Rates.Rates[..search.Rates.Worst].SelectMany(rate => rate.Coordinates).ToList();
        return !(profile.Rate.Value > 0 || double.IsInfinity(profile.Rate.Upper)) || profile.Supported.All(other => ofHazards.TrueForAll(i => IsNear(other, i)));

        bool IsNear(ProfilePoint other, int i) => Math.Abs(other.Point[i] - mode.Point[i]) < Math.Min(1, 3 * Math.Sqrt(mode.Covariance[i][i]));
    }

    private void RequireProper(PriorDensity density, Finding found)
    {
        var faults = evidence.Faults().Concat(found.Faults).Concat(found.Thin).DistinctBy(fault => (fault.Cause, fault.Rating));
        if (faults.Where(fault => fault.Coordinates.Any(density.IsFlat)).ToList() is [_, ..] improper)
        {
            throw search.Set.Refusal($"With a flat prior there is no posterior. {advice.Refusal(improper)}");
        }

        // Where no inspection finds a rating, the likelihood levels off as its hazard grows.
        if (shares.Unseen.Select(rating => search.Rates.Rates[rating]).Where(rate => density.IsFlat(rate.Intercept)).ToList() is [_, ..] unbounded)
        {
            throw new DeteriorationException(RatingAdvice.Unbounded(unbounded.Select(search.Rates.NameOf)));
        }
    }

    // A survey of replacements has one pair for each asset, and nothing to cluster.
    private ClusteredErrors? Clustered(Mode mode)
    {
        var pairs = search.Set.Pairs;
        var isSurvey = search.Rates.Plan.HasReplacement && pairs.Length <= search.Set.Archive.AssetNames.Count && pairs.DistinctBy(pair => pair.Asset).Count() == pairs.Length;
        return isSurvey ? null : ClusteredErrors.From(mode.Covariance, search.Likelihood.AssetScores(mode.Point));
    }
}

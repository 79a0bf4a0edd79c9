using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// A hidden chain in continuous time, seen at inspections. An asset steps from rating i to the next worse one at the rate
/// θᵢ = exp(βᵢ·x). Each With method adds a part, and any of them combine: jumps, repairs, terms that change with age or date,
/// ageing within a rating, a change of criteria, misreading, and factors by group or asset.
/// With none it is the <see cref="MarkovHazardModel"/>.
/// </summary>
public sealed class RatingModel : Result
{
    internal const string Name = "Model of condition ratings";

    /// <summary>A model of steps alone, with the same covariates in every rating, each with a coefficient of its own there.</summary>
    /// <param name="covariates">Columns, or a <see cref="Term"/>. A column of text is a category; "category(x)" makes one of numbers.</param>
    public RatingModel(params string[] covariates)
        : this(new RatingParts(new CovariateChoice([.. covariates], [])))
    {
    }

    internal RatingModel(RatingParts parts) => Parts = parts.Checked() with { HoldsThinEffects = true };

    internal RatingParts Parts { get; }

    private CovariateChoice Covariates => Parts.Covariates;

    private ConversionChoice Conversion =>
        Parts.Conversion ?? throw new DeteriorationException("The model has no change of criteria. Call WithCriteriaChange first.");

    /// <summary>A model from the command line's notation for covariates: "shared=traffic,logage();2=area;repair=owner".</summary>
    public static RatingModel Parse(string covariates) =>
        new(new RatingParts(CovariateChoice.Parse(covariates, CovariateChoice.SharedWord, CovariateChoice.RepairWord, CovariateChoice.ReplacementWord)));

    /// <summary>This model, with other covariates in one rating's hazard.</summary>
    public RatingModel With(Rating rating, params IEnumerable<string> covariates) => With(Covariates.With(rating, covariates));

    /// <summary>This model, with more covariates that each have one coefficient for every move down.</summary>
    public RatingModel WithShared(params IEnumerable<string> covariates) => With(Covariates with { Shared = [.. Covariates.Shared.Union(covariates)] });

    /// <summary>This model, with more covariates that each have one coefficient for every move up.</summary>
    public RatingModel WithRepairCovariates(params IEnumerable<string> covariates) => With(Covariates with { Repair = [.. Covariates.Repair.Union(covariates)] });

    /// <summary>This model, with a move down that skips ratings, at a rate of its own.</summary>
    public RatingModel WithJump(Rating from, Rating to) => new(Parts with { Jumps = Parts.Jumps.With(from, to) });

    /// <summary>This model, with the jumps that the data need: of the falls seen, those that lower BIC as one move.</summary>
    public RatingModel WithJumpsSeen() => new(Parts with { Jumps = Parts.Jumps with { Seen = SeenMoves.Needed } });

    /// <summary>This model, with unrecorded repairs from one rating to a better one, at a rate of their own.</summary>
    public RatingModel WithRepair(Rating from, Rating to) => new(Parts with { Repairs = Parts.Repairs.With(from, to) });

    /// <summary>This model, with the repairs that the data need: of the improvements seen, those that lower BIC as one move.</summary>
    public RatingModel WithRepairsSeen() => new(Parts with { Repairs = Parts.Repairs with { Seen = SeenMoves.Needed } });

    /// <summary>This model, with unrecorded replacement: the repair from the worst rating to the best.</summary>
    /// <param name="covariates">Any that act on its rate alone.</param>
    public RatingModel WithReplacement(params IEnumerable<string> covariates) =>
        new(Parts with { HasReplacement = true, Covariates = Covariates with { Replacement = [.. Covariates.Replacement.Union(covariates)] } });

    /// <summary>This model, with replacement at a known rate: 0.25 if the worst rating lasts 4 years on average.</summary>
    public RatingModel WithReplacementRate(double rate) => new(Parts with { FixedRate = RatingParts.RequireRate(rate) });

    /// <summary>This model, with an early and a late phase in each of these ratings, so that its hazard can rise or fall with the time spent in it.</summary>
    public RatingModel WithPhases(params IEnumerable<Rating> ratings) => new(Parts with { Phases = [.. Parts.Phases.Union(ratings.Select(rating => rating.ToString()))] });

    /// <summary>This model, in which an inspector may be one rating off.</summary>
    public RatingModel WithMisreading() => new(Parts with { Misreading = Parts.Misreading with { Adjacent = true } });

    /// <summary>This model, in which one true rating may be recorded as some others.</summary>
    public RatingModel WithMisreading(Rating rating, params IEnumerable<Rating> recordedAs) => new(Parts with
    {
        Misreading = Parts.Misreading with { Named = [.. Parts.Misreading.Named, .. recordedAs.Select(other => new LabelPair(rating.ToString(), other.ToString()))] },
    });

    /// <summary>This model, for <see cref="CriteriaInspections"/>. Its ratings are the new ones.</summary>
    /// <param name="conversion">Each new rating and the old ones that it can appear as, "OK=OK;C=OK,B;B=B;A=A"; or "unknown".</param>
    public RatingModel WithCriteriaChange(string conversion) => With(ConversionChoice.Parse(conversion));

    /// <inheritdoc cref="CriteriaChangeModel.WithConversion"/>
    public RatingModel WithConversion(Rating rating, params (Rating Old, double Share)[] shares) => With(Conversion.With(ShareKind.Conversion, rating, shares));

    /// <inheritdoc cref="CriteriaChangeModel.WithConversionPrior"/>
    public RatingModel WithConversionPrior(Rating rating, params (Rating Old, double Weight)[] weights) => With(Conversion.With(ShareKind.Prior, rating, weights));

    /// <inheritdoc cref="CriteriaChangeModel.WithStart"/>
    public RatingModel WithStart(Rating old, params (Rating New, double Share)[] shares) => With(Conversion.With(ShareKind.Start, old, shares));

    /// <summary>
    /// This model, in which each year has its own factors on the rates of worsening and of repair: shocks that last a year, and drifts that
    /// fade. Forecasts of a stock carry them forward. <see cref="Fit"/> then gives Laplace's approximation to the posterior, and Sample the exact one.
    /// </summary>
    public RatingModel VaryingByYear() => new(Parts with { VariesByYear = true });

    /// <summary>This model, in which build dates give only ages, and a history starts at its first inspection. That suits an old stock, rebuilt unseen.</summary>
    public RatingModel StartingAtFirstInspection() => new(Parts with { StartsAtFirst = true });

    /// <summary>
    /// This model, in which each group has a factor of its own on every move down. The factors are lognormal with mean 1, and the standard
    /// deviation of their logarithms is the parameter "COLUMN factor sd". This is the mixed Markov hazard model.
    /// </summary>
    /// <param name="column">The column that names the groups.</param>
    /// <exception cref="DeteriorationException">The model has other factors already.</exception>
    public RatingModel VaryingBy(string column) => With(FactorChoice.By(column));

    /// <summary>This model, in which each asset has such a factor. The parameter is "asset factor sd".</summary>
    /// <exception cref="DeteriorationException">The model has factors by group already.</exception>
    public RatingModel VaryingByAsset() => With(FactorChoice.ByAsset);

    /// <summary>Fits by maximum likelihood. A rate, share or coefficient that the data leave open gives a fit with a warning.</summary>
    /// <param name="data"><see cref="Inspections"/>, or with a change of criteria <see cref="CriteriaInspections"/>.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="DeteriorationException">A hazard has no finite estimate, or a covariate is unknown, constant or collinear.</exception>
    public RatingModelFit Fit(Observations data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior. Moves that are seen are chosen first, by the likelihood.</summary>
    /// <param name="data"><see cref="Inspections"/>, or with a change of criteria <see cref="CriteriaInspections"/>.</param>
    /// <param name="prior">Default: <see cref="Prior.Vague"/>. A rate of a jump, a repair or a phase that it does not name gets a log-normal prior.</param>
    /// <param name="options">The sampler, its chains and its seed.</param>
    /// <param name="cancellationToken">Stops the sampling. In a notebook, interrupting the cell does too.</param>
    public RatingModelFit Sample(Observations data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>
    /// The model with stated parameters, in the order that a fit lists them; a wrong count gets an error that gives the order.
    /// Intercepts and coefficients are on the log scale. Rates, shares and the sd of factors are given as they are.
    /// </summary>
    public RatingModelFit WithParameters(RatingScale scale, params IEnumerable<double> parameters) => Stated(Parts.Layout(scale), parameters);

    /// <summary>The same for a model with a change of criteria.</summary>
    public RatingModelFit WithParameters(RatingScale oldScale, RatingScale scale, params IEnumerable<double> parameters) =>
        Stated(Parts.Layout(scale, oldScale), parameters);

    /// <summary>What a prior alone forecasts, for an owner who has no inspections yet.</summary>
    public RatingModelFit WithPrior(RatingScale scale, Prior prior)
    {
        var layout = Parts.Layout(scale);
        ReplacementPriors.RequireNoPhasedLife(prior, layout.Rates);
        return new(new(Parts, layout, null), layout.Believed(prior));
    }

    /// <summary>What <see cref="Fit"/> gives for years that differ, under a prior.</summary>
    internal RatingModelFit Approximate(Observations data, Prior prior, CancellationToken token) =>
        Estimating.Maximize(data, YearEstimator.Bind(Parts, data, prior, token));

    internal override Report Describe() => new(Name, [.. PartWords.Of(Parts)]);

    private RatingModel With(CovariateChoice covariates) => new(Parts with { Covariates = covariates });

    private RatingModel With(FactorChoice factors) => With(Covariates with { Factors = factors.After(Covariates.Factors) });

    private RatingModel With(ConversionChoice conversion) => new(Parts with { Conversion = conversion });

    private RatingModelFit Stated(RatingLayout layout, IEnumerable<double> parameters) => new(new(Parts, layout, null), Estimation.Stated(layout.Place(parameters)));

    private Estimating.Binding<RatingModelFit> Bind(Observations data, CancellationToken token) => Parts.VariesByYear
        ? YearEstimator.Bind(Parts, data, null, token)
        : RatingEstimator.Bind(Parts, data, (bound, estimation) => new RatingModelFit(bound, estimation), null, token);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// θᵢ = exp(βᵢ·x). An asset stays in rating i for an exponential time with hazard θᵢ, so 1/θᵢ on average, and then moves
/// to the next worse rating, until the worst. Each rating has an intercept and its own choice of covariates x.
/// This is the Markov deterioration hazard model, as in Kaito and Kobayashi (2007).
/// </summary>
public sealed class MarkovHazardModel : Result
{
    internal const string Name = "Markov deterioration hazard model";

    /// <summary>A model with the same covariates in every rating. A column of text is a category; "category(x)" makes one of numbers.</summary>
    public MarkovHazardModel(params IEnumerable<string> covariates)
        : this(new CovariateChoice([.. covariates], []))
    {
    }

    /// <summary>The same, for a language such as F# that knows only arrays of arguments.</summary>
    public MarkovHazardModel(params string[] covariates)
        : this(covariates.AsEnumerable())
    {
    }

    internal MarkovHazardModel(CovariateChoice choice) => Parts = RatingParts.OfPaper(choice);

    internal RatingParts Parts { get; }

    private CovariateChoice Choice => Parts.Covariates;

    /// <summary>A model from the command line's notation: "traffic,area", or rating by rating, "1=area;2=traffic,area".</summary>
    public static MarkovHazardModel Parse(string covariates) => new(CovariateChoice.Parse(covariates));

    /// <summary>A model with no covariates and stated hazards, one for each rating but the worst.</summary>
    /// <param name="hazards">The hazards, best rating first.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static MarkovHazardFit FromHazards(IReadOnlyList<double> hazards, RatingScale? scale = null) => hazards.All(hazard => hazard > 0 && double.IsFinite(hazard))
        ? new MarkovHazardModel().WithParameters(scale ?? RatingScale.Numbered(hazards.Count + 1), hazards.Select(hazard => Math.Log(hazard)))
        : throw new DeteriorationException("Every hazard and expected life must be a positive number.");

    /// <summary>A model with no covariates and a stated expected life in each rating but the worst.</summary>
    /// <param name="years">The lives, best rating first.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static MarkovHazardFit FromLives(IReadOnlyList<double> years, RatingScale? scale = null) => FromHazards([.. years.Select(life => 1 / life)], scale);

    /// <summary>This model, with other covariates in one rating.</summary>
    public MarkovHazardModel With(Rating rating, params IEnumerable<string> covariates) => new(Choice.With(rating, covariates));

    /// <summary>Fits by maximum likelihood. It needs no starting values, and covariates and times may be in any units.</summary>
    /// <exception cref="DeteriorationException">A hazard has no finite estimate, or a covariate is unknown, constant or collinear.</exception>
    public MarkovHazardFit Fit(Inspections data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior.</summary>
    /// <param name="data">The inspections.</param>
    /// <param name="prior">Default: <see cref="Prior.Vague"/>.</param>
    /// <param name="options">The sampler, its chains and its seed.</param>
    /// <param name="cancellationToken">Stops the sampling. In a notebook, interrupting the cell does too.</param>
    public MarkovHazardFit Sample(Inspections data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>The model with stated coefficients: rating by rating, intercept first.</summary>
    public MarkovHazardFit WithParameters(RatingScale scale, params IEnumerable<double> parameters)
    {
        var layout = Parts.Layout(scale);
        return new(new(Parts, layout, null), Estimation.Stated(layout.Place(parameters)));
    }

    /// <summary>What a prior alone forecasts, for an owner who has no inspections yet.</summary>
    public MarkovHazardFit WithPrior(RatingScale scale, Prior prior)
    {
        var layout = Parts.Layout(scale);
        return new(new(Parts, layout, null), layout.Believed(prior));
    }

    internal override Report Describe() => new(Name, [
        new Paragraph("An asset stays in each rating for an exponential time with hazard θ, so 1/θ on average, and then moves to the next worse rating."),
        Choice.Describe()]);

    private Estimating.Binding<MarkovHazardFit> Bind(Inspections data, CancellationToken token) =>
        RatingEstimator.Bind(Parts, data, (bound, estimation) => new MarkovHazardFit(bound, estimation), null, token);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// 1 → 2 → … → I → 1. Ratings worsen with hazards θᵢ = exp(βᵢ·x), and an asset in the worst is replaced by a new one at rate ν,
/// so after 1/ν on average, without a record. This is the model of Tanaka, Mizutani and Kaito (2017). The rate ν is our addition:
/// the paper gives the replacement times no distribution, and so has no normalised likelihood.
/// </summary>
public sealed class ReplacementModel : Result
{
    internal const string Name = "Deterioration with unrecorded replacements";

    /// <summary>A model with the same covariates in every hazard, and a replacement rate to be estimated.</summary>
    public ReplacementModel(params IEnumerable<string> covariates)
        : this(RatingParts.OfPaper(new CovariateChoice([.. covariates], [])))
    {
    }

    internal ReplacementModel(RatingParts parts)
    {
        RatingParts.OfPaper(parts.Covariates);
        Parts = parts.Checked() with { HasReplacement = true };
    }

    internal RatingParts Parts { get; }

    private CovariateChoice Choice => Parts.Covariates;

    /// <summary>A model from the command line's notation: "coast" for every hazard, or one by one, "1=coast;2=coast,height;replacement=district".</summary>
    public static ReplacementModel Parse(string covariates) => new(new RatingParts(CovariateChoice.Parse(covariates, CovariateChoice.ReplacementWord)));

    /// <summary>A model with no covariates and stated rates.</summary>
    /// <param name="hazards">The hazard of each rating but the worst, best first.</param>
    /// <param name="replacementRate">ν. With 0 this is the ordinary model.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static ReplacementFit FromHazards(IReadOnlyList<double> hazards, double replacementRate, RatingScale? scale = null)
    {
        var ordinary = MarkovHazardModel.FromHazards(hazards, scale);
        return new ReplacementModel().WithParameters(ordinary.Scale, [.. ordinary.Estimation.Point, RatingParts.RequireRate(replacementRate)]);
    }

    /// <summary>A model with no covariates, stated lives and a stated replacement rate.</summary>
    /// <param name="years">The expected life in each rating but the worst, best first.</param>
    /// <param name="replacementRate">ν. With 0 this is the ordinary model.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static ReplacementFit FromLives(IReadOnlyList<double> years, double replacementRate, RatingScale? scale = null) =>
        FromHazards([.. years.Select(life => 1 / life)], replacementRate, scale);

    /// <summary>This model, with other covariates in one rating's hazard.</summary>
    public ReplacementModel With(Rating rating, params IEnumerable<string> covariates) => new(Parts with { Covariates = Choice.With(rating, covariates) });

    /// <summary>This model, with the replacement rate known: 0.25 if the worst rating lasts 4 years on average. With 0 it is the ordinary model.</summary>
    public ReplacementModel WithRate(double rate) => new(Parts with { FixedRate = RatingParts.RequireRate(rate) });

    /// <summary>This model, with ν = rate × exp(β·x).</summary>
    public ReplacementModel WithRateCovariates(params IEnumerable<string> covariates) =>
        new(Parts with { Covariates = Choice with { Replacement = [.. covariates.Distinct()] } });

    /// <summary>This model, with unrecorded repairs from one rating to a better one, at a rate of their own.</summary>
    public ReplacementModel WithRepair(Rating from, Rating to) => new(Parts with { Repairs = Parts.Repairs.With(from, to) });

    /// <summary>This model, with a repair for each kind of improvement that the data show.</summary>
    public ReplacementModel WithRepairsSeen() => new(Parts with { Repairs = Parts.Repairs with { Seen = SeenMoves.Every } });

    /// <summary>Fits by maximum likelihood, using the pairs that improve too. A rate that is 0 or undetermined gives a fit with a warning.</summary>
    /// <exception cref="DeteriorationException">A hazard has no finite estimate, or a covariate is unknown, constant or collinear.</exception>
    public ReplacementFit Fit(Inspections data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior. <see cref="Sampler.Gibbs"/> is the paper's sampler, over the number and times of replacements.</summary>
    /// <param name="data">The inspections.</param>
    /// <param name="prior">
    /// Default: <see cref="Prior.Vague"/>. A replacement or repair rate that it does not name gets a wide log-normal prior, as a flat one
    /// would leave no posterior. <see cref="ReplacementPriors.WithDelay"/> states a belief about the replacement rate.
    /// </param>
    /// <param name="options">The sampler, its chains and its seed.</param>
    /// <param name="cancellationToken">Stops the sampling. In a notebook, interrupting the cell does too.</param>
    public ReplacementFit Sample(Inspections data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>
    /// The model with stated parameters: the hazards' coefficients, rating by rating and intercept first; the replacement rate,
    /// unless it is fixed, and its coefficients; then the repair rates. Rates are given as they are, not as logarithms.
    /// </summary>
    public ReplacementFit WithParameters(RatingScale scale, params IEnumerable<double> parameters)
    {
        var layout = PartsOn(scale).Layout(scale);
        return new(new(Parts, layout, null), Estimation.Stated(layout.Place(parameters)));
    }

    internal override Report Describe() => new(Name, [
        new Paragraph("An asset stays in each rating for an exponential time with hazard θ, and then moves to the next worse rating. " +
            "In the worst it is replaced by a new one at rate ν, and nobody records it."),
        Choice.Describe(),
        new Paragraph(RateWords
            + (Parts.Repairs.Named.Count == 0 ? "" : $" Repairs: {Format.List(Parts.Repairs.Named.Select(repair => repair.ToString()))}.")
            + (Parts.Repairs.Seen == SeenMoves.None ? "" : " Each kind of improvement in the data is a repair with a rate of its own."))]);

    private string RateWords => Parts.FixedRate is { } rate
        ? $"ν is fixed at {Format.Plain(rate)}."
        : "ν is estimated" + (Choice.Replacement.Count == 0 ? "." : $", with {Format.List(Choice.Replacement)}.");

    private RatingParts PartsOn(RatingScale scale)
    {
        foreach (var (from, to) in Parts.Repairs.Named.Where(repair => scale.IndexOf(repair.From) == scale.Count - 1 && scale.IndexOf(repair.To) == 0))
        {
            throw new DeteriorationException($"From rating {from} to rating {to} is the replacement, which the model already has.");
        }

        return Parts;
    }

    private Estimating.Binding<ReplacementFit> Bind(Inspections data, CancellationToken token) => () =>
        RatingEstimator.Bind(PartsOn(data.Scale), data, (bound, estimation) => new ReplacementFit(bound, estimation), ReplacementGibbs.Sampler, token)();
}

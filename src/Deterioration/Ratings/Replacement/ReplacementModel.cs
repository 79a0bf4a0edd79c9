using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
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

    private const string RateLabel = "replacement";

    /// <summary>A model with the same covariates in every hazard, and a replacement rate to be estimated.</summary>
    public ReplacementModel(params IEnumerable<string> covariates)
        : this(new CovariateChoice([.. covariates], []), null, [], false)
    {
    }

    internal ReplacementModel(CovariateChoice choice, double? fixedRate, IReadOnlyList<(string From, string To)> repairs, bool repairsSeen) =>
        (Choice, FixedRate, Repairs, RepairsSeen) = fixedRate is null || choice.Others.Count == 0
            ? (choice, fixedRate, repairs, repairsSeen)
            : throw new DeteriorationException("A fixed replacement rate takes no covariates. Fix the rate, or give it covariates, but not both.");

    /// <summary>Its other covariates are those of the replacement rate.</summary>
    internal CovariateChoice Choice { get; }

    internal double? FixedRate { get; }

    internal IReadOnlyList<(string From, string To)> Repairs { get; }

    internal bool RepairsSeen { get; }

    /// <summary>A model from the command line's notation: "coast" for every hazard, or one by one, "1=coast;2=coast,height;replacement=district".</summary>
    public static ReplacementModel Parse(string covariates)
    {
        var choice = CovariateChoice.Parse(covariates);
        var ofRate = choice.ByRating.ToLookup(own => own.Rating.Equals(RateLabel, StringComparison.OrdinalIgnoreCase));
        return new(choice with { ByRating = [.. ofRate[false]], Others = [.. ofRate[true].SelectMany(own => own.Names).Distinct()] }, null, [], false);
    }

    /// <summary>A model with no covariates and stated rates.</summary>
    /// <param name="hazards">The hazard of each rating but the worst, best first.</param>
    /// <param name="replacementRate">ν. With 0 this is the ordinary model.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static ReplacementFit FromHazards(IReadOnlyList<double> hazards, double replacementRate, RatingScale? scale = null)
    {
        var ordinary = MarkovHazardModel.FromHazards(hazards, scale);
        return new ReplacementModel().WithParameters(ordinary.Scale, [.. ordinary.Estimation.Point, RequireRate(replacementRate)]);
    }

    /// <summary>A model with no covariates, stated lives and a stated replacement rate.</summary>
    /// <param name="years">The expected life in each rating but the worst, best first.</param>
    /// <param name="replacementRate">ν. With 0 this is the ordinary model.</param>
    /// <param name="scale">The ratings' labels. Default: 1, 2, 3 and so on.</param>
    public static ReplacementFit FromLives(IReadOnlyList<double> years, double replacementRate, RatingScale? scale = null) =>
        FromHazards([.. years.Select(life => 1 / life)], replacementRate, scale);

    /// <summary>This model, with other covariates in one rating's hazard.</summary>
    public ReplacementModel With(Rating rating, params IEnumerable<string> covariates) => new(Choice.With(rating, covariates), FixedRate, Repairs, RepairsSeen);

    /// <summary>This model, with the replacement rate known: 0.25 if the worst rating lasts 4 years on average. With 0 it is the ordinary model.</summary>
    public ReplacementModel WithRate(double rate) => new(Choice, RequireRate(rate), Repairs, RepairsSeen);

    /// <summary>This model, with ν = rate × exp(β·x).</summary>
    public ReplacementModel WithRateCovariates(params IEnumerable<string> covariates) =>
        new(Choice with { Others = [.. covariates.Distinct()] }, FixedRate, Repairs, RepairsSeen);

    /// <summary>This model, with unrecorded repairs from one rating to a better one, at a rate of their own.</summary>
    public ReplacementModel WithRepair(Rating from, Rating to) => new(Choice, FixedRate, [.. Repairs, (from.ToString(), to.ToString())], RepairsSeen);

    /// <summary>This model, with a repair for each kind of improvement that the data show.</summary>
    public ReplacementModel WithRepairsSeen() => new(Choice, FixedRate, Repairs, true);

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
        if (RepairsSeen)
        {
            throw new DeteriorationException("Without data no repairs are seen. Name each with WithRepair.");
        }

        var hazards = Choice.Bind(scale);
        var layout = new RateLayout(hazards, FixedRate, Choice.OtherTerms(hazards), RepairsOn(scale, []));
        double[] point = [.. parameters];
        if (point.Length != layout.Dimension || !Vectors.AreFinite(point))
        {
            throw new DeteriorationException(
                $"Give {Format.Count(layout.Dimension, "finite number")}, in this order: {Format.List(layout.Definitions.Select(each => each.Name))}.");
        }

        foreach (var offset in layout.Recoveries.Select(move => layout.Offsets[move]))
        {
            point[offset] = Math.Max(RateLayout.Zero, Math.Log(RequireRate(point[offset])));
        }

        return new ReplacementFit(this, layout, Estimation.Stated(point), null);
    }

    /// <summary>The repairs that were named, in their order, and then those seen.</summary>
    internal List<Move> RepairsOn(RatingScale scale, IEnumerable<Pair> improvements)
    {
        var replacement = new Move(scale.Count - 1, 0);
        var named = Repairs.Select(repair => new Move(scale.IndexOf(repair.From), scale.IndexOf(repair.To)) switch
        {
            var move when move.To >= move.From => throw new DeteriorationException(
                $"A repair must lead to a better rating, and {repair.To} is not better than {repair.From}. The scale is {scale}, best first."),
            var move when move == replacement => throw new DeteriorationException(
                $"From rating {repair.From} to rating {repair.To} is the replacement, which the model already has."),
            var move => move,
        });
        var seen = improvements.Where(_ => RepairsSeen).Select(pair => new Move(pair.From, pair.To)).Except([replacement]);
        return [.. named.Union(seen.OrderBy(move => (move.From, move.To)))];
    }

    internal override Report Describe() => new(Name, [
        new Paragraph("An asset stays in each rating for an exponential time with hazard θ, and then moves to the next worse rating. " +
            "In the worst it is replaced by a new one at rate ν, and nobody records it."),
        Choice.Describe(),
        new Paragraph((FixedRate is { } rate ? $"ν is fixed at {Format.Plain(rate)}." : "ν is estimated" + (Choice.Others.Count == 0 ? "." : $", with {Format.List(Choice.Others)}."))
            + (Repairs.Count == 0 ? "" : $" Repairs: {Format.List(Repairs.Select(repair => $"{repair.From} to {repair.To}"))}.")
            + (RepairsSeen ? " Each kind of improvement in the data is a repair with a rate of its own." : ""))]);

    private static double RequireRate(double rate) =>
        rate is >= 0 and < 1e50
            ? rate
            : throw new DeteriorationException($"A replacement or repair rate must be zero or a positive number, not {Format.Plain(rate)}.");

    private Estimating.Binding<ReplacementFit> Bind(Inspections data, CancellationToken token) => () =>
    {
        var (layout, pairs) = ReplacementPairs.Bind(data, this);
        return (new ReplacementEstimator(layout, pairs, token), estimation => new(this, layout, estimation, pairs));
    };
}

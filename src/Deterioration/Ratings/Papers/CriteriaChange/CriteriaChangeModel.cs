using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Ratings;

/// <summary>
/// θᵢ = exp(βᵢ·x), and f(m | i). The true rating i follows the <see cref="MarkovHazardModel"/> on the new scale. An
/// inspection under the new criteria sees it; one under the old sees the old rating m with probability f(m | i), the
/// conversion matrix. This is the hidden Markov model of Yamada, Mizutani, Kaito and Kobayashi.
/// </summary>
public sealed class CriteriaChangeModel : Result
{
    internal const string Name = "Hidden Markov model for a change of criteria";

    /// <summary>A model with the same covariates in every rating.</summary>
    /// <param name="conversion">Each new rating and the old ones that it can appear as, "OK=OK;C=OK,B;B=B;A=A"; or "unknown".</param>
    /// <param name="covariates">As for the <see cref="MarkovHazardModel"/>.</param>
    public CriteriaChangeModel(string conversion, params IEnumerable<string> covariates)
        : this(ConversionChoice.Parse(conversion), new CovariateChoice([.. covariates], []))
    {
    }

    internal CriteriaChangeModel(ConversionChoice conversion, CovariateChoice choice) => Parts = RatingParts.OfPaper(choice) with { Conversion = conversion };

    internal RatingParts Parts { get; }

    private ConversionChoice Conversion => Parts.Conversion!;

    private CovariateChoice Choice => Parts.Covariates;

    /// <summary>A model with covariates in the command line's notation: "traffic,area", or rating by rating, "OK=area;C=traffic,area".</summary>
    public static CriteriaChangeModel Parse(string conversion, string covariates) => new(ConversionChoice.Parse(conversion), CovariateChoice.Parse(covariates));

    /// <summary>A model with no covariates, stated lives and a stated conversion.</summary>
    /// <param name="years">The expected life in each new rating but the worst, best first.</param>
    /// <param name="conversion">The pattern, as for the constructor.</param>
    /// <param name="oldScale">The old ratings.</param>
    /// <param name="scale">The new ratings.</param>
    /// <param name="shares">Each row of the conversion without its last share.</param>
    public static CriteriaChangeFit FromLives(IReadOnlyList<double> years, string conversion, RatingScale oldScale, RatingScale scale, params IEnumerable<double> shares) =>
        years.Count == scale.Count - 1 && years.All(life => life > 0 && double.IsFinite(life))
            ? new CriteriaChangeModel(conversion).WithParameters(oldScale, scale, [.. years.Select(life => -Math.Log(life)), .. shares])
            : throw new DeteriorationException($"Give a positive life for each of the ratings {Format.List(scale.Labels.SkipLast(1))}.");

    /// <summary>This model, with other covariates in one new rating.</summary>
    public CriteriaChangeModel With(Rating rating, params IEnumerable<string> covariates) => new(Conversion, Choice.With(rating, covariates));

    /// <summary>This model, with one row of the conversion stated and not estimated: <c>WithConversion("C", ("OK", 0.6), ("B", 0.4))</c>.</summary>
    public CriteriaChangeModel WithConversion(Rating rating, params (Rating Old, double Share)[] shares) => new(Conversion.With(ShareKind.Conversion, rating, shares), Choice);

    /// <summary>This model, with the weights of one row's Dirichlet prior, for <see cref="Sample"/>. By default each is 1, which is uniform.</summary>
    public CriteriaChangeModel WithConversionPrior(Rating rating, params (Rating Old, double Weight)[] weights) => new(Conversion.With(ShareKind.Prior, rating, weights), Choice);

    /// <summary>This model, with the true ratings stated, and not estimated, for assets that have no build date and are first seen with this old rating.</summary>
    public CriteriaChangeModel WithStart(Rating old, params (Rating New, double Share)[] shares) => new(Conversion.With(ShareKind.Start, old, shares), Choice);

    /// <summary>The inspections that no hidden history can reach from those before, with their assets and times. A fit starts a new history at each.</summary>
    public DataFrame Forbidden(CriteriaInspections inspections)
    {
        var set = PairBinding.Bind(inspections, Parts).Set;
        var (archive, forbidden) = (set.Archive, set.Paths!.Forbidden.ConvertAll(each => each.Visit));
        return new([
            .. archive.Identify([.. forbidden.Select(visit => archive.Visits[visit])]),
            new StringDataFrameColumn("after", forbidden.Select(visit => archive.Label(archive.Visits[visit - 1]))),
            new StringDataFrameColumn("record", forbidden.Select(visit => archive.Records.Where(archive.Visits[visit].Row)))]);
    }

    /// <summary>Fits by maximum likelihood, summing exactly over the hidden ratings. It needs no starting values.</summary>
    /// <exception cref="DeteriorationException">The data do not identify a hazard or the conversion, or the pattern does not suit the scales.</exception>
    public CriteriaChangeFit Fit(CriteriaInspections data, CancellationToken cancellationToken = default) => Estimating.Maximize(data, Bind(data, cancellationToken));

    /// <summary>Draws from the posterior.</summary>
    /// <param name="data">The inspections.</param>
    /// <param name="prior">On the hazards' coefficients. Default: <see cref="Prior.Vague"/>. For the conversion, see <see cref="WithConversionPrior"/>.</param>
    /// <param name="options">The sampler, its chains and its seed. <see cref="Sampler.Gibbs"/> draws the hidden ratings, as the paper does.</param>
    /// <param name="cancellationToken">Stops the sampling. In a notebook, interrupting the cell does too.</param>
    public CriteriaChangeFit Sample(CriteriaInspections data, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        Estimating.Sample(data, Bind(data, cancellationToken), prior, options);

    /// <summary>The model with stated parameters: the coefficients, rating by rating, and then each row of the conversion without its last share.</summary>
    public CriteriaChangeFit WithParameters(RatingScale oldScale, RatingScale scale, params IEnumerable<double> parameters)
    {
        var layout = Parts.Layout(scale, oldScale);
        return new(new(Parts, layout, null), Estimation.Stated(layout.Place(parameters)));
    }

    /// <summary>What a prior alone forecasts, for an owner who has no inspections yet.</summary>
    public CriteriaChangeFit WithPrior(RatingScale oldScale, RatingScale scale, Prior prior)
    {
        var layout = Parts.Layout(scale, oldScale);
        return new(new(Parts, layout, null), layout.Believed(prior));
    }

    internal override Report Describe() => new(Name, [
        new Paragraph("The true rating follows the Markov model on the new scale. Under the old criteria it appears as an old rating, by the conversion matrix."),
        Choice.Describe(),
        .. Conversion.Describe()]);

    private Estimating.Binding<CriteriaChangeFit> Bind(CriteriaInspections data, CancellationToken token) =>
        RatingEstimator.Bind(Parts, data, (bound, estimation) => new CriteriaChangeFit(bound, estimation), HiddenRatingChain.Sampler, token);
}

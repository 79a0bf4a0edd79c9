using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A model on its scales, and what each coordinate of a point means: the rates, the shares, and then any years' effects.</summary>
/// <param name="Rates">How the hidden state moves.</param>
/// <param name="Shares">How it is recorded.</param>
/// <param name="Mesh">The pieces into which the likelihood cuts time.</param>
internal sealed record RatingLayout(RateLayout Rates, ShareLayout Shares, Mesh Mesh)
{
    public HazardDesign Design => Rates.Design;

    public HiddenStates States => Rates.States;

    public ReadingPattern Readings => Shares.Pattern;

    public RatingScale Scale => Design.Scale;

    public int Dimension => Rates.Years?.End ?? Shares.Dimension;

    /// <param name="design">The terms.</param>
    /// <param name="plan">The moves.</param>
    /// <param name="readings">How states are recorded.</param>
    /// <param name="set">The data, which say how histories start; null if there are none.</param>
    public static RatingLayout Of(HazardDesign design, MovePlan plan, ReadingPattern readings, PairSet? set)
    {
        var rates = new RateLayout(design, plan);
        if (design.RepairTerms.Length > 0 && !Array.Exists(rates.Optional, rate => rate.IsUp))
        {
            throw new DeteriorationException(
                $"The model has no repair with a rate to estimate, so {Format.List(design.RepairTerms.Select(term => design.Terms[term]))} " +
                "has nothing to act on. Name a repair (WithRepair, --repairs), or remove the covariates of repairs.");
        }

        return new(rates, new ShareLayout(readings, set?.Starts() ?? [], rates.Dimension), set is null ? Mesh.Whole : Mesh.Coarse(design, set));
    }

    /// <summary>This model with years that differ. Every other coordinate keeps its place.</summary>
    public RatingLayout With(YearSpan years) =>
        this with { Rates = new RateLayout(Design with { Clocks = [.. Design.Clocks, years.Clock] }, Rates.Plan, firstOfYears: Dimension) };

    /// <summary>The point of stated parameters. Rates and shares are given as they are, and coefficients on the log scale.</summary>
    public double[] Place(IEnumerable<double> parameters)
    {
        double[] point = [.. parameters];
        if (point.Length != Dimension || !Vectors.AreFinite(point))
        {
            var names = Rates.Definitions.Select(each => each.Name).Concat(Shares.Coordinates.Select(Shares.Name));
            throw new DeteriorationException($"Give {Format.Count(Dimension, "finite number")}, in this order: {Format.List(names, 200)}.");
        }

        foreach (var rate in Rates.Optional)
        {
            point[rate.Intercept] = Math.Max(Rate.Zero, Math.Log(RatingParts.RequireRate(point[rate.Intercept])));
        }

        if (Rates.Factor is { Coordinate: var spread })
        {
            point[spread] = Math.Max(Rate.Zero, Math.Log(FactorLayout.RequireSpread(point[spread])));
        }

        Shares.PlaceStated(point);
        return point;
    }

    /// <summary>A prior with no data. It must speak of every rate and coefficient. Shares get no estimate.</summary>
    public Estimation Believed(Prior prior)
    {
        var (mean, own) = new PriorDensity(prior, Rates.Definitions).Moments();
        var vague = 0.99 * Prior.Vague.Deviation * Prior.Vague.Deviation;
        if (Rates.Definitions.Where((_, i) => !(own[i][i] > 0 && own[i][i] < vague)).ToList() is [_, ..] silent)
        {
            throw new DeteriorationException($"The prior says nothing of {Format.List(silent.Select(each => each.Name))}, so it forecasts nothing. " +
                "Use WithLife for each rating, and With for each covariate.");
        }

        var covariance = Matrices.Create(Dimension, Dimension, (i, j) => i < own.Length && j < own.Length ? own[i][j] : 0);
        return new(FitMethod.Prior, [.. mean, .. new double[Shares.Free.Length]]) { Covariance = covariance, Prior = prior };
    }

    /// <summary>The parameters that users see. A share of which the estimation says nothing is not among them.</summary>
    public IReadOnlyList<ParameterDefinition> Definitions(Estimation estimation) =>
    [
        .. Rates.Definitions,
        .. Shares.Coordinates.Where(coordinate => Shares.IsKnown(estimation, coordinate)).Select(Shares.Definition),
        .. Rates.Years is { } years ? YearLayout.Definitions(years.First) : [],
    ];
}

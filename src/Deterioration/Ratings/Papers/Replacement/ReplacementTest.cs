using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// Whether there were replacements at all: the likelihood-ratio test of ν = 0. That is a boundary, so the statistic is referred to
/// ½χ²₀ + ½χ²₁. It always compares maxima, with one free rate for all assets: under ν = 0 the effects of covariates on it mean nothing.
/// </summary>
public sealed class ReplacementTest : Result
{
    private readonly ReplacementFit fit;
    private readonly Cell[][] rows;

    internal ReplacementTest(ReplacementFit fit, Observations inspections, CancellationToken token)
    {
        var parts = fit.Bound.Parts;
        var free = parts with { FixedRate = null, Covariates = parts.Covariates with { Replacement = [] } };
        (this.fit, Profile) = (fit, RatingEstimator.Profile(free, inspections, fit.Level, token));
        rows =
        [
            .. Profile.Without is { } without ? [["no replacement", Cell.Fixed(without.Value, 3), 0.0, Profile.LifeAt(without)]] : Array.Empty<Cell[]>(),
            ["unrecorded replacements", Cell.Fixed(Profile.Best.Value, 3), Rate, Profile.LifeAt(Profile.Best)],
        ];
    }

    /// <summary>Twice the gain in log-likelihood. It is infinite if a rating improves in a way that only a replacement explains.</summary>
    public double Statistic => Profile.Statistic;

    /// <summary>The chance of so large a gain if nothing was replaced.</summary>
    public double PValue => Profile.PValue;

    /// <summary>The replacement rate with its profile-likelihood interval, which may reach 0 or infinity.</summary>
    public Estimate Rate => Profile.Rate;

    /// <summary>Whether the data settle the rate: the test rejects 0 at 5%, and the interval spans less than a factor of 10.</summary>
    public bool IsDetermined => Profile.IsDetermined;

    internal RateProfile Profile { get; }

    internal double Level => fit.Level;

    internal override Report Describe() => new("Were there replacements?", [
        FaultWords.Doubt(Profile) is { } doubt ? new Warning(doubt) : new Paragraph(double.IsInfinity(Statistic)
            ? "Yes: some ratings improve in a way that nothing else in the model explains."
            : "Yes, if the model is right: old sites are in better condition than deterioration alone explains."),
        new Table(["model", "log-likelihood", "replacement rate", $"expected life ({fit.TimeUnit})"], rows),
        .. double.IsInfinity(Statistic) ? Array.Empty<Block>() : [new Paragraph(
            $"Likelihood-ratio statistic {Format.Fixed(Statistic, 2)}, p {(PValue < 1e-15 ? "below 1e-15" : "= " + Format.Significant(PValue, 2))}, against ½χ²₀ + ½χ²₁.")],
        new Note($"The rate has its {Format.Percent(fit.Level)} profile-likelihood interval. " +
            "Repairs, differences between assets that the covariates miss, or the removal of bad assets from the data can all look like replacements."),
    ]);
}

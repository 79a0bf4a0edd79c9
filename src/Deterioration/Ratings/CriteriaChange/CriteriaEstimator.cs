using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// Estimates the hazards and the shares from one set of histories. A share's maximum is often at 0, where its logit is
/// infinite. So unless a plain search ends far from every bound, the shares' prior serves as a barrier that is lowered,
/// and each share whose error grew without limit is then held on its bound.
/// </summary>
internal sealed class CriteriaEstimator : IEstimator
{
    private const int OtherStarts = 4;

    // Variances of a logit: one so small that no bound is near, and one so large that only the last barrier holds it.
    private const double Inside = 0.1, Endless = 1e4;

    private static readonly double[] Barriers = [1e-2, 1e-4, 1e-6];

    private readonly HazardDesign design;
    private readonly HistorySet set;
    private readonly Trellis trellis;
    private readonly CriteriaLikelihood likelihood;
    private readonly RatingEvidence hazards;
    private readonly ConversionEvidence conversion;
    private readonly double[] start;
    private readonly CancellationToken token;

    public CriteriaEstimator(HazardDesign design, ShareLayout layout, HistorySet set, CancellationToken token)
    {
        (this.design, this.set, this.token, conversion) = (design, set, token, new ConversionEvidence(design, layout, set));
        conversion.RequireSteps();
        trellis = new Trellis(set, layout);
        (likelihood, hazards) = (new CriteriaLikelihood(design, trellis), new RatingEvidence(design, trellis.Cells.Pairs));
        start = [.. new RatingEvidence(design, set.Guess()).Start(), .. new double[layout.Free.Length]];
    }

    private ShareLayout Layout => trellis.Layout;

    private IEnumerable<int> Logits => Enumerable.Range(Layout.First, Layout.Free.Length);

    public Estimation Maximize()
    {
        var (mode, faults, rivals) = TryMaximize();
        return faults.Count > 0
            ? throw new DeteriorationException(string.Join(" ", faults.Take(4).Select(fault => fault.Message)))
            : Estimation.Maximum(mode!) with { Clustered = Clustered(mode!), Warnings = [.. set.Warnings, .. conversion.Warnings(mode!), .. rivals, .. hazards.Weaknesses(mode!)] };
    }

    public Estimation Sample(Prior prior, SamplerOptions options)
    {
        options.Validate(Layout.Dimension);
        var density = new PriorDensity(prior, design.Definitions, anchors: design.Anchors(set.Guess()));
        var (maximum, faults, rivals) = TryMaximize();

        // Where no inspection finds a rating, the likelihood levels off as its hazard grows.
        if (faults.SelectMany(fault => fault.Coordinates).Concat(conversion.Unseen.Select(rating => design.Offsets[rating])).Where(density.IsFlat).Distinct().ToList() is [_, ..] flat)
        {
            throw new DeteriorationException(
                $"With a flat prior there is no posterior: the data do not bound {Format.List(flat.Select(coordinate => design.Definitions[coordinate].Name), 6)}. Give a proper prior.");
        }

        var posterior = new Posterior(new CriteriaLikelihood(design, trellis, priorWeight: 1), density);
        var mode = Optimizer.Maximize(posterior, start, Scale(density.Precision()), token);
        var chains = options.Sampler == Sampler.Gibbs
            ? Chains.Run(
                "Gibbs sampling over the hidden ratings", Layout.Dimension, options, random => new HiddenRatingChain(design, trellis, density, posterior.Fork(), mode, random), token)
            : Posterior.Sample(posterior, mode, options, token);
        return Estimation.Sampled(chains, prior, options) with
        {
            Clustered = faults.Count == 0 && maximum!.Converged ? Clustered(maximum) : null,
            Warnings =
            [
                .. set.Warnings,
                .. faults.Select(fault => fault.AsWarning),
                .. conversion.Warnings(mode),
                .. rivals,
                .. faults.Count == 0 ? hazards.Weaknesses(mode) : [],
                .. density.Warnings(mode),
            ],
        };
    }

    // The evidence counts each distinct transition once, so its errors are scaled to the number of steps.
    private double[][] Scale(double[][]? priorPrecision = null)
    {
        var (own, factor) = (hazards.Scale(priorPrecision), Math.Sqrt((trellis.Cells.Pairs.Pairs.Length + 1.0) / set.Steps.Length));
        return Matrices.Create(Layout.Dimension, Layout.Dimension, (i, j) => i < own.Length && j < own.Length ? factor * own[i][j] : i == j ? 0.2 : 0);
    }

    private (Mode? Mode, List<Unidentified> Faults, string[] Rivals) TryMaximize()
    {
        if (hazards.Faults() is [_, ..] faults)
        {
            return (null, faults, []);
        }

        // Only where the data barely anchor the hidden ratings is more than one maximum to be feared.
        var (random, scale, isAnchored) = (new RandomStream(0), Scale(), !Layout.Pattern.IsOrdered && conversion.Unseen.Count == 0);
        if (isAnchored && Optimizer.Maximize(likelihood, start, scale, token) is { Converged: true } direct && IsInside(direct))
        {
            return (direct, hazards.Faults(direct), []);
        }

        var others = Enumerable.Range(0, isAnchored ? 0 : OtherStarts)
            .Select(_ => start.Select((value, i) => value + (i >= Layout.First || design.Offsets.Contains(i) ? random.Normal() : 0)).ToArray());
        var peaks = others.Prepend(start).Select(from => Climb(from, scale)).OrderByDescending(peak => Math.Round(peak.Value, 3)).ToList();
        var (mode, ridge) = hazards.Faults(peaks[0]).Count > 0 ? (peaks[0], []) : Settle(peaks[0]);
        var rival = peaks.Find(peak => peak.Value > peaks[0].Value - 2 && Enumerable.Range(0, Layout.First).Any(i => Math.Abs(peak.Point[i] - mode.Point[i]) > Math.Sqrt(mode.Covariance[i][i])));
        return (
            mode,
            [.. conversion.Exchangeable(mode.Point), .. ridge, .. hazards.Faults(mode)],
            rival is null ? [] : ["The likelihood has a second maximum that is almost as high, with other hazards. The data do not choose between them, and the intervals are too narrow."]);
    }

    private bool IsInside(Mode mode) => Logits.All(i => mode.Covariance[i][i] < Inside);

    private Mode Climb(double[] from, double[][] scale)
    {
        var mode = Optimizer.Maximize(new CriteriaLikelihood(design, trellis, priorWeight: 1), from, scale, token);
        foreach (var barrier in Barriers)
        {
            if (IsInside(mode) || hazards.Faults(mode).Count > 0)
            {
                break;
            }

            mode = Optimizer.Maximize(new CriteriaLikelihood(design, trellis, barrier), mode.Point, Matrices.Cholesky(mode.Covariance) ?? scale, token);
        }

        return mode with { Value = likelihood.Value(mode.Point) };
    }

    private (Mode Mode, Unidentified[] Ridge) Settle(Mode peak)
    {
        double[] point = [.. peak.Point];
        var (held, ridge) = (new List<int>(), new List<string>());
        foreach (var i in Logits.Where(i => !(peak.Covariance[i][i] < Endless)))
        {
            var (low, high) = (IsAsGood(i, -ShareLayout.Bound), IsAsGood(i, ShareLayout.Bound));
            point[i] = low == high ? peak.Point[i] : low ? -ShareLayout.Bound : ShareLayout.Bound;
            held.Add(i);
            ridge.AddRange(low || high ? [] : [$"'{Layout.Name(i)}'"]);
        }

        if (ridge.Count > 0)
        {
            return (peak, [new Unidentified(
                $"These data do not identify {Format.List(ridge, 6)}: other values, with other hazards or shares, fit them equally well. " +
                "Add inspections under the new criteria, state the conversion, or sample with a prior.",
                [])]);
        }

        var free = Enumerable.Range(0, point.Length).Except(held).ToList();
        var root = Matrices.Root(Matrices.Create(free.Count, free.Count, (i, j) => peak.Covariance[free[i]][free[j]]));
        var scale = Matrices.Create(point.Length, free.Count, (i, j) => free.IndexOf(i) is >= 0 and var row ? root[row][j] : 0);
        return (Optimizer.Maximize(likelihood, point, scale, token), []);

        bool IsAsGood(int coordinate, double logit)
        {
            point[coordinate] = logit;
            return likelihood.Value(point) > peak.Value - 1e-3;
        }
    }

    private ClusteredErrors? Clustered(Mode mode) => ClusteredErrors.From(mode.Covariance, likelihood.AssetScores(mode.Point));
}

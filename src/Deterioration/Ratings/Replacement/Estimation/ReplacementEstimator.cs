using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Estimates the replacement model's parameters from one set of pairs, and says what the pairs leave open.</summary>
internal sealed class ReplacementEstimator(RateLayout layout, PairSet pairs, CancellationToken token) : IEstimator
{
    // With an error this large a log rate's interval spans a factor of 100,000, and the normal approximation means nothing.
    private const double VagueError = 3;

    private const string Remedy = "Fix the rate (WithRate, --replacement-rate), give a prior on its delay (WithDelay, --delay), or add assets of other ages.";

    private readonly ReplacementSearch search = new(layout, pairs, token);

    public Estimation Maximize()
    {
        var found = TryMaximize();
        if (found.Faults.Count > 0)
        {
            throw new DeteriorationException(Unidentified.Join(found.Faults));
        }

        var (mode, profile) = (found.Mode!, found.Profile);
        var rateHeld = profile is not null && mode.Covariance[layout.Offsets[layout.Worst]][layout.Offsets[layout.Worst]] == 0;
        var noErrors = rateHeld && (profile!.Rate.Value > 0 || double.IsInfinity(profile.Rate.Upper))
            && profile.Supported.Any(other => IsFar(other.Point, mode));
        var errors = noErrors ? "The hazards change with it, so nothing has an error or an interval."
            : rateHeld ? "The errors and intervals shown take the rate as known."
            : "The intervals shown rest on a normal approximation, which may be poor here.";
        var doubt = profile?.Doubt ?? (rateHeld ? "The data do not determine the replacement rate." : null);
        return Estimation.Maximum(noErrors ? mode with { Covariance = Matrices.Zero(layout.Dimension, layout.Dimension), Converged = true } : mode) with
        {
            Clustered = noErrors ? null : Clustered(mode),
            Warnings =
            [
                .. doubt is null ? Array.Empty<string>() : [$"{doubt} {errors} {Remedy}"],
                .. pairs.Source.Warnings,
                .. UnsettledRepairs(mode),
                .. doubt is null ? search.Evidence.Weaknesses(mode) : [],
                .. WeakEffects(mode),
                .. MissingRepairs(mode.Point),
            ],
        };
    }

    public Estimation Sample(Prior stated, SamplerOptions options)
    {
        options.Validate(layout.Dimension);
        var prior = ReplacementPriors.Complete(stated, layout, search.MeanInterval);
        var density = new PriorDensity(prior, layout.Definitions, anchors: layout.Anchors(pairs));
        var found = TryMaximize();
        if (search.Evidence.Faults().Concat(found.Faults).DistinctBy(fault => fault.Message).Where(fault => fault.Coordinates.Any(density.IsFlat)).ToList() is [_, ..] improper)
        {
            throw new DeteriorationException($"With a flat prior there is no posterior. {Unidentified.Join(improper)}");
        }

        // The maximum is the better start, unless it lies on a bound or far out on a ridge.
        var (posterior, crude) = (new Posterior(search.Likelihood, density), search.Start(1));
        var start = found.Mode is { } maximum && posterior.Value(maximum.Point) > posterior.Value(crude) ? maximum.Point : crude;
        var mode = search.Climb(start, density: posterior);
        var chains = options.Sampler == Sampler.Gibbs
            ? Chains.Run(ReplacementGibbs.Name, layout.Dimension, options, random => new ReplacementGibbs(layout, search.Likelihood, density, mode, random), token)
            : Posterior.Sample(posterior, mode, options, token);
        return Estimation.Sampled(chains, prior, options) with
        {
            Clustered = found is { Faults: [], Mode.Converged: true, Profile: null or { Doubt: null } } ? Clustered(found.Mode) : null,
            Warnings =
            [
                .. found.Profile?.Doubt is { } doubt && prior.Statements.Except(stated.Statements).Any(added => added.Name == RateLayout.RateName)
                    ? [$"{doubt} So the posterior depends on the rate's default prior. {Remedy}"] : Array.Empty<string>(),
                .. pairs.Source.Warnings,
                .. found.Faults.Select(fault => fault.AsWarning),
                .. found.Faults.Count == 0 ? search.Evidence.Weaknesses(mode) : [],
                .. WeakEffects(mode),
                .. density.Warnings(mode),
                .. MissingRepairs(mode.Point),
            ],
        };
    }

    private (Mode? Mode, RateProfile? Profile, List<Unidentified> Faults) TryMaximize()
    {
        // Where replacement is prompt the worst rating may never be seen, and the cycle alone shows that the one before it is left.
        var faults = search.Evidence.Faults();
        var lastMayBeHidden = layout.FixedRate != 0 && layout.Worst > 1 && pairs.Pairs.Any(pair => pair.To == layout.Worst - 1)
            && pairs.Pairs.All(pair => pair.To < layout.Worst);
        if (faults.Exists(fault => !lastMayBeHidden || fault.Coordinates.First() != layout.Offsets[layout.Worst - 1]))
        {
            return (null, null, faults);
        }

        var profile = layout.FixedRate is null ? RateProfile.Of(search) : null;
        var mode = HoldVague(profile?.Best ?? search.Best(), profile);
        var endless = search.Evidence.Faults(mode);

        // If all the rates can grow together, the ridge is the replacement rate's, and the profile has said so.
        return (mode, profile, endless.Count > 0 && faults.Count > 0 ? faults : profile is { Rate: { Value: > 0, Upper: double.PositiveInfinity } } && faults.Count == 0
            && layout.Hazards.Terms.Count == 0 ? [] : endless);
    }

    // Holds, one at a time, each rate along which the likelihood is flat, so that the others get errors.
    private Mode HoldVague(Mode mode, RateProfile? profile)
    {
        var held = new List<int>();
        while (layout.Recoveries.Except(held).Where(IsVague).OrderByDescending(move => search.Error(mode, move)).ToList() is [var vaguest, ..])
        {
            held.Add(vaguest);
            mode = search.Climb(mode.Point, held.SelectMany(layout.Coordinates));
        }

        return mode;

        bool IsVague(int move) => !search.IsZero(mode.Point, move)
            && (!(search.Error(mode, move) < VagueError) || (move == layout.Worst && !mode.Converged && profile?.Doubt is not null));
    }

    private bool IsFar(double[] other, Mode mode) =>
        Enumerable.Range(0, layout.Hazards.Dimension).Any(i => !(Math.Abs(other[i] - mode.Point[i]) < Math.Min(1, 3 * Math.Sqrt(mode.Covariance[i][i]))));

    // With one pair for each asset there is nothing to cluster.
    private ClusteredErrors? Clustered(Mode mode) => pairs.Source.AssetNames.Count > 0 && pairs.Pairs.DistinctBy(pair => pair.Asset).Count() < pairs.Pairs.Length
        ? ClusteredErrors.From(mode.Covariance, ReplacementLikelihood.AssetScores(layout, pairs, mode.Point))
        : null;

    private IEnumerable<string> UnsettledRepairs(Mode mode) => layout.Recoveries.Where(move => move > layout.Worst && search.Error(mode, move) == 0)
        .GroupBy(move => search.IsZero(mode.Point, move), layout.NameOf)
        .Select(names => $"Some repair rates {(names.Key ? "are estimated at 0, on their bound" : "cannot be told from 0 or are undetermined")}: {Format.List(names, 8)}. " +
            "They have no errors, and the other errors take them as known.");

    private IEnumerable<string> WeakEffects(Mode mode) => layout.TermsOf[layout.Worst]
        .Select((term, i) => (Spread: Samples.Variance(pairs.Columns[term]), At: layout.Offsets[layout.Worst] + 1 + i))
        .Where(effect => !(mode.Covariance[effect.At][effect.At] * effect.Spread < VagueError * VagueError))
        .Select(effect => $"The data do not determine {layout.Definitions[effect.At].Name}: at some of its values the replacement rate may be 0 or endless. " +
            "Remove that covariate, merge rare levels, or give a prior.");

    // Whole cycles can explain any improvement, but not one kind of it far more often than the others.
    private IEnumerable<string> MissingRepairs(double[] point)
    {
        if (layout.Repairs.Count > 0 || !Array.Exists(pairs.Pairs, pair => pair.To < pair.From))
        {
            yield break;
        }

        var (seen, expected) = (Matrices.Zero(layout.Worst + 1, layout.Worst + 1), Matrices.Zero(layout.Worst + 1, layout.Worst + 1));
        foreach (var batch in search.Likelihood.Batches.Where(batch => batch.From > 0))
        {
            var generator = layout.Chain(point, batch.Terms).Generator();
            foreach (var row in batch.Rows)
            {
                seen[batch.From][row.To] += row.Count;
                Vectors.AddScaled(expected[batch.From], row.Count, generator.Row(batch.From, row.Interval));
            }
        }

        // The root of a Poisson count has a standard deviation of a half, so this is an excess of four.
        var (from, to) = Enumerable.Range(1, layout.Worst).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second))).MaxBy(Excess);
        if (Excess((from, to)) > 2)
        {
            var labels = layout.Hazards.Scale.Labels;
            yield return $"The improvements look like repairs: {Format.Count((long)seen[from][to])} pairs go from rating {labels[from]} to rating {labels[to]}, " +
                $"where replacements would give about {Format.Fixed(expected[from][to], 0)}. Explaining them as whole cycles makes the hazards too high. " +
                "Add repairs (WithRepairsSeen, --repairs seen).";
        }

        double Excess((int From, int To) cell) => Math.Sqrt(seen[cell.From][cell.To]) - Math.Sqrt(expected[cell.From][cell.To]);
    }
}

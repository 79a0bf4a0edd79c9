using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The warnings of a fit: what the search found, in the user's terms.</summary>
internal sealed class RatingAdvice(Shaping shaping, RatingEvidence evidence, ShareEvidence shares)
{
    private const int MostFaultsShown = 4;

    private readonly RatingSearch search = shaping.Search;
    private readonly FaultWords words = new(shaping.Search.Rates);

    private RateLayout Rates => search.Rates;

    private IReadOnlyList<string> Labels => search.Layout.Scale.Labels;

    private bool HasShares => search.Layout.Shares.Free.Length > 0 || search.Layout.Readings.HidesStates || shares.Unseen.Count > 0;

    /// <summary>Whether a rate has no error, as it is 0 or was held.</summary>
    public static bool IsPinned(RatingSearch search, Mode mode, Rate rate) => rate.IsZero(mode.Point) || search.Held.Contains(rate.Intercept);

    public static string Unbounded(IEnumerable<string> names) =>
        $"With a flat prior there is no posterior: the data do not bound {Format.List(names, 6)}. Give a proper prior.";

    public string Refusal(List<Unidentified> faults) => string.Join(" ", faults.Take(MostFaultsShown).Select(words.Refusal))
        + (faults.Count > MostFaultsShown ? $" The like holds for {Format.Count(faults.Count - MostFaultsShown, "more rating")}." : "");

    public IEnumerable<string> OfMaximum(Finding found, bool hasErrors)
    {
        var mode = found.Mode!;
        var isPinned = found.Profile is not null && IsPinned(search, mode, Rates.Replacement!);
        var doubt = (found.Profile is { } profile ? FaultWords.Doubt(profile) : null) ?? (isPinned ? "The data do not determine the replacement rate." : null);
        var errors = (hasErrors, isPinned) switch
        {
            (false, _) => "The hazards change with it, so nothing has an error or an interval.",
            (_, true) => "The errors and intervals shown take the rate as known.",
            _ => "The intervals shown rest on a normal approximation, which may be poor here.",
        };
        string?[] all =
        [
            doubt is null ? null : FaultWords.AboutReplacement(doubt, errors),
            .. search.Set.Warnings,
            .. found.Thin.Select(words.OfHeld),
            .. Rates.Factor is null ? [] : FactorWords.Warnings(search, mode),
            .. Common(found, mode),
            HasShares ? NearZero(mode) : null,
            .. Rates.MayVanish || search.Held.Count > 0 ? PinnedRates(mode, except: found.Profile is null ? null : Rates.Replacement) : [],
            doubt is null ? WeakHazards(mode) : null,
            .. OfTheRest(mode),
        ];
        return all.OfType<string>();
    }

    /// <param name="found">What the likelihood alone says.</param>
    /// <param name="mode">The posterior's mode.</param>
    /// <param name="hasDefaultRate">Whether the user gave the replacement rate no prior.</param>
    public IEnumerable<string> OfPosterior(Finding found, Mode mode, bool hasDefaultRate)
    {
        var doubt = found.Profile is { } profile && hasDefaultRate ? FaultWords.Doubt(profile) : null;
        List<Unidentified> faults = [.. found.Faults, .. found.Thin];
        string?[] all =
        [
            doubt is null ? null : FaultWords.AboutReplacement(doubt, "So the posterior depends on the rate's default prior."),
            .. search.Set.Warnings,
            .. faults.Select(words.OfPosterior),
            .. FactorWords.Warnings(search, null),
            .. Common(found, mode),
            faults.Count == 0 ? WeakHazards(mode) : null,
            .. OfTheRest(mode),
        ];
        return all.OfType<string>();
    }

    private static string Quoted(IEnumerable<string> names) => Format.List(names.Select(name => $"'{name}'"), 6);

    private IEnumerable<string?> Common(Finding found, Mode mode) =>
    [
        .. found.Confusions.Select(FaultWords.Of),
        .. HasShares ? OfShares(mode) : [],
        found.HasRival
            ? "The likelihood has a second maximum that is almost as high, with other hazards. The data do not choose between them, and the intervals are too narrow."
            : null,
    ];

    private string? NearZero(Mode mode) => shares.NearZero(mode) is [_, ..] small
        ? $"The data cannot tell {Quoted(small)} from 0, and the upper limit shown is too high there. Sample for a sound interval."
        : null;

    private IEnumerable<string> OfShares(Mode mode)
    {
        if (search.Layout.Readings.HidesStates && search.Set.Ends is null)
        {
            yield return "Loose pairs do not show what came before or after a change, so misreading and phases can hardly be told from the moves " +
                "themselves. Read whole histories (Inspections.Read, or --asset --time --rating).";
        }

        if (shares.Unseen is [_, ..] unseen)
        {
            yield return $"The split of the old ratings is weakly identified: no inspection shows rating {Format.List(unseen.Select(rating => Labels[rating]))} for certain. " +
                "Its hazard and conversion rest on the exponential form of the stays, and on old ratings that go back and forth. Add inspections under the new criteria.";
        }

        if (shares.Silent(mode) is [_, ..] silent)
        {
            yield return $"The data say nothing of {Quoted(silent)}, so no estimate is shown. The hazards do not depend on it.";
        }

        if (shares.OnBounds(mode.Point).ToList() is [_, ..] bounds)
        {
            yield return $"The estimate is on its bound: {Format.List(bounds, 8)}. There is no ordinary error there, and other intervals take it as known. Sample to allow for it.";
        }

        if (shares.Weak(mode) is [_, ..] weak)
        {
            yield return $"The data say little of {Quoted(weak)}: it could be almost anything from 0 to 1.";
        }
    }

    private IEnumerable<string> PinnedRates(Mode mode, Rate? except) =>
        from rate in Rates.Optional.Concat(Rates.Rates[..Rates.Worst])
        where rate != except && IsPinned(search, mode, rate)
        let state = rate.IsZero(mode.Point) ? "are estimated at 0, on their bound" : "cannot be told from 0 or are undetermined"
        group Rates.NameOf(rate) by $"Some {(rate.IsUp ? "repair " : "")}rates {state}" into names
        select $"{names.Key}: {Format.List(names, 8)}. They have no errors, and the other errors take them as known.";

    private string? WeakHazards(Mode mode) => evidence.Weak(mode) is [_, ..] names
        ? $"The data say little of {Format.List(names, 6)}: the hazard is uncertain by a factor of 50 or more. Merge ratings, use fewer covariates, or give a prior."
        : null;

    private IEnumerable<string> OfTheRest(Mode mode) =>
        [.. Rates.OtherEffects.Where(effect => IsVague(effect, mode)).Select(Undetermined), .. search.Crude.ShowsImprovement ? OfImprovements(mode) : [], .. OfShaping()];

    private bool IsVague(Effect effect, Mode mode) =>
        !(mode.Covariance[effect.Coordinate][effect.Coordinate] * Samples.Variance(search.Crude.Values[effect.Term]) < Math.Pow(MaximumFinder.VagueError, 2));

    private string Undetermined(Effect effect)
    {
        var name = Rates.Definitions[effect.Coordinate].Name;
        var rates = name.StartsWith(CovariateChoice.ReplacementWord, StringComparison.Ordinal) ? "the replacement rate" : "its rates";
        return $"The data do not determine {name}: at some of its values {rates} may be 0 or endless. Remove that covariate, merge rare levels, or give a prior.";
    }

    private IEnumerable<string> OfImprovements(Mode mode)
    {
        if (UnexplainedRepairs.Of(search, mode.Point) is { } excess)
        {
            yield return $"The improvements look like repairs: {Format.Count((long)excess.Seen)} pairs go from rating {Labels[excess.Move.From]} to rating {Labels[excess.Move.To]}, " +
                $"where replacements would give about {Format.Fixed(excess.Expected, 0)}. Explaining them as whole cycles makes the hazards too high. " +
                "Add repairs (WithRepairsSeen, --repairs seen).";
        }
    }

    private IEnumerable<string> OfShaping()
    {
        if (shaping.Suspected is [_, ..] suspected)
        {
            yield return "Misreading can explain every improvement, so no repair was taken from the data. But the fit is clearly better with repairs from " +
                $"{Format.List(suspected.Select(move => $"{Labels[move.From]} to {Labels[move.To]}"))}. If such repairs are made, name them (WithRepair, --repairs).";
        }

        if (!shaping.IsMeshFine)
        {
            yield return "The rates change so fast with age that even the finest pieces of time move the estimates by more than 1% of a standard error.";
        }
    }
}

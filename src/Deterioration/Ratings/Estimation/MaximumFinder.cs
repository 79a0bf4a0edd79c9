using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Looks for the highest maximum from every start that the model calls for, and holds what the data leave open.</summary>
internal sealed class MaximumFinder(RatingParts parts, RatingSearch search, RatingEvidence evidence, ShareEvidence shares)
{
    /// <summary>With an error this large a log rate's interval spans a factor of 100,000, and the normal approximation means nothing.</summary>
    public const double VagueError = 3;

    private const int RandomStarts = 4;

    // The error of the factors' log spread above which its normal approximation would draw spreads that the data rule out.
    private const double VagueSpread = 0.7;

    // The variance of a logit up to which a plain climb has stopped inside the bounds, and not on the plateau near one.
    private const double InsideVariance = 4;

    private readonly ShareBarrier barrier = new(search, evidence);

    private RateLayout Rates => search.Rates;

    private bool IsLenient => parts.HoldsThinEffects;

    public Finding Find(double[] start)
    {
        var early = evidence.Faults().FindAll(fault => !(IsLenient && fault.Cause == Cause.Collinear));
        if (early.Exists(fault => !MayBeHidden(fault)))
        {
            return new(null, early);
        }

        var peaks = Peaks(start);
        var (mode, ridges) = OffBarrier(peaks[0]);
        if (ridges.Count > 0 && !IsLenient)
        {
            return new(mode, [.. shares.Exchangeable(mode.Point), .. ridges, .. evidence.Faults(mode)]);
        }

        var profile = IsReplacementInDoubt(mode) ? RateProfile.Of(search, mode) : null;
        var heldEffects = new List<int>();
        mode = IsLenient || Rates.MayVanish ? HoldVague(profile?.Best ?? mode, profile, heldEffects) : mode;
        return new(mode, [.. shares.Exchangeable(mode.Point), .. Endless(mode, profile, early)])
        {
            Thin = heldEffects.Count == 0 ? ridges : [.. evidence.Thin(heldEffects), .. ridges],
            Profile = profile,
            HasRival = !shares.IsAnchored && peaks.Exists(peak => IsRival(peak.Mode, peaks[0].Mode, mode)),
            Confusions = IsLenient ? PartConfusion.Of(search, peaks[0].Mode, mode) : [],
        };
    }

    /// <summary>The highest maximum, with nothing held that a profile would move.</summary>
    public Mode Highest(double[] start) => OffBarrier(Peaks(start)[0]).Mode;

    // Where replacement is prompt the worst rating may never be seen, and the cycle alone shows that the one before it is left.
    private bool MayBeHidden(Unidentified fault)
    {
        var (pairs, worst) = (search.Crude.Pairs, Rates.Worst);
        return Rates.Plan is { HasReplacement: true, FixedRate: not 0 } && worst > 1 && fault.Rating == worst - 1
            && pairs.Any(pair => pair.To == worst - 1) && pairs.All(pair => pair.To < worst);
    }

    private List<Peak> Peaks(double[] start)
    {
        List<Peak> peaks = [.. Starts(start).Select(Climb)];
        return peaks.Count == 1 ? peaks : [.. peaks.OrderByDescending(peak => Math.Round(peak.Mode.Value, 3))];
    }

    private IEnumerable<double[]> Starts(double[] first)
    {
        yield return first;

        // A survey can have a second maximum, with more cycles. A rating seen to improve rules that out, as it shows the pace.
        if (Rates.Plan.CanImprove && !search.Crude.ShowsImprovement && search.Faster(first, 4) is var fast && double.IsFinite(search.Likelihood.Value(fast)))
        {
            yield return fast;
        }

        if (Rates.States.Phased.Length > 0)
        {
            yield return WithFallingHazards(search.Start());
        }

        // Only where the data barely anchor the hidden ratings is more than one maximum to be feared of the shares.
        foreach (var scattered in shares.IsAnchored ? [] : Scattered(first))
        {
            yield return scattered;
        }
    }

    private IEnumerable<double[]> Scattered(double[] first)
    {
        var random = new RandomStream(0);
        for (var count = 0; count < RandomStarts; count++)
        {
            yield return [.. first.Select((value, i) => value + (Rates.Effects.Any(effect => effect.Coordinate == i) ? 0 : random.Normal()))];
        }
    }

    // The usual start has hazards that rise with the time in a rating.
    private double[] WithFallingHazards(double[] start)
    {
        foreach (var early in Rates.Optional.Where(rate => rate.Kind == MoveKind.EarlyStep))
        {
            var late = Rates.Rates[Rates.RatingsOf(early).From];
            (start[early.Intercept], start[late.Intercept]) = (start[late.Intercept], start[early.Intercept]);
        }

        return start;
    }

    private Peak Climb(double[] start)
    {
        var logits = search.Layout.Shares.Coordinates;
        var showsMoves = search.Crude.ShowsImprovement || Rates.Plan.Jumps.Count > 0;
        var gainsByScoring = Rates.Factor is not null || (Rates.Optional.Length > 0 && showsMoves);
        var near = gainsByScoring && shares.IsAnchored ? search.Approach(start) : start;
        if (!logits.Any())
        {
            return new(search.Settle(near), IsOnBarrier: false);
        }

        var mayBeInside = shares.IsAnchored && (near == start || logits.All(i => Math.Abs(near[i]) < -search.LogSlowest - Math.Log(search.MeanInterval)));
        if (mayBeInside && search.Settle(near) is { Converged: true } direct && logits.All(i => direct.Covariance[i][i] < InsideVariance))
        {
            return new(direct, IsOnBarrier: false);
        }

        return new(barrier.Climb(near, stopsAtFaults: !IsLenient), IsOnBarrier: true);
    }

    private (Mode Mode, List<Unidentified> Ridges) OffBarrier(Peak peak)
    {
        if (!peak.IsOnBarrier || (!IsLenient && evidence.Faults(peak.Mode).Count > 0))
        {
            return (peak.Mode, []);
        }

        var (point, ridge) = barrier.Bind(peak.Mode);
        List<Unidentified> ridges = ridge.Count == 0 ? [] : [new(Cause.Ridge, -1, []) { Names = ridge.ConvertAll(search.Layout.Shares.Name) }];
        return (ridges.Count > 0 && !IsLenient ? peak.Mode : search.Settle(search.ClimbFrom(peak.Mode with { Point = point })), ridges);
    }

    // A replacement that the model only took from the data has shown itself, and so has one with a sharp estimate beside improvements.
    private bool IsReplacementInDoubt(Mode mode) => Rates.Replacement is { } rate && parts.Plan(search.Layout.Scale).HasReplacement
        && !(search.Crude.ShowsImprovement && mode.Converged && !rate.IsZero(mode.Point) && search.Error(mode, rate) < RateProfile.SharpError);

    private bool IsRival(Mode other, Mode highest, Mode settled) => other.Value > highest.Value - 2
        && Enumerable.Range(0, Rates.Dimension).Any(i => Math.Abs(other.Point[i] - settled.Point[i]) > Math.Sqrt(settled.Covariance[i][i]));

    // Holds, one at a time, each coefficient or rate along which the likelihood is flat, so that the others get errors.
    private Mode HoldVague(Mode mode, RateProfile? profile, List<int> heldEffects)
    {
        while (true)
        {
            var effects = Rates.Effects.Select(effect => effect.Coordinate);
            var bypassed = Rates.Rates[..Rates.Worst].Where(HasOtherWayDown).Select(rate => rate.Intercept);
            if (Runaway(effects) is { } coefficient)
            {
                search.Held.Add(coefficient);
                heldEffects.Add(coefficient);
            }
            else if (Rates.Optional.Where(IsVague).OrderByDescending(rate => search.Error(mode, rate)).FirstOrDefault() is { } vaguest)
            {
                search.Held.UnionWith(search.OwnCoordinates(vaguest));
            }
            else if (Runaway(bypassed) is { } step)
            {
                search.Held.Add(step);
            }
            else if (Rates.Factor is { Coordinate: var spread } && !search.Held.Contains(spread) && !(search.Steps.Error(mode, spread) < VagueSpread))
            {
                search.Held.Add(spread);
            }
            else
            {
                return mode;
            }

            mode = search.Climb(mode.Point);
        }

        int? Runaway(IEnumerable<int> coordinates) => !IsLenient ? null : coordinates.Except(search.Held)
            .Where(i => !(search.Steps.Error(mode, i) < RatingEvidence.EndlessError))
            .OrderByDescending(i => search.Steps.Error(mode, i)).Select(i => (int?)i).FirstOrDefault();

        bool IsVague(Rate rate) => !rate.IsZero(mode.Point) && !search.Held.Contains(rate.Intercept)
            && (!(search.Error(mode, rate) < VagueError) || (rate == Rates.Replacement && !mode.Converged && profile?.IsDetermined == false));
    }

    private bool HasOtherWayDown(Rate step) =>
        Array.Exists(Rates.Optional, other => !other.IsUp && Rates.RatingsOf(other).From == Rates.RatingsOf(step).From);

    private List<Unidentified> Endless(Mode mode, RateProfile? profile, List<Unidentified> early)
    {
        var endless = evidence.Faults(mode);
        if (early.Count > 0)
        {
            return endless.Count > 0 ? early : [];
        }

        // If all the rates can grow together, the ridge is the replacement rate's, and the profile has said so.
        return profile is { Rate: { Value: > 0, Upper: double.PositiveInfinity } } && Rates.Design.Terms.Count == 0 ? [] : endless;
    }

    private sealed record Peak(Mode Mode, bool IsOnBarrier);
}

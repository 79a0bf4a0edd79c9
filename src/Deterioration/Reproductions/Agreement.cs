using Deterioration.Reporting;

namespace Deterioration;

/// <summary>What came of setting a printed value beside ours.</summary>
public enum Verdict
{
    /// <summary>Ours matches to the last printed digit, or within the stated tolerance.</summary>
    Reproduced,

    /// <summary>The printed value lies inside our spread over subsamples or simulations.</summary>
    Consistent,

    /// <summary>The rule is not met.</summary>
    Differs,

    /// <summary>The printed value lies inside our spread, but that runs so far that almost any value would.</summary>
    Inconclusive,
}

/// <summary>The rule from which a <see cref="Reproduction"/> computes a <see cref="Verdict"/>.</summary>
public sealed class Agreement
{
    // A value that sits on a rounding boundary may be printed either way, whatever its last bit.
    private const double Slack = 1 + 1e-9;

    private const double WidestRatio = 10;

    private readonly Func<double, double> tolerance;
    private readonly Func<double, int?> decimals;

    private Agreement(string rule, Func<double, double> tolerance, Func<double, int?> decimals, string? spread = null, string? reason = null)
    {
        (this.tolerance, this.decimals) = (tolerance, decimals);
        (Rule, Spread, Reason) = (rule, spread, reason);
    }

    internal string Rule { get; }

    /// <summary>What our spread comes from, if the rule uses one.</summary>
    internal string? Spread { get; }

    internal string? Reason { get; }

    /// <summary>Reproduced if ours rounds to the printed value, which has this many decimals.</summary>
    public static Agreement Decimals(int decimals) => new("must match to the last printed digit", _ => HalfUnit(decimals), _ => decimals);

    /// <summary>Reproduced if ours rounds to the printed value, which has this many significant digits.</summary>
    public static Agreement SignificantDigits(int digits)
    {
        Require(digits > 0, "The number of significant digits must be at least 1.");
        return new("must match to the last printed digit", printed => printed == 0 ? 0 : HalfUnit(Places(printed)), printed => Places(printed));

        int Places(double printed) => digits - 1 - (printed == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(printed))));
    }

    /// <summary>Reproduced if ours is no further than this from the printed value.</summary>
    public static Agreement Within(double tolerance)
    {
        Require(double.IsFinite(tolerance) && tolerance >= 0, "A tolerance must be a finite number, 0 or more.");
        return new($"must be within {Format.Plain(tolerance)}", _ => tolerance, _ => null);
    }

    /// <summary>Reproduced if ours is within this percentage of the printed value.</summary>
    public static Agreement WithinPercent(double percent)
    {
        Require(double.IsFinite(percent) && percent >= 0, "A tolerance must be a finite number, 0 or more.");
        return new($"must be within {Format.Plain(percent)}%", printed => Math.Abs(printed) * percent / 100, _ => null);
    }

    /// <summary>Consistent with subsampling if the printed value lies inside our <see cref="Estimate"/>, the spread over subsamples.</summary>
    /// <param name="decimals">The decimals printed, to allow for their rounding.</param>
    public static Agreement Subsampling(int? decimals = null) => Inside("subsampling", decimals);

    /// <summary>Consistent with simulation if the printed value lies inside our <see cref="Estimate"/>, the spread over simulations.</summary>
    /// <param name="decimals">The decimals printed, to allow for their rounding.</param>
    public static Agreement Simulation(int? decimals = null) => Inside("simulation", decimals);

    /// <summary>The same rule, with the reason to show for any value that does not meet it.</summary>
    public Agreement Otherwise(string reason) => new(Rule, tolerance, decimals, Spread, reason);

    internal Verdict Judge(double printed, Estimate ours)
    {
        var allowed = tolerance(printed) * Slack;
        if (Spread is null)
        {
            return Math.Abs(printed - ours.Value) <= allowed || printed == ours.Value ? Verdict.Reproduced : Verdict.Differs;
        }

        if (!(ours.Lower - allowed <= printed && printed <= ours.Upper + allowed))
        {
            return Verdict.Differs;
        }

        return RunsAway(printed, ours) ? Verdict.Inconclusive : Verdict.Consistent;
    }

    internal string Name(Verdict verdict) => verdict switch
    {
        Verdict.Reproduced => "reproduced",
        Verdict.Consistent => $"consistent with {Spread}",
        Verdict.Inconclusive => "inconclusive",
        _ => "differs",
    };

    internal Cell ShowPrinted(double printed) =>
        decimals(printed) is { } places and <= 8 ? Cell.Fixed(printed, Math.Max(0, places)) : new Cell(Format.Plain(printed), printed);

    /// <summary>Ours, with enough digits beyond the print to see how it rounds.</summary>
    internal Cell ShowOurs(double printed, Estimate ours)
    {
        var shown = Spread is null ? Estimate.Exact(ours.Value) : ours;
        if (double.IsNaN(ours.Value))
        {
            return new Cell("none", null);
        }

        var allowed = tolerance(printed);
        var places = decimals(printed) + (Spread is null ? 2 : 0) ?? (allowed > 0 ? 1 - (int)Math.Floor(Math.Log10(allowed)) : null);
        var isHuge = Math.Max(Math.Abs(shown.Lower), Math.Abs(shown.Upper)) > Math.Max(1e5, WidestRatio * Math.Abs(printed));
        return places is <= 10 && !isHuge ? Cell.Of(shown, Math.Max(0, places.Value)) : Cell.Of(shown);
    }

    // One limit dwarfs everything else, as when some subsamples leave a hazard undetermined.
    private static bool RunsAway(double printed, Estimate ours)
    {
        var (lower, upper) = (Math.Abs(ours.Lower), Math.Abs(ours.Upper));
        var ordinary = Math.Max(Math.Min(lower, upper), Math.Max(Math.Abs(printed), Math.Abs(ours.Value)));
        return double.IsInfinity(lower + upper) || (ordinary > 0 && Math.Max(lower, upper) > WidestRatio * ordinary);
    }

    private static Agreement Inside(string spread, int? decimals) =>
        new("must lie in our spread", _ => decimals is { } places ? HalfUnit(places) : 0, _ => decimals, spread);

    private static double HalfUnit(int decimals) => 0.5 * Math.Pow(10, -decimals);

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new DeteriorationException(message);
        }
    }
}

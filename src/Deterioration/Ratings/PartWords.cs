using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A model's parts in words and formulas: for the model, for its fit, and under its forecasts.</summary>
internal static class PartWords
{
    /// <summary>Before any data are known.</summary>
    public static IEnumerable<Block> Of(RatingParts parts)
    {
        var covariates = parts.Covariates;
        string?[] sentences =
        [
            Moves("Jumps", parts.Jumps),
            Moves("Repairs", parts.Repairs),
            parts.FixedRate is { } rate ? $"The worst rating is replaced at the rate {Format.Plain(rate)}." : null,
            parts is { HasReplacement: true, FixedRate: null } ? "The worst rating is replaced, at a rate to be estimated." : null,
            Listed("One effect on every move down", covariates.Shared),
            Listed("One effect on every move up", covariates.Repair),
            Listed("An effect on the replacement", covariates.Replacement),
            Listed("Ratings with an early and a late phase", parts.Phases),
            parts.Misreading.Adjacent ? "An inspector may be one rating off." : null,
            Listed("Misreadings", [.. parts.Misreading.Named.Select(pair => $"{pair.From} as {pair.To}")]),
            covariates.Factors is { } factors ? FactorWords.Sentence(factors) : null,
            parts.VariesByYear ? "Each year has its own factors on the rates of worsening and of repair." : null,
            Start(parts),
        ];
        return
        [
            new Paragraph("An asset steps from each rating to the next worse one at the rate θ."),
            covariates.Describe(),
            .. sentences.OfType<string>().Select(sentence => new Paragraph(sentence)),
            .. parts.Conversion?.Describe() ?? [],
        ];
    }

    /// <summary>Above a fit's parameters.</summary>
    public static IEnumerable<Block> Of(BoundModel bound)
    {
        var (design, plan) = (bound.Layout.Design, bound.Layout.Rates.Plan);
        string?[] lines =
        [
            Factor("every move down", CovariateChoice.SharedWord, design.SharedTerms),
            Factor(plan.FixedRate > 0 ? "every move up but the replacement" : "every move up", CovariateChoice.RepairWord, design.RepairTerms),
            Factor("the replacement rate", CovariateChoice.ReplacementWord, design.ReplacementTerms),
            design.Factors is { } factors ? FactorWords.Formula(factors) : null,
            plan.FixedRate is { } rate ? $"replacement rate = {Format.Plain(rate)} (fixed)" : null,
        ];
        string?[] notes = [Start(bound.Parts), .. bound.Parts.Conversion?.Statements.Select(statement => statement.ToString()) ?? []];
        return [new Formula([.. design.Describe().Lines, .. lines.OfType<string>()]), .. notes.OfType<string>().Select(note => new Note(note))];

        string? Factor(string moves, string owner, int[] terms) =>
            terms.Length == 0 ? null : $"{moves} × exp({HazardDesign.Sum(owner, terms.Select(term => design.Terms[term]))})";
    }

    /// <summary>Below them: the matrices, and what the names mean.</summary>
    public static IEnumerable<Block> Below(RatingFit fit)
    {
        var (layout, readings) = (fit.Layout, fit.Layout.Readings);
        if (readings.OldScale is not null)
        {
            yield return new ConversionMatrix(fit).ToTable() with { Caption = ConversionMatrix.Title };
        }

        var starts = layout.Shares.Free.Select(free => free.Row.Row).Where(row => row.IsStart).ToList();
        var isSampled = fit.Method == FitMethod.Posterior && layout.Shares.Free.Length > 0;
        string?[] notes =
        [
            fit.Bound.Dropped.Count == 0 ? null
                : $"The other moves explain some changes well enough, so these rates were dropped: {Format.List(fit.Bound.Dropped.Select(layout.Rates.NameOf))}.",
            layout.Rates.Factor is null ? null : FactorWords.Meaning(fit),
            layout.States.Phased.Length == 0 ? null
                : "A rating with phases is left at its 'early rate' at first, turns late at its 'phase rate', and is then left at the rate θ. " +
                    "Two sets of these rates can give the same stays, so read the lives and not the rates.",
            !starts.Exists(row => row.Rating < readings.Olds) ? null
                : "'first old m is i' is the probability of the new rating i, for an asset whose history starts with the old rating m and no build date.",
            !starts.Exists(row => row.Rating >= readings.Olds) ? null
                : "'first m is i' is the probability of the true state i, for a history that starts with the record m.",
            layout.Rates.Years is not { } years ? null
                : $"The rates are those of a typical year. Each of the {Format.Count(years.Span.Count, "year")} adds to their logs a shock and a fading drift, " +
                    "shared by all moves down or by all moves up, and another two for each rating. Unless stated, the prior of each of their " +
                    $"standard deviations is exponential with mean {Format.Plain(YearLayout.UsualSize)}. Years() shows each year.",
            !isSampled ? null : "Each row of shares has a Dirichlet prior, uniform unless stated."
                + (readings.Misreading.Length == 0 ? "" : " That of a misreading has the weight 8 on the right rating and 1 on each wrong one."),
        ];
        foreach (var note in notes.OfType<string>())
        {
            yield return new Note(note);
        }
    }

    /// <summary>What a reader of any forecast must know of the model.</summary>
    public static IEnumerable<Block> Footnotes(BoundModel bound)
    {
        string?[] notes =
        [
            bound.WithRepairs ? null : "From now on nothing is replaced or repaired.",
            bound.Layout.Readings.Misreading.Length == 0 ? null : "Forecasts are of the true rating, which an inspector may misread.",
            bound.Layout.Rates.Years is null ? null
                : "Years differ. A stock's forecast holds those differences; figures for one kind of asset are for a run of typical years.",
            bound.Layout.States.Phased.Length == 0 ? null : "An asset with no history is taken to have just entered its rating.",
        ];
        return notes.OfType<string>().Select(note => new Note(note));
    }

    /// <summary>A warning if more than a trace of the pairs were left out because they improve. Its first sentence goes under every forecast.</summary>
    public static IEnumerable<string> OfImprovements(BoundModel bound)
    {
        const double Trace = 0.01;
        var improving = bound.Pairs?.LeftOut.Where(rows => rows.Reason == Data.Inspections.Improves).Sum(rows => rows.Count) ?? 0;
        var share = improving < 3 ? 0 : (double)improving / (improving + bound.Pairs!.Pairs.Length);
        if (share > Trace && !bound.Layout.Rates.Plan.CanImprove)
        {
            yield return $"The {Format.Fixed(100 * share, 1)}% of pairs that improve are left out, so forecasts put too many assets in poor ratings " +
                "if repairs go on; use Forecast (deterioration forecast), which allows for them. Nor is this the forecast if left alone, since repairs " +
                "hidden in the other pairs make lives look longer. For that, use Scenario.Alone (--scenario alone).";
        }
    }

    private static string? Start(RatingParts parts) => parts.StartsAtFirst ? "Each history starts at its first inspection. Build dates give only ages." : null;

    private static string? Listed(string what, IReadOnlyList<string> items) => items.Count == 0 ? null : $"{what}: {Format.List(items)}.";

    private static string? Moves(string what, MoveChoice choice) =>
        Listed(what, [.. choice.Named.Select(pair => pair.ToString()), .. choice.Seen == SeenMoves.None ? Array.Empty<string>() : ["those that the data need"]]);
}

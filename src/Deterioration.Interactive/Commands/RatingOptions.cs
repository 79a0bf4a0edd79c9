using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Interactive.Commands;

/// <summary>The options of the models of ratings, and the data and the model that they describe.</summary>
internal static class RatingOptions
{
    public static readonly Option From = Option.Column("--from", "a pair's first rating");
    public static readonly Option To = Option.Column("--to", "its second rating");
    public static readonly Option Interval = Option.Column("--interval", "the time between them");
    public static readonly Option Count = Options.Count with { Help = "how many pairs a row of pairs stands for" };
    public static readonly Option Age = Option.Column("--age", "the time since the site's first installation");
    public static readonly Option Replaced = Option.Column("--replaced", "the date of a recorded replacement, which restarts the history");

    public static readonly Option Changed = new("--changed", "TIME", "the date or time from which the new criteria apply");
    public static readonly Option Criteria =
        new("--criteria", "COLUMN[=VALUE]", "in place of --changed: holds old or new, 0 or 1, or the asset's time of change; or VALUE for new");
    public static readonly Option OldRatings = new("--old-ratings", "LABELS", "the old scale, best first (default: those of --conversion)");
    public static readonly Option Conversion =
        new("--conversion", "PATTERN", "each new rating and the old ones that it can appear as, \"1=1;2=1,2;3=2;4=3\"; or unknown");

    public static readonly Option Rate =
        new("--replacement-rate", "NUMBER", "fix the rate at which the worst rating is replaced; 0 is the ordinary model (default: estimated)");
    public static readonly Option Delay =
        new("--delay", "TIME[,FACTOR]", "for sampling, a prior: the worst rating lasts about this long, within this factor (default: 2)");

    public static readonly Option Repairs =
        new("--repairs", "seen|none|\"3=2;4=2,3\"", "moves up: those that the data need (default), none, or each rating and those it is restored to");
    public static readonly Option Jumps =
        new("--jumps", "none|seen|\"1=3,4;2=4\"", "moves down that skip ratings: none (default), those that the data need, or each rating and those it falls to");
    public static readonly Option Phases = new("--phases", "RATINGS", "ratings whose hazard may rise or fall with the time spent in them");
    public static readonly Option Misread =
        new("--misread", "adjacent|\"1=2;2=1,3\"", "inspectors may be one rating off; or each true rating and those it can be recorded as");
    public static readonly Option Start = new("--start", "built|first", "whether a history starts new at --built, or at its first inspection, so that --built gives only ages");
    public static readonly Option Vary =
        new("--vary", "year,asset|COLUMN", "years have factors of their own on the rates; so has each asset, or each group that a column names; or none");
    public static readonly Option Covariates = Options.Covariates with
    {
        Help = Options.Covariates.Help + "; shared= for every move down, repair= for every move up, replacement=; age(), logage() and since(2009) are terms too",
    };

    /// <summary>Every layout and every part of the one model.</summary>
    public static readonly Option[] All =
    [
        Options.Asset, Options.Time, Options.Rating, Options.Built, Replaced, Start, From, To, Interval, Count, Age, Options.Conflicts, Options.Ratings,
        Covariates, Repairs, Rate, Jumps, Phases, Misread, Vary, Changed, Criteria, Conversion, OldRatings,
    ];

    /// <summary>A line for each layout of the data.</summary>
    public static readonly string[] Layouts =
    [
        "--asset --time --rating [--built] [--replaced]",
        "--from --to --interval [--asset] [--count]",
        "--age --rating [--asset]",
        "--built --time --rating",
        "--asset --time --rating --changed --conversion [--built]",
    ];

    /// <summary>Reads whichever layout the options name.</summary>
    public static Observations Read(Records records, FitArguments arguments)
    {
        if (arguments.Has(Conversion) || arguments.Has(Changed) || arguments.Has(Criteria))
        {
            return ReadTwoCriteria(records, arguments);
        }

        return (NamesPairs(arguments), NamesSites(arguments)) switch
        {
            (true, false) => ReadPairs(records, arguments, mayImprove: true),
            (false, true) => ReadSites(records, arguments),
            _ => throw WrongLayout(records, $"of histories ({Layouts[0]}), of pairs ({Layouts[1]}) or of a survey ({Layouts[2]})"),
        };
    }

    public static bool NamesPairs(FitArguments arguments) => arguments.Has(From) || arguments.Has(To) || arguments.Has(Interval);

    public static DeteriorationException WrongLayout(Records records, string choices) =>
        new($"Name the columns either {choices}. {records.Source} has the columns {Format.List(records.Columns.Select(column => column.Name), 200)}.");

    public static Inspections ReadPairs(Records records, FitArguments arguments, bool mayImprove) => Inspections.ReadPairs(
        records, arguments.Required(From), arguments.Required(To), arguments.Required(Interval),
        arguments.Scale(Options.Ratings), arguments.Text(Options.Asset), arguments.Text(Count), mayImprove);

    /// <summary>Reads a survey of ages, or sites with dates.</summary>
    public static Inspections ReadSites(Records records, FitArguments arguments)
    {
        var (scale, asset) = (arguments.Scale(Options.Ratings), arguments.Text(Options.Asset));
        return (arguments.Has(Age), arguments.Has(Options.Time) || arguments.Has(Options.Built)) switch
        {
            (true, false) => Inspections.ReadSurvey(records, arguments.Required(Age), arguments.Required(Options.Rating), scale, asset),
            (false, true) => Inspections.ReadSites(
                records,
                asset is null ? arguments.Required(Options.Built) : arguments.Text(Options.Built),
                arguments.Required(Options.Time),
                arguments.Required(Options.Rating),
                scale,
                asset,
                arguments.Text(Replaced)),
            _ => throw WrongLayout(records, "of ages (--age --rating [--asset]) or of dates (--built --time --rating [--asset] [--replaced])"),
        };
    }

    public static CriteriaInspections ReadTwoCriteria(Records records, FitArguments arguments)
    {
        var conversion = ConversionChoice.Parse(arguments.Required(Conversion));
        var changed = arguments.Has(Changed) || arguments.Text(Criteria)?.Split('=', 2) is not { } parts
            ? arguments.Required(Changed)
            : Changeover.InColumn(parts[0], parts.ElementAtOrDefault(1));
        return CriteriaInspections.Read(
            records, arguments.Required(Options.Asset), arguments.Required(Options.Time), arguments.Required(Options.Rating), changed,
            arguments.Scale(OldRatings) ?? conversion.ImpliedScale(old: true), arguments.Scale(Options.Ratings) ?? conversion.ImpliedScale(old: false),
            arguments.Text(Options.Built), arguments.Text(Replaced));
    }

    /// <summary>The model that the options describe.</summary>
    /// <param name="arguments">The options.</param>
    /// <param name="startFirstByDefault">Whether, without --start, a history starts at its first inspection.</param>
    public static RatingModel Model(FitArguments arguments, bool startFirstByDefault = false) => new(Varying(arguments).Parts with
    {
        Repairs = Moves(Repairs, arguments.Text(Repairs) ?? "seen", SeenMoves.Needed),
        Jumps = Moves(Jumps, arguments.Text(Jumps) ?? "none", SeenMoves.Needed),
        HasReplacement = arguments.Has(Delay),
        FixedRate = FixedRate(arguments),
        Phases = arguments.List(Phases) ?? [],
        Misreading = Misreading(arguments.Text(Misread) ?? "none"),
        Conversion = arguments.Text(Conversion) is { } pattern ? ConversionChoice.Parse(pattern) : null,
        StartsAtFirst = arguments.Has(Start) ? arguments.Choice(Start, ("built", false), ("first", true)) : startFirstByDefault,
    });

    public static double? FixedRate(FitArguments arguments) => arguments.Number(Rate, rate => rate >= 0 && double.IsFinite(rate), "zero or a positive number");

    /// <summary>Reads "seen", "none", or each rating and those it moves to. "seen" may stand beside a list.</summary>
    public static MoveChoice Moves(Option option, string text, SeenMoves rule)
    {
        var parts = RatingLists.Parts(text);
        var named = parts is [var only] && Is(only, "none") ? [] : parts.Where(part => !Is(part, "seen")).SelectMany(part => Pairs(option, part));
        return new([.. named], parts.Any(part => Is(part, "seen")) ? rule : SeenMoves.None);
    }

    /// <summary>The request's prior, with any belief about the delay.</summary>
    public static Prior? PriorOf(FitArguments arguments, FitRequest request)
    {
        if (arguments.List(Delay) is not { } delay)
        {
            return request.Prior;
        }

        if (request.Sampling is null || arguments.Has(Rate))
        {
            throw new DeteriorationException(request.Sampling is null
                ? $"{Delay.Name} is a prior, so it needs --method bayes. To fix the delay, give {Rate.Name} as 1 over it."
                : $"Give {Delay.Name} or {Rate.Name}, not both: a fixed rate takes no prior.");
        }

        var numbers = Array.ConvertAll(delay, text => NumberText.Parse(text));
        return numbers is [> 0] or [> 0, > 1]
            ? (request.Prior ?? Prior.Vague).WithDelay(numbers[0], numbers.Length > 1 ? numbers[1] : 2)
            : throw new DeteriorationException($"{Delay.Name} must be a positive time, and may be followed by a factor above 1: 4,2 means from 2 to 8.");
    }

    // The covariates, and what varies beside them.
    private static RatingModel Varying(FitArguments arguments) => (arguments.List(Vary) ?? []).Aggregate(
        RatingModel.Parse(arguments.Text(Covariates) ?? ""),
        (model, word) => word.ToLowerInvariant() switch
        {
            "none" => model,
            "year" => model.VaryingByYear(),
            "asset" => model.VaryingByAsset(),
            _ => model.VaryingBy(word),
        });

    private static bool NamesSites(FitArguments arguments) => arguments.Has(Options.Time) || arguments.Has(Options.Rating) || arguments.Has(Age);

    private static MisreadingChoice Misreading(string text)
    {
        var parts = Is(text, "none") ? [] : RatingLists.Parts(text);
        return new([.. parts.Where(part => !Is(part, "adjacent")).SelectMany(part => Pairs(Misread, part))], parts.Any(part => Is(part, "adjacent")));
    }

    private static bool Is(string text, string word) => text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    private static LabelPair[] Pairs(Option option, string part)
    {
        var forms = option.Value!.Split('|');
        return RatingLists.Pairs(part) ?? throw new DeteriorationException(
            $"{option.Name} must be {string.Join(", ", forms[..^1])}, or each rating and those it leads to, as in {forms[^1]}; not '{part}'.");
    }
}

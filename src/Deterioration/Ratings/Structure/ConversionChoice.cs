using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What the user says of the conversion, by label, before any scale is known.</summary>
/// <param name="Pattern">Each new rating, with the old ones that it can appear as. Null if the correspondence is unknown.</param>
internal sealed record ConversionChoice(IReadOnlyList<(string Rating, string[] Old)>? Pattern)
{
    public const string UnknownWord = "unknown";

    private const string Example = "Write each new rating with the old ones that it can appear as, such as \"1=1;2=1,2;3=2;4=3\", or write \"unknown\".";

    /// <summary>Later statements replace earlier ones of their kind about the same rating.</summary>
    public IReadOnlyList<ShareStatement> Statements { get; init; } = [];

    public static ConversionChoice Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Trim().Equals(UnknownWord, StringComparison.OrdinalIgnoreCase))
        {
            return new(Pattern: null);
        }

        var rows = Split(text, ';').Select(row => row.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } rating, var list] && Split(list, ',') is [_, ..] old
            ? (rating, old)
            : throw new DeteriorationException($"{CellText.Quote(row)} is not a row of a conversion. {Example}")).ToList();
        return rows.Count >= 2 ? new(rows) : throw new DeteriorationException($"A conversion needs a row for every new rating. {Example}");

        static string[] Split(string list, char mark) => list.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The scales that the pattern's labels make: whole numbers from the lowest, and any others in the order written.</summary>
    public RatingScale? ImpliedScale(bool old)
    {
        var labels = Pattern?.SelectMany(row => old ? row.Old : [row.Rating]).Distinct().ToList();
        return labels is null ? null : new RatingScale(labels.TrueForAll(label => double.IsInteger(NumberText.Parse(label))) ? labels.OrderBy(label => NumberText.Parse(label)) : labels);
    }

    public ConversionChoice With(ShareKind kind, Rating rating, (Rating Rating, double Value)[] values) =>
        this with { Statements = [.. Statements, new ShareStatement(kind, rating, [.. values])] };

    public ConversionPattern Bind(RatingScale oldScale, RatingScale scale)
    {
        var allowed = Pattern is null ? [.. scale.Labels.Select(_ => Enumerable.Range(0, oldScale.Count).ToArray())] : Allowed(oldScale, scale);
        var conversion = allowed.Select((old, rating) => Row(new ShareRow(RowKind.Conversion, rating, old), scale, oldScale)).ToArray();
        var start = Enumerable.Range(0, oldScale.Count).Select(old =>
            Enumerable.Range(0, scale.Count).Where(rating => conversion[rating].Columns.Contains(old)).ToArray() is [_, ..] hidden
                ? Row(new ShareRow(RowKind.Start, old, hidden), oldScale, scale)
                : throw new DeteriorationException($"No new rating can appear as the old rating {oldScale.Labels[old]}. Add it to the conversion, or merge it with a neighbour."));
        return new ConversionPattern(oldScale, conversion, [.. start], IsOrdered: Pattern is null);
    }

    public IEnumerable<Block> Describe() => [
        Pattern is null
            ? new Paragraph("The correspondence is unknown: any new rating may appear as any old one, and a worse rating tends to appear as a worse one.")
            : new Table(["new rating", "can appear as old"], [.. Pattern.Select(row => new Cell[] { row.Rating, string.Join(", ", row.Old) })]),
        .. Statements.Select(statement => new Note(statement.ToString()))];

    private static int Find(RatingScale scale, string label, string which) => scale.Find(label) is >= 0 and var rating
        ? rating
        : throw new DeteriorationException($"The conversion names {CellText.Quote(label)}, which is not on the {which} scale, {scale}.");

    private int[][] Allowed(RatingScale oldScale, RatingScale scale)
    {
        var rows = Pattern!.ToLookup(row => Find(scale, row.Rating, "new"), row => row.Old);
        return [.. scale.Labels.Select((label, rating) => rows.Contains(rating)
            ? rows[rating].SelectMany(old => old).Select(old => Find(oldScale, old, "old")).Distinct().Order().ToArray()
            : throw new DeteriorationException($"The conversion has no row for the new rating {label}. {Example}"))];
    }

    private ShareRow Row(ShareRow row, RatingScale own, RatingScale other)
    {
        var (ownName, otherName) = row.IsStart ? ("old", "new") : ("new", "old");
        var columns = row.Columns;
        foreach (var statement in Statements.Where(each => (each.Kind == ShareKind.Start) == row.IsStart && Find(own, each.Rating.ToString(), ownName) == row.Rating))
        {
            var values = new double[other.Count];
            foreach (var (rating, value) in statement.Values)
            {
                values[Find(other, rating.ToString(), otherName)] += value >= 0 && double.IsFinite(value) ? value : double.NaN;
            }

            var (total, isPrior) = (values.Sum(), statement.Kind == ShareKind.Prior);
            var fault = double.IsNaN(total) || values.Where((value, column) => value > 0 && !columns.Contains(column)).Any()
                    ? $"give positive numbers, and only for {Format.List(columns.Select(column => other.Labels[column]))}"
                : isPrior ? (row.Columns.All(column => values[column] >= 0.1) ? null : "give a weight of at least 0.1 for each of its old ratings")
                : Pattern is null && !row.IsStart ? "a row can be stated only in a stated pattern"
                : Math.Abs(total - 1) < 1e-6 ? null : "the shares must add up to 1";
            var kept = isPrior ? row.Columns : Array.FindAll(columns, column => values[column] > 0);
            row = fault is not null ? throw new DeteriorationException($"{statement}: {fault}.")
                : isPrior ? row with { Weights = Array.ConvertAll(kept, column => values[column]) }
                : row with { Columns = kept, Stated = Array.ConvertAll(kept, column => values[column] / total) };
        }

        return row;
    }
}

/// <summary>What a <see cref="ShareStatement"/> states.</summary>
internal enum ShareKind
{
    /// <summary>A row of the conversion matrix.</summary>
    Conversion,

    /// <summary>The Dirichlet weights of such a row.</summary>
    Prior,

    /// <summary>The hidden ratings behind an old rating that starts a history.</summary>
    Start,
}

/// <summary>Numbers that the user gave for one rating, each for a rating of the other scale.</summary>
internal sealed record ShareStatement(ShareKind Kind, Rating Rating, IReadOnlyList<(Rating Rating, double Value)> Values)
{
    public override string ToString() => Kind switch
    {
        ShareKind.Conversion => $"Stated conversion of {Rating}",
        ShareKind.Prior => $"Dirichlet prior on the conversion of {Rating}",
        _ => $"Stated start behind old {Rating}",
    } + $" ({Format.List(Values.Select(each => $"{each.Rating} {Format.Plain(each.Value)}"))})";
}

/// <summary>A <see cref="ConversionChoice"/> on two scales.</summary>
/// <param name="OldScale">The old ratings.</param>
/// <param name="Conversion">A row for each new rating.</param>
/// <param name="Start">A row for each old rating, over the new ones.</param>
/// <param name="IsOrdered">Whether each row of the conversion is held to be stochastically no better than the one before.</param>
internal sealed record ConversionPattern(RatingScale OldScale, ShareRow[] Conversion, ShareRow[] Start, bool IsOrdered);

using System.Globalization;
using System.Runtime.CompilerServices;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>
/// Condition ratings from best to worst. A label matches in any case or width, and 3, 3.0, III and Ⅲ are one rating.
/// Labels that are all bounds, as in "&gt;=85,&gt;=70,&lt;70", cut a continuous index: a value takes the first that it meets.
/// </summary>
public sealed class RatingScale
{
    private static readonly string[] Roman = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
    private readonly Dictionary<string, int> spellings = [];
    private readonly Dictionary<double, int> numbers = [];
    private readonly IndexBound[] bounds;

    /// <summary>A scale of these labels, best first. A bar merges labels into one rating: "4|3".</summary>
    public RatingScale(params IEnumerable<string> labels)
    {
        ArgumentNullException.ThrowIfNull(labels);
        Labels = [.. labels.Take(Limits.Ratings + 1).Select(label => string.Join('|', label.Split('|', StringSplitOptions.TrimEntries)))];
        if (Count is < 2 or > Limits.Ratings)
        {
            throw new DeteriorationException($"A rating scale needs from 2 to {Limits.Ratings} ratings, best first, such as \"good,fair,poor\".");
        }

        foreach (var (rating, label) in Labels.Index())
        {
            foreach (var part in label.Split('|'))
            {
                if (part.Length == 0)
                {
                    throw new DeteriorationException($"The rating scale {this} has an empty label.");
                }

                if (!spellings.TryAdd(CellText.Key(part), rating))
                {
                    throw new DeteriorationException($"The rating scale {this} has {CellText.Quote(part)} twice.");
                }

                numbers.TryAdd(NumberOf(part), rating);
            }

            spellings[CellText.Key(label)] = rating;
        }

        numbers.Remove(double.NaN);
        bounds = IndexBound.Parse(Labels);
    }

    /// <summary>The National Bridge Inventory's scale: 9, 8, 7, 6, 5, then 4 to 0 (poor or worse) as one.</summary>
    public static RatingScale Nbi { get; } = Parse("9,8,7,6,5,4|3|2|1|0");

    /// <summary>The ratings' labels, best first.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The number of ratings.</summary>
    public int Count => Labels.Count;

    /// <summary>Whether the scale was taken from the data, for want of a stated one.</summary>
    internal bool IsInferred { get; init; }

    /// <summary>A scale from its labels, best first and separated by commas. A bar merges labels: "9,8,7,6,5,4|3|2|1|0".</summary>
    public static RatingScale Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(text.Split(',', '，', '、'));
    }

    /// <summary>The scale from 1 (best) to <paramref name="count"/>.</summary>
    public static RatingScale Numbered(int count) => new(Whole(1, count));

    /// <summary>The scale in the form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => string.Join(',', Labels);

    /// <summary>The default scale: an inventory's own, or the whole numbers from the lowest in these columns, which is best, to the highest.</summary>
    internal static RatingScale Infer(Records records, params Column[] columns)
    {
        if (records.UsualScale is { } usual && Array.TrueForAll(columns, column => Inventory.HoldsItsRatings(records, column)))
        {
            return usual;
        }

        var (best, worst) = RatingRange.Find(records, columns);
        return Spanning(best, worst);
    }

    /// <summary>A cell as a number, which may be a Roman one, or NaN.</summary>
    internal static double NumberIn(Column column, int row) =>
        column.Number(row) is var number && double.IsNaN(number) ? NumberOf(column.Text(row)) : number;

    /// <summary>The inferred scale that covers two inferred scales.</summary>
    internal static RatingScale Cover(RatingScale first, RatingScale second) => Spanning(
        Math.Min(first.numbers.Keys.Min(), second.numbers.Keys.Min()), Math.Max(first.numbers.Keys.Max(), second.numbers.Keys.Max()));

    /// <summary>A label's rating, from 0. A label that is not on the scale is an error that lists those that are.</summary>
    internal int IndexOf(string label) => Find(label) is >= 0 and var rating
        ? rating
        : throw new DeteriorationException($"{CellText.Quote(label)} is not a rating. The ratings are {Format.List(Labels, Limits.Ratings)}.");

    /// <summary>A label's rating, from 0, or -1.</summary>
    internal int Find(string label) => spellings.TryGetValue(CellText.Key(label), out var rating) ? rating : Find(NumberOf(label));

    /// <summary>Each row's rating, from 0, or -1 where the cell is missing or not on the scale.</summary>
    internal int[] Read(Column column)
    {
        var cells = new Spellings(column);
        return cells.Spread<int>([.. cells.All.Select(cell => RatingIn(column, cell.Row))]);
    }

    /// <summary>Whether a rating from <see cref="Read"/> is usable. If not, the row is left out with the reason.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool Accept(int rating, int row, Column column, Tally tally)
    {
        if (rating < 0)
        {
            tally.Add(column.IsMissing(row) ? "no rating" : "the rating is not on the scale", row, column);
        }

        return rating >= 0;
    }

    private static RatingScale Spanning(double best, double worst) => new(Whole(best, (int)(worst - best) + 1)) { IsInferred = true };

    private static IEnumerable<string> Whole(double first, int count) =>
        Enumerable.Range(0, Math.Max(0, count)).Select(i => (first + i).ToString("F0", CultureInfo.InvariantCulture));

    private static double NumberOf(string label) => Array.IndexOf(Roman, CellText.Key(label)) is >= 0 and var i ? i + 1 : NumberText.Parse(label);

    private int RatingIn(Column column, int row) =>
        spellings.TryGetValue(CellText.Key(column.Text(row)), out var rating) ? rating : Classify(NumberIn(column, row));

    private int Classify(double number) => bounds.Length > 0 ? Array.FindIndex(bounds, bound => bound.Holds(number)) : Find(number);

    private int Find(double number) => numbers.GetValueOrDefault(number, -1);
}

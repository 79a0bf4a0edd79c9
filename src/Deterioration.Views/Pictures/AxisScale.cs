using System.Globalization;
using System.Text.Json;

namespace Deterioration.Views.Pictures;

/// <summary>
/// Turns a Plotly axis's values into positions, and finds its limits. A position is the value itself, its logarithm to
/// base ten, or a category's number, since ScottPlot's axes are all linear.
/// </summary>
internal sealed class AxisScale(Setting settings)
{
    private const double Padding = 0.055;

    private readonly string? type = settings["type"].OneOf("linear", "log", "category", "-");
    private readonly OrderedDictionary<string, int> categories = [];
    private Interval tight = Interval.Empty;
    private Interval padded = Interval.Empty;
    private Interval? limits;
    private bool reachesZero;

    public bool IsLog => type == "log";

    public IReadOnlyList<string> Categories => categories.Keys;

    /// <summary>The position of zero, where bars and fills begin. On a logarithmic axis it is far out of sight.</summary>
    public double Baseline => IsLog ? -330 : 0;

    /// <summary>The positions at the axis's start and end. Read them once every trace is included.</summary>
    public Interval Limits => limits ??= FindLimits();

    public double Position(double value) => !IsLog ? value : value > 0 ? Math.Log10(value) : double.NaN;

    public double Position(JsonElement value)
    {
        if (value.ValueKind is not (JsonValueKind.Number or JsonValueKind.String))
        {
            return double.NaN;
        }

        if (type != "category" && value.ValueKind == JsonValueKind.Number)
        {
            return Position(value.GetDouble());
        }

        // Plotly.NET writes a gap as "NaN", and Plotly reads numbers in quotes as numbers.
        if (type != "category" && double.TryParse(value.GetString(), CultureInfo.InvariantCulture, out var number))
        {
            return double.IsFinite(number) ? Position(number) : double.NaN;
        }

        categories.TryAdd(value.ToString(), categories.Count);
        return categories[value.ToString()];
    }

    /// <summary>The positions of a trace's values. With none given, they are 0, 1, 2 and so on.</summary>
    public double[] Positions(Setting values, int count) =>
        values.Exists ? Array.ConvertAll(values.Values, Position) : [.. Enumerable.Range(0, count).Select(index => Position(index))];

    /// <summary>Whether Plotly would read these values as dates.</summary>
    public bool TakesForDates(Setting values) => type != "category" && values.Values.Take(1).Any(value =>
        value.ValueKind == JsonValueKind.String && value.GetString() is [_, _, _, _, '-', ..] text &&
        DateTime.TryParse(text, CultureInfo.InvariantCulture, out _));

    /// <summary>Makes the limits take in these positions, with some room around them or with none.</summary>
    public void Include(IEnumerable<double> positions, bool withRoom)
    {
        foreach (var position in positions.Where(position => double.IsFinite(position) && !(IsLog && position == Baseline)))
        {
            tight = tight.With(position);
            padded = withRoom ? padded.With(position) : padded;
        }
    }

    /// <summary>Makes the limits take in zero, and start there if nothing is below it.</summary>
    public void IncludeZero() => reachesZero = true;

    private Interval FindLimits()
    {
        var fromZero = (settings["rangemode"].OneOf("normal", "tozero") == "tozero" || reachesZero) && !IsLog;
        var reversed = settings["autorange"].OneOf("reversed") is not null;
        var range = settings["autorange"].Flag == true ? [] : settings["range"].Numbers;
        if (range is [var start, var end] && double.IsFinite(end - start) && start != end)
        {
            return new Interval(start, end);
        }

        var data = fromZero ? tight.With(0) : tight;
        if (!(data.Length > 1e-12 * Math.Abs(data.From)))
        {
            var centre = double.IsFinite(data.From) ? data.From : 0;
            var reach = Math.Max(1, 1e-6 * Math.Abs(centre));
            return new Interval(fromZero ? 0 : centre - reach, centre + reach);
        }

        var least = fromZero && data.From == 0 ? 0 : Math.Min(data.From, padded.From - (Padding * data.Length));
        var most = Math.Max(data.To, padded.To + (Padding * data.Length));
        return reversed ? new Interval(most, least) : new Interval(least, most);
    }
}

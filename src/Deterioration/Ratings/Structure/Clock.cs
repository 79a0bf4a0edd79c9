namespace Deterioration.Ratings;

/// <summary>How a <see cref="Clock"/>'s term follows from its reading.</summary>
internal enum ClockKind
{
    Age,
    LogAge,
    Since,
    Year,
}

/// <summary>
/// A term that changes as time passes. Where other terms have their value, a vector of terms holds the clock's reading: the age,
/// or the time since its origin, which is negative before. So one vector says all about an asset at a moment, and equal ones merge.
/// </summary>
/// <param name="Name">The term, as in a parameter's name.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Origin">For a step in time, when that is; for the year, when the first begins.</param>
internal sealed record Clock(string Name, ClockKind Kind, double Origin = 0)
{
    private const string SincePrefix = "since(";

    /// <summary>The reading of the year at a moment that has no date, and whose every year is typical.</summary>
    public const double Undated = double.NegativeInfinity;

    public bool IsAge => Kind is ClockKind.Age or ClockKind.LogAge;

    /// <summary>For the year, which years have effects. Its value is then the year's place among them.</summary>
    public YearSpan? Years { get; init; }

    /// <summary>For a step in time, that time as the user wrote it.</summary>
    public string WrittenOrigin => Name[SincePrefix.Length..^1];

    /// <summary>A term's usual spelling if it is a clock's, and otherwise the name as it is.</summary>
    public static string Spelt(string name)
    {
        var tight = name.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        if (tight is Term.Age or Term.LogAge)
        {
            return tight;
        }

        return IsClock(tight) ? $"{SincePrefix}{name[(name.IndexOf('(', StringComparison.Ordinal) + 1)..name.LastIndexOf(')')].Trim()})" : name;
    }

    public static bool IsClock(string name) =>
        name is Term.Age or Term.LogAge || (name.StartsWith(SincePrefix, StringComparison.Ordinal) && name.EndsWith(')'));

    /// <param name="name">A clock's name.</param>
    /// <param name="timeOf">Reads a time or a date on the data's axis.</param>
    public static Clock Parse(string name, Func<string, double> timeOf) => name switch
    {
        Term.Age => new(name, ClockKind.Age),
        Term.LogAge => new(name, ClockKind.LogAge),
        _ => new(name, ClockKind.Since, timeOf(name[SincePrefix.Length..^1])),
    };

    /// <summary>The reading at a moment. Moments that have the same values for as far ahead as matters have the same reading.</summary>
    public double Reading(double age, double time, double ahead = double.MaxValue)
    {
        if (IsAge)
        {
            return age;
        }

        if (Years is not null)
        {
            return time - Origin;
        }

        return time + ahead <= Origin ? double.MinValue : Math.Min(0, time - Origin);
    }

    public double Value(double reading) => Kind switch
    {
        ClockKind.Age => reading,
        ClockKind.LogAge => Math.Log(1 + reading),
        ClockKind.Year => Years!.YearAt(reading),
        _ => reading >= 0 ? 1 : 0,
    };

    /// <summary>The value that stands for a stretch of time: that at its middle, or the share of it that follows a step.</summary>
    public double ValueOver(double reading, double length) =>
        Kind != ClockKind.Since || length == 0 ? Value(reading + (length / 2)) : Math.Clamp((reading + length) / length, 0, 1);
}

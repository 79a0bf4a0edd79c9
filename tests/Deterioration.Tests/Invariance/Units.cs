using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Invariance;

/// <summary>Another way to write the same data.</summary>
/// <param name="Time">Multiplies every time.</param>
/// <param name="Scale">Multiplies the covariate.</param>
/// <param name="Origin">Is then added to it.</param>
internal sealed record Units(double Time, double Scale, double Origin)
{
    public static Units Plain { get; } = new(1, 1, 0);

    /// <summary>Times up to a million times larger or a thousand times smaller, and a covariate as far from 0 as calendar years are.</summary>
    public static Units Draw(Random random)
    {
        var scale = Math.Pow(10, (8 * random.NextDouble()) - 4);
        var time = Math.Pow(10, random.Next(3) == 0 ? -3 * random.NextDouble() : 3 + (3 * random.NextDouble()));
        return new(time, scale, scale * ((600 * random.NextDouble()) - 300));
    }

    public double Covariate(double x) => Origin + (Scale * x);

    /// <summary>Rows of numbers as a table in these units. The column x is the covariate, and a column whose name starts with t is a time.</summary>
    public DataFrame Table(string header, IReadOnlyList<double[]> rows) => new(header.Split(',').Select((name, j) => new DoubleDataFrameColumn(
        name, rows.Select(row => name == "x" ? Covariate(row[j]) : name[0] == 't' ? Time * row[j] : row[j]))));

    /// <summary>A time, in the plain unit.</summary>
    public Estimate Back(Estimate time) => Times(time, 1 / Time);

    /// <summary>An effect of the covariate, in the plain unit.</summary>
    public Estimate Back(Parameter slope) => Times(new(slope.Estimate, slope.Lower!.Value, slope.Upper!.Value), Scale);

    private static Estimate Times(Estimate estimate, double factor) => new(factor * estimate.Value, factor * estimate.Lower, factor * estimate.Upper);
}

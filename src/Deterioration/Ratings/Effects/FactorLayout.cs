using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>What has a factor of its own on its rates of worsening.</summary>
/// <param name="Column">The column that names the groups; null if each asset has one.</param>
internal sealed record FactorChoice(string? Column)
{
    public static FactorChoice ByAsset { get; } = new(Column: null);

    public bool IsByAsset => Column is null;

    /// <summary>"asset", or the column's name.</summary>
    public string Owner => Column is null ? "asset" : Data.Covariate.InFormula(Column);

    /// <summary>A word for the owners that can be counted.</summary>
    public string Noun => IsByAsset ? "asset" : "group";

    public string ParameterName => $"{Owner} factor sd";

    public static FactorChoice By(string column) => string.IsNullOrWhiteSpace(column)
        ? throw new DeteriorationException("Name the column that holds the groups.")
        : new(column.Trim());

    /// <summary>This choice, unless the model has another. Two levels would need an integral inside an integral.</summary>
    public FactorChoice After(FactorChoice? earlier) => earlier is null || earlier == this ? this : throw new DeteriorationException(
        $"A model can have factors by {earlier.Owner} or by {Owner}, but not both. Keep one, and give the column of the other as a shared covariate: " +
        $"shared=category({Column ?? earlier.Column}).");
}

/// <summary>
/// A lognormal factor of mean 1 on every rate of worsening: its logarithm is normal, with standard deviation σ and mean -σ²/2.
/// A point holds log σ. To give an asset a factor is to add its logarithm to some intercepts, so every kernel and chain serves as it is.
/// </summary>
/// <param name="Choice">What has the factors.</param>
/// <param name="Coordinate">The coordinate of log σ.</param>
/// <param name="Intercepts">Those of the rates of worsening.</param>
internal sealed record FactorLayout(FactorChoice Choice, int Coordinate, int[] Intercepts)
{
    /// <summary>The largest σ, at which the fastest tenth are 370,000 times as fast as the slowest.</summary>
    public const double LargestSpread = 5;

    /// <summary>The mean of σ's default prior, which is exponential. It favours no differences, and leaves 5% above 1.5.</summary>
    public const double UsualSpread = 0.5;

    // Below this σ a factor cannot be told from 1.
    private const double SmallestSpread = 1e-7;

    // The log σ of a point whose factor is in its intercepts. Unlike Rate.Zero it is within the range of a double.
    private const double Spent = -600;

    /// <summary>The mean of the log factor.</summary>
    public static double Centre(double spread) => -spread * spread / 2;

    public static double RequireSpread(double spread) => spread is >= 0 and <= LargestSpread ? spread : throw new DeteriorationException(
        $"The sd of the log factors must be from 0 to {Format.Plain(LargestSpread)}, not {Format.Plain(spread)}.");

    public double Spread(ReadOnlySpan<double> point) =>
        Math.Exp(point[Coordinate]) is > SmallestSpread and var spread ? Math.Min(spread, LargestSpread) : 0;

    /// <summary>The point of assets that all have this log factor.</summary>
    public double[] Given(ReadOnlySpan<double> point, double logFactor)
    {
        var given = new double[point.Length];
        WriteGiven(point, logFactor, given);
        return given;
    }

    public void WriteGiven(ReadOnlySpan<double> point, double logFactor, Span<double> given)
    {
        point.CopyTo(given);
        given[Coordinate] = Spent;
        foreach (var intercept in Intercepts)
        {
            given[intercept] += point[intercept] == Rate.Zero ? 0 : logFactor;
        }
    }

    /// <summary>A derivative by the log factor, from the gradient by the coordinates.</summary>
    public double ByLogFactor(ReadOnlySpan<double> gradient)
    {
        var sum = 0.0;
        foreach (var intercept in Intercepts)
        {
            sum += gradient[intercept];
        }

        return sum;
    }
}

using Deterioration.Reporting;

namespace Deterioration;

/// <summary>A quantity with its interval. Under stated parameters nothing is uncertain, and both limits equal the value.</summary>
/// <param name="Value">The value at the maximum-likelihood estimate; from draws, the median (for probabilities, the mean).</param>
/// <param name="Lower">The interval's lower limit.</param>
/// <param name="Upper">The interval's upper limit.</param>
public readonly record struct Estimate(double Value, double Lower, double Upper)
{
    internal bool IsExact => Lower == Upper;

    /// <summary>Whether the interval, limits included, holds a value.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <summary>The value and its interval, to four significant digits.</summary>
    public override string ToString() => Cell.Of(this).ToString();

    internal static Estimate Exact(double value) => new(value, value, value);
}

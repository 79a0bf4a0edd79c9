namespace Deterioration.Views.Pictures;

/// <summary>A stretch of positions or pixels, which may run backwards.</summary>
internal readonly record struct Interval(double From, double To)
{
    public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Length => To - From;

    public double Least => Math.Min(From, To);

    public double Most => Math.Max(From, To);

    public Interval With(double value) => new(Math.Min(From, value), Math.Max(To, value));

    /// <summary>The point at a share of the way along.</summary>
    public double At(double share) => From + (share * Length);

    public double ShareAt(double value) => (value - From) / Length;

    /// <summary>Whether a value is within it, allowing for rounding.</summary>
    public bool Holds(double value) => ShareAt(value) is > -1e-6 and < 1 + 1e-6;
}

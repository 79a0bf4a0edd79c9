namespace Deterioration.Repairable;

/// <summary>Part of a log-likelihood, with its derivatives in the trend's level and slope and in the renewal distribution's two coordinates.</summary>
internal readonly record struct TermSums(double Value, double ByLevel, double BySlope, double ByFirst, double BySecond)
{
    /// <summary>These sums plus a multiple of others.</summary>
    public TermSums Plus(double multiple, in TermSums other) => new(
        Value + (multiple * other.Value),
        ByLevel + (multiple * other.ByLevel),
        BySlope + (multiple * other.BySlope),
        ByFirst + (multiple * other.ByFirst),
        BySecond + (multiple * other.BySecond));
}

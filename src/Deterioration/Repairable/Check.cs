using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>Passes a user's number through, or says what is wrong with it.</summary>
internal static class Check
{
    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw new DeteriorationException($"{what} must be a positive, finite number, not {Format.Plain(value)}.");

    public static double NotNegative(double value, string what) =>
        value >= 0 && double.IsFinite(value) ? value : throw new DeteriorationException($"{what} must be a finite number, 0 or more, not {Format.Plain(value)}.");

    public static double Age(double age) => NotNegative(age, "An age");
}

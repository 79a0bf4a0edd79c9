using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>The words for what can go wrong with a user's own model.</summary>
internal static class CustomAdvice
{
    public const string NeverNegative =
        "The function was not negative for any row at any value tried. " +
        "Check that it gives the logarithm of a probability or density: not the probability itself, and not minus its logarithm.";

    public static DeteriorationException NoMaximum(IEnumerable<string> names, ParameterValues reached, bool neverNegative) => new(
        $"The likelihood has no clear maximum in {Format.List(names)}. The search ended at {reached}. " + (neverNegative
            ? NeverNegative
            : "Either the data do not determine this, or the best value lies at the edge of what is possible, or the start is too far away. " +
              "Check the formula, simplify the model, try other starting values, or sample with a prior."));

    public static DeteriorationException ImpossibleRow(int row, double value, ParameterValues start) => new(
        $"The log-likelihood of row {Format.Count(row)} (counted from 0) is {Format.Plain(value)} at the starting values, {start}. " +
        "Check that row and the formula, or give starting values at which every row is possible.");

    public static DeteriorationException Failed(int row, ParameterValues at, Exception error) => new(
        $"The log-likelihood of row {Format.Count(row)} (counted from 0) failed at {at}. {error.Message}", error);

    public static DeteriorationException NoPosterior(IEnumerable<string> names) => new(
        $"There is no posterior: neither the data nor the prior put a limit on {Format.List(names)}. Give a proper prior, or simplify the model.");

    public static DeteriorationException ImpossibleUnderPrior(ParameterValues start) => new(
        $"The log prior is not a finite number at the starting values, {start}. Start where the prior allows.");

    public static DeteriorationException WrongGradient(string name, double given, double numerical, ParameterValues at) => new(
        $"The gradient is wrong for '{name}'. At {at} its sum over the rows is {Format.Significant(given, 6)}, and differences of the " +
        $"log-likelihood give {Format.Significant(numerical, 6)}. Differentiate by the parameter itself, not by its logarithm, or leave the gradient out.");

    public static IEnumerable<string> NotNormal(List<string> names)
    {
        if (names.Count > 0)
        {
            yield return $"The likelihood is far from a normal curve in {Format.List(names)}, so a standard error describes it badly. Sample instead.";
        }
    }

    public static IEnumerable<string> MostlyPrior(List<string> names)
    {
        if (names.Count > 0)
        {
            yield return $"The data do not determine {Format.List(names)}: much of the posterior is the vague prior. Give a real prior, or simplify the model.";
        }
    }
}

using Deterioration.Data;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.Factors;

/// <summary>Simulated stocks whose assets, or districts, differ.</summary>
internal static class Districts
{
    public static RatingScale Scale { get; } = RatingScale.Numbered(4);

    /// <summary>Steps alone, with no factors.</summary>
    public static RatingModel Steps { get; } = new();

    public static RatingModelFit Truth(RatingModel model, double spread) => model.WithParameters(Scale, -1.5, -1.8, -2.2, spread);

    /// <summary>Assets dealt out to districts d0, d1 and so on, with a load of 0 or 1.</summary>
    public static DataFrame Assets(int count, int districts) => new(
        new StringDataFrameColumn("district", Enumerable.Range(0, count).Select(asset => $"d{asset % districts}")),
        new DoubleDataFrameColumn("load", Enumerable.Range(0, count).Select(asset => (double)(asset / districts % 2))));

    public static Inspections ByAsset(int count, double spread, int seed = 1) => Truth(Steps.VaryingByAsset(), spread).Simulate(count, [2, 4, 7, 10, 14], seed);

    public static Inspections ByDistrict(int count, int districts, double spread, int seed = 1) =>
        Truth(Steps.VaryingBy("district"), spread).Simulate(Assets(count, districts), [2, 4, 7, 10, 14], seed);

    /// <summary>Inspected in each of six years, which are alike.</summary>
    public static Inspections Yearly(int count, int districts, double spread, int seed = 1) =>
        Truth(Steps.VaryingBy("district"), spread).Simulate(Assets(count, districts), [1, 2, 3, 4, 5, 6], seed);

    /// <summary>A fit's model without its factors, stated at its point with one log factor added to each rate of worsening, by the parameters' names.</summary>
    public static RatingModelFit Given(RatingModel plain, RatingModelFit fit, double logFactor) => plain.WithParameters(
        fit.Scale,
        fit.Parameters.Where(each => !each.Name.EndsWith("factor sd", StringComparison.Ordinal)).Select(each => each.Name.Split(' ', ':') switch
        {
            [_, "intercept"] => each.Estimate + logFactor,
            ["jump" or "phase" or "early", ..] => each.Estimate * Math.Exp(logFactor),
            _ => each.Estimate,
        }));

    /// <summary>The mean of a function of the log factor, by a dense grid that owes nothing to the library's quadrature.</summary>
    public static double Mean(double spread, Func<double, double> function) =>
        Enumerable.Range(-60, 121).Select(i => i / 10.0).Sum(z => 0.1 * MathNet.Numerics.Distributions.Normal.PDF(0, 1, z) * function((spread * z) - (spread * spread / 2)));

    /// <summary>The inspections of some of a simulation's rows.</summary>
    public static Inspections Only(Inspections all, string column, string value) => Inspections.Read(
        all.Records.Rows([.. Enumerable.Range(0, all.Records.Count).Where(row => all.Records[column].Text(row) == value)]),
        "asset", "time", "rating", all.Scale, "built");
}

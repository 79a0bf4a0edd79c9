using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>
/// Whether two sets of draws come from one posterior: each parameter's mean and standard deviation under both, and their
/// differences in Monte Carlo standard errors. A wrong sampler often has the right mean and the wrong spread.
/// </summary>
public sealed class SamplerComparison : Result
{
    // Chance exceeds it about once in ten thousand comparisons.
    private const double Limit = 4;

    // With fewer, a Monte Carlo error is so large and so rough that any two samplers would pass.
    private const double SmallestEss = 50;

    private readonly string firstName, secondName;
    private readonly List<Row> rows;

    private SamplerComparison(string firstName, string secondName, List<Row> rows) => (this.firstName, this.secondName, this.rows) = (firstName, secondName, rows);

    /// <summary>Whether every difference is within 4 Monte Carlo errors, from at least 50 effective draws on each side.</summary>
    public bool Agree => rows.TrueForAll(row => row.IsPrecise && !row.Differs);

    /// <summary>Compares two posteriors on every parameter of the first: <c>SamplerComparison.Of(("mine", a), ("library", b))</c>.</summary>
    public static SamplerComparison Of((string Name, Fit Fit) first, (string Name, Fit Fit) second) => new(
        first.Name,
        second.Name,
        [.. first.Fit.Definitions.Select(each => new Row(each.Name, Moments.Of(first.Fit, each.Name), Moments.Of(second.Fit, each.Name)))]);

    internal override Report Describe() => new($"Two samplers: {firstName} and {secondName}", [
        new Table(
            ["parameter", $"mean, {firstName}", $"mean, {secondName}", "gap in means", $"sd, {firstName}", $"sd, {secondName}", "gap in sds"],
            [.. rows.Select(row => row.Cells())]),
        .. Verdict(),
        new Note("A gap is a difference divided by its Monte Carlo standard error: the error that comes from having only so many draws.")]);

    private IEnumerable<Block> Verdict()
    {
        if (Agree)
        {
            yield return new Paragraph($"They agree: no gap is beyond ±{Format.Plain(Limit)}.");
        }

        if (rows.FindAll(row => row.Differs) is [_, ..] apart)
        {
            yield return new Warning($"They disagree on {Format.List(apart.Select(row => row.Name))}: a gap is beyond ±{Format.Plain(Limit)}.");
        }

        if (rows.FindAll(row => !row.IsPrecise) is [_, ..] rough)
        {
            yield return new Warning(
                $"There are fewer than {Format.Plain(SmallestEss)} effective draws of {Format.List(rough.Select(row => row.Name))}, too few to tell. Run longer chains.");
        }
    }

    private sealed record Row(string Name, Moments First, Moments Second)
    {
        public bool IsPrecise => Math.Min(First.Ess, Second.Ess) >= SmallestEss;

        public bool Differs => Math.Abs(MeanGap ?? 0) > Limit || Math.Abs(DeviationGap ?? 0) > Limit;

        private double? MeanGap => Gap(First.Mean - Second.Mean, First.MeanError, Second.MeanError);

        private double? DeviationGap => Gap(First.Deviation - Second.Deviation, First.DeviationError, Second.DeviationError);

        public Cell[] Cells() => [Name, First.Mean, Second.Mean, Cell.Fixed(MeanGap, 1), First.Deviation, Second.Deviation, Cell.Fixed(DeviationGap, 1)];

        private static double? Gap(double difference, double? first, double? second) =>
            first is { } one && second is { } other ? difference / double.Hypot(one, other) : null;
    }

    private sealed record Moments(double Mean, double? MeanError, double Deviation, double? DeviationError, double Ess)
    {
        public static Moments Of(Fit fit, string name)
        {
            var chains = fit.Estimation.Chains ?? throw new DeteriorationException("Only draws can be compared. Use a model's Sample, or Fit.FromDraws.");
            var index = fit.IndexOf(name);
            var (definition, convergence) = (fit.Definitions[index], fit.Convergence[index]);
            var values = Array.ConvertAll(chains.Pooled(), definition.Value);
            var (mean, deviation) = (Samples.Mean(values), Math.Sqrt(Samples.Variance(values)));

            // The variance is a mean of squares, so its error is a mean's. The delta method carries that to the root.
            var squares = Convergence.Of(chains.Select(point => Math.Pow(definition.Value(point) - mean, 2)));
            return new(mean, convergence?.MonteCarloError, deviation, squares?.MonteCarloError / (2 * deviation), convergence?.EssBulk ?? 0);
        }
    }
}

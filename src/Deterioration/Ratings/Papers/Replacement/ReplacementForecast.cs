using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The expected number of replacements in a stock, year by year, if the policy goes on as before.</summary>
public sealed class ReplacementForecast : Result
{
    private readonly StockForecast stock;

    internal ReplacementForecast(ReplacementFit fit, StockForecast stock, double years)
    {
        if (!(years > 0 && double.IsFinite(years)))
        {
            throw new DeteriorationException($"The forecast must reach a positive number of years ahead, not {Format.Plain(years)}.");
        }

        (Fit, this.stock) = (fit, stock);
        var (steps, kinds) = (double.IsInteger(years) && years <= 200 ? (int)years : 100, stock.Kinds());
        var values = fit.Map(point => At(point, kinds, steps, years / steps), average: true, Math.Clamp(100_000 / kinds.Length, 100, Deterioration.Fit.IntervalDraws));
        (Times, PerYear, Total, LongRun) = ([.. Enumerable.Range(1, steps).Select(step => years * step / steps)], values[..steps], values[^2], values[^1]);
    }

    /// <summary>The end of each year from now; for other than a whole number of years up to 200, of 100 equal steps.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The expected replacements a year, in the period that ends at each of the <see cref="Times"/>.</summary>
    public IReadOnlyList<Estimate> PerYear { get; }

    /// <summary>The expected number over the whole forecast.</summary>
    public Estimate Total { get; }

    /// <summary>The expected replacements a year once the present ratings are forgotten.</summary>
    public Estimate LongRun { get; }

    internal ReplacementFit Fit { get; }

    internal string Title => $"Expected replacements among {Format.Count(stock.Count, "asset")}";

    internal string Unit => $"replacements a {Fit.TimeUnit[..^1]}";

    internal override Report Describe() => new(Title, [
        new Paragraph($"{Total} in {Format.Plain(Times[^1])} {Fit.TimeUnit}, and in the long run {LongRun} a {Fit.TimeUnit[..^1]}."),
        new Table([Fit.TimeUnit, Unit], [.. Times.Zip(PerYear, (time, count) => new Cell[] { new(Format.Plain(time), time), count })]),
        new Note($"The assets start {stock.Assets.Basis}. The intervals are those of the expected number: a single year's count also varies by chance."),
        .. Tally.Describe(stock.Assets.LeftOut),
        .. Fit.Footnotes(average: true)]);

    // Each step's rate, then the total, then the long-run rate.
    private double[] At(double[] point, (double[] Terms, double[] Start)[] kinds, int steps, double length)
    {
        var values = new double[steps + 2];
        foreach (var (terms, start) in kinds)
        {
            var chain = Fit.Cycle(point, terms);
            var (transition, replacements, shares) = (chain.Transition(length), chain.Replacements(length), start);
            for (var step = 0; step < steps; step++, shares = Matrices.Times(shares, transition))
            {
                var count = stock.Count * Vectors.Dot(shares, replacements);
                values[step] += count / length;
                values[^2] += count;
            }

            values[^1] += stock.Count * Vectors.Sum(start) * chain.LongRunRate;
        }

        return values;
    }
}

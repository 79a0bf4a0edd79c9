using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The expected share of assets in each rating, over time.</summary>
public sealed class RatingDistribution : Result
{
    // A large stock whose rates change with age is costly, and gets limits that are right to about a tenth of their width.
    private const int FewestDraws = 50;

    internal RatingDistribution(RatingFit fit, string title, IReadOnlyList<double> times, IReadOnlyList<IReadOnlyList<Estimate>> shares) =>
        (Fit, Title, Times, Shares) = (fit, title, times, shares);

    /// <summary>The ratings.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>The times, from 0: each year for a whole number of years from 10 to 200, and otherwise 100 equal steps.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>For each time, the share in each rating.</summary>
    public IReadOnlyList<IReadOnlyList<Estimate>> Shares { get; }

    internal RatingFit Fit { get; }

    internal string Title { get; }

    /// <summary>The share in one rating at one of the <see cref="Times"/>.</summary>
    public Estimate this[double time, Rating rating] => Math.Round(time / Times[1]) is var step && step >= 0 && step < Times.Count && Math.Abs((time / Times[1]) - step) < 1e-6
        ? Shares[(int)step][rating.On(Scale)]
        : throw new DeteriorationException($"The times run from 0 to {Format.Plain(Times[^1])} in steps of {Format.Plain(Times[1])}.");

    /// <summary>For about so many kinds of asset in each draw.</summary>
    internal static RatingDistribution Of(
        RatingFit fit, string title, double years, int kinds, Func<double[], StockKind[]> kindsAt, int mostDraws = Deterioration.Fit.IntervalDraws)
    {
        if (!(years > 0 && double.IsFinite(years)))
        {
            throw new DeteriorationException($"The forecast must reach a positive number of years ahead, not {Format.Plain(years)}.");
        }

        var (steps, size) = (double.IsInteger(years) && years is >= 10 and <= 200 ? (int)years : 100, fit.Scale.Count);
        var shares = fit.Map(
            point =>
            {
                var total = new double[(steps + 1) * size];
                foreach (var kind in kindsAt(point))
                {
                    AddCourse(total, kind.Start, fit.Chain(kind.Point, kind.Terms), years / steps);
                }

                return total;
            },
            average: true,
            fit.Design.HasAge ? Math.Clamp(2_000_000 / (steps * kinds), FewestDraws, fit.MostDraws) : mostDraws);
        return new(fit, title, [.. Enumerable.Range(0, steps + 1).Select(step => years * step / steps)], [.. shares.Chunk(size)]);
    }

    internal override Report Describe() => new(Title, [
        new Table([Fit.TimeUnit, .. Scale.Labels], [.. Times.Select((time, i) => (Cell[])[new Cell(Format.Plain(time), time), .. Shares[i].Select(share => Cell.Of(share, 3))])]),
        .. Fit.Footnotes(average: true)]);

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    private static void AddCourse(double[] total, double[] start, RatingChain chain, double length)
    {
        var (transition, ratingOf, size) = (chain.IsSteady ? chain.StateTransition(length) : null, chain.States.RatingOf, chain.States.Scale.Count);
        var (now, next) = ((double[])start.Clone(), new double[start.Length]);
        for (var (offset, step) = (0, 0); offset < total.Length; offset += size, step++)
        {
            Array.Clear(next);
            for (var state = 0; state < now.Length; state++)
            {
                total[offset + ratingOf[state]] += now[state];
                Vectors.AddScaled(next, now[state], transition?[state]);
            }

            (now, next) = (transition is null ? chain.Carry(now, length, step * length) : next, now);
        }
    }
}

using System.Runtime.CompilerServices;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The paper's sampler (its section 4(3)): the number and times of each asset's replacements given the rates, then the rates given
/// those. The paper's eq. 20 moves one time at a fixed number. Here the whole path is drawn at once, exactly, so the number moves too,
/// and the times of deterioration come with it, which makes each rate's conditional a Poisson regression.
/// </summary>
internal sealed class ReplacementGibbs : IChain
{
    private readonly RateLayout layout;
    private readonly PairBatch[] batches;
    private readonly PriorDensity prior;
    private readonly Generator generator;
    private readonly PathSampler paths;
    private readonly AdaptiveRejection rejection;
    private readonly double[] centre, point, rates, exposure, slopes;
    private readonly double[][] counts, times, priorPrecision;

    private ReplacementGibbs(RatingSearch search, PriorDensity prior, Mode mode, RandomStream random)
    {
        (layout, batches, this.prior, centre, priorPrecision) = (search.Rates, PairBatch.Of(search.Set, search.Set.Distinct()), prior, mode.Point, prior.Precision());
        generator = new Generator(layout.Worst + 1, layout.Moves);
        (paths, rejection) = (new PathSampler(generator, random), new AdaptiveRejection(random));
        (rates, exposure, slopes) = (new double[layout.Moves.Length], new double[batches.Length], new double[batches.Length]);
        (counts, times) = (Matrices.Zero(batches.Length, layout.Moves.Length), Matrices.Zero(batches.Length, layout.Worst + 1));
        point = Chains.DispersedStart(new Posterior(search.Likelihood.Fork(), prior), centre, Matrices.Root(mode.Covariance), random);
    }

    public static PaperSampler Sampler { get; } =
        new("Gibbs sampling over the unrecorded replacements", (search, prior, mode, random) => new ReplacementGibbs(search, prior, mode, random));

    public ReadOnlySpan<double> Advance(bool warmingUp)
    {
        for (var batch = 0; batch < batches.Length; batch++)
        {
            DrawPaths(batches[batch], counts[batch], times[batch]);
        }

        for (var move = 0; move < rates.Length; move++)
        {
            foreach (var coordinate in layout.Rates[move].Coordinates)
            {
                DrawCoefficient(move, coordinate);
            }
        }

        return point;
    }

    // Keeps only what the rates depend on: the number of each move, and the time in each rating.
    private void DrawPaths(PairBatch batch, double[] moved, double[] stayed)
    {
        Array.Clear(moved);
        Array.Clear(stayed);
        layout.Fill(rates, point, batch.Terms);
        generator.Series.SetRates(rates);
        if (!(generator.Series.Pace * batch.Rows[^1].Interval < PathSampler.MostEvents))
        {
            throw new DeteriorationException(
                "The chain reached rates too fast to draw every replacement, since these data do not bound them. Give a tighter prior, or use the default sampler.");
        }

        BatchRow row = default;
        Action<List<(double Time, int Move)>> add = [MethodImpl(MethodImplOptions.AggressiveOptimization)] (path) =>
        {
            var until = row.Interval;
            foreach (var (time, move) in path)
            {
                moved[move]++;
                stayed[layout.Moves[move].To] += until - time;
                until = time;
            }

            stayed[batch.From] += until;
        };
        foreach (var each in batch.Rows)
        {
            row = each;
            paths.Draw(batch.From, row.To, row.Interval, (int)row.Count, add);
        }
    }

    private void DrawCoefficient(int move, int coordinate)
    {
        var rate = layout.Rates[move];

        // As a function of this coefficient b, the log-likelihood is events × b - Σ exposure × exp(slope × (b - centre)).
        var (current, origin, term, events, steepest) = (point[coordinate], centre[coordinate], coordinate - rate.Intercept - 1, 0.0, 1e-300);
        prior.Chart.Move(point, coordinate, origin);

        // A slope turns about its covariate's typical value, and carries the intercept with it.
        var direction = new double[point.Length];
        prior.Chart.Move(direction, coordinate, 1);
        var stiffness = Vectors.Dot(direction, Matrices.Times(priorPrecision, direction));
        for (var i = 0; i < batches.Length; i++)
        {
            slopes[i] = term < 0 ? 1 : batches[i].Terms[rate.Effects[term].Term] + direction[rate.Intercept];
            exposure[i] = times[i][layout.Moves[move].From] * Math.Exp(rate.Log(point, batches[i].Terms));
            (events, steepest) = (events + (counts[i][move] * slopes[i]), Math.Max(steepest, Math.Abs(slopes[i])));
        }

        // Damped Newton steps place the first knots. They start from the mode, as they must not depend on the present value.
        var (guess, curvature, pull) = (origin, 1.0, new double[point.Length]);
        for (var (round, step) = (0, double.PositiveInfinity); round < 20 && step * step * curvature > 0.25; round++)
        {
            Array.Clear(pull);
            prior.Chart.Move(point, coordinate, guess);
            prior.Add(point, pull);
            var (_, first, second) = Expected(guess - origin);
            curvature = second + stiffness + (1e-2 * steepest * steepest);
            guess += step = Math.Clamp((events - first + Vectors.Dot(direction, pull)) / curvature, -2 / steepest, 2 / steepest);
        }

        prior.Chart.Move(point, coordinate, rejection.Update(Conditional, current, guess, 1 / Math.Sqrt(curvature)));

        double Conditional(double value)
        {
            prior.Chart.Move(point, coordinate, value);
            return (events * (value - origin)) - Expected(value - origin).Sum + prior.Add(point, []);
        }
    }

    // The expected number of moves after a change in the coefficient, and its two derivatives.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Sum, double First, double Second) Expected(double change)
    {
        var (sum, first, second) = (0.0, 0.0, 0.0);
        for (var i = 0; i < exposure.Length; i++)
        {
            var expected = exposure[i] == 0 ? 0 : exposure[i] * Math.Exp(slopes[i] * change);
            (sum, first, second) = (sum + expected, first + (expected * slopes[i]), second + (expected * slopes[i] * slopes[i]));
        }

        return (sum, first, second);
    }
}

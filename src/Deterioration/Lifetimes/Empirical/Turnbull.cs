using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// Maximises the likelihood of <see cref="HazardCells"/>, which is concave. It starts from what is Kaplan and Meier's estimate if all
/// failures are exact, and alternates EM steps with steps of the iterative convex minorant algorithm (Wellner and Zhan, 1997).
/// </summary>
internal sealed class Turnbull
{
    private const int MostSteps = 2000;
    private const double Tolerance = 1e-6;

    private readonly HazardCells cells;
    private readonly double[] failures;
    private double[] hazards;

    public Turnbull(HazardCells cells)
    {
        this.cells = cells;
        failures = HazardCells.Cover(Count, cells.Ranges);
        var shares = HazardCells.Cover(Count, cells.Ranges.Select(range => range with { Failures = range.Failures / (range.To - range.From) }));
        hazards = [.. shares.Select((share, cell) => failures[cell] == 0 ? 0 : Precise.LogOnePlus(share / cells.Survivors[cell]))];
        for (var step = 0; step < MostSteps; step++)
        {
            var gains = Gains();
            Converged = IsMaximum(gains);
            if (Converged)
            {
                break;
            }

            hazards = [.. hazards.Select((hazard, cell) => hazard == 0 ? 0 : hazard * (gains[cell] + failures[cell]) / (cells.Survivors[cell] + failures[cell]))];
            MinorantStep();
        }
    }

    public bool Converged { get; }

    /// <summary>The cumulative hazard before each cell, and after the last.</summary>
    public double[] Cumulative => Accumulate(hazards);

    private int Count => cells.Survivors.Length;

    /// <summary>Minus the second derivative of a range's log-likelihood in its hazard.</summary>
    public static double Information(CellRange range, double[] cumulative) => Gain(range, cumulative) is var gain ? gain * (1 + (gain / range.Failures)) : 0;

    private static double Gain(CellRange range, double[] cumulative) => range.Failures / Precise.ExpMinusOne(cumulative[range.To] - cumulative[range.From]);

    private static double[] Accumulate(double[] values)
    {
        var sums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + values[i];
        }

        return sums;
    }

    // The rising sequence from 0 that is nearest to sum / weight, by pooling adjacent violators.
    private static double[] Rising(double[] sums, double[] weights)
    {
        var pools = new Stack<Pool>();
        for (var i = 1; i < sums.Length; i++)
        {
            var pool = new Pool(i, sums[i], weights[i]);
            while (pools.TryPeek(out var before) && before.Mean >= pool.Mean)
            {
                pool = new(pools.Pop().Start, before.Sum + pool.Sum, before.Weight + pool.Weight);
            }

            pools.Push(pool);
        }

        var (values, end) = (new double[sums.Length], sums.Length);
        foreach (var pool in pools)
        {
            values.AsSpan(pool.Start..end).Fill(Math.Max(0, pool.Mean));
            end = pool.Start;
        }

        return values;
    }

    // What the failures gain from more hazard in each cell. The survivors are what it costs.
    private double[] Gains()
    {
        var cumulative = Cumulative;
        return HazardCells.Cover(Count, cells.Ranges.Select(range => range with { Failures = Gain(range, cumulative) }));
    }

    private bool IsMaximum(double[] gains) => Enumerable.Range(0, Count).Where(cell => failures[cell] > 0).All(cell =>
        (gains[cell] / cells.Survivors[cell]) - 1 is var excess && excess < Tolerance && (excess > -Tolerance || hazards[cell] * cells.Survivors[cell] < Tolerance));

    // Newton's step in the cumulative hazards with the Hessian's diagonal only, kept rising, and halved until it gains.
    private void MinorantStep()
    {
        var (cumulative, gains, weights) = (Cumulative, Gains(), Enumerable.Repeat(1e-9, Count + 1).ToArray());
        foreach (var range in cells.Ranges)
        {
            var information = Information(range, cumulative);
            weights[range.From] += information;
            weights[range.To] += information;
        }

        double Slope(int cell) => cell < 0 || cell == Count ? 0 : gains[cell] - cells.Survivors[cell];
        var target = Rising([.. cumulative.Select((value, i) => (weights[i] * value) + Slope(i - 1) - Slope(i))], weights);
        var before = LogLikelihood(hazards);
        for (var share = 1.0; share > 1e-3; share /= 2)
        {
            double[] trial = [.. hazards.Select((hazard, cell) => failures[cell] == 0 ? 0 : double.Lerp(hazard, target[cell + 1] - target[cell], share))];
            if (LogLikelihood(trial) > before)
            {
                hazards = trial;
                return;
            }
        }
    }

    private double LogLikelihood(double[] trial)
    {
        var cumulative = Accumulate(trial);
        var failed = cells.Ranges.Sum(range => range.Failures * Math.Log(-Precise.ExpMinusOne(cumulative[range.From] - cumulative[range.To])));
        return failed - Vectors.Dot(trial, cells.Survivors);
    }

    private readonly record struct Pool(int Start, double Sum, double Weight)
    {
        public double Mean => Sum / Weight;
    }
}

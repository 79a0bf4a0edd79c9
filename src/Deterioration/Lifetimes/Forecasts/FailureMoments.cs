using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// The means and variances of the counts that <see cref="FailureRun"/> would simulate for a crowd, from the renewal equation on its steps.
/// They are given for each period, and then for the total to the end of each.
/// </summary>
internal sealed class FailureMoments
{
    private readonly FailureSteps steps;

    // The failures that follow from one failure, in the same place: in its own step, in the next, and so on.
    private readonly double[] following;

    public FailureMoments(FailureSteps steps)
    {
        (this.steps, following) = (steps, new double[steps.Count]);
        if (!steps.Periods.Replace)
        {
            return;
        }

        var chances = steps.NewChances();
        Difference(chances);
        chances.CopyTo(following, 0);
        for (var step = 0; step < following.Length; step++)
        {
            // A replacement that fails within its own step is replaced there again.
            following[step] /= 1 - chances[0];
            Vectors.AddScaled(following.AsSpan(step + 1), following[step], chances.AsSpan(1, following.Length - step - 1));
        }
    }

    /// <summary>The expected failures of some cohorts and of their replacements.</summary>
    public double[] Means(ReadOnlySpan<(double Age, int Count)> cohorts) => Sums(WithReplacements(First(cohorts)));

    /// <summary>Those of the cohorts alone, on which the steps have no effect.</summary>
    public double[] FirstMeans(ReadOnlySpan<(double Age, int Count)> cohorts) => Sums(First(cohorts));

    /// <summary>Places are independent, so each adds the mean square of its count less the square of the mean.</summary>
    public double[] Variances(ReadOnlySpan<(double Age, int Count)> cohorts)
    {
        var (all, variances) = (WithReplacements(First(cohorts)), new double[2 * steps.Periods.Count]);
        for (var n = 0; n < variances.Length; n++)
        {
            // The square of a count is the count, and twice the pairs of a failure with one that follows from it.
            var ((from, to), followers) = (Stretch(n), 0.0);
            for (var step = to - 1; step >= from; step--)
            {
                followers += following[to - 1 - step];
                variances[n] += all[step] * (1 + (2 * followers));
            }
        }

        foreach (var (age, count) in cohorts)
        {
            Vectors.AddScaled(variances, -count, Array.ConvertAll(Means([(age, 1)]), mean => mean * mean));
        }

        return variances;
    }

    private static void Difference(Span<double> totals)
    {
        for (var step = totals.Length - 1; step > 0; step--)
        {
            totals[step] -= totals[step - 1];
        }
    }

    // The expected failures in each step of the devices now in service.
    private double[] First(ReadOnlySpan<(double Age, int Count)> cohorts)
    {
        var failures = new double[steps.Count];
        Span<double> chances = stackalloc double[steps.Count];
        foreach (var (age, count) in cohorts)
        {
            steps.FillChances(age, chances);
            Vectors.AddScaled(failures, count, chances);
        }

        Difference(failures);
        return failures;
    }

    private double[] WithReplacements(double[] first)
    {
        double[] all = [.. first];
        for (var step = 0; step < all.Length; step++)
        {
            Vectors.AddScaled(all.AsSpan(step), first[step], following.AsSpan(0, all.Length - step));
        }

        return all;
    }

    private double[] Sums(double[] byStep)
    {
        var sums = new double[2 * steps.Periods.Count];
        for (var n = 0; n < sums.Length; n++)
        {
            var (from, to) = Stretch(n);
            sums[n] = Vectors.Sum(byStep.AsSpan(from..to));
        }

        return sums;
    }

    // The steps of a period, or of a total.
    private (int From, int To) Stretch(int n) =>
        (n < steps.Periods.Count ? n * steps.InPeriod : 0, ((n % steps.Periods.Count) + 1) * steps.InPeriod);
}

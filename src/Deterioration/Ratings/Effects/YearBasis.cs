using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The standard deviations of the four parts of a year's effect on a log rate.</summary>
/// <param name="Shock">Shared by all moves down, or by all moves up, and new each year.</param>
/// <param name="Drift">Shared likewise, and lasting.</param>
/// <param name="OwnShock">Of one rating's moves in one direction, and new each year.</param>
/// <param name="OwnDrift">Of those, and lasting.</param>
internal readonly record struct YearSizes(double Shock, double Drift, double OwnShock, double OwnDrift)
{
    public const int Count = 4;

    public static YearSizes FromLogs(ReadOnlySpan<double> logs) => new(Math.Exp(logs[0]), Math.Exp(logs[1]), Math.Exp(logs[2]), Math.Exp(logs[3]));
}

/// <summary>
/// Orthonormal patterns over years and lanes whose weights are independent under the prior. A lane is one rating's moves in one
/// direction. Over lanes a pattern is a direction's mean or a contrast within it; over years, an eigenvector of the drift's correlation.
/// Effects and weights are both laid out year by year.
/// </summary>
internal sealed class YearBasis
{
    /// <summary>The share of a drift that is left a year later. It halves in about seven years, so long forecasts return to the usual.</summary>
    public const double Persistence = 0.9;

    private readonly double[][] overLanes, overYears;
    private readonly double[] eigenvalues, sharing;

    /// <param name="downs">The number of lanes that lead down, which come first.</param>
    /// <param name="ups">The number that lead up.</param>
    /// <param name="years">The number of years.</param>
    public YearBasis(int downs, int ups, int years)
    {
        (Lanes, Years) = (downs + ups, years);
        overLanes = Matrices.Create(Lanes, Lanes, (lane, pattern) => (lane < downs, pattern < downs) switch
        {
            (true, true) => Helmert(lane, pattern, downs),
            (false, false) => Helmert(lane - downs, pattern - downs, ups),
            _ => 0,
        });
        sharing = [.. Enumerable.Range(0, Lanes).Select(pattern => pattern == 0 ? downs : pattern == downs ? ups : 0.0)];
        var correlation = Matrices.Create(years, years, (i, j) => Math.Pow(Persistence, Math.Abs(i - j)));
        overYears = Matrices.ScaledEigenvectors(correlation, _ => 1);
        eigenvalues = [.. Matrices.Transpose(overYears).Select(vector => Vectors.Dot(vector, Matrices.Times(correlation, vector)))];
    }

    public int Lanes { get; }

    public int Years { get; }

    public int Count => Lanes * Years;

    /// <summary>The matrix that turns weights into effects.</summary>
    public double[][] Rotation() => Matrices.Create(Count, Count, (effect, weight) =>
        overYears[effect / Lanes][weight / Lanes] * overLanes[effect % Lanes][weight % Lanes]);

    /// <summary>What each of the four sizes adds to a weight's variance.</summary>
    public YearSizes Parts(int weight, YearSizes sizes)
    {
        var (shared, lasting) = (sharing[weight % Lanes], eigenvalues[weight / Lanes]);
        return new(
            shared * sizes.Shock * sizes.Shock,
            shared * lasting * sizes.Drift * sizes.Drift,
            sizes.OwnShock * sizes.OwnShock,
            lasting * sizes.OwnDrift * sizes.OwnDrift);
    }

    public double Variance(int weight, YearSizes sizes)
    {
        var (shock, drift, ownShock, ownDrift) = Parts(weight, sizes);
        return shock + drift + ownShock + ownDrift;
    }

    /// <summary>Writes the effects of the years that follow some known ones. With no random numbers, these are their means.</summary>
    public void Continue(ReadOnlySpan<double> known, YearSizes sizes, RandomStream? random, Span<double> later)
    {
        later.Clear();
        for (var pattern = 0; pattern < Lanes; pattern++)
        {
            var shock = Math.Sqrt((sharing[pattern] * sizes.Shock * sizes.Shock) + (sizes.OwnShock * sizes.OwnShock));
            var drift = Math.Sqrt((sharing[pattern] * sizes.Drift * sizes.Drift) + (sizes.OwnDrift * sizes.OwnDrift));
            var (mean, variance) = LastDrift(known, pattern, shock * shock, drift * drift);
            var lasting = mean + (Math.Sqrt(variance) * Noise());
            for (var start = 0; start < later.Length; start += Lanes)
            {
                lasting = (Persistence * lasting) + (drift * Math.Sqrt(1 - (Persistence * Persistence)) * Noise());
                var value = lasting + (shock * Noise());
                for (var lane = 0; lane < Lanes; lane++)
                {
                    later[start + lane] += overLanes[lane][pattern] * value;
                }
            }
        }

        double Noise() => random?.Normal() ?? 0;
    }

    // The mean first, and then each lane against those before it.
    private static double Helmert(int lane, int pattern, int count)
    {
        if (pattern == 0)
        {
            return 1 / Math.Sqrt(count);
        }

        return (lane < pattern ? 1 : lane == pattern ? -pattern : 0) / Math.Sqrt(pattern * (pattern + 1.0));
    }

    // Kalman's filter for the drift of one pattern over lanes, seen through its shocks.
    private (double Mean, double Variance) LastDrift(ReadOnlySpan<double> known, int pattern, double shockVariance, double driftVariance)
    {
        var (mean, variance) = (0.0, driftVariance);
        for (var start = 0; start < known.Length; start += Lanes)
        {
            var seen = 0.0;
            for (var lane = 0; lane < Lanes; lane++)
            {
                seen += overLanes[lane][pattern] * known[start + lane];
            }

            mean *= Persistence;
            variance = driftVariance + (Persistence * Persistence * (variance - driftVariance));
            var gain = variance / (variance + shockVariance + 1e-300);
            (mean, variance) = (mean + (gain * (seen - mean)), variance * (1 - gain));
        }

        return (mean, variance);
    }
}

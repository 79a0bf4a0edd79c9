using Deterioration.Numerics;

namespace Deterioration.Repairable;

/// <summary>The logs of a gap in Λ and of λ at its end, less the trend's level, each with its derivative in the slope's coordinate.</summary>
internal readonly record struct TrendTerm(double LogGap, double GapSlope, double LogIntensity, double IntensitySlope);

/// <summary>
/// A term of the log-likelihood: <see cref="Weight"/> times the log density or survival of a gap in Λ, plus <see cref="Failures"/> times log λ
/// at its end. The gap in Λ is computed in logs from the gap in age, since a difference of two values of Λ would lose a short one.
/// </summary>
internal readonly struct GapTerm
{
    // Spaced ties are summed in runs whose ages differ by no more than this share. Three nodes are then exact to about ten digits.
    private const double RunWidth = 0.05;

    private readonly double from, to, length, logTo, logLength, logRatio;

    private GapTerm(double from, double length, double weight, double failures, bool isSurvival)
    {
        (this.from, to, this.length) = (from, from + length, length);
        (logTo, logLength, logRatio) = (Math.Log(to), Math.Log(length), Precise.LogOnePlus(length / from));
        (Weight, Failures, IsSurvival) = (weight, failures, isSurvival);
    }

    public double Weight { get; }

    public double Failures { get; }

    public bool IsSurvival { get; }

    /// <summary>A gap's terms. They are few, however many failures end it.</summary>
    public static IEnumerable<GapTerm> Of(Gap gap, bool spreadsTies)
    {
        // Only a Poisson process leaves ties as they are: it needs no gap between two failures.
        if (!spreadsTies || gap.IsOpen)
        {
            yield return new(gap.From, gap.To - gap.From, 1, gap.Count, isSurvival: true);
            yield break;
        }

        yield return new(gap.From, gap.FirstLength, 1, 1, isSurvival: false);
        var (ties, step) = (gap.End, gap.End.Step);
        for (var place = 1; place < ties.Count;)
        {
            var start = gap.From + gap.FirstLength + ((place - 1) * step);
            var run = (int)Math.Clamp(RunWidth * start / step, 1, ties.Count - place);
            foreach (var (offset, weight) in Nodes(run))
            {
                yield return new(start + (offset * step), step, weight, weight, isSurvival: false);
            }

            place += run;
        }
    }

    /// <summary>to^β - from^β = to^β (1 - e^(-β r)), where r is the log of the ratio of the ages.</summary>
    public TrendTerm PowerLaw(double beta, double logBeta)
    {
        var (power, exponent) = (beta * logTo, beta * logRatio);
        var share = -Precise.ExpMinusOne(-exponent);
        return new(power + Math.Log(share), power + (share == 1 ? 0 : exponent * (1 - share) / share), logBeta + power - logTo, 1 + power);
    }

    /// <summary>With α = 0 this is the constant trend.</summary>
    public TrendTerm CoxLewis(double alpha)
    {
        var growth = TrendRenewalCoordinates.LogGrowth(alpha * length);
        return new((alpha * from) + logLength + growth.Value, from + (length * growth.Slope), alpha * to, to);
    }

    // Gauss's rule for a sum over 0, 1, … count - 1, which is exact for polynomials up to the fifth degree.
    private static IEnumerable<(double Offset, double Weight)> Nodes(int count)
    {
        if (count <= 3)
        {
            return Enumerable.Range(0, count).Select(offset => ((double)offset, 1.0));
        }

        var (middle, square) = ((count - 1) / 2.0, (double)count * count);
        var reach = Math.Sqrt(((3 * square) - 7) / 20);
        var outer = count * (square - 1) / (24 * reach * reach);
        return [(middle - reach, outer), (middle, count - (2 * outer)), (middle + reach, outer)];
    }
}

using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Repairable;

/// <summary>
/// Eq. 3, log f(Λ(tᵢ) - Λ(tᵢ₋₁)) + log λ(tᵢ) for each failure, plus what the paper omits: the log survival of the gap that is still open when
/// observation ends. Each gap in Λ is computed in logs from the gap in age, since a difference of two values of Λ would lose a short one.
/// </summary>
internal sealed class TrendRenewalLikelihood : ILogDensity
{
    // Beyond e^±13 no shape is credible, and the gamma's series would run for ever.
    private const double LargestLogShape = 13;

    private readonly TrendRenewalCoordinates coordinates;
    private readonly Term[] terms;

    public TrendRenewalLikelihood(TrendRenewalCoordinates coordinates, FailureLog log)
    {
        (this.coordinates, Dimension) = (coordinates, coordinates.Definitions.Count);
        terms = [.. log.Gaps.Select(gap => new Term(gap, Math.Log(gap.To), Math.Log(gap.To - gap.From), Precise.LogOnePlus((gap.To - gap.From) / gap.From)))];
    }

    public int Dimension { get; }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => Sum(point, 0, terms.Length, gradient, []);

    public ILogDensity Fork() => this;

    /// <summary>Each system's gradient of its own log-likelihood.</summary>
    public IEnumerable<double[]> Scores(double[] point)
    {
        var first = 0;
        foreach (var (_, count) in terms.CountBy(term => term.Gap.System))
        {
            var score = new double[Dimension];
            Sum(point, first, count, score, []);
            first += count;
            yield return score;
        }
    }

    public PointwiseLikelihood Pointwise()
    {
        int[] units = [.. Enumerable.Range(0, terms.Length)];
        return new(units, [.. units.Chunk(256).Select(
            block => new PointwiseBlock(block, () => (point, each) => Sum(point, block[0], block.Length, stackalloc double[Dimension], each)))]);
    }

    private double Sum(ReadOnlySpan<double> point, int first, int count, Span<double> gradient, Span<double> each)
    {
        var (family, start) = (coordinates.Model.Trend, coordinates.RenewalStart);
        gradient.Clear();
        if (coordinates.Model.Renewal == RenewalFamily.Gamma && !(Math.Abs(point[start]) < LargestLogShape))
        {
            return double.NegativeInfinity;
        }

        var renewal = coordinates.RenewalAt(point);
        var offset = coordinates.Offset(point);
        var level = point[0] - offset.Value;
        var slope = family switch { TrendFamily.PowerLaw => Math.Exp(point[1]), TrendFamily.CoxLewis => point[1], _ => 0 };
        var (sum, byLevel, bySlope, byFirst, bySecond) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < count; i++)
        {
            ref readonly var term = ref terms[first + i];
            var trend = family == TrendFamily.PowerLaw ? PowerLaw(term, slope) : CoxLewis(term, slope);
            var gap = term.Gap.IsOpen ? renewal.LogSurvival(level + trend.LogGap) : renewal.LogDensity(level + trend.LogGap);
            var value = gap.Value + (term.Gap.IsOpen ? 0 : level + trend.LogIntensity);
            sum += value;
            byLevel += gap.ByLog + (term.Gap.IsOpen ? 0 : 1);
            bySlope += (gap.ByLog * trend.GapSlope) + (term.Gap.IsOpen ? 0 : trend.IntensitySlope);
            byFirst += gap.ByFirst;
            bySecond += gap.BySecond;
            if (!each.IsEmpty)
            {
                each[i] = value;
            }
        }

        ReadOnlySpan<double> all = [byLevel, bySlope - (byLevel * offset.Slope), byFirst, bySecond];
        all[..start].CopyTo(gradient);
        all.Slice(2, Dimension - start).CopyTo(gradient[start..]);
        return sum;
    }

    // to^β - from^β = to^β (1 - e^(-β r)), where r is the log of the ratio of the ages.
    private static TrendTerm PowerLaw(in Term term, double beta)
    {
        var (power, exponent) = (beta * term.LogTo, beta * term.LogRatio);
        var share = -Precise.ExpMinusOne(-exponent);
        return new(power + Math.Log(share), power + (share == 1 ? 0 : exponent * (1 - share) / share), Math.Log(beta) + power - term.LogTo, 1 + power);
    }

    // With α = 0 this is the constant trend.
    private static TrendTerm CoxLewis(in Term term, double alpha)
    {
        var (from, to) = (term.Gap.From, term.Gap.To);
        var growth = TrendRenewalCoordinates.LogGrowth(alpha * (to - from));
        return new((alpha * from) + term.LogLength + growth.Value, from + ((to - from) * growth.Slope), alpha * to, to);
    }

    private readonly record struct Term(Gap Gap, double LogTo, double LogLength, double LogRatio);

    /// <summary>The logs of the gap in Λ and of λ at its end, less the trend's level, each with its derivative in the slope's coordinate.</summary>
    private readonly record struct TrendTerm(double LogGap, double GapSlope, double LogIntensity, double IntensitySlope);
}

using Deterioration.Inference;

namespace Deterioration.Repairable;

/// <summary>
/// Eq. 3, log f(Λ(tᵢ) - Λ(tᵢ₋₁)) + log λ(tᵢ) for each failure, plus what the paper omits: the log survival of the gap that is still open when
/// observation ends. A system's covariates and factor multiply its Λ, and the factor is integrated out.
/// </summary>
internal sealed class TrendRenewalLikelihood : ILogDensity
{
    // Beyond e^±13 no shape is credible, and the gamma's series would run for ever.
    private const double LargestLogShape = 13;

    // Beyond e^9 nearly every factor is 0, and the integral over it would run for ever.
    private const double LargestLogVariance = 9;

    private readonly TrendRenewalCoordinates coordinates;
    private readonly FailureLog log;
    private readonly GapTerm[] terms;

    // Where each gap's terms start, and each system's, with the number of terms at the end.
    private readonly int[] gapStarts, systemStarts;

    /// <param name="coordinates">The model's coordinates.</param>
    /// <param name="log">The log, with the model's covariates read.</param>
    public TrendRenewalLikelihood(TrendRenewalCoordinates coordinates, FailureLog log)
    {
        coordinates.Model.RequireExactFor(log);
        (this.coordinates, this.log, Dimension) = (coordinates, log, coordinates.Definitions.Count);
        (gapStarts, systemStarts) = (new int[log.Gaps.Count + 1], new int[log.Systems.Count + 1]);
        var all = new List<GapTerm>(log.Gaps.Count);
        var spreadsTies = coordinates.Model.SpreadsTiesOf(log);
        foreach (var (index, gap) in log.Gaps.Index())
        {
            all.AddRange(GapTerm.Of(gap, spreadsTies));
            gapStarts[index + 1] = systemStarts[gap.System + 1] = all.Count;
        }

        terms = [.. all];
    }

    public int Dimension { get; }

    /// <summary>How far the quadrature can put the value off.</summary>
    public double Noise => coordinates.Model.HasSystemFactors ? 1e-8 * Math.Sqrt(log.Systems.Count) : 0;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        var isExtreme = (coordinates.Model.Renewal == RenewalFamily.Gamma && !(Math.Abs(point[coordinates.RenewalStart]) < LargestLogShape))
            || (coordinates.Model.HasSystemFactors && !(point[coordinates.Variance] < LargestLogVariance));
        if (isExtreme)
        {
            return double.NegativeInfinity;
        }

        var (systems, sum) = (At(point), 0.0);
        for (var system = 0; system < log.Systems.Count && double.IsFinite(sum); system++)
        {
            sum += systems.Add(system, gradient);
        }

        return double.IsNaN(sum) ? double.NegativeInfinity : sum;
    }

    public ILogDensity Fork() => this;

    /// <summary>The systems at one point, for one thread.</summary>
    public Evaluation At(ReadOnlySpan<double> point) => new(this, point);

    /// <summary>Each system's gradient of its own log-likelihood.</summary>
    public IEnumerable<double[]> Scores(double[] point)
    {
        var systems = At(point);
        for (var system = 0; system < log.Systems.Count; system++)
        {
            var score = new double[Dimension];
            systems.Add(system, score);
            yield return score;
        }
    }

    /// <summary>The log-likelihood of each system, or of each gap. A factor ties a system's gaps together, so it needs the former.</summary>
    public PointwiseLikelihood Pointwise(bool bySystem)
    {
        int[] units = [.. Enumerable.Range(0, bySystem ? log.Systems.Count : log.Gaps.Count)];
        return new(units, [.. units.Chunk(256).Select(block => new PointwiseBlock(block, () => (point, each) =>
        {
            var systems = At(point);
            for (var i = 0; i < block.Length; i++)
            {
                each[i] = bySystem ? systems.Integrate(block[i]).Value : systems.OfGap(block[i]);
            }
        }))]);
    }

    /// <summary>The likelihood at one point, a system at a time.</summary>
    internal sealed class Evaluation
    {
        private readonly TrendRenewalLikelihood whole;
        private readonly SystemLikelihood likelihood;
        private readonly double offsetSlope;

        public Evaluation(TrendRenewalLikelihood whole, ReadOnlySpan<double> point)
        {
            (this.whole, likelihood) = (whole, new SystemLikelihood(whole.coordinates, point));
            Factor = new FactorIntegral(likelihood, whole.coordinates.VarianceAt(point));
            offsetSlope = whole.coordinates.AgeOffset(point).Slope;
        }

        /// <summary>The factor of the system that was integrated last.</summary>
        public FactorIntegral Factor { get; }

        /// <inheritdoc cref="FactorIntegral.Integrate"/>
        public TermSums Integrate(int system, Func<double, double>? function = null)
        {
            likelihood.Load(whole.terms.AsSpan(whole.systemStarts[system]..whole.systemStarts[system + 1]), whole.log.Systems[system].Terms);
            return Factor.Integrate(function);
        }

        public double OfGap(int gap)
        {
            likelihood.Load(whole.terms.AsSpan(whole.gapStarts[gap]..whole.gapStarts[gap + 1]), whole.log.Systems[whole.log.Gaps[gap].System].Terms);
            return likelihood.At(0).Value;
        }

        /// <summary>Returns a system's log-likelihood, and adds its gradient to the one given.</summary>
        public double Add(int system, Span<double> gradient)
        {
            var (sums, coordinates) = (Integrate(system), whole.coordinates);
            gradient[0] += sums.ByLevel;
            if (coordinates.RenewalStart > 1)
            {
                gradient[1] += sums.BySlope - (sums.ByLevel * offsetSlope);
            }

            for (var i = coordinates.RenewalStart; i < coordinates.EffectStart; i++)
            {
                gradient[i] += i == coordinates.RenewalStart ? sums.ByFirst : sums.BySecond;
            }

            for (var term = 0; term < coordinates.Centre.Length; term++)
            {
                gradient[coordinates.EffectStart + term] += sums.ByLevel * (whole.log.Systems[system].Terms[term] - coordinates.Centre[term]);
            }

            if (coordinates.Model.HasSystemFactors)
            {
                gradient[coordinates.Variance] += Factor.ByLogVariance;
            }

            return sums.Value;
        }
    }
}

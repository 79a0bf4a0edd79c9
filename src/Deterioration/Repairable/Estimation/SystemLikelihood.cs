namespace Deterioration.Repairable;

/// <summary>One system's log-likelihood at one point, as a function of the log of its factor. It is loaded with one system after another.</summary>
internal sealed class SystemLikelihood
{
    private readonly TrendRenewalCoordinates coordinates;
    private readonly double[] point;
    private readonly RenewalDistribution renewal;
    private readonly bool isPowerLaw;
    private readonly double level, slope, mean;

    // For Weibull and exponential gaps a factor only rescales a few sums, so the gaps need not be visited again.
    private readonly double? weibullShape;
    private readonly List<Piece> pieces = [];
    private WeibullSums weibull;
    private TermSums intensities;

    public SystemLikelihood(TrendRenewalCoordinates coordinates, ReadOnlySpan<double> point)
    {
        (this.coordinates, this.point, renewal) = (coordinates, point.ToArray(), coordinates.RenewalAt(point));
        isPowerLaw = coordinates.Model.Trend == TrendFamily.PowerLaw;
        level = point[0] - coordinates.AgeOffset(point).Value;
        slope = coordinates.Model.Trend switch
        {
            TrendFamily.PowerLaw => Math.Exp(point[1]),
            TrendFamily.CoxLewis => point[1],
            _ => 0,
        };
        weibullShape = renewal.Recipe is (RenewalFamily.Weibull, [var shape]) ? shape : null;
        mean = renewal.Mean;
    }

    public double Failures => intensities.ByLevel;

    /// <summary>About how many failures a factor of 1 would give.</summary>
    public double Expected => weibullShape is null ? pieces.Sum(piece => piece.Weight * Math.Exp(piece.LogGap)) / mean : weibull.Power;

    /// <summary>About what power of the factor multiplies <see cref="Expected"/>.</summary>
    public double Exponent => weibullShape ?? 1;

    /// <summary>Takes up some of a system's terms, with the values of its covariates.</summary>
    public void Load(ReadOnlySpan<GapTerm> terms, double[] covariates)
    {
        var own = level + coordinates.Effect(point, covariates);
        pieces.Clear();
        (weibull, intensities) = (default, default);
        foreach (ref readonly var term in terms)
        {
            var trend = isPowerLaw ? term.PowerLaw(slope, point[1]) : term.CoxLewis(slope);
            var piece = new Piece(own + trend.LogGap, trend.GapSlope, term.Weight, term.IsSurvival);
            intensities = intensities.Plus(term.Failures, new(own + trend.LogIntensity, 1, trend.IntensitySlope, 0, 0));
            if (weibullShape is { } shape)
            {
                weibull.Add(piece, shape);
            }
            else
            {
                pieces.Add(piece);
            }
        }
    }

    public TermSums At(double logFactor)
    {
        var sums = intensities with { Value = intensities.Value + (Failures * logFactor) };
        if (weibullShape is { } shape)
        {
            return sums.Plus(1, weibull.At(logFactor, shape));
        }

        foreach (var piece in pieces)
        {
            var log = piece.LogGap + logFactor;
            var gap = piece.IsSurvival ? renewal.LogSurvival(log) : renewal.LogDensity(log);
            sums = sums.Plus(piece.Weight, new(gap.Value, gap.ByLog, gap.ByLog * piece.Slope, gap.ByFirst, gap.BySecond));
        }

        return sums;
    }

    private readonly record struct Piece(double LogGap, double Slope, double Weight, bool IsSurvival);

    /// <summary>Sums over the completed gaps x of 1, log x and its slope, and over all gaps of x^shape times the same.</summary>
    private struct WeibullSums
    {
        private double count, logs, slopes, powerLogs, powerSlopes;

        public double Power { get; private set; }

        public void Add(in Piece piece, double shape)
        {
            var power = piece.Weight * Math.Exp(shape * piece.LogGap);
            Power += power;
            powerLogs += power * piece.LogGap;
            powerSlopes += power * piece.Slope;
            if (!piece.IsSurvival)
            {
                count += piece.Weight;
                logs += piece.Weight * piece.LogGap;
                slopes += piece.Weight * piece.Slope;
            }
        }

        public readonly TermSums At(double logFactor, double shape)
        {
            var scale = Math.Exp(shape * logFactor);
            var allLogs = logs + (count * logFactor);
            return new(
                (count == 0 ? 0 : count * Math.Log(shape)) + ((shape - 1) * allLogs) - (scale * Power),
                ((shape - 1) * count) - (shape * scale * Power),
                ((shape - 1) * slopes) - (shape * scale * powerSlopes),
                count + (shape * (allLogs - (scale * (powerLogs + (logFactor * Power))))),
                0);
        }
    }
}

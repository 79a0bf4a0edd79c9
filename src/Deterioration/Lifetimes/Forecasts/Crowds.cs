using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>
/// The most numerous kinds of device in a fleet, where they need no simulation. Their failures are so many as to be normal, and their lives
/// so well known that the means are straight lines in the parameters. Counts are laid out as in <see cref="FailureMoments"/>.
/// </summary>
internal sealed class Crowds
{
    // At this variance, skewness moves a limit by about a fortieth of a standard deviation.
    private const double LeastVariance = 400;

    // In standard deviations. The Monte Carlo error of a limit is 0.04.
    private const double MostCurvature = 0.03;
    private const int Probes = 32;

    // Below this, some lives are too short for the renewal function to be solved.
    private const double LeastShape = 0.05;

    private readonly StandingFleet fleet;
    private readonly int size;
    private readonly Line[] lines;
    private readonly Lazy<double[]> later;
    private readonly Lazy<double[]> means;
    private readonly double[] variances;

    private Crowds(StandingFleet fleet, FailurePeriods periods, DeviceKind[] kinds)
    {
        (this.fleet, Kinds, size) = (fleet, kinds, 2 * periods.Count);
        lines = Workers.Map(kinds.Length, i => new Line(kinds[i], FailureSteps.For(Middle(kinds[i]), periods)));
        variances = Total(line => line.Moments.Variances(line.Kind.Cohorts));

        // Steps can put a mean out by 0.6%, which is harmless in a slope or a variance but is far more than a crowd's limits allow.
        var replacements = new ReplacementMeans(periods);
        later = new(() => Total(line => replacements.Of(line.Life, line.Kind.Cohorts)));
        means = new(() => Vectors.Step(Later, 1, Total(line => line.Moments.FirstMeans(line.Kind.Cohorts))));
    }

    public DeviceKind[] Kinds { get; }

    /// <summary>The expected failures of replacements.</summary>
    public double[] Later => later.Value;

    /// <summary>A fleet's crowds. There are none unless both approximations are found to hold for them.</summary>
    public static Crowds Of(StandingFleet fleet, FailurePeriods periods)
    {
        bool IsCrowd(DeviceKind kind) => kind.Cohorts.Average(cohort => cohort.Count) > FailureRun.Few && fleet.Curve(kind, 0, 1).Shape > LeastShape;
        var crowds = new Crowds(fleet, periods, Array.FindAll(fleet.Kinds, IsCrowd));
        return crowds.variances.All(variance => variance >= LeastVariance) && crowds.AreStraight() ? crowds : new(fleet, periods, []);
    }

    /// <summary>Their counts in one of a number of evenly spread draws. Each count has its right distribution, but together they are not one future.</summary>
    public long[] Draw(int draw, int draws, RandomStream random)
    {
        var (counts, deviate) = (Moved(means.Value, draw, draws), random.Normal());
        return [.. counts.Select((mean, n) => (long)Math.Round(mean + (deviate * Math.Sqrt(variances[n]))))];
    }

    private LifeCurve Middle(DeviceKind kind)
    {
        if (fleet.HasCentre)
        {
            return fleet.Centre(kind);
        }

        var lives = fleet.Curves(kind, fleet.Cohorts);
        return lives[0] with { LogRate = lives.Average(life => life.LogRate), Shape = lives.Average(life => life.Shape) };
    }

    // Means at the middle, moved along the lines to a draw.
    private double[] Moved(double[] middle, int draw, int draws)
    {
        double[] sums = [.. middle];
        foreach (var line in lines)
        {
            line.AddChange(fleet.Curve(line.Kind, draw, draws), sums);
        }

        return sums;
    }

    // Compares the lines with the curves that they stand for, in some of the draws.
    private bool AreStraight()
    {
        var curved = Workers.Map(Probes, draw => Total(line => line.MeansAt(fleet.Curve(line.Kind, draw, Probes))));
        var middle = Total(line => line.Means);
        var straight = Workers.Map(Probes, draw => Moved(middle, draw, Probes));
        return Enumerable.Range(0, size).All(n =>
        {
            var deviation = Math.Sqrt(variances[n] + Samples.Variance(Array.ConvertAll(curved, sums => sums[n])));
            return curved.Zip(straight).All(pair => Math.Abs(pair.First[n] - pair.Second[n]) <= MostCurvature * deviation);
        });
    }

    private double[] Total(Func<Line, double[]> values)
    {
        var sums = new double[size];
        Array.ForEach(lines, line => Vectors.AddScaled(sums, 1, values(line)));
        return sums;
    }

    /// <summary>One kind's means at the middle of what is known of its life, and their slopes in that life's two parameters.</summary>
    private sealed class Line
    {
        private const double Nudge = 1e-6;

        private readonly FailureSteps steps;
        private readonly double[] byLogRate;
        private readonly double[] byShape;

        public Line(DeviceKind kind, FailureSteps steps)
        {
            (Kind, this.steps, Moments) = (kind, steps, new FailureMoments(steps));
            Means = Moments.Means(kind.Cohorts);
            byLogRate = Slopes(Life with { LogRate = Life.LogRate + Nudge });
            byShape = Slopes(Life with { Shape = Life.Shape + Nudge });

            double[] Slopes(LifeCurve nudged) => Vectors.Scaled(Vectors.Step(MeansAt(nudged), -1, Means), 1 / Nudge);
        }

        public DeviceKind Kind { get; }

        public LifeCurve Life => steps.Life;

        public FailureMoments Moments { get; }

        public double[] Means { get; }

        public double[] MeansAt(LifeCurve life) => new FailureMoments(steps with { Life = life }).Means(Kind.Cohorts);

        public void AddChange(LifeCurve life, Span<double> sums)
        {
            Vectors.AddScaled(sums, life.LogRate - Life.LogRate, byLogRate);
            Vectors.AddScaled(sums, life.Shape - Life.Shape, byShape);
        }
    }
}

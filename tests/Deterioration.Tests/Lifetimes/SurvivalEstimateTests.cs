using Deterioration.Lifetimes;
using Deterioration.Numerics;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

public class SurvivalEstimateTests
{
    [Fact]
    public void EstimateSurvival_WithCountsAndDelayedEntry_MatchesSurvfit()
    {
        var fixture = Fixture.Read("intervals.json");
        var expected = fixture.GetProperty("kaplanMeier");
        var data = LifetimeData.Read(Frame(fixture.GetProperty("late")), new LifetimeColumns { Time = "time", Event = "event", Entry = "entry", Count = "count" });

        var steps = data.EstimateSurvival().Steps;

        Assert.Equal(expected.Get<double[]>("age"), steps.Select(step => step.To));
        Assert.Equal(expected.Get<double[]>("survival"), steps.Select(step => step.Survival.Value), Near);

        // Once survival is 0, survfit gives no limits.
        Assert.Equal(expected.Get<double?[]>("lower").Select(limit => limit ?? 0), steps.Select(step => step.Survival.Lower), Near);
        Assert.Equal(expected.Get<double?[]>("upper").Select(limit => limit ?? 0), steps.Select(step => step.Survival.Upper), Near);

        static bool Near(double x, double y) => Math.Abs(x - y) < 1e-9;
    }

    // Turnbull's own self-consistency iteration, on a grid that holds every age and a point between each two.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EstimateSurvival_OverlappingIntervals_IsSelfConsistent(bool late)
    {
        var random = new RandomStream(1);
        Device[] devices = [.. Enumerable.Range(0, 150).Select(i => Inspect(random, late ? i % 3 : 0, exact: i % 10 == 0))];
        double[] grid = [.. Enumerable.Range(1, 26).Select(i => i / 2.0)];
        var masses = Array.ConvertAll(grid, _ => 1.0 / grid.Length);
        for (var step = 0; step < 4000; step++)
        {
            var next = new double[grid.Length];
            foreach (var device in Device.Merge(devices))
            {
                bool Holds(double age) => device.IsExactFailure ? age == device.Time : age > device.Survived && (!device.Failed || age <= device.Time);
                var (own, seen) = (masses.Where((_, j) => Holds(grid[j])).Sum(), masses.Where((_, j) => grid[j] > device.Entry).Sum());
                for (var j = 0; j < grid.Length; j++)
                {
                    next[j] += device.Count * masses[j] * (Holds(grid[j]) ? 1 / own : grid[j] <= device.Entry ? 1 / seen : 0);
                }
            }

            masses = Vectors.Scaled(next, 1 / next.Sum());
        }

        var estimate = new SurvivalEstimate(devices, 0.95, "", []);

        Assert.Equal("Turnbull", estimate.Method);
        Assert.InRange(estimate.Steps.Count, 6, 20);
        Assert.All(estimate.Steps, step => Assert.Equal(masses.Where((_, j) => grid[j] > step.To).Sum(), step.Survival.Value, 2e-4));
    }

    [Fact]
    public void EstimateSurvival_OverlappingIntervals_HasLimitsThatMissEachSideAsOftenAsTheyShould()
    {
        const int Replicates = 600;
        var (below, above) = (0.0, 0.0);
        for (var seed = 0; seed < Replicates; seed++)
        {
            var random = new RandomStream(seed);
            var steps = new SurvivalEstimate([.. Enumerable.Range(0, 600).Select(i => Inspect(random, i % 3, exact: false))], 0.9, "", []).Steps;
            var share = steps.Last(step => step.To <= 6).Survival;
            (below, above) = (below + (Math.Exp(-1) < share.Lower ? 1 : 0), above + (Math.Exp(-1) > share.Upper ? 1 : 0));
        }

        Assert.All([below, above], misses => Assert.Equal(0.05, misses / Replicates, 3.5 * Math.Sqrt(0.05 * 0.95 / Replicates)));
    }

    [Fact]
    public void EstimateSurvival_WhenAllThoseAtRiskFailEarly_Warns() =>
        Assert.Contains("falls to 0 at age 1", Parse("time,event,entry 1,1,0 5,1,2 6,0,3", "entry").EstimateSurvival().ToString(), StringComparison.Ordinal);

    // A Weibull life of shape 2 and scale 6, inspected after gaps of 1 to 3 until age 10.
    private static Device Inspect(RandomStream random, double entry, bool exact)
    {
        var (life, seen) = (Math.Sqrt((entry * entry) + (36 * random.Exponential())), entry);
        for (var next = seen + random.Next(1, 4); seen < 10; (seen, next) = (next, next + random.Next(1, 4)))
        {
            if (life <= next)
            {
                return new Device(0, entry, next, true, []) { Survived = exact ? next : seen };
            }
        }

        return new Device(0, entry, seen, false, []);
    }
}

using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Invariance;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

/// <summary>Forecasts for the fleet as it stands.</summary>
public sealed class FleetForecastTests(ITestOutputHelper output)
{
    private static readonly LifetimeColumns Columns = new() { Time = "t", Event = "e", Count = "n" };

    [Theory]
    [InlineData(12, 0.3)]
    [InlineData(500, 0.7)]
    [InlineData(1_000_000_000, 1e-4)]
    public void Binomial_Always_HasItsDistribution(int trials, double chance)
    {
        const int Draws = 40_000;
        var random = new RandomStream(1);
        long[] draws = [.. Enumerable.Range(0, Draws).Select(_ => random.Binomial(trials, chance))];
        foreach (var z in (double[])[-2, -1, 0, 1, 2])
        {
            var (mean, spread) = (trials * chance, Math.Sqrt(trials * chance * (1 - chance)));
            var count = Math.Floor(mean + (z * spread));
            var share = trials < 1000 ? Binomial.CDF(chance, trials, count) : Normal.CDF(mean, spread, count + 0.5);
            Assert.Equal(share, draws.Count(draw => draw <= count) / (double)Draws, 4 * Math.Sqrt(share * (1 - share) / Draws));
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(3000)]
    public void ForecastFailures_KnownParameters_IsBinomial(int count)
    {
        var forecast = new WeibullModel().WithParameters([-4], 2).ForecastFailures(4, fleet: Parse($"t,e,n 3,0,{count} 2,1,5", Columns));

        foreach (var (n, failures) in forecast.Failures.Index())
        {
            double Survival(int age) => Math.Exp(-Math.Exp(-4) * ((age * age) - 9));
            var chance = Survival(3 + n) - Survival(4 + n);
            Assert.Equal(count * chance, failures.Value, 1e-9);

            // Each limit is the binomial's, for a tail within 3.5 Monte Carlo errors of 2.5%.
            Assert.InRange(failures.Lower, Quantile(0.0164), Quantile(0.0336));
            Assert.InRange(failures.Upper, Quantile(1 - 0.0336), Quantile(1 - 0.0164));

            int Quantile(double share) => Enumerable.Range(0, count).First(k => Binomial.CDF(chance, count, k) >= share);
        }
    }

    // A few devices are followed one by one, more in steps, and a crowd by its moments. Each is compared with a plain simulation of one place.
    [Theory]
    [InlineData(0.6, 20)]
    [InlineData(0.6, 300)]
    [InlineData(0.6, 1_000_000)]
    [InlineData(5, 20)]
    [InlineData(5, 300)]
    [InlineData(5, 1_000_000)]
    public void ForecastFailures_WithReplacement_IsTheRenewalProcess(double shape, int count)
    {
        const int Places = 400_000;
        var (random, counts) = (new RandomStream(1), Matrices.Zero(6, Places));
        for (var place = 0; place < Places; place++)
        {
            var time = (2 * Math.Pow(Math.Pow(0.5, shape) + random.Exponential(), 1 / shape)) - 1;
            for (; time < 6; time += 2 * Math.Pow(random.Exponential(), 1 / shape))
            {
                counts[(int)time][place]++;
            }
        }

        var stated = new WeibullModel().WithReferenceTime(2).WithParameters([0], shape);
        var forecast = stated.ForecastFailures(6, replace: true, fleet: Parse($"t,e,n 1,0,{count}", Columns));

        foreach (var (failures, plain) in forecast.Failures.Zip(counts))
        {
            var spread = Math.Sqrt(Samples.Variance(plain));
            Assert.Equal(Samples.Mean(plain), failures.Value / count, 4 * spread * Math.Sqrt((1.0 / Places) + (1.0 / count / 4000)));
            Assert.Equal(2 * 1.96 * spread * Math.Sqrt(count), failures.Upper - failures.Lower, 1.5 + (0.06 * (failures.Upper - failures.Lower)));
        }
    }

    // Fleets are simulated, fitted, and then watched for two more years. The limits are whole numbers, so a tail's nominal share must lie
    // between the share of counts beyond the limit and the share on or beyond it.
    [Theory]
    [InlineData(60, false, false)]
    [InlineData(160, true, true)]
    public void ForecastFailures_FittedFleets_MissEachSideAsOftenAsTheyShould(int devices, bool inspected, bool replace)
    {
        const int Replicates = 400;
        var outcomes = Workers.Map(Replicates, seed =>
        {
            var random = new RandomStream(seed, devices);
            (double Age, double Life)[] fleet = [.. Enumerable.Range(0, devices).Select(i => (2.0 + (2 * (i % 4)), 10 * Math.Sqrt(random.Exponential())))];
            var rows = fleet.Select(each => each.Life > each.Age ? [each.Age, double.NaN]
                : inspected ? [Math.Floor(each.Life), Math.Ceiling(each.Life)] : new[] { each.Life, each.Life });
            var data = LifetimeData.Read(Units.Plain.Table("a,b", [.. rows]), new LifetimeColumns { Lower = "a", Upper = "b" });
            var fit = new WeibullModel().Fit(data).WithLevel(0.8);
            var seen = 0;
            foreach (var (age, life) in fleet.Where(each => each.Life > each.Age))
            {
                for (var time = life - age; time < 2; time += replace ? 10 * Math.Sqrt(random.Exponential()) : 2)
                {
                    seen++;
                }
            }

            var oldest = fleet.First(each => each.Life > each.Age && each.Age == 8);
            return (Count: seen, Limits: fit.ForecastFailures(2, 2, replace).Totals[0], Life: oldest.Life - 8, LifeLimits: fit.RemainingLives()[0].Life);
        });

        var error = 3.5 * Math.Sqrt(0.1 * 0.9 / Replicates);
        double Share(Func<(int Count, Estimate Limits, double Life, Estimate LifeLimits), bool> holds) => outcomes.Count(holds) / (double)Replicates;
        double[] shares =
        [
            Share(each => each.Count < each.Limits.Lower), Share(each => each.Count <= each.Limits.Lower),
            Share(each => each.Count > each.Limits.Upper), Share(each => each.Count >= each.Limits.Upper),
            Share(each => each.Life < each.LifeLimits.Lower), Share(each => each.Life > each.LifeLimits.Upper),
        ];
        output.WriteLine(string.Join(' ', shares));
        Assert.InRange(0.1, shares[0] - error, shares[1] + error);
        Assert.InRange(0.1, shares[2] - error, shares[3] + error);
        Assert.All(shares[4..], share => Assert.Equal(0.1, share, error));
    }

    // With gamma speeds, a new type's survivors follow the Burr distribution in the hazard that they have yet to meet.
    [Fact]
    public void RemainingLives_OfANewType_AreTheMixtures()
    {
        var stated = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate).WithParameters([-3], 2, phi: 3);
        var life = Assert.Single(stated.RemainingLives(2, Parse("t,e,n 1,0,7", Columns)));
        double Failed(double time) => 1 - Math.Pow(1 + (Math.Exp(-3) * (Math.Pow(1 + time, 2) - 1) / 3), -3);

        Assert.Equal((7, "lives.csv, row 2"), (life.Count, life.Device));
        Assert.Equal(Failed(2), life.FailureProbability, 0.01);
        Assert.Equal([0.025, 0.5, 0.975], [Failed(life.Life.Lower), Failed(life.Life.Value), Failed(life.Life.Upper)], (x, y) => Math.Abs(x - y) < 0.3 * Math.Sqrt(x * (1 - x)) / 10);
    }

    [Fact]
    public void Forecasts_OfTypesWithCovariates_AgreeWithEachOtherAndWithTheTypes()
    {
        var model = Mixed(CopulaFamily.Independent, "load");
        var data = Inspected(model.WithParameters([-3, 1], 2, 2, 8).Simulate(Sizes(10, 40), (1, 4)), 1, i => 1 + (i % 3));
        var posterior = model.Sample(data, null, new() { Chains = 2, Draws = 500 });

        var (lives, forecast) = (posterior.RemainingLives(2), posterior.ForecastFailures(2));

        Assert.Equal(data.Count - data.FailureCount, lives.Sum(life => life.Count));
        Assert.Equal(lives.Sum(life => life.Count * life.FailureProbability), forecast.Totals[^1].Value, 1e-9);
        var row = data.ToRows("load").Single(each => each.Time == lives[0].Age);
        var curves = posterior.Type(row.Type, ("load", row.Covariates[0])).Curves;
        Assert.Equal(curves.Average(curve => 1 - (curve.Survival(row.Time + 2) / curve.Survival(row.Time))), lives[0].FailureProbability, 1e-9);
    }

    [Fact]
    public void RemainingLives_OfDevicesSeenAgain_CountsThemOnce()
    {
        var pooled = Parse("time,event,entry 2,1,0 4,0,0 4,0,0 5,0,0", "entry").Append(Parse("time,event,entry 6,1,4 7,0,4", "entry"));

        Assert.Equal([5, 7], new WeibullModel().Fit(pooled).RemainingLives().Select(life => life.Age).Order());
    }

    [Fact]
    public void ForecastFailures_BadRequests_SayWhy()
    {
        var fit = new WeibullModel().Fit(Formula());

        Refuses("a whole number of periods", () => fit.ForecastFailures(10, 3));
        Refuses("must be positive", () => fit.ForecastFailures(double.NaN));
        Refuses("over 100 mean lives", () => fit.ForecastFailures(1e6, replace: true));
        Refuses("none to forecast", () => new WeibullModel().Fit(Parse("time,event 1,1 2,1 4,1")).RemainingLives());
        Refuses("no devices", () => new WeibullModel().WithParameters([0], 1).ForecastFailures(1));
    }
}

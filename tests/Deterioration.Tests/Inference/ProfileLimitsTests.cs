using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Policies;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Deterioration.Tests.Data;
using Deterioration.Tests.Invariance;

namespace Deterioration.Tests.Inference;

/// <summary>At a 95% limit, the best fit that has the quantity held there is 1.92 below the maximum. Nelder and Mead's search finds that fit.</summary>
public sealed class ProfileLimitsTests
{
    private const double Drop = 1.920729;

    [Theory]
    [InlineData("weibull-hours.csv", "hours", "failed", 25716, 14131, 35636)]
    [InlineData("weibull-three-failures.csv", "t", "e", 1.6129, 0.8514, 2.0036)]
    public void B10Life_FewFailures_HasTheProfilesLimits(string file, string time, string @event, double value, double lower, double upper)
    {
        var life = new WeibullModel().Fit(LifetimeData.Read(Cases.File(file), time, @event)).At().B10Life;

        Assert.Equal(value, life.Value, 1e-4 * value);
        Assert.Equal(lower, life.Lower, 1e-3 * lower);
        Assert.Equal(upper, life.Upper, 1e-3 * upper);
    }

    [Fact]
    public void Lives_PlainWeibull_AreShownWithTheParameters()
    {
        var fit = new WeibullModel().Fit(LifetimeData.Read(Cases.File("weibull-no-scale.csv"), "t", "e"));

        Assert.Equal(8929, fit.At().CharacteristicLife.Value, 0.5);
        Assert.Matches(@"characteristic life +8929 \(.*\nB10 life .*\nmean life ", fit.ToString());
    }

    [Fact]
    public void Survival_WithACovariateAndDelayedEntry_HasTheProfilesLimits()
    {
        var fit = (WeibullFit)Subjects.All["weibull"].Fit(Units.Plain, 1, null, new());

        AssertLimits(fit.At(("x", 0.9)).Survival(4), fit, [fit["rate:x"].Estimate, Math.Log(fit["shape"].Estimate)], (survival, free) =>
            [Math.Log(-Math.Log(survival)) - (0.9 * free[0]) - (Math.Exp(free[1]) * Math.Log(4)), free[0], free[1]]);
    }

    [Fact]
    public void Life_FewPairs_HasTheProfilesLimits()
    {
        var pairs = Sample.Table("from,to,z\n1,1,2\n1,2,3\n1,1,1\n1,3,6\n2,2,4\n2,3,5\n2,2,2\n1,2,2\n2,2,3").ToDataFrame();
        var fit = new MarkovHazardModel().Fit(Inspections.ReadPairs(pairs, "from", "to", "z"));

        AssertLimits(fit.At().Life, fit, [0], (life, free) => [-Math.Log(life * Link.Logit.Inverse(free[0])), -Math.Log(life * Link.Logit.Inverse(-free[0]))]);
    }

    // Under minimal repair the optimum has Λ = c₂ / (c₁ (β - 1)).
    [Fact]
    public void Optimum_FewFailures_HasTheProfilesLimits()
    {
        var fit = (TrendRenewalFit)Subjects.All["power-law"].Fit(Units.Plain, 1, null, new());

        AssertLimits(new PeriodicReplacement(1, 5).Optimum(fit).Interval, fit, [0], (interval, free) =>
        {
            var beta = 1 + Math.Exp(free[0]);
            return [Math.Log(5 / (beta - 1)) + (beta * Math.Log(fit.Coordinates.ReferenceAge / interval)), Math.Log(beta)];
        });
    }

    [Fact]
    public void RatingDistribution_ManyQuantitiesAtOnce_AgreesWithEachAlone()
    {
        var asset = ((RatingFit)Subjects.All["markov"].Fit(Units.Plain, 1, null, new())).At(("x", 0.9));
        var curve = asset.RatingDistribution(years: 30);

        Assert.All([2.0, 7, 15, 30], time =>
        {
            var alone = asset.TimeToReach(3).ProbabilityWithin(time);
            Assert.Equal(alone.Lower, curve[time, 3].Lower, 0.01 * (alone.Upper - alone.Lower));
            Assert.Equal(alone.Upper, curve[time, 3].Upper, 0.01 * (alone.Upper - alone.Lower));
        });
    }

    private static void AssertLimits(Estimate estimate, Fit fit, double[] start, Func<double, double[], double[]> pointWith)
    {
        var likelihood = fit.Likelihood()!;
        Assert.True(estimate.Lower < estimate.Value && estimate.Value < estimate.Upper);
        Assert.All([estimate.Lower, estimate.Upper], limit =>
        {
            double Loss(double[] free) => fit.LogLikelihood!.Value - likelihood.Value(pointWith(limit, free));
            var best = MathNet.Numerics.FindMinimum.OfFunction(
                free => Loss([.. free]), MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfArray([.. start.Select(value => value + 0.1)]), 1e-12);
            Assert.Equal(Drop, Loss([.. best]), 0.005);
        });
    }
}

using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Inference;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

public class WeibullMaximumTests
{
    // survival 3: f = survreg(Surv(t, life <= t) ~ x + g). The estimates are -coef(f) / f$scale and 1 / f$scale, with errors from vcov(f) by the delta method.
    [Fact]
    public void Fit_Plain_MatchesSurvreg()
    {
        var fit = new WeibullModel("x", "g").Fit(Formula());
        Assert.Equal(-358.1168456, fit.LogLikelihood!.Value, 1e-6);
        Assert.Equal(["rate:intercept", "rate:x", "rate:g=b", "rate:g=c", "shape"], fit.Parameters.Select(parameter => parameter.Name));
        Assert.Equal([-4.8992322984, 0.8281920196, 0.3179540195, -0.1139136688, 2.205091065], fit.Parameters.Select(parameter => parameter.Estimate), Near);
        Assert.Equal([0.3909636905, 0.3086700062, 0.2241760938, 0.2280181781, 0.1584459494], fit.Parameters.Select(parameter => parameter.StandardError!.Value), Near);

        // predict(f, data.frame(x = 0.3, g = "b"), type = "uquantile", p = 0.1, se.fit = TRUE)
        var life = fit.At(("x", 0.3), ("g", "b")).B10Life;
        Assert.Equal(0.9443842837, Math.Log(life.Value), 1e-5);
        Assert.Equal(1, Math.Log(life.Upper / life.Lower) / (2 * 1.96 * 0.1015806669), 0.06);

        static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-5;
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(3e7)]
    public void Fit_PlainInAnotherUnit_GivesTheSameLives(double unit) =>
        Assert.Equal(new WeibullModel("x").Fit(Formula()).At().MeanLife.Value, new WeibullModel("x").Fit(Formula(unit)).At().MeanLife.Value / unit, 1e-4);

    [Theory]
    [InlineData(Heterogeneity.None, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Rate, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Shape, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Frank)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Gumbel90)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Clayton180)]
    public void Evaluate_MarginalAndJoint_HaveTheGradientsOfTheirValues(Heterogeneity heterogeneity, CopulaFamily copula)
    {
        var model = new WeibullModel("load").WithHeterogeneity(heterogeneity, copula);
        var data = Mixed(default, "load").WithParameters([-4, 1], 2, 2, 8).Simulate(Sizes(6, 100), (2, 9));
        AssertGradients(heterogeneity, copula, new Fleet(model, data));
        AssertGradients(heterogeneity, copula, new Fleet(model, Inspected(data, 3, i => 1 + (i % 3))));
    }

    private static void AssertGradients(Heterogeneity heterogeneity, CopulaFamily copula, Fleet fleet)
    {
        var (layout, random) = (new WeibullLayout(heterogeneity, copula, fleet.Terms), new RandomStream(1));
        var typical = new[] { -4, 1, 0.7, 0.9, 1.5, 0.3 }[..layout.Count];
        var joint = new JointLikelihood(layout, Array.ConvertAll(fleet.Sums, type => new TypeCoordinates(type, layout.Population(typical), new TypeIntegral(1))));
        foreach (var (density, tolerance) in new (ILogDensity, double)[] { (new MarginalLikelihood(layout, fleet.Sums), 1e-3), (joint, 1e-6) })
        {
            double[] point = [.. Vectors.Step(typical, 0.1, random.Normals(layout.Count)), .. random.Normals(density.Dimension - layout.Count)];
            var (exact, numeric) = (new double[point.Length], new double[point.Length]);
            density.Evaluate(point, exact);
            new Target(point.Length, at => density.Value(at)).Evaluate(point, numeric);
            Assert.Equal(numeric, exact, (x, y) => Math.Abs(x - y) < tolerance * (1 + Math.Abs(x)));
        }
    }

    [Fact]
    public void Fit_ToManySimulatedTypes_RecoversTheTruthAndCoversEachType()
    {
        var truth = Mixed(CopulaFamily.Gumbel270, "load").WithParameters([-1, 0.8], 2, 2, 8, 1.8);
        var data = truth.Simulate(Sizes(200, 100), (0.5, 2));
        var fit = truth.Model.Fit(data);
        Assert.All(fit.Parameters, parameter => Assert.Equal(truth[parameter.Name].Estimate, parameter.Estimate, 3.5 * parameter.StandardError!.Value));

        // Halves of 40 intervals: a binomial count with a standard deviation of 3.2.
        var half = fit.WithLevel(0.5);
        var covered = data.Truth.Where((_, i) => i % 10 == 0).Select(known => (Known: known, Type: half.Type(known.Type)))
            .Sum(each => (each.Type.Speed.Contains(each.Known.Speed) ? 1 : 0) + (each.Type.Acceleration.Contains(each.Known.Acceleration) ? 1 : 0));
        Assert.InRange(covered, 10, 30);
    }

    [Fact]
    public void Fit_WithTheWrongSignOfCopula_StopsAtIndependenceAndSaysSo()
    {
        var data = Mixed(CopulaFamily.Frank).WithParameters([-1], 2, 2, 5, -10).Simulate(Sizes(30, 200), (0.5, 2));
        var (independent, clayton, frank) = (Mixed().Fit(data), Mixed(CopulaFamily.Clayton).Fit(data), Mixed(CopulaFamily.Frank).Fit(data));
        Assert.Equal((0, null), (clayton["a"].Estimate, clayton["a"].StandardError));
        Assert.Equal(independent.Aic + 2, clayton.Aic);
        Assert.Contains("at independence", Assert.Single(clayton.Warnings), StringComparison.Ordinal);
        Assert.Equal(0, ModelComparison.Of(("independent", independent), ("Clayton", clayton), ("Frank", frank)).Models[2].Difference);
        Assert.Equal([independent.LogLikelihood!.Value, frank.LogLikelihood!.Value], frank.ProfileDependence(0, frank["a"].Estimate), (x, y) => Math.Abs(x - y) < 1e-3);
    }

    [Fact]
    public void Fit_ToIdenticalTypes_IsThePlainModelWithWarnings()
    {
        var rows = Enumerable.Range(0, 10).SelectMany(type => Enumerable.Range(1, 9).Select(age => $"{age},{age % 2},t{type}"));
        var data = Parse("time,event,type " + string.Join(' ', rows), group: "type");
        var fit = Mixed().Fit(data);
        Assert.Equal(new WeibullModel().Fit(data).LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-3);
        Assert.Equal((null, null), (fit["phi"].StandardError, fit["psi"].StandardError));
        Assert.Equal(2, fit.Warnings.Count(warning => warning.Contains("no variation", StringComparison.Ordinal)));
    }

    [Fact]
    public void Types_Thinned_StayCentredAndDoNotMoveTogether()
    {
        var types = Mixed().Fit(Mixed().WithParameters([-1], 2, 2, 5).Simulate(Sizes(40, 100), (0.5, 3))).Types();
        double[] Logs(IEnumerable<LifeCurve> curves) => [.. curves.Select(curve => Math.Log(curve.Shape))];
        foreach (var count in new[] { 400, 500, 600 })
        {
            var (all, few) = (Logs(types[0].Curves), Logs(types[0].Thinned(count)));
            Assert.Equal(all.Average(), few.Average(), 4 * Math.Sqrt(Samples.Variance(all) / count));
            Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(few, Logs(types[1].Thinned(count))), -0.2, 0.25);
        }
    }

    [Fact]
    public void LikelihoodRatioTest_TakesOnlyNestedModels()
    {
        var data = Mixed(default, "x").WithParameters([-1, 1], 2, 2, 5).Simulate(Sizes(12, 60), (0.5, 3));
        var (smaller, larger) = (Mixed().Fit(data), Mixed(default, "x").Fit(data));
        Assert.Equal(2 * (larger.LogLikelihood - smaller.LogLikelihood), LikelihoodRatioTest.Of(smaller, larger).Statistic);
        Refuses("special case", () => LikelihoodRatioTest.Of(Mixed().WithReferenceTime(2).Fit(data), larger));
        Refuses("special case", () => LikelihoodRatioTest.Of(new WeibullModel().Fit(data), smaller));
    }

    [Fact]
    public void Fit_WithoutAFiniteEstimate_NamesTheCause()
    {
        Refuses("no finite estimate of the shape", () => new WeibullModel().Fit(Parse("time,event 1,0 2,0 3,1")));
        Refuses("effect of site=b", () => new WeibullModel("site").Fit(Parse("time,event,site 1,1,a 2,1,a 3,0,a 4,1,a 2,0,b 5,0,b")));
    }

    [Fact]
    public void Model_Misdescribed_SaysWhat()
    {
        Refuses("needs both to vary", () => new WeibullModel().WithHeterogeneity(Heterogeneity.None, CopulaFamily.Frank).Fit(Formula()));
        Refuses("reference time", () => new WeibullModel().WithReferenceTime(0).Fit(Formula()));
        Refuses("shape, phi, psi. Give exactly", () => Mixed().WithParameters([0], 2, phi: 1));
        Refuses("shape must be", () => new WeibullModel().WithParameters([0], -1));
        Refuses("no data", () => new WeibullModel().WithParameters([0], 1).Types());
    }
}

using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Inference;
using MathNet.Numerics.Distributions;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

/// <summary>Fits to counts and to failures between two ages, of each distribution.</summary>
public class IntervalFitTests
{
    private static readonly LifetimeColumns Columns = new() { Lower = "lower", Upper = "upper", Count = "count" };
    private static readonly LifetimeData Simulated = Mixed(default, "load").WithParameters([-2, 0.8], 2, 2, 8).Simulate(Sizes(12, 30), (1, 4));

    public static TheoryData<LifeDistribution> Distributions => [.. Enum.GetValues<LifeDistribution>()];

    [Theory]
    [MemberData(nameof(Distributions))]
    public void Fit_EveryKindOfCensoringWithCounts_MatchesSurvreg(LifeDistribution distribution)
    {
        var fixture = Fixture.Read("intervals.json");
        var expected = fixture.GetProperty("fits").GetProperty(distribution.ToString().ToLowerInvariant());
        var (coefficients, shape) = (expected.Get<double[]>("coefficients"), 1 / expected.Number("scale"));

        var fit = new WeibullModel("x").WithDistribution(distribution).Fit(LifetimeData.Read(Frame(fixture.GetProperty("rows")), Columns));

        Assert.Equal(expected.Number("logLikelihood"), fit.LogLikelihood!.Value, 1e-6);
        Assert.Equal(-coefficients[0] * shape, fit["rate:intercept"].Estimate, 1e-5);
        Assert.Equal(-coefficients[1] * shape, fit["rate:x"].Estimate, 1e-5);
        Assert.Equal(expected.Number("b10"), fit.At(("x", 0.3)).B10Life.Value, 1e-4);

        // survreg's last error is that of the log of its scale, where it has one.
        var last = fit.Parameters[^1];
        Assert.Equal(expected.Number("lastError"), last.StandardError!.Value / (last.Name == "shape" ? shape : 1), 1e-5);
        Assert.Equal(distribution == LifeDistribution.Exponential ? 4 : 6, fit.Aic!.Value + (2 * fit.LogLikelihood.Value), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Distributions))]
    public void LogLikelihoodOf_IntervalsWithDelayedEntry_IsThePlainSum(LifeDistribution distribution)
    {
        var (data, shape) = (Inspected(Simulated, 1, i => 1 + (i % 4)), distribution == LifeDistribution.Exponential ? 1 : 1.7);
        var stated = new WeibullModel("load").WithDistribution(distribution).WithReferenceTime(2).WithParameters([-1, 0.5], shape);
        double Survival(double age, double load) => Standard(age, load).Survival;
        (double Survival, double Density) Standard(double age, double load) => (-1 + (0.5 * load) + (shape * Math.Log(age / 2)), distribution) switch
        {
            (var z, LifeDistribution.Lognormal) => (Normal.CDF(0, 1, -z), Normal.PDF(0, 1, z)),
            (var z, LifeDistribution.LogLogistic) => (1 / (1 + Math.Exp(z)), Logistic.PDF(0, 1, z)),
            (var z, _) => (Math.Exp(-Math.Exp(z)), Math.Exp(z - Math.Exp(z))),
        };
        var sum = data.ToRows("load").Sum(row =>
        {
            double Since(double age) => Survival(age, row.Covariates[0]) / Survival(row.Entry, row.Covariates[0]);
            return row.Count * Math.Log(!row.Failed ? Since(row.Time)
                : row.Survived < row.Time ? Since(row.Survived) - Since(row.Time)
                : Standard(row.Time, row.Covariates[0]).Density * shape / row.Time / Survival(row.Entry, row.Covariates[0]));
        });

        Assert.Equal(sum, stated.LogLikelihoodOf(data), 1e-6);

        var (likelihood, point) = (new DeviceLikelihood(stated.Layout, new Fleet(stated.Model, data).Devices, 2), stated.Estimation.Point);
        var (exact, numeric) = (new double[point.Length], new double[point.Length]);
        Assert.Equal(sum, likelihood.Evaluate(point, exact), 1e-6);
        new Target(point.Length, at => ((ILogDensity)likelihood).Value(at)).Evaluate(point, numeric);
        Assert.Equal(numeric, exact, (x, y) => Math.Abs(x - y) < 1e-5);

        var device = stated.At(("load", 1));
        var mean = MathNet.Numerics.Integrate.OnClosedInterval(log => Math.Exp(log) * Survival(Math.Exp(log), 1), -20, 40);
        Assert.Equal(mean, device.MeanLife.Value, 1e-5);
        Assert.Equal(0.3, Survival(device.Life(0.7).Value, 1), 1e-10);
        Assert.Equal(Math.Log(Survival(3 - 1e-5, 1) / Survival(3 + 1e-5, 1)) / 2e-5, device.Hazard(3).Value, 1e-7);
    }

    [Theory]
    [InlineData(Heterogeneity.None, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Rate, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Shape, CopulaFamily.Independent)]
    [InlineData(Heterogeneity.Both, CopulaFamily.Frank)]
    public void Fit_CountedRows_IsTheFitOfRepeatedRows(Heterogeneity heterogeneity, CopulaFamily copula)
    {
        var model = new WeibullModel("load").WithHeterogeneity(heterogeneity, copula);
        var (counted, repeated) = (model.Fit(Inspected(Simulated, 1, i => 1 + (i % 4))), model.Fit(Inspected(Simulated, 1, i => 1 + (i % 4), repeat: true)));

        Assert.Equal(0, ModelComparison.Of(("counted", counted), ("repeated", repeated)).Models.Max(each => each.Difference), 1e-4);
        Assert.Equal(repeated.Bic!.Value, counted.Bic!.Value, 1e-4);
        Assert.Equal(repeated.Type("T12").B10Life.Upper, counted.Type("T12").B10Life.Upper, 1e-3);
        Assert.Equal(repeated.Type("T12").DeviceCount, counted.Type("T12").DeviceCount);
    }

    [Fact]
    public void Loo_CountedRows_IsThatOfRepeatedRows()
    {
        ComparedModel Worse(bool repeat)
        {
            var data = Inspected(Simulated, 1, i => 1 + (i % 4), repeat);
            var fits = new[] { LifeDistribution.Weibull, LifeDistribution.Exponential }.Select(each => ($"{each}", (Fit)new WeibullModel().WithDistribution(each).Sample(data)));
            return ModelComparison.Of([.. fits]).Models.MaxBy(model => model.Difference)!;
        }

        var (counted, repeated) = (Worse(repeat: false), Worse(repeat: true));

        Assert.Equal(repeated.Loo!.Value, counted.Loo!.Value, 0.3);
        Assert.Equal(repeated.DifferenceError!.Value, counted.DifferenceError!.Value, 0.3);
    }

    // With each interval's count at its expected value, the estimate is the truth.
    [Theory]
    [MemberData(nameof(Distributions))]
    public void FitAndSample_MillionsOfDevices_GiveTheTruth(LifeDistribution distribution)
    {
        var model = new WeibullModel().WithDistribution(distribution);
        var truth = model.WithParameters([-3], distribution == LifeDistribution.Exponential ? 1 : 2);
        double Count(int from, int? to) => Math.Round(1e8 * (truth.At().Survival(from).Value - (to is { } age ? truth.At().Survival(age).Value : 0)));
        var rows = Enumerable.Range(0, 6).Select(i => FormattableString.Invariant($"{i},{(i < 5 ? i + 1 : null)},{Count(i, i < 5 ? i + 1 : null)}"));
        var data = Parse(string.Join(' ', rows.Prepend("lower,upper,count")), Columns);

        var (maximum, posterior) = (model.Fit(data), model.Sample(data));

        Assert.Equal(truth.Estimation.Point, maximum.Estimation.Point, (x, y) => Math.Abs(x - y) < 1e-6);
        Assert.Empty(posterior.Warnings);
        Assert.All(posterior.Parameters, each => Assert.Equal(maximum[each.Name].Estimate, each.Estimate, 4 * each.MonteCarloError!.Value));
        Assert.All(posterior.Parameters, each => Assert.Equal(1, maximum[each.Name].StandardError!.Value / each.StandardError!.Value, 0.1));
        Assert.InRange(ModelComparison.Of(("a", posterior), ("b", posterior)).Models[0].Loo!.Value / maximum.Aic!.Value, 0.99999, 1.00001);
    }

    [Theory]
    [InlineData(",1,4 1,2,5 2,3,2 1,,99 2,,95 3,,95")]
    [InlineData(",5,1 5,10,1 10,,20")]
    [InlineData(",2,3 2,4,9 4,6,6 6,900,2")]
    [InlineData(",2,1 2,,9 ,5,4 5,,6 ,9,8 9,,2")]
    public void Sample_FewInspectedFailures_DoesNotDiverge(string rows)
    {
        var data = Parse("lower,upper,count " + rows, Columns);

        Assert.All([1, 2], seed => Assert.Empty(FitWarnings.OfChains(new WeibullModel().Sample(data, null, new() { Sampler = Sampler.Nuts, Seed = seed }))));
    }

    [Theory]
    [InlineData(",5,3 5,,20", "there is one inspection")]
    [InlineData(",5,3 ,8,2", "had failed when it was first inspected")]
    [InlineData(",2,5 2,,5 ,9,2 9,,8", "no more often than younger ones")]
    public void Fit_InspectionsThatCannotFixTheShape_SaysWhy(string rows, string cause) =>
        Refuses(cause, () => new WeibullModel().Fit(Parse("lower,upper,count " + rows, Columns)));

    [Fact]
    public void CompareDistributions_OfLognormalLives_PrefersThem()
    {
        var data = new WeibullModel().WithDistribution(LifeDistribution.Lognormal).WithParameters([-3], 1.5).Simulate([2000], (5, 40));
        var models = new WeibullModel().CompareDistributions(data).Models;

        Assert.Equal(["Weibull", "Lognormal", "Log-logistic", "Exponential"], models.Select(model => model.Name));
        Assert.Equal("Lognormal", models.MinBy(model => model.Difference)!.Name);
        Assert.Equal(1, LikelihoodRatioTest.Of(models[3].Fit, models[0].Fit).DegreesOfFreedom);
        Refuses("special case", () => LikelihoodRatioTest.Of(models[3].Fit, models[1].Fit));
        Refuses("only in a Weibull model", () => Mixed().CompareDistributions(Simulated));
        Assert.Contains("'Weibull' is left out", new WeibullModel().CompareDistributions(Parse("lower,upper,count ,5,3 5,,20", Columns)).ToString(), StringComparison.Ordinal);
    }
}

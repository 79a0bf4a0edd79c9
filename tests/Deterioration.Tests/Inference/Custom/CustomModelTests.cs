using System.Text.Json;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Invariance;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Inference;

public class CustomModelTests
{
    private static readonly JsonElement Survreg = Fixture.Read("lognormal.json"), Scipy = Fixture.Read("linear-link.json");

    private static readonly double[] Lives = [3, 7, 1, 12, 5, 9];

    private static readonly CustomModel<double> Exponential =
        new CustomModel<double>("Exponential", (p, life) => Math.Log(p["rate"]) - (p["rate"] * life)).WithPositive("rate");

    private static readonly CustomModel<bool> Coin = new CustomModel<bool>("Coin", (p, head) => Math.Log(head ? p[0] : 1 - p[0])).WithShare("chance");

    private static readonly CustomModel<InspectionPair> LinearLink = new CustomModel<InspectionPair>("Linear link", (p, pair) =>
    {
        double[] hazards = [p["a"] + (p["b"] * pair.Covariates[0]), p["c"]];
        return hazards.Min() > 0 ? Math.Log(TransitionProbabilities.Between(pair.From, pair.To, hazards, pair.Interval)) : double.NegativeInfinity;
    }).WithReal("a", 1).WithReal("b").WithReal("c", 1);

    // Hours and calendar years, from the default start: intercept and slope are correlated at -0.999995.
    [Fact]
    public void Fit_LognormalInRawUnits_MatchesSurvreg()
    {
        var fit = Lognormal(withYear: true).WithAsset(row => row.Type).Fit(LifetimeRows());

        Assert.Equal(Survreg.Number("logLikelihood"), fit.LogLikelihood!.Value, 1e-7);
        foreach (var (i, parameter) in fit.Parameters.Index())
        {
            var error = Survreg.Get<double[]>("errors")[i];
            Assert.Equal(Survreg.Get<double[]>("estimates")[i], parameter.Estimate, 1e-4 * error);
            Assert.Equal(error, parameter.StandardError!.Value, 1e-4 * error);
            Assert.Equal(Survreg.Get<double[]>("clusteredErrors")[i], parameter.ClusteredError!.Value, 1e-3 * error);
        }
    }

    [Fact]
    public void LikelihoodRatioTest_OwnModels_ChecksThatTheyAreNested()
    {
        var (plain, full) = (Lognormal(withYear: false).Fit(LifetimeRows()), Lognormal(withYear: true).Fit(LifetimeRows()));
        var other = new CustomModel<Lifetime>("Other", (p, row) => (row.Failed ? -p[0] : 0) - (row.Time * Math.Exp(-p[0]))).WithReal("mu").Fit(LifetimeRows());

        Assert.Equal(2 * (Survreg.Number("logLikelihood") - Survreg.Number("plainLogLikelihood")), LikelihoodRatioTest.Of(plain, full).Statistic, 1e-6);
        Assert.Throws<DeteriorationException>(() => LikelihoodRatioTest.Of(other, full));
    }

    [Fact]
    public void Fit_LinearLink_MatchesScipy()
    {
        var fit = LinearLink.Fit(Pairs().ToRows("x"));

        Assert.Equal(Scipy.Number("logLikelihood"), fit.LogLikelihood!.Value, 1e-8);
        Assert.All(fit.Parameters.Zip(Scipy.Get<double[]>("estimates")), each => Assert.Equal(each.Second, each.First.Estimate, 1e-6));
        Assert.All(fit.Parameters.Zip(Scipy.Get<double[]>("errors")), each => Assert.Equal(each.Second, each.First.StandardError!.Value, 1e-5));
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(Sampler.Automatic)]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    public void Sample_LinearLink_MatchesQuadrature(Sampler sampler)
    {
        var posterior = LinearLink.Sample(Pairs().ToRows("x"), options: new() { Sampler = sampler, Chains = 2, Warmup = 150 });

        foreach (var (i, parameter) in posterior.Parameters.Index())
        {
            AssertMoments(Scipy.Get<double[]>("means")[i], Scipy.Get<double[]>("deviations")[i], parameter);
        }
    }

    [Fact]
    public void Sample_TheLibrarysOwnModel_AgreesWithItAndHasItsLoo()
    {
        var pairs = Pairs();
        var own = new CustomModel<InspectionPair>(
            "Markov", (p, pair) => Math.Log(TransitionProbabilities.Between(pair.From, pair.To, [Math.Exp(p[0]), Math.Exp(p[1])], pair.Interval)))
            .WithReal("1:intercept").WithReal("2:intercept").Sample(pairs.ToRows());
        var library = new MarkovHazardModel().Sample(pairs, Prior.Flat, new() { Seed = 2 });
        var table = ModelComparison.Of(("own", own), ("library", library));

        Assert.True(SamplerComparison.Of(("own", own), ("library", library)).Agree);
        Assert.Equal(table.Models[1].Loo!.Value, table.Models[0].Loo!.Value, 0.5);
    }

    // Conjugate cases, in which a missing Jacobian would change the shape by 1.
    [Fact]
    public void Sample_EachKindOfPrior_GivesTheExactPosterior()
    {
        var (count, total) = (Lives.Length, Lives.Sum());
        var ownPrior = Exponential.WithLogPrior(p => (2 * Math.Log(p["rate"])) - (10 * p["rate"]));
        var nuts = new SamplerOptions { Sampler = Sampler.Nuts };

        AssertGamma(count, total, Exponential.Sample(Lives));
        AssertGamma(count + 3, total + 10, Exponential.Sample(Lives, Prior.Flat.WithGamma("rate", 3, 0.1)));
        AssertGamma(count + 3, total + 10, ownPrior.Sample(Lives));
        AssertGamma(count + 3, total + 10, ownPrior.WithGradient((p, life) => [(1 / p[0]) - life]).Sample(Lives, options: nuts));
        AssertMoments(4 / 6.0, new Beta(4, 2).StdDev, Coin.WithLogPrior(_ => 0).Sample([true, true, false, true])["chance"]);
        Assert.Throws<DeteriorationException>(() => ownPrior.Sample(Lives, Prior.Vague));

        static void AssertGamma(double shape, double rate, Fit fit) => AssertMoments(shape / rate, Math.Sqrt(shape) / rate, fit["rate"]);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e7)]
    public void Fit_AnyUnit_GivesTheSameAnswer(double unit)
    {
        var plain = new CustomModel<double>("Normal", (p, value) => -Math.Log(p["sd"]) - (Math.Pow((value - p["mean"]) / p["sd"], 2) / 2));
        var fit = plain.WithReal("mean").WithPositive("sd").Fit(Lives.Select(life => life * unit));
        var deviation = Math.Sqrt(Samples.Variance(Lives) * 5 / 6);

        Assert.Equal(Lives.Average(), fit["mean"].Estimate / unit, 1e-5);
        Assert.Equal(deviation, fit["sd"].Estimate / unit, 1e-5);
        Assert.Equal(deviation / Math.Sqrt(6), fit["mean"].StandardError!.Value / unit, 1e-4);
    }

    // As the library's own models are tested, but for the prior: only a flat one is the same in every unit.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void FitAndSample_InOtherUnitsAndOrigins_GiveTheSameAnswers(int seed)
    {
        var (units, random) = (Units.Draw(new Random(seed)), new RandomStream(seed));
        var rows = Enumerable.Range(0, 30).Select(i => (Life: Math.Exp(1 + (i / 30.0) + (0.5 * random.Normal())), X: i / 30.0))
            .Select(row => new[] { Math.Min(row.Life, 6), row.Life < 6 ? 1 : 0, row.X }).ToList();
        var model = Lognormal(withYear: true);

        AssertAlike(each => model.Fit(Read(each)), tolerance: 2e-3);
        AssertAlike(each => model.Sample(Read(each)), tolerance: 4 * 0.03);

        IReadOnlyList<Lifetime> Read(Units each) => LifetimeData.Read(each.Table("t,event,x", rows), "t", "event").ToRows("x");

        static Estimate LogMedian(Fit fit, Units each) => fit.Derive(p => p["mu"] + (p["year"] * each.Covariate(0.8)) - Math.Log(each.Time));

        // The tolerance is a share of the interval's width, and assumes a nearly normal quantity: hence the logarithm.
        void AssertAlike(Func<Units, Fit> estimate, double tolerance)
        {
            var (plain, other) = (LogMedian(estimate(Units.Plain), Units.Plain), LogMedian(estimate(units), units));
            Assert.Equal(plain.Lower, other.Lower, tolerance * (plain.Upper - plain.Lower));
            Assert.Equal(plain.Upper, other.Upper, tolerance * (plain.Upper - plain.Lower));
        }
    }

    [Fact]
    public void Derive_SmallSample_HasProfileLimits()
    {
        var fit = Exponential.Fit(Lives);
        var life = fit.Derive(p => 1 / p["rate"]);

        Assert.All([life.Lower, life.Upper], limit => Assert.Equal(1.9207, fit.LogLikelihood!.Value + (6 * Math.Log(limit)) + (Lives.Sum() / limit), 1e-3));
    }

    [Fact]
    public void WithGradient_RightOrWrong_IsUsedOrRefused()
    {
        Assert.Equal(1 / Lives.Average(), Exponential.WithGradient((p, life) => [(1 / p[0]) - life]).Fit(Lives)["rate"].Estimate, 1e-7);

        // The derivative by the logarithm: right at the start, and zero at the top as the true one is.
        AssertRefused("gradient is wrong for 'rate'", () => Exponential.WithGradient((p, life) => [1 - (p[0] * life)]).Fit(Lives));
        AssertRefused("must give 1 number", () => Exponential.WithGradient((_, _) => [1, 2]).Fit(Lives));
    }

    [Fact]
    public void Fit_UndeterminedParameters_AreNamed()
    {
        var sum = new CustomModel<double>("Sum", (p, value) => -Math.Pow(value - p["a"] - p["b"], 2)).WithReal("a").WithReal("b");
        var product = new CustomModel<double>("Product", (p, value) => -Math.Pow(value - (p["a"] * p["b"]), 2)).WithReal("a", 1).WithReal("b", 2);
        var noFailures = new CustomModel<double>("Censored", (p, time) => -p["rate"] * time).WithPositive("rate");

        AssertRefused("no clear maximum in a", () => sum.Fit(Lives));
        AssertRefused("no clear maximum in a", () => product.Fit(Lives));
        AssertRefused("no clear maximum in unused", () => Exponential.WithReal("unused").Fit(Lives));
        AssertRefused("no clear maximum in rate", () => noFailures.Fit(Lives));
        AssertRefused("no clear maximum in chance", () => Coin.Fit([true, true, true]));
        AssertRefused("no posterior", () => sum.Sample(Lives));
        Assert.Contains(noFailures.Sample(Lives).Warnings, warning => warning.Contains("do not determine rate", StringComparison.Ordinal));
    }

    [Fact]
    public void Sample_MaximumOnAnEdge_IsRefusedByFitAndSampledExactly()
    {
        var edge = new CustomModel<double>("Edge", (p, time) => p[0] > 0 ? -p[0] * time : double.NegativeInfinity).WithReal("rate", 1);

        AssertRefused("edge of what is possible", () => edge.Fit(Lives));
        AssertMoments(1 / Lives.Sum(), 1 / Lives.Sum(), edge.Sample(Lives, options: new() { Sampler = Sampler.Gibbs })["rate"]);
        AssertMoments(1 / Lives.Sum(), 1 / Lives.Sum(), edge.Sample(Lives)["rate"]);
    }

    [Fact]
    public void Fit_Mistakes_AreExplained()
    {
        AssertRefused("row 1 (counted from 0) is NaN at the starting values, rate = 1", () => Exponential.Fit([1, double.NaN]));
        AssertRefused("no row", () => Exponential.Fit([]));
        AssertRefused("no parameters", () => new CustomModel<double>("None", (_, _) => 0).Fit(Lives));
        AssertRefused("no parameter 'mue'", () => new CustomModel<double>("Typo", (p, _) => p["mue"]).WithReal("mu").Fit(Lives));
        AssertRefused("empty or taken", () => Exponential.WithReal("rate"));
        AssertRefused("cannot start at 1", () => Exponential.WithShare("share", 1));
        AssertRefused("cannot be saved", () => Exponential.Fit(Lives).Save("never-written.fit"));
    }

    [Fact]
    public void Fit_LostLogarithmOrWrongSign_IsPointedOut()
    {
        const string Advice = "not the probability itself";
        var counts = new CustomModel<int>("No logarithm", (p, count) => Poisson.PMF(p["mean"], count)).WithPositive("mean");
        var spike = new CustomModel<double>("No logarithm", (p, x) => Normal.PDF(p["mu"], p["sd"], x)).WithReal("mu").WithPositive("sd");
        var negated = new CustomModel<double>("Wrong sign", (p, life) => (p[0] * life) - Math.Log(p[0])).WithPositive("rate");

        Assert.Contains(Advice, counts.Fit([1, 4, 2, 5, 3]).Warnings[0], StringComparison.Ordinal);
        Assert.Contains(Advice, counts.Sample([1, 4, 2, 5, 3]).Warnings[0], StringComparison.Ordinal);
        AssertRefused(Advice, () => spike.Fit([1.2, 0.4, 2.2, 1.7, 0.9, 1.4, 1.1, 3.0]));
        AssertRefused(Advice, () => negated.Fit(Lives));
    }

    // Every row's log density is positive at the start, and at the maximum.
    [Fact]
    public void Fit_DensitiesAboveOne_GetNoWarning()
    {
        var model = new CustomModel<double>("Brief", (p, life) => Math.Log(p[0]) - (p[0] * life)).WithPositive("rate", 1e8);

        Assert.Empty(model.Fit(Lives.Select(life => life / 1e9)).Warnings);
    }

    [Fact]
    public void Fit_FunctionThatThrows_NamesTheRowAndTheValues()
    {
        var unbounded = new CustomModel<double>("Real sd", (p, x) => Normal.PDFLn(0, p["sd"], x)).WithReal("sd", 0.5);
        var miscounted = new CustomModel<double>("From 1", (p, x) => -Math.Pow(x - p[1], 2)).WithReal("mu");

        AssertRefused("row 0 (counted from 0) failed at sd = -", () => unbounded.Fit(Lives));
        AssertRefused("no p[1]", () => miscounted.Fit(Lives));
    }

    [Fact]
    public void Sample_NormalPriorOnAPositiveParameter_SaysThatItIsOnTheLogarithm() =>
        Assert.Contains("describe log rate", Exponential.Sample(Lives, Prior.Flat.With("rate", -2, 1)).ToString(), StringComparison.Ordinal);

    [Fact]
    public void SimulationStudy_OwnModel_CoversAtItsLevel()
    {
        var study = SimulationStudy.Run(400, replicate =>
        {
            var random = new RandomStream(replicate.Seed);
            replicate.Record(Exponential.Fit(Enumerable.Range(0, 50).Select(_ => 4 * random.Exponential())).Parameters);
        }).WithTruth(("rate", 0.25));

        Assert.Empty(study.Failures);
        Assert.Equal(0.95, study["rate"].Coverage!.Value.Value, 3 * Math.Sqrt(0.95 * 0.05 / 400));
    }

    private static void AssertRefused(string words, Action action) =>
        Assert.Contains(words, Assert.Throws<DeteriorationException>(action).Message, StringComparison.Ordinal);

    // The error of a standard deviation is sd × √((kurtosis - 1) / 4n), and no kurtosis here is above the exponential's 9.
    private static void AssertMoments(double mean, double deviation, Parameter parameter)
    {
        Assert.Equal(mean, parameter.Estimate, 4 * parameter.MonteCarloError!.Value);
        Assert.Equal(deviation, parameter.StandardError!.Value, 4 * deviation * Math.Sqrt(2 / Math.Min(parameter.EssBulk!.Value, parameter.EssTail!.Value)));
    }

    private static CustomModel<Lifetime> Lognormal(bool withYear)
    {
        var model = new CustomModel<Lifetime>("Lognormal", (p, row) =>
        {
            var score = (Math.Log(row.Time) - p["mu"] - (withYear ? p["year"] * row.Covariates[0] : 0)) / p["sigma"];
            return row.Failed ? Normal.PDFLn(0, 1, score) - Math.Log(p["sigma"] * row.Time) : Math.Log(Normal.CDF(0, 1, -score));
        }).WithReal("mu");
        return (withYear ? model.WithReal("year") : model).WithPositive("sigma");
    }

    private static IReadOnlyList<Lifetime> LifetimeRows()
    {
        var columns = Survreg.Get<Dictionary<string, double[]>>("rows").Select(column => new DoubleDataFrameColumn(column.Key, column.Value));
        return LifetimeData.Read(new DataFrame(columns), "hours", "failed", group: "site").ToRows("year");
    }

    private static Inspections Pairs()
    {
        var rows = Scipy.Get<double[][]>("rows");
        var columns = "from,to,interval,x".Split(',').Select((name, i) => new DoubleDataFrameColumn(name, rows.Select(row => row[i] + (i < 2 ? 1 : 0))));
        return Inspections.ReadPairs(new DataFrame(columns), "from", "to", "interval");
    }
}

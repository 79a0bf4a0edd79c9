using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Saving;
using MathNet.Numerics.Distributions;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

/// <summary>A Weibull fit meeting other data: more lifetimes, held-out ones, and each of its own left out.</summary>
public sealed class WeibullUpdateTests
{
    private const string First = "a,0,3,1,wet a,0,5,0,dry b,0,2,1,dry b,1,4,1,wet a,0,6,1,dry b,0,1,1,wet b,0,0,1,wet";
    private const string Second = "c,0,7,1,salt b,0,2.5,1,dry c,0,9,0,wet a,2,4.5,1,salt c,0,8,1, c,0,6,1,dry";

    [Fact]
    public void Update_WithNewTypesAndLevels_IsTheFitOfOneFile()
    {
        var model = new WeibullModel("site").WithHeterogeneity(Heterogeneity.Rate);
        SamplerOptions options = new() { Chains = 1, Warmup = 30, Draws = 20, Seed = 5 };

        var updated = model.Sample(Read(First), Prior.Normal(3), options).WithLevel(0.8).Update(Read(Second));

        var whole = model.Sample(Read($"{First} {Second}"), Prior.Normal(3), options).WithLevel(0.8);
        Assert.Equal(whole.Parameters, updated.Parameters);
        Assert.Equal(["a", "b", "c"], updated.Types().Select(type => type.Name));
        Assert.Equal((11, 2), (updated.ObservationCount, updated.LeftOut.Sum(rows => rows.Count)));
    }

    [Fact]
    public void Update_ASurvivorEnteringAtItsLastAge_CountsOnce()
    {
        var updated = new WeibullModel().Fit(Read(First)).Update(Read("a,5,8,1,dry"));

        var whole = new WeibullModel().Fit(Read(First.Replace("a,0,5,0", "a,0,8,1", StringComparison.Ordinal)));
        Assert.Equal(whole.LogLikelihood!.Value, updated.LogLikelihood!.Value, 1e-8);
        Assert.Equal(whole["shape"].Estimate, updated["shape"].Estimate, 1e-4);
    }

    [Fact]
    public void Append_SimulatedTypes_AreNewOnesWithTheirOwnTruth()
    {
        var truth = Mixed().WithParameters([-2], 2, 2, 8);
        var (first, second) = (truth.Simulate([3, 4], (2, 9)), truth.Simulate([5, 6, 7], (2, 9), seed: 2));

        var pooled = first.Append(second);

        Assert.Equal([3, 4, 5, 6, 7], pooled.Devices.CountBy(device => device.Type).Select(type => type.Value));
        Assert.Equal(pooled.Types.Distinct(), pooled.Truth.Select(type => type.Type));
        Assert.Equal(second.Truth[1].Speed, pooled.Truth[3].Speed);
    }

    [Fact]
    public void Update_WhatCannotBePooled_IsRefused()
    {
        Refuses("Read both with a group column", () => new WeibullModel().Fit(Read(First)).Update(Formula()));
        Refuses("Stated parameters cannot learn", () => new WeibullModel().WithParameters([0], 1).Update(Formula()));
    }

    [Fact]
    public void LogLikelihoodOf_ItsOwnData_IsTheMaximum()
    {
        var data = Mixed(CopulaFamily.Frank).WithParameters([-2], 2, 2, 8, 3).Simulate(Sizes(12, 60), (2, 9));
        var fit = Mixed(CopulaFamily.Frank).Fit(data);

        Assert.Equal(fit.LogLikelihood!.Value, fit.LogLikelihoodOf(data), 1e-4);
    }

    [Fact]
    public void LogLikelihoodOf_OneSurvivorOfAFrailType_IsTheGammaLaplaceTransform()
    {
        var stated = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate).WithParameters([-1], 2, phi: 3);

        Assert.Equal(-3 * Math.Log(1 + (Math.Exp(-1) * 25 / 3)), stated.LogLikelihoodOf(Read("a,0,5,0,dry")), 1e-12);
    }

    [Fact]
    public void Pointwise_EachDevice_HasMathNetsDensityOrSurvivalGivenEntry()
    {
        var fit = (WeibullFit)SampleFits.All["weibull"]();
        var (point, values, block) = (fit.Points[7], new double[fit.ObservationCount], Assert.Single(fit.Pointwise()!.Blocks));

        block.NewEvaluator()(point, values);

        // The file's first lamp is left out, so its second type comes first in a draw.
        Assert.All(SampleFits.Lamps().ToDataFrame().Rows.Skip(1).Zip(values), each =>
        {
            var (row, type) = (each.First, fit.IndexOfType((string)each.First["type"]));
            var shape = Math.Exp(point[2] + point[fit.Layout.AccelerationOf(type)]);
            var logRate = point[0] + (fit.Layout.Terms[0] == $"site={row["site"]}" ? point[1] : 0) + point[fit.Layout.SpeedOf(type)];
            var (life, time) = (new Weibull(shape, 2 * Math.Exp(-logRate / shape)), (double)row["time"]);
            var likelihood = ((int)row["event"] == 1 ? life.Density(time) : Survival(time)) / Survival((double)row["entry"]);
            Assert.Equal(Math.Log(likelihood), each.Second, 1e-10);

            // Math.NET's own distribution function is right to only eight digits near 0.
            double Survival(double age) => Math.Exp(-Math.Pow(age / life.Scale, life.Shape));
        });
    }

    [Fact]
    public void Loo_TypesThatDiffer_PrefersHeterogeneityAndIsNearAicWithoutIt()
    {
        var frail = new WeibullModel().WithHeterogeneity(Heterogeneity.Rate);
        var data = frail.WithParameters([-3], 2, phi: 1).Simulate(Enumerable.Repeat(40, 10), (2, 9));

        var models = ModelComparison.Of(("plain", new WeibullModel().Sample(data)), ("frail", frail.Sample(data)), ("mle", new WeibullModel().Fit(data))).Models;

        Assert.True(models[0].Difference > 2 * models[0].DifferenceError);
        Assert.Equal(models[2].Fit.Aic!.Value, models[0].Loo!.Value, 1.0);
    }

    private static LifetimeData Read(string rows) => Parse("type,entry,time,event,site " + rows, "entry", "type");
}

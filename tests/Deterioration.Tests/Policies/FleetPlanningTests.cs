using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Policies;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Policies;

public class FleetPlanningTests
{
    [Theory]
    [InlineData(3, null)]
    [InlineData(0.7, null)]
    [InlineData(3, 0.5)]
    public void ExpectedFailures_MatchesSimulatedDevices(double shape, double? inspection)
    {
        const int Places = 20_000;
        var forecast = Known(shape).ExpectedFailures(horizon: 25, batchInterval: 7, devices: 100, period: 5, inspectionInterval: inspection);
        var random = new RandomStream(1);
        var (single, batched) = (Many(double.PositiveInfinity), Many(7));
        Near(single.Select(place => place.Failures), forecast.OneByOneTotal[^1].Value);
        Near(batched.Select(place => place.Failures), forecast.BatchTotal[^1].Value);
        Near(batched.Select(place => place.Spares), forecast.BatchSpares.Sum(spares => spares.Value));
        Assert.Equal(forecast.BatchTotal[^1].Value, forecast.Batch.Sum(failures => failures.Value), 1e-9);

        List<(double Failures, double Spares)> Many(double batch) => [.. Enumerable.Range(0, Places).Select(_ => Operate(shape, 25, batch, inspection, random))];

        static void Near(IEnumerable<double> counts, double expected) => Assert.Equal(counts.Average(), expected / 100, 4 * Math.Sqrt(Samples.Variance([.. counts]) / Places));
    }

    [Fact]
    public void ChoosePolicy_CostsWhatALongSimulationCosts()
    {
        const double Span = 400_000;
        var (decision, random) = (Known(3).ChoosePolicy(new(oneByOneCost: 4, batchCost: 1, inspectionInterval: 0.5)), new RandomStream(1));
        Assert.Equal((FleetPolicy.Batch, 1), (decision.Policy, decision.Probability));
        Assert.Equal(4 * Operate(3, Span, double.PositiveInfinity, 0.5, random).Failures / Span, decision.OneByOneCost.Value, 0.003);

        // The errors are about 0.0007: the square root of the count, times the cost.
        double Cost(double interval) => (4 * (Operate(3, Span, interval, 0.5, random).Spares - (Span / interval)) / Span) + (1 / interval);
        Assert.Equal(Cost(decision.BatchInterval!.Value), decision.BatchCost!.Value.Value, 0.004);
        Assert.All(new[] { -1.5, 1.5 }, change => Assert.True(Cost(decision.BatchInterval.Value + change) > decision.BatchCost.Value.Value));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.001)]
    public void ChoosePolicy_ForRandomFailures_IsOneByOneAtTheGeometricRate(double inspection)
    {
        var (decision, share) = (Known(1).ChoosePolicy(new(4, 1, inspection)), 1 - Math.Exp(-inspection / 10));
        Assert.Equal((FleetPolicy.OneByOne, null), (decision.Policy, decision.BatchInterval));
        Assert.Equal(4 * share / inspection, decision.OneByOneCost.Value, 1e-7);
        Assert.Equal(1, decision.OneByOneRisk / share, 1e-6);
    }

    [Fact]
    public void ChoosePolicy_WithFrequentInspection_TendsToBlockReplacement()
    {
        var (decision, solver) = (Known(3).ChoosePolicy(new(4, 1, 0.001)), new RenewalSolver(x => -Precise.ExpMinusOne(-Math.Pow(x / 10, 3))));
        var best = Enumerable.Range(100, 900).Select(n => n / 100.0).MinBy(interval => (1 + (4 * solver.Value(interval))) / interval);
        Assert.Equal(best, decision.BatchInterval!.Value, 0.15);
        Assert.Equal((1 + (4 * solver.Value(best))) / best, decision.BatchCost!.Value.Value, 1e-3);
    }

    [Fact]
    public void ChoosePolicy_AsTheRiskLimitTightens_GoesToBatchesAndThenToNeither()
    {
        FleetDecision At(double limit) => Known(3).ChoosePolicy(new(1.2, 1, 1, limit));
        Assert.Equal([FleetPolicy.OneByOne, FleetPolicy.Batch, FleetPolicy.Neither], new[] { 1, 0.05, 0.0005 }.Select(limit => At(limit).Policy));

        // The shares that first fail in years 4 and 5 are 3.5% and 5.6%.
        Assert.Equal(4, At(0.05).BatchInterval);
        Assert.Equal(Math.Exp(-0.027) - Math.Exp(-0.064), At(0.05).BatchRisk!.Value, 2e-4);
    }

    [Fact]
    public void ChoosePolicies_OnASimulatedFleet_IsRightAsOftenAsItSays()
    {
        var (data, terms) = (Mixed().WithParameters([-3], 1.8, 2, 5).Simulate(Sizes(60, 100), (2, 10)), new FleetTerms(3, 1, 0.5));
        var decisions = Mixed().Fit(data).Types().ChoosePolicies(terms);
        var right = data.Truth.Count(known =>
            new WeibullModel().WithParameters([-3 + Math.Log(known.Speed)], 1.8 * known.Acceleration).At().ChoosePolicy(terms).Policy == decisions[known.Type].Policy);
        Assert.Equal(decisions.Sum(each => each.Probability), right, 3 * Math.Sqrt(decisions.Sum(each => each.Probability * (1 - each.Probability))));
        Assert.Contains(decisions, each => each is { Policy: FleetPolicy.Batch, Probability: > 0.99 });
        Assert.Contains(decisions, each => each is { Policy: FleetPolicy.OneByOne, Probability: > 0.99 });

        var whole = decisions.ExpectedFailures(10).OneByOneTotal[^1].Value;
        Assert.Equal(decisions.Sum(each => each.Type.ExpectedFailures(10, 10, each.Type.DeviceCount, inspectionInterval: 0.5).OneByOneTotal[^1].Value), whole, 1e-6);
    }

    [Fact]
    public void ExpectedFailures_OverDraws_IsTheMeanOfTheirRenewalFunctions()
    {
        var type = new WeibullModel().Fit(Formula()).At();
        var exact = type.Thinned(400).Average(life => new RenewalSolver(age => -Precise.ExpMinusOne(-life.CumulativeHazard(age)), 1e-4).Value(12));
        Assert.Equal(1, type.ExpectedFailures(12, 6).OneByOneTotal[^1].Value / exact, 1e-3);
    }

    [Fact]
    public void Planning_WithBadTerms_SaysWhich()
    {
        Refuses("batch cost", () => Known(2).ChoosePolicy(new(1, 0, 1)));
        Refuses("such as 0.05", () => Known(2).ChoosePolicy(new(2, 1, 1, riskLimit: 5)));
        Refuses("multiple of the inspection interval", () => Known(2).ExpectedFailures(10, 2.5, inspectionInterval: 1));
        Refuses("longer period", () => Known(2).ExpectedFailures(1e6, 5));
    }

    // A characteristic life of 10.
    private static DeviceType Known(double shape) => new WeibullModel().WithReferenceTime(10).WithParameters([0], shape).At();

    private static (double Failures, double Spares) Operate(double shape, double span, double batch, double? inspection, RandomStream random)
    {
        var (time, nextBatch, failures, spares) = (0.0, batch, 0, 0);
        while (true)
        {
            var life = 10 * Math.Pow(random.Exponential(), 1 / shape);
            var found = time + (inspection is { } every ? Math.Ceiling(life / every) * every : life);
            time = Math.Min(found, nextBatch);
            if (time > span)
            {
                return (failures, spares);
            }

            (failures, spares, nextBatch) = (failures + (found <= nextBatch ? 1 : 0), spares + 1, time == nextBatch ? nextBatch + batch : nextBatch);
        }
    }
}

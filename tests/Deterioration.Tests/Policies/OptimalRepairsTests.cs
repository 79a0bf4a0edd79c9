using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings;

namespace Deterioration.Tests.Policies;

public sealed class OptimalRepairsTests
{
    private static readonly RepairExample Deck = RepairExample.Deck;

    // Four ratings, priced so that a small sample leaves the best policy in doubt.
    private static readonly RepairExample Close = new([], [new("seal", 1, 0, 14), new("patch", 2, 0, 45), new("renew", 3, 0, 110)], [0, 0, 0, 0], 1, 0.04);

    [Fact]
    public void Optimal_RandomProblems_IsTheLeastOfAllPolicies()
    {
        var preventive = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var (example, interval) = (RepairExample.Random(seed), 0.5 + (seed % 7));
            var all = example.Rules().ConvertAll(example.Evaluator(interval).Invoke);
            var discounted = example.Costs.Optimal(example.Asset, interval);
            for (var rating = 0; rating < example.Size; rating++)
            {
                Assert.Equal(1, discounted.DiscountedCostFrom(rating + 1).Value / all.Min(each => each.Discounted[rating]), 1e-9);
            }

            var average = example.Costs.Optimal(example.Asset, interval, CostCriterion.LongRunAverage);
            Assert.Equal(1, average.Best.AverageCost.Value / all.Min(each => each.Average), 1e-9);
            Assert.Equal(example.Evaluator(interval)(example.Rule(average.Policy)).WorstShare, average.Best.WorstShare.Value, 1e-9);
            Assert.Equal(1, average.Best.ProbabilityBest);
            preventive += average.Policy.Repairs.Count > 1 ? 1 : 0;
        }

        // The problems are not all of one easy kind.
        Assert.InRange(preventive, 30, 170);
    }

    [Fact]
    public void Optimal_TwoRatings_HasTheClosedForm()
    {
        var best = new RepairCosts(3, 0.05).WithRepair("renew", 2, 1, 100).Optimal(MarkovHazardModel.FromHazards([0.1]).At(), 2).Best;
        var (failed, factor) = (1 - Math.Exp(-0.2), 1 / (1.05 * 1.05));
        Assert.Equal(failed, best.WorstShare.Value, 1e-14);
        Assert.Equal((3 + (100 * failed)) / 2, best.AverageCost.Value, 1e-12);
        Assert.Equal((3 + (100 * failed * factor)) / (1 - factor), best.DiscountedCost.Value, 1e-10);
    }

    [Theory]
    [InlineData(1e-30, 0.2)]
    [InlineData(0.2, 1e-30)]
    [InlineData(1e12, 0.2)]
    public void Optimal_ExtremeHazards_ReachTheirLimits(double first, double second)
    {
        var costs = new RepairCosts(3).WithRepair("renew", 3, 1, 100).WithRepair("patch", 2, 1, 90).WithYearlyCost(3, 1);
        var found = costs.Optimal(MarkovHazardModel.FromHazards([first, second]).At(), 1, CostCriterion.LongRunAverage);
        var failed = first > 1 ? 1 - Math.Exp(-0.2) : 0;
        Assert.Equal(3 + (100 * failed) + (first > 1 ? 1 - (failed / 0.2) : 0), found.Best.AverageCost.Value, 1e-8);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    public void Compare_Costs_MatchSimulatedAssets(double interval)
    {
        RepairPolicy[] policies = [new("reactive", interval, (5, "prop")), new("preventive", interval, (3, "seal"), (4, "patch"), (5, "renew"))];
        foreach (var outcome in Deck.Costs.Compare(Deck.Asset, policies).Outcomes)
        {
            var (rule, random) = (Deck.Rule(outcome.Policy), new RandomStream(1));
            RepairExample.ExpectMean(outcome.DiscountedCost.Value, Enumerable.Range(0, 3000).Select(_ => Live(0, 300, Deck.Rate).Cost));
            var settled = Enumerable.Range(0, 100).Select(_ => Live(300, 6300, 0)).ToList();
            RepairExample.ExpectMean(outcome.AverageCost.Value, settled.Select(life => life.Cost / 6000));
            RepairExample.ExpectMean(outcome.WorstShare.Value, settled.Select(life => life.Worst * interval / 6000));

            (double Cost, int Worst) Live(double from, double to, double rate)
            {
                var (rating, cost, worst) = (0, 0.0, 0);
                for (var time = 0.0; time < to; time += interval)
                {
                    (cost, worst) = time <= from ? (0, 0) : (cost, worst);
                    (cost, worst) = (cost + ((Deck.Inspection + rule[rating].Cost) * Math.Pow(1 + rate, -time)), worst + (rating == 4 ? 1 : 0));
                    rating = rule[rating].To;
                    cost += Deck.Wear(ref rating, time, time + interval, rate, random);
                }

                return (cost, worst);
            }
        }
    }

    [Theory]
    [InlineData(CostCriterion.Discounted)]
    [InlineData(CostCriterion.LongRunAverage)]
    public void BestInterval_RandomProblems_IsTheLeastWithinTheLimit(CostCriterion criterion)
    {
        var (binding, infeasible) = (0, 0);
        double[] intervals = [1, 2, 4, 8];
        for (var seed = 0; seed < 100; seed++)
        {
            var example = RepairExample.Random(seed);
            var all = intervals.SelectMany(interval => example.Rules().Select(example.Evaluator(interval)))
                .Select(each => (Cost: criterion == CostCriterion.Discounted ? each.Discounted[0] : each.Average, each.WorstShare)).ToList();
            var (choice, allowed) = (example.Costs.BestInterval(example.Asset, 0.03, intervals, criterion), all.FindAll(each => each.WorstShare <= 0.03));
            Assert.Equal(allowed.Count > 0, choice.IsFeasible);
            if (choice.IsFeasible)
            {
                Assert.Equal(1, choice.Best.Cost.Value / allowed.Min(each => each.Cost), 1e-9);
                Assert.Equal(1, choice.Best.ProbabilityBest);
                binding += allowed.Min(each => each.Cost) > all.Min(each => each.Cost) ? 1 : 0;
            }
            else
            {
                Assert.Contains("No policy at these intervals keeps", Examples.Refusal(() => choice.Policy));
                Assert.Contains("No policy at these intervals keeps", choice.ToString());
                infeasible++;
            }
        }

        Assert.True(binding >= 10 && infeasible >= 10);
    }

    [Fact]
    public void BestInterval_ManyPolicies_ScreeningLosesNothing()
    {
        var random = new RandomStream(3);
        var example = new RepairExample(
            [0.3, 0.2, 0.25, 0.1, 0.15, 0.2],
            [.. Enumerable.Range(1, 6).SelectMany(from => Enumerable.Range(0, 3).Select(i => new RepairExample.Step($"r{i}", from, random.Next(from), from * (5 + (20 * random.Uniform())))))],
            new double[7], 1, 0.04);
        var choice = example.Costs.BestInterval(example.Asset, 0.0003, [2, 3]);
        Assert.Contains("The policies are many", choice.ToString());
        foreach (var outcome in choice.Outcomes)
        {
            var least = example.Rules().Select(example.Evaluator(outcome.Policy.Interval)).Where(each => each.WorstShare <= 0.0003).Min(each => each.Discounted[0]);
            Assert.Equal(least, outcome.DiscountedCost.Value, 1e-7);
        }
    }

    [Fact]
    public void Optimal_Posterior_MatchesEnumerationInEveryDraw()
    {
        var fit = new MarkovHazardModel("load").Sample(Examples.Simulated(25), options: new SamplerOptions { Draws = 100 });
        var (asset, rules) = (fit.At(("load", 0.5)), Close.Rules());
        var draws = Array.ConvertAll(fit.Points, point => rules.ConvertAll((Close with { Hazards = asset.Chain(point).Hazards }).Evaluator(2).Invoke));
        var optimal = Close.Costs.Optimal(asset, 2);
        Assert.Equal(rules.Select((_, i) => draws.Average(draw => draw[i].Discounted[0])).Min(), optimal.Best.DiscountedCost.Value, 1e-8);
        Assert.InRange(optimal.Best.ProbabilityBest, 0.05, 0.95);
        Assert.Equal(1, optimal.Candidates.Sum(each => each.ProbabilityBest), 1e-12);

        var compared = Close.Costs.Compare(asset, optimal.Candidates.Select(each => each.Policy));
        foreach (var outcome in optimal.Candidates.Concat(compared.Outcomes))
        {
            var (own, best) = (Place(outcome.Policy), Place(optimal.Policy));
            Assert.Equal(draws.Average(draw => draw[own].Discounted[0] == draw.Min(each => each.Discounted[0]) ? 1 : 0), outcome.ProbabilityBest, 1e-12);
            Assert.Equal(Samples.Interval(Array.ConvertAll(draws, draw => draw[own].Average), 0.95).Upper, outcome.AverageCost.Upper, 1e-8);
            Assert.Equal(Samples.Interval(Array.ConvertAll(draws, draw => draw[own].Discounted[0] - draw[best].Discounted[0]), 0.95).Lower, outcome.ExtraCost.Lower, 1e-8);
        }

        // A limit that the cheapest policy keeps more often than not, but not surely.
        var limit = optimal.Best.WorstShare.Value * 1.2;
        var (bold, careful) = (Close.Costs.BestInterval(asset, limit, [1, 2], certainty: 0.5), Close.Costs.BestInterval(asset, limit, [1, 2]));
        Assert.True(careful.Best.Cost.Value > bold.Best.Cost.Value);
        Assert.Equal(draws.Average(draw => draw[Place(bold.Outcomes[1].Policy)].WorstShare <= limit ? 1 : 0), bold.ProbabilitiesWithinLimit[1], 1e-12);

        int Place(RepairPolicy policy) => rules.FindIndex(rule => rule.SequenceEqual(Close.Rule(policy)));
    }

    [Fact]
    public void Optimal_MaximumLikelihood_IsTheOptimumAtTheEstimates()
    {
        var fit = new MarkovHazardModel("load").Fit(Examples.Simulated(25));
        var (uncertain, plugIn) = (Close.Costs.Optimal(fit.AtMeans(), 2), Close.Costs.Optimal(fit.PlugIn().AtMeans(), 2));
        Assert.Equal(plugIn.Policy.Repairs, uncertain.Policy.Repairs);
        Assert.Equal(plugIn.Best.DiscountedCost.Value, uncertain.Best.DiscountedCost.Value);
        Assert.True(plugIn.Best.DiscountedCost.IsExact && !uncertain.Best.DiscountedCost.IsExact);
        Assert.Equal("renew", uncertain.RepairAt(4));
        Assert.Null(uncertain.RepairAt(1));
    }

    [Fact]
    public void Compare_NeglectThatIsFree_Warns()
    {
        var result = new RepairCosts(2).Compare(Deck.Asset, [new("neglect", 4)]);
        Assert.Equal((0.5, 1), (Math.Round(result["neglect"].AverageCost.Value, 12), Math.Round(result.Best.WorstShare.Value, 12)));
        Assert.Contains("looks cheap", result.ToString());
        Assert.DoesNotContain("looks cheap", Deck.Costs.Compare(Deck.Asset, [new("neglect", 4)]).ToString());
    }

    [Fact]
    public void RepairCosts_BadInput_IsRefusedInTheUsersTerms()
    {
        var (costs, asset) = (Deck.Costs, Deck.Asset);
        Assert.Contains("such as 0.04", Examples.Refusal(() => new RepairCosts(1, 4)));
        Assert.Contains("cost of 'x'", Examples.Refusal(() => costs.WithRepair("x", 3, 1, double.NaN)));
        Assert.Contains("no better", Examples.Refusal(() => costs.WithRepair("x", [4, 2], 3, 1).Optimal(asset, 1)));
        Assert.Contains("not a rating", Examples.Refusal(() => costs.WithYearlyCost(9, 1).Optimal(asset, 1)));
        Assert.Contains("worst rating, 5, must be repaired", Examples.Refusal(() => new RepairCosts(1).Optimal(asset, 1)));
        Assert.Contains("positive", Examples.Refusal(() => costs.Optimal(asset, 0)));
        Assert.Contains("such as 0.01", Examples.Refusal(() => costs.BestInterval(asset, 5)));
        Assert.Contains("at least one interval", Examples.Refusal(() => costs.BestInterval(asset, 0.1, [])));
        Assert.Contains("the repairs are: patch, renew", Examples.Refusal(() => costs.Compare(asset, [new("a", 1, (4, "seal"))])));
        Assert.Contains("rating 4 twice", Examples.Refusal(() => costs.Compare(asset, [new("a", 1, (4, "patch"), (4, "renew"))])));
        Assert.Contains("Two policies are called 'a'", Examples.Refusal(() => costs.Compare(asset, [new("a", 1), new("a", 2)])));
    }
}

using Deterioration.Data;
using Deterioration.Policies;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Combined;

/// <summary>Forecasts and policies with each part, against closed forms and simulation.</summary>
public sealed class RatingQuestionTests
{
    private static readonly RatingScale Two = RatingScale.Numbered(2), Three = RatingScale.Numbered(3);
    private static readonly RepairCosts Costs = new RepairCosts(1).WithRepair("patch", 2, 1, 10).WithRepair("renew", 3, 1, 100).WithYearlyCost(3, 30);
    private static readonly RepairPolicy Early = new("early", 2, (2, "patch"), (3, "renew"));

    public static TheoryData<string> Parts => [.. Truths.Keys];

    internal static Dictionary<string, RatingModelFit> Truths { get; } = new()
    {
        ["jumps"] = new RatingModel().WithJump(1, 3).WithRepair(2, 1).WithParameters(Three, -2.3, -2.5, 0.1, 0.03),
        ["phases"] = new RatingModel().WithPhases(1).WithParameters(Three, -1.5, -2.5, 0.15, 0.02),
        ["misreading"] = new RatingModel().WithMisreading(2, 1).WithParameters(Three, -2.3, -2.5, 0.2),
        ["age"] = new RatingModel().WithShared(Term.LogAge).WithRepair(2, 1).WithParameters(Three, -3.5, -3.8, 0.1, 0.6),
        ["since"] = new RatingModel().WithShared(Term.Since(2005)).WithParameters(Three, -2.8, -2.8, 0.7),
    };

    [Theory]
    [MemberData(nameof(Parts))]
    public void TimeToReach_EachPart_IsThatOfSimulatedAssets(string part)
    {
        var forecast = Truths[part].At();
        var ages = Enumerable.Range(1, 3000).Select(seed => forecast.SamplePath(seed)[^1].Age).ToList();

        var time = forecast.TimeToReach(3);

        Assert.Equal(ages.Average(), time.Mean.Value, 0.06 * ages.Average());
        Assert.Equal(0.5, ages.Count(age => age < time.Median.Value) / 3000.0, 0.03);
        Assert.Equal(ages.Count(age => age < 12) / 3000.0, time.ProbabilityWithin(12).Value, 0.03);
        Assert.Equal(time.ProbabilityWithin(12).Value, forecast.TransitionMatrix(12)[1, 3].Value, 1e-3);
        Assert.Equal(time.ProbabilityWithin(12).Value, forecast.RatingDistribution(12)[12, 3].Value, 1e-3);
    }

    [Fact]
    public void Aged_GompertzHazard_HasTheClosedForm()
    {
        var time = new RatingModel(Term.Age).WithParameters(Two, -4, 0.05).At().Aged(20).TimeToReach(2);

        Assert.Equal(1 - Math.Exp(-Math.Exp(-3) * (Math.Exp(0.5) - 1) / 0.05), time.ProbabilityWithin(10).Value, 1e-4);
        Assert.Equal(Math.Log(1 + (0.05 * Math.Log(2) * Math.Exp(3))) / 0.05, time.Median.Value, 0.01);
    }

    [Fact]
    public void Life_AHazardThatDiesAway_IsInfinite()
    {
        var forecast = new RatingModel(Term.Age).WithParameters(Two, -3, -0.1).At();

        Assert.Equal(double.PositiveInfinity, forecast.Life.Value);
        Assert.Equal(double.PositiveInfinity, forecast.TimeToReach(2).Median.Value);
    }

    [Fact]
    public void From_BeforeAStep_CrossesIt() => Assert.Equal(
        Math.Exp(-(3 * Math.Exp(-2.8)) - (7 * Math.Exp(-2.1))), Truths["since"].At().From(2002).TransitionMatrix(10)[1, 1].Value, 1e-9);

    [Fact]
    public void Lives_Phases_AreTheMeanOfBoth() =>
        Assert.Equal((1 + (0.15 * Math.Exp(1.5))) / 0.17, Truths["phases"].At().Lives[0].Value, 1e-9);

    [Fact]
    public void Outlook_Misreading_WeighsTheLatestRecordAgainstTheHistory()
    {
        var truth = Truths["misreading"];
        var data = truth.Simulate(400, [3, 6, 9]);
        var outlook = new Outlook(truth, data);
        var seenWorse = data.Visits.Where(visit => visit.Rating == 1).Select(visit => data.AssetNames[visit.Asset]).ToHashSet();
        var index = Array.FindIndex(outlook.Assets, asset => asset.Rating == 0 && seenWorse.Contains(asset.Name));

        var at = outlook.At(truth.Estimation.Point, withRepairs: true);

        var stays = Math.Exp(-2 * Math.Exp(-2.5));
        Assert.Equal([0, stays, 1 - stays], at.Ratings(index, 11), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal([0.2 * stays, 0.8 * stays, 1 - stays], at.Recorded(index, 11), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Compare_PartsThatChangeNothing_CostWhatStepsAloneDo()
    {
        double Cost(RatingFit fit) => Costs.Compare(fit.At(), [Early]).Best.DiscountedCost.Value;
        var plain = Cost(new RatingModel().WithParameters(Three, -2.3, -2.5));

        Assert.Equal(plain, Cost(new RatingModel().WithPhases(1).WithParameters(Three, -2.3, -2.5, 0.3, Math.Exp(-2.3))), 1e-6);
        Assert.Equal(plain, Cost(new RatingModel().WithMisreading(2, 1).WithParameters(Three, -2.3, -2.5, 1e-9)), 1e-4);
        Assert.True(Cost(Truths["misreading"]) > plain);
        Assert.True(Cost(Truths["jumps"]) > plain);
    }

    [Fact]
    public void Forecast_OfSpendingWithAge_RisesWithTheAgeOfTheStock()
    {
        double Spending(double age) => Costs.Forecast(Truths["age"].At().Aged(age).Stock(100, 0, 0), [Early], years: 10).Courses[0].MeanSpending.Value;

        Assert.True(Spending(40) > 1.5 * Spending(0));
    }

    [Fact]
    public void Questions_ThatMakeNoSense_AreRefusedByName()
    {
        Refused("age", () => Costs.Optimal(Truths["age"].At(), 2).Best);
        Refused("age", () => Truths["jumps"].At().Aged(10));
        Refused("Since", () => Truths["age"].At().From(2000));
        Refused("jumps", () => Truths["jumps"].At().Pessimistic());
        Refused("misreading", Truths["jumps"].Misreading);
        Refused("criteria", Truths["jumps"].Conversion);

        static void Refused(string part, Func<object> question) =>
            Assert.Contains(part, Assert.Throws<DeteriorationException>(question).Message, StringComparison.OrdinalIgnoreCase);
    }
}

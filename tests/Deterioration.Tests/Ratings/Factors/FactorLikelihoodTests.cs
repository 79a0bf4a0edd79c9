using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using static Deterioration.Tests.Ratings.Factors.Districts;

namespace Deterioration.Tests.Ratings.Factors;

public sealed class FactorLikelihoodTests
{
    // Each model with its parameters, before and after the factors' spread.
    private static readonly Dictionary<string, (RatingModel Model, double[] Rates, double[] Shares)> Models = new()
    {
        ["steps"] = (new RatingModel("load"), [-1.5, 0.3, -1.8, 0, -2.2, -0.2], []),
        ["repairs and jumps"] = (new RatingModel().WithRepair(3, 1).WithJump(1, 3).WithReplacement(), [-1.5, -1.8, -2.2, 0.3, 0.1, 0.02], []),
        ["age"] = (new RatingModel().WithShared("load", Term.Since(5)), [-1.5, -1.8, -2.2, 0.4, -0.3], []),
        ["phases"] = (new RatingModel().WithPhases(2), [-1.5, -1.2, -2.2, 0.4, 0.05], []),
        ["misreading"] = (new RatingModel().WithMisreading(2, 1).WithRepair(4, 2), [-1.5, -1.8, -2.2, 0.1], [0.15]),
    };

    public static TheoryData<string, int, double> Cases => new()
    {
        { "steps", 40, 0.7 }, { "steps", 3, 0.7 }, { "steps", 40, 0.01 }, { "steps", 20, 2 },
        { "repairs and jumps", 40, 1 }, { "repairs and jumps", 3, 0.4 }, { "age", 5, 0.7 }, { "phases", 40, 1 }, { "misreading", 4, 0.7 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Value_Always_IsThePlainLikelihoodIntegratedOnADenseGrid(string name, int districts, double spread)
    {
        var (truth, data) = Simulated(name, districts, spread);
        var set = truth.Past(data);
        var (factor, groups) = (truth.Layout.Rates.Factor!, new FactorGroups(set, truth.Design.Factors!));

        var expected = groups.Pairs.Sum(pairs =>
        {
            var plain = RatingLikelihood.Plain(truth.Layout, set.Select(pairs));
            var logs = Enumerable.Range(-160, 321).Select(i => i / 20.0).Select(z => MathNet.Numerics.Distributions.Normal.PDFLn(0, 1, z)
                + Math.Log(0.05) + plain.Value(factor.Given(truth.Estimation.Point, Math.Min(9, (spread * z) - (spread * spread / 2)))));
            return Vectors.LogSumExp([.. logs]);
        });

        Assert.Equal(expected, truth.LogLikelihoodOf(data), 2e-5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Gradient_Always_MatchesDifferencesAndTheAssetsScores(string name, int districts, double spread)
    {
        var (truth, data) = Simulated(name, districts, spread);
        var (likelihood, point) = (RatingLikelihood.Of(truth.Layout, truth.Past(data)), truth.Estimation.Point);
        var gradient = new double[point.Length];

        likelihood.Evaluate(point, gradient);

        foreach (var (i, axis) in Matrices.Identity(point.Length).Index())
        {
            var difference = (likelihood.Value(Vectors.Step(point, 1e-3, axis)) - likelihood.Value(Vectors.Step(point, -1e-3, axis))) / 2e-3;
            Assert.Equal(difference, gradient[i], 2e-3);
        }

        var byAsset = Models[name].Model.VaryingByAsset().WithParameters(Scale, truth.Parameters.Select(each => each.Estimate));
        var other = RatingLikelihood.Of(byAsset.Layout, byAsset.Past(data));
        other.Evaluate(point, gradient);
        Assert.All(gradient.Index(), each => Assert.Equal(each.Item, other.AssetScores(point).Sum(score => score[each.Index]), 1e-7));
    }

    // Given its factor, a group with two ratings and one interval is binomial, so a grid as fine as it needs costs nothing.
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.02)]
    public void Value_GroupsOfAHundredThousandPairs_IsStillExact(double spread)
    {
        (int Stays, int Falls)[] groups = [(80_000, 20_000), (75_000, 25_000), (1, 0)];
        var rows = groups.SelectMany((group, i) => new[] { $"1,1,1,g{i},{group.Stays}", $"1,2,1,g{i},{group.Falls}" });
        var data = Inspections.ReadPairs(
            Data.Sample.Table(string.Join('\n', rows.Prepend("from,to,interval,kind,n"))), "from", "to", "interval", RatingScale.Numbered(2), null, "n", false);

        var expected = groups.Sum(group => Vectors.LogSumExp([.. Enumerable.Range(-12_000, 24_001).Select(i => i / 1000.0).Select(z =>
        {
            var hazard = Math.Exp(-1.4 + (spread * z) - (spread * spread / 2));
            return MathNet.Numerics.Distributions.Normal.PDFLn(0, 1, z) + Math.Log(1e-3) - (group.Stays * hazard) + (group.Falls * Math.Log(1 - Math.Exp(-hazard)));
        })]));

        Assert.Equal(expected, Steps.VaryingBy("kind").WithParameters(data.Scale, -1.4, spread).LogLikelihoodOf(data), 1e-4);
    }

    [Fact]
    public void Value_WithNoSpread_IsThatWithoutFactors()
    {
        var data = ByAsset(50, 0.5);

        Assert.Equal(Steps.WithParameters(Scale, -1.5, -1.8, -2.2).LogLikelihoodOf(data), Truth(Steps.VaryingByAsset(), 0).LogLikelihoodOf(data), 1e-9);
    }

    // From Fixtures/new-york-factors.py.
    [OutsideFact]
    public void Value_NewYork_MatchesScipy()
    {
        var data = Inspections.ReadPairs(OutsideData.File("new-york-decks.txt"), "1", "2", "3", asset: "4");

        Assert.Equal(-18618.29113, Steps.VaryingByAsset().WithParameters(data.Scale, -0.9, -1.3, -1.8, -2.2, -2.3, -1.7, 0.7).LogLikelihoodOf(data), 1e-3);
    }

    private static (RatingModelFit Truth, Inspections Data) Simulated(string name, int districts, double spread)
    {
        var (model, rates, shares) = Models[name];
        var truth = model.VaryingBy("district").WithParameters(Scale, [.. rates, spread, .. shares]);
        return (truth, truth.Simulate(Assets(45, districts), [2, 4, 7, 10, 14]));
    }
}

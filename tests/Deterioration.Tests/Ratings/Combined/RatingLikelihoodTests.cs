using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;

namespace Deterioration.Tests.Ratings.Combined;

public sealed class RatingLikelihoodTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Evaluate_RandomParts_HasTheGradientOfItsValueAndOfItsParts(int seed)
    {
        var (layout, set, point) = RandomCase(seed);
        var likelihood = RatingLikelihood.Of(layout, set);
        var (exact, numeric) = (new double[point.Length], new double[point.Length]);

        var value = likelihood.Evaluate(point, exact);

        Assert.Equal(new Target(point.Length, at => likelihood.Value(at)).Evaluate(point, numeric), value, 1e-9);
        Assert.All(exact, (slope, i) => Assert.Equal(numeric[i], slope, 2e-6 * (10 + Math.Abs(slope))));
        var (bySlope, byAsset) = (likelihood.SlopeAt(point).Gradient, likelihood.AssetScores(point).ToList());
        Assert.All(exact, (slope, i) => Assert.Equal(slope, bySlope[i], 1e-8));
        Assert.All(exact, (slope, i) => Assert.Equal(slope, byAsset.Sum(score => score[i]), 1e-8));
        var pointwise = RatingLikelihood.Pointwise(layout, set, byAsset: true);
        var values = new double[pointwise.Blocks.Single().Units.Length];
        pointwise.Blocks[0].NewEvaluator()(point, values);
        Assert.Equal(value, pointwise.UnitOf.Sum(unit => values[unit]), 1e-8);
    }

    // The filter shares neither the kernels, the trellis nor the pieces of time with the likelihood.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Value_RandomParts_IsTheProductOfTheOneStepPredictions(int seed)
    {
        var (layout, set, point) = RandomCase(seed);
        var fit = new RatingModelFit(new(new RatingModel().Parts, layout, set), Deterioration.Inference.Estimation.Stated(point));

        var predictions = PairPredictions.Of(fit, set);

        var fine = layout with { Mesh = Mesh.Within(0.05, layout.Rates, point) };
        var expected = set.Pairs.Select((pair, i) => Math.Log(predictions[i][pair.To])).Sum();
        Assert.Equal(expected, RatingLikelihood.Of(fine, set).Value(point), layout.Design.HasAge ? 0.02 : 1e-8);
    }

    [Fact]
    public void Evaluate_RatesTooFastForTheSeriesOnSeveralPieces_HasTheGradientOfItsValue()
    {
        var model = new RatingModel().WithShared(Term.Since(2008), Term.LogAge).WithRepair(3, 2).WithReplacement();
        var (layout, set) = PairBinding.Bind(Troubles.Histories(model.WithParameters(Troubles.New, -2, -2, -2, 0.2, 0.1, 0.3, 0.2), 6), model.Parts);
        var likelihood = RatingLikelihood.Of(layout, set);
        double[] point = [-2, -2, -2, 7, -2, 0.3, 0.2];
        var (exact, numeric) = (new double[7], new double[7]);

        Assert.Equal(new Target(7, at => likelihood.Value(at)).Evaluate(point, numeric), likelihood.Evaluate(point, exact), 1e-9);
        Assert.All(exact, (slope, i) => Assert.Equal(numeric[i], slope, 1e-5));
    }

    [Fact]
    public void LogLikelihoodOf_TwoRatingsWithAPowerOfAge_HasTheClosedForm()
    {
        var truth = new RatingModel(Term.LogAge).WithParameters(RatingScale.Numbered(2), -4, 0.7);
        var data = truth.Simulate(200, [3, 10, 25]);
        double Exposure(double age) => Math.Exp(-4) * Math.Pow(1 + age, 1.7) / 1.7;

        var expected = data.Visits.Zip(data.Visits.Skip(1)).Where(two => two.First.Rating == 0 && two.Second.Time > two.First.Time)
            .Select(two => (two.Second.Rating, Stays: Math.Exp(Exposure(two.First.Time) - Exposure(two.Second.Time))))
            .Sum(each => Math.Log(each.Rating == 0 ? each.Stays : 1 - each.Stays));

        Assert.Equal(expected, truth.LogLikelihoodOf(data), 1e-3);
    }

    // With repairs the rates of successive pieces do not commute, and taking them at the middle would gain only a factor of 4.
    [Fact]
    public void Value_HalvingThePiecesOfAge_ShrinksTheErrorSixteenfold()
    {
        var truth = new RatingModel().WithShared(Term.LogAge).WithRepair(3, 1).WithRepair(2, 1).WithParameters(RatingScale.Numbered(3), -3, -3.5, 0.2, 0.1, 0.7);
        var (layout, set) = PairBinding.Bind(truth.Simulate(50, [Math.Exp(3) - 1]), truth.Model.Parts);
        double Value(int steps) => RatingLikelihood.Of(layout with { Mesh = new(double.PositiveInfinity, 3.0 / steps) }, set).Value(truth.Estimation.Point);

        Assert.InRange((Value(64) - Value(1024)) / (Value(128) - Value(1024)), 14, 18);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1)]
    [InlineData(40)]
    public void Evaluate_RatesThatAllRowsShare_IsWhatACovariateWithNoEffectGives(double pace)
    {
        var model = new RatingModel().WithJump(1, 3).WithJump(1, 4).WithJump(2, 4).WithRepair(2, 1).WithRepair(3, 1).WithRepair(3, 2).WithReplacement();
        var data = Troubles.Histories(model.WithParameters(Troubles.New, -2, -2, -2, 0.2, 0.1, 0.1, 0.1, 0.05, 0.02, 0.05), 300);
        var (shared, own) = (PairBinding.Bind(data, model.Parts), PairBinding.Bind(data, model.WithShared("load").Parts));
        var point = Array.ConvertAll(new RandomStream(1).Normals(10), normal => Math.Log(0.1 * pace) + normal);
        var (actual, expected) = (new double[10], new double[11]);

        var value = RatingLikelihood.Of(shared.Layout, shared.Set).Evaluate(point, actual);

        Assert.Equal(RatingLikelihood.Of(own.Layout, own.Set).Evaluate([.. point, 0], expected), value, 1e-8);
        Assert.All(actual, (slope, i) => Assert.Equal(expected[i], slope, 1e-7));
    }

    // Each part is in the model with probability a half. The data come from a model with every trouble, so some pairs are left out.
    private static (RatingLayout Layout, PairSet Set, double[] Point) RandomCase(int seed)
    {
        var random = new RandomStream(seed, 3);
        Func<RatingModel, RatingModel>[] parts =
        [
            model => model.With(2, "load").With(3, Term.Age),
            model => model.WithShared(random.Next(2) == 0 ? Term.LogAge : "load"),
            model => model.WithShared(Term.Since(2007.3)),
            model => model.WithJump(1, 3).WithJump(2, 4),
            model => model.WithRepairsSeen().WithRepairCovariates("load", Term.Since(2011)),
            model => model.WithRepair(2, 1).WithReplacementRate(0.1),
            model => model.WithPhases(1, 3),
            model => random.Next(2) == 0 ? model.WithMisreading() : model.WithMisreading(2, 1, 4),
            model => model.WithCriteriaChange(random.Next(3) == 0 ? "unknown" : Troubles.Pattern),
            model => model.StartingAtFirstInspection(),
        ];
        var chosen = parts.Aggregate(new RatingModel(), (model, add) => random.Next(2) == 0 ? add(model) : model);
        Observations data = chosen.Parts.Conversion is null ? Troubles.Histories(Troubles.Truth, 25, seed) : Troubles.Archive(25, seed);
        var (layout, set) = PairBinding.Bind(data, chosen.Parts);
        var search = new RatingSearch(layout, set, default);
        var start = search.Start();
        var steps = search.Steps.Basis(start, [.. Enumerable.Range(0, start.Length)]);
        return (layout, set, Vectors.Step(start, 0.4, Matrices.Times(steps, random.Normals(start.Length))));
    }
}

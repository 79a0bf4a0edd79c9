using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;

namespace Deterioration.Tests.Ratings;

public class MarkovLikelihoodTests
{
    private static readonly double[] Point = [-1, 0.5, -1.7, 0.9, -1, -1.2];

    // The larger set is split into parts for several threads.
    [Theory]
    [InlineData(60)]
    [InlineData(14_000)]
    public void Evaluate_MergedAndVectorised_IsTheSumOverPairs(int assets)
    {
        var (layout, set) = PairBinding.Bind(Examples.Simulated(assets), Examples.Truth.Model.Parts);
        var plain = new Target(6, point => set.Pairs.Select((pair, i) => Math.Log(new RatingChain(layout.Rates, point, set.TermsOf(i)).Row(pair.From, pair.Interval)[pair.To])).Sum());
        var (likelihood, gradient, expected) = (new PairLikelihood(layout, set), new double[6], new double[6]);

        Assert.Equal(1, likelihood.Evaluate(Point, gradient) / plain.Evaluate(Point, expected), 1e-11);
        Assert.All(expected, (value, i) => Assert.Equal(value, gradient[i], 1e-6 * assets));
        Assert.Equal(likelihood.Evaluate(Point, gradient), Workers.Within(1, () => likelihood.Fork().Value(Point)));

        var total = likelihood.AssetScores(Point).Aggregate((sum, score) => Vectors.Step(sum, 1, score));
        Assert.All(gradient, (value, i) => Assert.Equal(value, total[i], 1e-9 * assets));
    }

    [Fact]
    public void Conditional_LeavesOutOtherRatings_AndChangesAsTheWholeDoes()
    {
        var likelihood = Likelihood();
        for (var coordinate = 0; coordinate < Point.Length; coordinate++)
        {
            double[] moved = [.. Point];
            moved[coordinate] += 0.3;
            Assert.Equal(likelihood.Value(moved) - likelihood.Value(Point), likelihood.Conditional(moved, coordinate) - likelihood.Conditional(Point, coordinate), 1e-9);
            Assert.True(likelihood.Conditional(Point, coordinate) > likelihood.Value(Point) + 1);
        }
    }

    [Fact]
    public void Evaluate_AllocatesNothing()
    {
        var (likelihood, gradient) = (Likelihood(), new double[6]);
        likelihood.Evaluate(Point, gradient);
        var before = GC.GetAllocatedBytesForCurrentThread();
        likelihood.Evaluate(Point, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Loo_ManyPairsAndAVaguePrior_IsCloseToAic()
    {
        var (data, model) = (Examples.Simulated(400), Examples.Truth.Model);
        var rows = ModelComparison.Of(("maximum", model.Fit(data)), ("load", model.Sample(data)), ("none", new MarkovHazardModel().Sample(data))).Models;

        // They are asymptotically equal for a true model, with six effective parameters.
        Assert.Equal(rows[0].Fit.Aic!.Value, rows[1].Loo!.Value, 2.0);
        Assert.Equal(rows[1].Waic!.Value, rows[1].Loo!.Value, 0.1);
        Assert.Equal(6, rows[1].EffectiveParameters!.Value, 1.0);
        Assert.True(rows[2].Difference > 4 * rows[2].DifferenceError);
    }

    private static PairLikelihood Likelihood()
    {
        var (layout, set) = PairBinding.Bind(Examples.Simulated(60), Examples.Truth.Model.Parts);
        return new PairLikelihood(layout, set);
    }
}

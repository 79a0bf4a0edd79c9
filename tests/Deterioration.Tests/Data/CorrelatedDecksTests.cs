using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Tests.Data;

public class CorrelatedDecksTests
{
    private static readonly MarkovHazardModel Model = MarkovHazardModel.Parse("1=area; 2=traffic,area; 3=traffic; 4=traffic,area; 6=traffic");

    [Fact]
    public void SimulatedNewYorkDecks_Correlated_FollowsTable4WithLargerClusteredErrors()
    {
        var fit = Model.Fit(Datasets.SimulatedNewYorkDecks(correlated: true));
        var ratios = fit.Parameters.Select(each => each.ClusteredError!.Value / each.StandardError!.Value).Order().ToList();

        Assert.All(
            fit.Parameters.Zip(Datasets.KaitoKobayashiTable(4)["estimate"]),
            each => Assert.Equal(each.Second, each.First.Estimate, 3.5 * each.First.ClusteredError!.Value));

        // The real file's ratios run from 2.1 to 5.6, and its error of 1:area is 1.0.
        Assert.InRange(ratios[ratios.Count / 2], 2.1, 5.6);
        Assert.InRange(fit["1:area"].StandardError!.Value, 0.5, 2);
    }

    [Fact]
    public void SimulatedNewYorkDecks_Correlated_KeepsTheDesignOfTheOther()
    {
        var (independent, correlated) = (Datasets.SimulatedNewYorkDecks(correlated: false).ToRows("area"), Datasets.SimulatedNewYorkDecks(true).ToRows("area"));

        Assert.Equal(independent.Select(row => (row.Asset, row.Interval, row.Covariates[0])), correlated.Select(row => (row.Asset, row.Interval, row.Covariates[0])));
        Assert.Equal(independent.Select(row => row.From).Order(), correlated.Select(row => row.From).Order());
    }
}

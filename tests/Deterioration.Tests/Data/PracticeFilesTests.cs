using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Tests.Data;

public sealed class PracticeFilesTests : IDisposable
{
    private readonly string folder = Datasets.PracticeFiles();

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void PracticeFiles_Bridges_AreUntidyAndGiveTheStatedLives()
    {
        var bridges = Inspections.Read(Path.Combine(folder, "bridges.csv"), "bridge", "inspected", "condition", RatingScale.Parse("good,fair,poor,bad"));
        Assert.Equal(3, bridges.LeftOut.Count);
        var fit = new MarkovHazardModel("material").Fit(bridges).WithLevel(0.999);
        ExpectLives(fit.At(("material", "concrete")), 16, 20, 14);
        ExpectLives(fit.At(("material", "steel")), 8, 10, 7);
    }

    [Theory]
    [InlineData(BridgeComponent.Deck, 1)]
    [InlineData(BridgeComponent.Superstructure, 1.5)]
    public void PracticeFiles_Inventory_GivesTheStatedLives(BridgeComponent component, double factor)
    {
        var inventory = Inspections.ReadNbi(Path.Combine(folder, "nbi-*.txt"), component);
        Assert.Equal(900, inventory.Count);
        ExpectLives(new MarkovHazardModel().Fit(inventory).WithLevel(0.999).At(), 4 * factor, 10 * factor, 20 * factor, 15 * factor, 12 * factor);
    }

    private static void ExpectLives(RatingForecast forecast, params double[] lives) =>
        Assert.All(lives, (life, rating) => Assert.InRange(life, forecast.Lives[rating].Lower, forecast.Lives[rating].Upper));
}

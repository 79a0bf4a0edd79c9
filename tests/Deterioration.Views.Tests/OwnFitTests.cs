using Deterioration.Inference;

namespace Deterioration.Views.Tests;

/// <summary>A model of one's own, and draws from elsewhere, are drawn and exported as any fit is.</summary>
public class OwnFitTests
{
    private static readonly double[] Values = [3, 7, 1, 12, 5, 9];

    private static readonly CustomModel<double> Model =
        new CustomModel<double>("Normal", (p, value) => -Math.Log(p["sd"]) - (Math.Pow((value - p["mean"]) / p["sd"], 2) / 2))
            .WithReal("mean").WithPositive("sd");

    [Theory]
    [InlineData("default prior")]
    [InlineData("own prior")]
    [InlineData("imported")]
    public void Posterior_OfEachKind_IsDrawnAndExported(string kind)
    {
        using var folder = new TemporaryFolder();
        var sampled = (kind == "own prior" ? Model.WithLogPrior(p => -p["sd"]) : Model).Sample(Values, options: new() { Chains = 2, Draws = 200 });
        var fit = kind == "imported" ? Fit.FromDraws(sampled.Draws()) : sampled;
        var table = Path.Combine(folder.Path, "draws.csv");
        fit.Draws().Export(table);

        Assert.Equal(4, fit.TracePlot().Traces().Count);
        Assert.Single(fit.PairPlot().Traces());
        Assert.Equal(kind == "default prior" ? 3 : 2, fit.PriorPosteriorPlot().Traces().Count);
        Assert.Equal(2, fit.ExportDraws(Path.Combine(folder.Path, "stan.csv")).Count);
        Assert.Equal(fit["sd"].Estimate, Fit.FromDraws(table)["sd"].Estimate, 1e-9);
    }
}

using Deterioration.Inference;
using Deterioration.Tests.Ratings.Factors;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class FactorCalibrationTests(ITestOutputHelper output)
{
    private readonly Calibrator calibrator = new(output);

    [LongTheory]
    [InlineData(null)]
    [InlineData("district")]
    public void Sample_RanksTheTruthUniformly(string? column) => Assert.Empty(calibrator.Miscalibrated((random, seed) =>
    {
        const double Deviation = 0.4;
        var model = column is null ? Districts.Steps.VaryingByAsset() : Districts.Steps.VaryingBy(column);
        var centre = Districts.Truth(model, 0.6);
        double[] drawn = [.. centre.Estimation.Point.Select(value => value + (Deviation * random.Normal()))];
        var truth = model.WithParameters(centre.Scale, [.. drawn[..^1], Math.Exp(drawn[^1])]);
        var data = truth.Simulate(Districts.Assets(40, 5), [4, 8, 12], seed);
        return (truth, model.Sample(data, Prior.Around(centre, Deviation), Calibrator.Options(Sampler.Automatic, random.Next())));
    }));

    [LongFact]
    public void Fit_CoversTheTruth()
    {
        var truth = Districts.Truth(Districts.Steps.VaryingByAsset(), 0.8);

        Assert.Empty(calibrator.Miscovered(truth, seed => truth.Model.Fit(Districts.ByAsset(300, 0.8, seed))));
    }
}

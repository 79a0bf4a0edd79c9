using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings.CriteriaChange;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class CriteriaChangeCalibrationTests(ITestOutputHelper output)
{
    private const double Centre = -2, Deviation = 0.4;

    private readonly Calibrator calibrator = new(output);

    [LongTheory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    [InlineData(Sampler.Automatic)]
    public void Sample_StatedPattern_RanksTheTruthUniformly(Sampler sampler) => Assert.Empty(calibrator.Miscalibrated((random, seed) =>
    {
        var truth = Lamps.Model.WithParameters(Lamps.Old, Lamps.New, [.. random.Normals(3).Select(normal => Centre + (Deviation * normal)), random.Uniform()]);
        return (truth, Lamps.Model.Sample(truth.SimulateChange(30, [5, 10, 16], 12, seed), Prior.Normal(Deviation, Centre), Calibrator.Options(sampler, random.Next())));
    }));

    // With two old ratings, a uniform ordered matrix is some uniform numbers, sorted.
    [LongTheory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    public void Sample_UnknownCorrespondence_RanksTheTruthUniformly(Sampler sampler) => Assert.Empty(calibrator.Miscalibrated((random, seed) =>
    {
        var model = new CriteriaChangeModel("unknown");
        var truth = model.WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(3), [
            .. random.Normals(2).Select(normal => Centre + (Deviation * normal)), .. Enumerable.Range(0, 3).Select(_ => random.Uniform()).OrderDescending()]);
        return (truth, model.Sample(truth.SimulateChange(30, [5, 10, 12], 11, seed), Prior.Normal(Deviation, Centre), Calibrator.Options(sampler, random.Next())));
    }));

    [LongFact]
    public void Fit_CoversTheTruth() => Assert.Empty(new Calibrator(output, 200).Miscovered(Lamps.Truth, seed => Lamps.Model.Fit(Lamps.Simulated(300, seed))));

    [LongFact]
    public void Fit_NoBuildDates_CoversTheTruthAndTheStart()
    {
        var schedule = Lamps.WithoutBuildDates(Lamps.Simulated(1500));
        var source = Lamps.Model.WithStart("OK", ("OK", 0.7), ("C", 0.3)).WithStart("B", ("C", 0.6), ("B", 0.4))
            .WithParameters(Lamps.Old, Lamps.New, Lamps.Truth.Parameters.Select(parameter => parameter.Estimate));

        // The same truth, with the start as parameters.
        var layout = Lamps.Truth.Layout with { Shares = new(Lamps.Truth.Layout.Readings, [0, 1], source.Layout.Rates.Dimension) };
        var truth = new CriteriaChangeFit(new(Lamps.Model.Parts, layout, null), Estimation.Stated([.. source.Estimation.Point, Math.Log(0.7 / 0.3), Math.Log(0.6 / 0.4)]));

        Assert.Empty(new Calibrator(output, 200).Miscovered(truth, seed => Lamps.Model.Fit(source.Simulate(schedule, seed))));
    }
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Tests.Ratings;
using Microsoft.Data.Analysis;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class MarkovCalibrationTests(ITestOutputHelper output)
{
    private readonly Calibrator calibrator = new(output, 200);

    [LongTheory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Gibbs)]
    [InlineData(Sampler.Automatic)]
    public void Sample_RanksTheTruthUniformly(Sampler sampler) => Assert.Empty(calibrator.Miscalibrated(Trial(sampler, data => data)));

    [LongFact]
    public void Sample_LikelihoodThatCountsEachPairTwice_IsCaught() =>
        Assert.NotEmpty(calibrator.Miscalibrated(Trial(Sampler.Automatic, data => data.Append(data))));

    [LongFact]
    public void Sample_LikelihoodWithIntervalsATenthTooLong_IsCaught() => Assert.NotEmpty(calibrator.Miscalibrated(Trial(Sampler.Automatic, data =>
    {
        var frame = data.ToDataFrame();
        frame["interval"] *= 1.1;
        return Inspections.ReadPairs(frame, "from", "to", "interval", scale: data.Scale);
    })));

    [LongFact]
    public void Fit_CoversTheTruth() => Assert.Empty(calibrator.Miscovered(Examples.Truth, seed => Examples.Truth.Model.Fit(Examples.Simulated(150, seed))));

    private static Func<RandomStream, int, (Fit, Fit)> Trial(Sampler sampler, Func<Inspections, Inspections> spoil) => (random, seed) =>
    {
        const double Deviation = 0.5;
        var (model, centre) = (Examples.Truth.Model, Examples.Truth);
        var truth = model.WithParameters(centre.Scale, centre.Parameters.Select(parameter => parameter.Estimate + (Deviation * random.Normal())));
        var data = truth.Simulate(new DataFrame(new DoubleDataFrameColumn("load", Enumerable.Range(0, 40).Select(asset => (asset % 3) - 1.0))), [3, 8, 16], seed);
        return (truth, model.Sample(spoil(data), Prior.Around(centre, Deviation), Calibrator.Options(sampler, random.Next())));
    };
}

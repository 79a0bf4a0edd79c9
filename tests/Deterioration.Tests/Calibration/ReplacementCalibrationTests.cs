using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings.Replacement;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class ReplacementCalibrationTests(ITestOutputHelper output)
{
    private readonly Calibrator calibrator = new(output);

    // The paper's sampler mixes slowly, so its chain is longer.
    [LongTheory]
    [InlineData(Sampler.Nuts, 1)]
    [InlineData(Sampler.Automatic, 1)]
    [InlineData(Sampler.Gibbs, 3)]
    public void Sample_RanksTheTruthUniformly(Sampler sampler, int longer) => Assert.Empty(calibrator.Miscalibrated((random, seed) =>
    {
        const double Deviation = 0.4;
        var rates = Poles.Truth.Estimation.Point.Select(centre => Math.Exp(centre + (Deviation * random.Normal()))).ToArray();
        var (truth, options) = (ReplacementModel.FromHazards(rates[..2], rates[2]), Calibrator.Options(sampler, random.Next()));
        var survey = truth.SimulateSurvey(Enumerable.Range(0, 60).Select(site => 8.0 * (1 + (site % 5))), seed);
        return (truth, truth.Model.Sample(survey, Prior.Around(Poles.Truth, Deviation), options with { Draws = longer * options.Draws }));
    }));

    [LongFact]
    public void Fit_CoversTheTruth() => Assert.Empty(calibrator.Miscovered(Poles.Truth, seed => Poles.Truth.Model.Fit(Poles.Surveyed(4000, 1, 50, seed))));
}

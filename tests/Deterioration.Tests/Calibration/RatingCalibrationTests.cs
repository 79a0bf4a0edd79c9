using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Tests.Ratings.Combined;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class RatingCalibrationTests(ITestOutputHelper output)
{
    [LongFact]
    public void Sample_JumpsRepairsAStepInTimeAndMisreading_RanksTheTruthUniformly() => Assert.Empty(new Calibrator(output).Miscalibrated((random, seed) =>
    {
        const double Deviation = 0.4;
        var model = new RatingModel().WithShared(Term.Since(2005)).WithRepair(3, 1).WithJump(1, 3).WithMisreading(2, 1);
        var centre = model.WithParameters(RatingScale.Numbered(3), -2.3, -2.3, 0.15, 0.03, 0.4, 0.15);
        var point = Array.ConvertAll(centre.Estimation.Point, value => value + (Deviation * random.Normal()));

        // A Prior leaves shares alone. The misreading's own is beta(1, 8).
        var right = Math.Pow(random.Uniform(), 1.0 / 8);
        point[^1] = Math.Log((1 - right) / right);
        var truth = new RatingModelFit(centre.Bound, Estimation.Stated(point));
        var data = Troubles.Histories(truth, 30, seed, visits: 4);
        return (truth, model.Sample(data, Prior.Around(centre, Deviation), Calibrator.Options(Sampler.Automatic, random.Next())));
    }));
}

using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Tests.Lifetimes;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class WeibullCalibrationTests(ITestOutputHelper output)
{
    [LongTheory]
    [InlineData(Sampler.Nuts, Heterogeneity.Both)]
    [InlineData(Sampler.Gibbs, Heterogeneity.Both)]
    [InlineData(Sampler.Automatic, Heterogeneity.None)]
    public void Sample_RanksTheTruthUniformly(Sampler sampler, Heterogeneity heterogeneity) => Assert.Empty(new Calibrator(output, 50).Miscalibrated((random, seed) =>
    {
        const double Deviation = 0.4;
        var model = heterogeneity == Heterogeneity.None ? new WeibullModel("load") : Fleets.Mixed(CopulaFamily.Clayton, "load");
        var truth = Stated(() => Deviation * random.Normal());
        var data = truth.Simulate([2, 5, 10, 30], (0.5, 3), seed);
        return (truth, model.Sample(data, Prior.Around(Stated(() => 0), Deviation), Calibrator.Options(sampler, random.Next())));

        WeibullFit Stated(Func<double> shift) => heterogeneity == Heterogeneity.None
            ? model.WithParameters([shift(), shift()], 2 * Math.Exp(shift()))
            : model.WithParameters([shift(), shift()], 2 * Math.Exp(shift()), 3 * Math.Exp(shift()), 6 * Math.Exp(shift()), Math.Exp(shift()));
    }));

    [LongFact]
    public void Fit_CoversTheTruth()
    {
        var truth = Fleets.Mixed(default, "load").WithParameters([-1, 0.8], 2, 2, 6);
        Assert.Empty(new Calibrator(output).Miscovered(truth, seed => truth.Model.Fit(truth.Simulate(Fleets.Sizes(40, 100), (0.5, 3), seed))));
    }
}

using Deterioration.Inference;
using Deterioration.Repairable;
using Xunit.Abstractions;

namespace Deterioration.Tests.Calibration;

public class TrendRenewalCalibrationTests(ITestOutputHelper output)
{
    private readonly Calibrator calibrator = new(output);

    [LongTheory]
    [InlineData(Sampler.Nuts, TrendFamily.PowerLaw, RenewalFamily.Weibull, 1.0, 1.3, 1.5)]
    [InlineData(Sampler.Nuts, TrendFamily.Constant, RenewalFamily.Hyperexponential, 1.0, 0.5, 5.0)]
    [InlineData(Sampler.Automatic, TrendFamily.CoxLewis, RenewalFamily.Gamma, 0.1, 0.7, 1.5)]
    [InlineData(Sampler.Automatic, TrendFamily.PowerLaw, RenewalFamily.Lognormal, 1.0, 1.3, 0.7)]
    public void Sample_RanksTheTruthUniformly(Sampler sampler, TrendFamily trend, RenewalFamily renewal, params double[] values)
    {
        const double Deviation = 0.2;
        var model = new TrendRenewalModel(trend, renewal);
        var centre = model.WithParameters(values);
        Assert.Empty(calibrator.Miscalibrated((random, seed) =>
        {
            var truth = model.WithParameters([.. centre.Definitions.Select(each => each.Link.Inverse(each.OnLinkScale(centre.Estimation.Point) + (Deviation * random.Normal())))]);
            return (truth, model.Sample(truth.Simulate(systems: 6, until: 4, seed), Prior.Around(centre, Deviation), Calibrator.Options(sampler, random.Next())));
        }));
    }

    [LongFact]
    public void Fit_CoversTheTruth()
    {
        var truth = new TrendRenewalModel().WithParameters(0.5, 1.5, 0.8);
        Assert.Empty(calibrator.Miscovered(truth, seed => truth.Model.Fit(truth.Simulate(systems: 20, until: 8, seed))));
    }
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Repairable;

namespace Deterioration.Tests.Repairable;

/// <summary>One trend-renewal fit used with another: as its prior, or as its special case.</summary>
public class TrendRenewalPriorTests
{
    [Fact]
    public void PriorFrom_AnEarlierFit_HasItsErrorsOnTheLinkScaleAtTheTypicalAge()
    {
        var fit = new TrendRenewalModel().Fit(Datasets.ValveSeats());
        var joint = Prior.From(fit).Joint!;
        Assert.Equal(["alpha", "beta", "shape"], joint.Names);
        Assert.All([1, 2], i => Assert.Equal(fit.Parameters[i].StandardError!.Value / fit.Parameters[i].Estimate, Math.Sqrt(joint.Covariance[i][i]), 1e-9));

        // The fit's first coordinate is log Λ at that age.
        Assert.Equal(fit.Covariance![0][0], joint.Covariance[0][0], 1e-8);
    }

    [Theory]
    [InlineData(TrendFamily.Constant, RenewalFamily.Exponential, TrendFamily.CoxLewis, RenewalFamily.Gamma, true)]
    [InlineData(TrendFamily.Constant, RenewalFamily.Gamma, TrendFamily.PowerLaw, RenewalFamily.Weibull, false)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Exponential, TrendFamily.PowerLaw, RenewalFamily.Weibull, false)]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Exponential, TrendFamily.PowerLaw, RenewalFamily.Lognormal, false)]
    public void LikelihoodRatio_TakesOnlyNestedModels(TrendFamily trend, RenewalFamily renewal, TrendFamily largerTrend, RenewalFamily largerRenewal, bool nested)
    {
        var seats = Datasets.ValveSeats();
        var failure = Record.Exception(() => LikelihoodRatioTest.Of(new TrendRenewalModel(trend, renewal).Fit(seats), new TrendRenewalModel(largerTrend, largerRenewal).Fit(seats)));
        Assert.Equal(nested ? null : typeof(DeteriorationException), failure?.GetType());
    }
}

using Deterioration.Inference;
using Deterioration.Ratings;
using Xunit.Abstractions;
using static Deterioration.Tests.Ratings.Factors.Districts;

namespace Deterioration.Tests.Ratings.Factors;

public sealed class FactorsWithYearsTests(ITestOutputHelper output)
{
    private static readonly RatingModel Both = Steps.VaryingBy("district").VaryingByYear();

    // Many groups that plainly differ; few groups; no differences; and groups of one asset each, with short histories.
    [LongTheory]
    [InlineData(20, 0.6, false)]
    [InlineData(5, 0.6, true)]
    [InlineData(20, 0, true)]
    [InlineData(200, 0.6, true)]
    public void Fit_ByLaplace_AgreesWithNutsOrWarns(int districts, double spread, bool isRough)
    {
        var data = Yearly(200, districts, spread);

        var approximate = Both.Fit(data);
        var exact = Both.Sample(data, null, new SamplerOptions { Chains = 2, Warmup = 200, Draws = 800, TargetAcceptance = 0.9 });

        var (ours, theirs) = (approximate.Forecast(10)[10, 4], exact.Forecast(10)[10, 4]);
        output.WriteLine($"{approximate}\n{exact}\nIn the worst rating at time 10: {ours} and {theirs}");
        var width = theirs.Upper - theirs.Lower;
        Assert.Equal(theirs.Value, ours.Value, 0.1 * width);
        Assert.Equal(width, ours.Upper - ours.Lower, 0.2 * width);
        Assert.Equal(isRough, approximate.Warnings.Any(text => text.Contains("is rough", StringComparison.Ordinal)));
        Assert.All(approximate.Parameters.Zip(exact.Parameters).Take(isRough ? 0 : 4), two =>
        {
            var deviation = two.Second.StandardError!.Value;
            Assert.Equal(two.Second.Median!.Value, two.First.Median!.Value, 0.3 * deviation);
            Assert.Equal(deviation, two.First.StandardError!.Value, 0.2 * deviation);
        });
    }
}

using Deterioration.Data;
using Deterioration.Repairable;

namespace Deterioration.Tests.Repairable;

public class FailureLogTests
{
    private const string Tied = "a,10,1\na,10,1\na,10,1\na,12,1\na,30,0";

    [Fact]
    public void Read_MessyRows_AreSortedAndCounted()
    {
        var log = Read("b,9,0\na,0,Start\na,7,TRUE\na,3,1.0\na,8,0\na,8,0\na,x,1\na,-1,1\n,4,1\na,5,\nb,0,1");
        Assert.Equal([3, 7], log.Systems.Single(system => system.Name == "a").Failures);
        Assert.Equal([9, 8], log.Systems.Select(system => system.End));
        Assert.Equal((4, 7, 7), (log.Count, log.LeftOut.Count, log.LeftOut.Sum(rows => rows.Count)));
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void Read_Ties_FollowTheNamedPolicy()
    {
        Assert.Equal([10 - (4.0 / 3), 10 - (2.0 / 3), 10, 12], Read(Tied).Systems[0].Failures);
        Assert.Contains("2 failures at the age of another", Read(Tied).Warnings.Single());
        Assert.Equal([8, 9, 10, 12], Read(Tied, Ties.Spread(3)).Systems[0].Failures);
        Assert.Equal((2, 2), (Read(Tied, Ties.Merge).FailureCount, Read(Tied, Ties.Merge).LeftOut.Single().Count));
        Assert.Contains("log.csv, row 3, column age", Assert.Throws<DeteriorationException>(() => Read(Tied, Ties.Refuse)).Message);
    }

    [Theory]
    [InlineData("a,5,0\na,7,1", "row 3, column age = \"7\" comes later")]
    [InlineData("a,5,report\na,7,End", "The events are \"report\", \"End\"")]
    [InlineData("a,2020-01-05,1\na,2021-01-05,0", "Times must be ages")]
    public void Read_UnusableLog_SaysWhy(string rows, string expected) => Assert.Contains(expected, Assert.Throws<DeteriorationException>(() => Read(rows)).Message);

    [Fact]
    public void Read_FleetWithoutEnds_Warns() => Assert.Contains("no end of observation for 1 system", Read("a,1,1\nb,2,1\nb,3,0").Warnings.Single());

    [Fact]
    public void ToDataFrame_ReadAgain_GivesTheSameGaps()
    {
        var log = Datasets.ValveSeats();
        Assert.Equal((41, 48), (log.Systems.Count, log.FailureCount));
        Assert.Equal(log.Gaps, FailureLog.Read(log.ToDataFrame(), "time", "event", "system").Gaps);
    }

    // R: survfit(Surv(from, days, replaced) ~ 1, id = engine, robust = TRUE), with the first of two tied failures half a day earlier: cumhaz, std.chaz.
    [Theory]
    [InlineData(139, 0.2195121951, 0.07326981196)]
    [InlineData(404, 0.6835365854, 0.13593895726)]
    [InlineData(653, 1.5426875136, 0.31165607475)]
    public void MeanCumulative_ValveSeats_MatchesSurvfit(double age, double mean, double error)
    {
        var function = Datasets.ValveSeats().MeanCumulative();
        var estimate = function.Observed[function.Ages.ToList().IndexOf(age)];
        Assert.Equal(mean, estimate.Value, 1e-9);
        Assert.Equal(mean * Math.Exp(1.959963985 * error / mean), estimate.Upper, 1e-8);
    }

    [Fact]
    public void TrendTest_ValveSeats_MatchesTheReferenceScript()
    {
        var test = Datasets.ValveSeats().TrendTest();
        Assert.Equal(2.3778798, test.Laplace, 1e-6);
        Assert.Equal(2.1501466, test.Robust!.Value, 1e-6);
        Assert.Null(test.LewisRobinson);
    }

    [Fact]
    public void TrendTest_BurstyRenewalProcess_KeepsItsSizeWhereLaplaceDoesNot()
    {
        var process = new TrendRenewalProcess(Trend.Constant(), RenewalDistribution.Gamma(0.4));
        var tests = Enumerable.Range(1, 1000).Select(seed => process.Simulate(1, until: 60, seed).TrendTest()).ToList();
        Assert.Equal(0.05, tests.Count(test => test.PValue < 0.05) / 1000.0, 4 * Math.Sqrt(0.05 * 0.95 / 1000));
        Assert.InRange(tests.Count(test => Math.Abs(test.Laplace) > 1.96), 150, 1000);
    }

    [Fact]
    public void TrendTest_FleetWithFewFailuresEach_KeepsItsSize()
    {
        var process = new TrendRenewalProcess(Trend.Constant(), RenewalDistribution.Exponential);
        var rejected = Enumerable.Range(1, 1000).Count(seed => process.Simulate(41, until: 1.2, seed).TrendTest().PValue < 0.05);
        Assert.Equal(0.05, rejected / 1000.0, 4 * Math.Sqrt(0.05 * 0.95 / 1000));
    }

    [Fact]
    public void Read_TwoKindsOfEnd_WarnsThatOneMayBeAFailure() =>
        Assert.Contains("\"End\", \"Failed\"", Assert.Single(Read("a,0,Start\na,1,1\na,5,End\nb,2,1\nb,4,Failed\n").Warnings), StringComparison.Ordinal);

    internal static FailureLog Read(string rows, Ties? ties = null)
    {
        using var folder = new TemporaryFolder();
        return FailureLog.Read(folder.Write("log.csv", "unit,age,event\n" + rows), "age", "event", "unit", ties: ties);
    }
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Repairable;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Repairable;

/// <summary>Logs with counts, windows of observation and dates.</summary>
public sealed class CountsAndWindowsTests
{
    private static readonly TrendRenewalModel Poisson = new(TrendFamily.PowerLaw, RenewalFamily.Exponential);
    private static readonly FailureLogColumns Columns = new("t", "e") { System = "id" };

    [OutsideFact]
    public void Fit_Cylinders_MatchesTheReference()
    {
        var columns = new FailureLogColumns("days", "event") { System = "engine", Count = "count", Failure = "Replacement" };

        var fit = Poisson.Fit(FailureLog.Read(OutsideData.File("cylinders.csv"), columns));

        Assert.Equal(4.059137, fit["beta"].Estimate, 1e-5);
        Assert.Equal(-1481.5381, fit.LogLikelihood!.Value, 1e-4);
        Assert.Empty(fit.Warnings);
    }

    // R: survfit(Surv(from, miles, event == "Fail") ~ 1, id = vehicle, robust = TRUE): cumhaz and std.chaz at 19,751 miles.
    [OutsideFact]
    public void Fit_VehicleWindows_MatchesTheReferenceAndSurvfit()
    {
        var log = FailureLog.Read(OutsideData.File("vehicle-windows.csv"), "miles", "event", "vehicle", "Fail");

        var fit = Poisson.Fit(log);

        Assert.Equal(2.508561, fit["beta"].Estimate, 1e-5);
        Assert.Equal(-1564.0971, fit.LogLikelihood!.Value, 1e-4);
        Assert.Equal((239, 169, 0), (log.FailureCount, log.Systems.Sum(system => system.Windows.Count), fit.Warnings.Count));
        AssertMeanCumulative(log, 19751, 34.2690476190, 2.65764750588);
    }

    // Lawless and Nadeau's sums, taken directly in R from the matrices of counts and of systems under observation.
    [Theory]
    [InlineData(2.5, 0.5625, 0.15857643070)]
    [InlineData(5.5, 2.1875, 0.36175740109)]
    [InlineData(10, 6.4343487395, 0.98224087556)]
    public void MeanCumulative_CountsInWindows_MatchesDirectSums(double age, double mean, double error) => AssertMeanCumulative(Pumps.Windows, age, mean, error);

    [Fact]
    public void MeanCumulative_OfAFitInWindows_ExpectsOnlyWhatCouldBeSeen()
    {
        var fit = Pumps.Poisson.Fit(Pumps.Windows).PlugIn();
        var (ages, values) = fit.MeanCumulative().FittedCurve()!.Value;

        var expected = Enumerable.Range(0, 1000).Select(step => (step + 0.5) / 100).Sum(age => fit.Observed.Systems
            .Where(system => system.Windows.Any(window => window.From < age && age < window.To))
            .Select(system => fit.Coordinates.TrendAt(fit.Estimation.Point, system.Terms).Intensity(age) / 100).DefaultIfEmpty().Average());

        Assert.Equal(10, ages[^1]);
        Assert.Equal(expected, values[^1].Value, 0.005 * expected);
        Assert.Contains("No system was observed at 15% of the ages", fit.MeanCumulative().ToString());
    }

    [Theory]
    [InlineData(RenewalFamily.Exponential)]
    [InlineData(RenewalFamily.Gamma)]
    public void Fit_ACount_IsThatManyRows(RenewalFamily renewal)
    {
        var model = new TrendRenewalModel(TrendFamily.PowerLaw, renewal);

        var counted = model.Fit(Counted("a,2,1,1 a,5,1,3 a,6,1,0 a,9,0,0 b,4,1,2 b,8,1,1 b,8,1,1 b,10,0,"));

        var repeated = model.Fit(Read("a,2,1 a,5,1 a,5,1 a,5,1 a,9,0 b,4,1 b,4,1 b,8,1 b,8,1 b,10,0"));
        Assert.Equal(repeated.Parameters, counted.Parameters);
        Assert.Equal((10, 10), (counted.ObservationCount, counted.Residuals().Values.Count));
    }

    [Theory]
    [InlineData(TrendFamily.PowerLaw, RenewalFamily.Weibull, 300.0, 1.7, 0.8)]
    [InlineData(TrendFamily.CoxLewis, RenewalFamily.Lognormal, 0.3, 6.0, 1.2)]
    public void LogLikelihoodOf_LargeCounts_IsThatOfTheSpacedFailures(TrendFamily trend, RenewalFamily renewal, params double[] values)
    {
        var (log, fit) = (Counted("a,1,1,700 a,2,1,37 a,5,1,5000 a,6,0,0"), new TrendRenewalModel(trend, renewal).WithParameters(values));
        var singly = FailureLog.Simulated([new SystemHistory("a", [.. log.Systems[0].Failures], 6)]);

        Assert.Equal(fit.LogLikelihoodOf(singly), fit.LogLikelihoodOf(log), 1e-6);
        Assert.Equal(singly.TrendTest().LewisRobinson!.Value, log.TrendTest().LewisRobinson!.Value, 1e-8);
        Assert.Equal(singly.Systems[0].Failures, Enumerable.Range(0, log.FailureCount).Select(i => log.Systems[0].Failures[i]));
    }

    [Fact]
    public void Fit_CountsOfMillions_ScaleTheRateAndTakeNoRoom()
    {
        const string Rows = "a,2,1,1# a,5,1,3# a,9,0,0 b,4,1,2# b,8,1,9# b,10,0,0 c,7,1,1# c,9,0,0";
        var few = Poisson.Fit(Counted(Rows.Replace("#", "")));

        // Reading any file takes some megabytes of buffers, so the room that counts take is what they add to that.
        var start = GC.GetAllocatedBytesForCurrentThread();
        Counted(Rows.Replace("#", ""));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var log = Counted(Rows.Replace("#", "000000"));
        var (many, fleet, bursts) = (Poisson.Fit(log), Poisson.WithSystemFactors().Fit(log), new TrendRenewalModel().Fit(log));
        var added = GC.GetAllocatedBytesForCurrentThread() - before - (before - start);

        // One bit for each failure would take twice this.
        Assert.InRange(added, 0, log.FailureCount / 16);
        Assert.Equal(few["beta"].Estimate, many["beta"].Estimate, 1e-6);
        Assert.Equal(few["beta"].StandardError!.Value / 1000, many["beta"].StandardError!.Value, 1e-7);
        Assert.Equal(4, fleet.Systems()["a"].Factor.Value / fleet.Systems()["c"].Factor.Value, 1e-4);
        Assert.Equal(16_000_003, bursts.ObservationCount);
        Refuses(many.Residuals, "counts hold 16,000,000");
        Refuses(() => Counted("a,1,1,2000000000 b,1,1,1"), "limit for a log");
    }

    // For systems observed to one age T, the Poisson process has β = n / Σ log(T / t).
    [Fact]
    public void Fit_TiesOfAPoissonProcess_AreSpreadOnlyIfAskedOrCompared()
    {
        const string Rows = "a,1,1,1 a,2,1,2 a,3,1,4 a,4,0,0 b,2,1,1 b,4,0,0";
        static double Beta(params double[] ages) => ages.Length / ages.Sum(age => Math.Log(4 / age));

        var (recorded, spread) = (Poisson.Fit(Counted(Rows)), Poisson.Fit(Counted(Rows, Ties.Spread())));
        var cases = new TrendRenewalModel().Fit(Counted(Rows)).CompareSpecialCases().Models;

        Assert.Equal(Beta(1, 2, 2, 3, 3, 3, 3, 2), recorded["beta"].Estimate, 1e-6);
        Assert.Equal(Beta(1, 1.5, 2, 2.25, 2.5, 2.75, 3, 2), spread["beta"].Estimate, 1e-6);
        Assert.DoesNotContain(recorded.Warnings, FailureLog.IsOfTies);
        Assert.Contains(spread.Warnings, FailureLog.IsOfTies);
        Assert.Equal(spread.LogLikelihood, cases.Single(model => model.Name == "Poisson (minimal repair)").Fit.LogLikelihood);
    }

    [Fact]
    public void Read_BadCounts_AreLeftOutOrWarnedOf()
    {
        var log = Counted("a,1,1,2.5 a,2,1,-1 a,3,1, a,4,1,1 a,5,0,7");

        Assert.Equal("2 the count is not a whole number, 0 or more; 1 no count", Reasons(log.LeftOut));
        Assert.Contains("row 6, column n", Assert.Single(log.Warnings));
        Assert.Equal(1, Counted("a,1,1,3", Ties.Merge).FailureCount);
        Refuses(() => Counted("a,1,1,3", Ties.Refuse), "second failure");
    }

    [Fact]
    public void Read_StartsAndEnds_MakeWindows()
    {
        var log = Read("a,9,End a,1,START a,2,1 a,3,End a,3,Start a,4,End a,6,Start a,6,1 b,2,End b,5,Start b,5,End b,7,begin b,8,1 b,8,End c,4,Start");

        Assert.Equal([new(1, 4), new ObservationWindow(Math.BitDecrement(6), 9)], log.Systems[0].Windows);
        Assert.Equal([new(0, 2), new ObservationWindow(7, 8)], log.Systems[1].Windows);
        Assert.Equal("2 a window of observation of no length", Reasons(log.LeftOut));
        Assert.Equal(log.Gaps, FailureLog.Read(log.ToDataFrame(), "time", "event", "system").Gaps);
        Assert.Equal(3, log.MeanCumulative().Ages.Count);
    }

    [Theory]
    [InlineData("a,1,Start a,2,End a,3,1", "row 4, column t = \"3\" comes later")]
    [InlineData("a,1,1 a,2,Start a,3,End", "row 3, column e = \"Start\" starts the observation of system \"a\"")]
    [InlineData("a,0,Start a,2,Start a,3,1", "no end after them")]
    public void Read_RowsOutsideAWindow_AreRefused(string rows, string message) => Refuses(() => Read(rows), message);

    [Fact]
    public void Fit_WindowsWithAnotherRenewalLaw_IsRefusedUnlessTheyLeaveNoBreak()
    {
        const string Failures = " a,1,1 a,3,1 a,4,1 a,7,1 a,7.5,1 a,9,End";

        Refuses(() => new TrendRenewalModel().Fit(Read("a,0.5,Start" + Failures)), "not observed from age 0 to 0.5", "--renewal exponential");
        Refuses(() => new TrendRenewalModel().WithParameters(1, 1, 2).LogLikelihoodOf(Read("a,5,End a,6,Start" + Failures)), "from age 5 to 6");
        Assert.Equal(
            new TrendRenewalModel().Fit(Read("a,0,Start" + Failures)).Parameters, new TrendRenewalModel().Fit(Read("a,5,End a,5,Start" + Failures)).Parameters);
    }

    [Fact]
    public void TrendTest_AConstantRateInLateWindows_KeepsItsSize()
    {
        var process = new TrendRenewalProcess(Trend.Constant(2), RenewalDistribution.Exponential);
        var statistics = Enumerable.Range(1, 1000).Select(seed =>
        {
            var ages = process.Simulate(1, until: 30, seed).Systems[0].Failures.Where(age => age is > 5 and < 8 or > 20);
            return FailureLog.Simulated([new("a", [.. ages.Select(age => new FailureGroup(age))], [new(5, 8), new(20, 30)])]).TrendTest().Laplace;
        }).ToList();

        Assert.Equal(0, statistics.Average(), 4 / Math.Sqrt(1000));
        Assert.Equal(1, statistics.Average(z => z * z), 4 * Math.Sqrt(2.0 / 1000));
    }

    [Fact]
    public void Update_ALaterWindow_LeavesTheBreakUnobserved()
    {
        const string First = "a,2,1 a,5,1 a,6,End b,1,Start b,4,1 b,6,End", Later = "a,8,Start a,9,1 a,10,End b,7,1 b,9,End";

        var updated = Poisson.Fit(Read(First)).Update(Read(Later));

        Assert.Equal(Poisson.Fit(Read($"{First[..^8]} {Later}")).Parameters, updated.Parameters);
        Refuses(() => Read(First).Append(Read("a,5.5,Start a,9,1")), "has it at age 5.5");
    }

    [Fact]
    public void Pointwise_CountsInWindows_AddsUpToTheLikelihood()
    {
        var fit = Pumps.Poisson.Fit(Pumps.Windows);
        var block = Assert.Single(fit.Pointwise()!.Blocks);
        var each = new double[block.Units.Length];

        block.NewEvaluator()(fit.Estimation.Point, each);

        Assert.Equal(fit.LogLikelihood!.Value, each.Sum(), 1e-9);
        Refuses(() => ModelComparison.Of(("a", Poisson.Fit(Counted("a,1,1,2 a,2,1,1 a,3,0,0"))), ("b", Poisson.Fit(Counted("a,1,1,1 a,2,1,2 a,3,0,0")))), "same obs");
    }

    [Fact]
    public void Read_DatesWithAnInServiceDate_GiveAges()
    {
        var table = Table("""
            id,t,e,built
            a,2011-01-01,1,2010-01-01
            a,2012-01-01,End,
            a,2009-12-31,1,
            b,2009-01-01,Start,2013-03-01
            b,2014-03-01,1,2013-03-01
            b,2014-03-01,1,2013-03-01
            b,2014-03-11,End,2013-03-01
            c,2014-03-11,End,
            """);

        var log = FailureLog.Read(table, Columns with { InService = "built" });

        Assert.Equal([365, 360, 365], log.Systems.SelectMany(system => system.Failures).Select(age => Math.Round(365.25 * age, 9)));
        Assert.Equal([730, 375], log.Systems.Select(system => Math.Round(365.25 * system.ObservedTime, 9)));
        Assert.Equal("1 the date is before the in-service date; 1 the start of observation, which is no event; 1 no in-service date", Reasons(log.LeftOut));
        Assert.Equal(731 / 365.25, FailureLog.Read(table, Columns with { InService = "2009-12-31" }).Systems[0].End, 1e-12);
        Refuses(() => FailureLog.Read(table, Columns), "--in-service");
        Refuses(() => FailureLog.Read(table, new FailureLogColumns("t", "e") { InService = "built" }), "two in-service dates", "row 5");
    }

    [Fact]
    public void Read_CalendarYears_AreMendedByTheOptionThatTheWarningNames()
    {
        const string Rows = "a,2001.3,1 a,2004.1,1 a,2009,0";

        Assert.Contains("--in-service", Assert.Single(Read(Rows).Warnings));
        var log = Read(Rows, Columns with { InService = "2000" });
        Assert.Equal([1.3, 4.1], log.Systems[0].Failures);
        Assert.Empty(log.Warnings);
    }

    private static void AssertMeanCumulative(FailureLog log, double age, double mean, double error)
    {
        var function = log.MeanCumulative();
        var estimate = function.Observed[function.Ages.ToList().IndexOf(age)];
        Assert.Equal(mean, estimate.Value, 1e-9);
        Assert.Equal(mean * Math.Exp(1.959963985 * error / mean), estimate.Upper, 1e-7);
    }

    private static Records Rows(string header, string rows) => Table($"{header} {rows}".Replace(' ', '\n'));

    private static FailureLog Read(string rows, FailureLogColumns? columns = null) => FailureLog.Read(Rows("id,t,e", rows), columns ?? Columns);

    private static FailureLog Counted(string rows, Ties? ties = null) => FailureLog.Read(Rows("id,t,e,n", rows), Columns with { Count = "n", Ties = ties });
}

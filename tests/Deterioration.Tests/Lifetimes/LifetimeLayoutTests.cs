using Deterioration.Lifetimes;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

/// <summary>Reading counts, failures between two ages, and dates.</summary>
public class LifetimeLayoutTests
{
    private const string Register = "id,in,out,why A,2000-01-01,2004-01-01,worn B,2008-01-01,, C,2000-01-01,2012-01-01,moved D,2012-01-01,2021-06-01,worn";

    private static readonly LifetimeColumns Bounds = new() { Lower = "a", Upper = "b" };
    private static readonly LifetimeColumns Dates = new() { Installed = "in", Removed = "out", AsOf = "2020-01-01" };

    [Fact]
    public void Read_Counts_StandForDevices()
    {
        var data = Parse("t,count 1,3 2,0 3,2.5 4, 5,-1 6,1000000", new LifetimeColumns { Time = "t", Count = "count" });

        Assert.Equal((1_000_003, 1_000_003), (data.Count, data.FailureCount));
        Assert.Equal(
            [("the count is zero", 1), ("the count is not a whole number of devices", 2), ("no count", 1)], data.LeftOut.Select(rows => (rows.Reason, rows.Count)));
        Assert.Contains("1,000,003 devices in 2 rows", data.ToString(), StringComparison.Ordinal);
        Refuses("add up to more than", () => Parse("t,n 1,2000000000 2,2000000000", new LifetimeColumns { Time = "t", Count = "n" }));
    }

    [Theory]
    [InlineData("t,count 1,3 2,5", "--count count")]
    [InlineData("t,status 1,1 2,0 3,1", "--event status")]
    public void Read_AColumnThatLooksUseful_NamesItsOption(string text, string advice) =>
        Assert.Contains(advice, Assert.Single(Parse(text, new LifetimeColumns { Time = "t" }).Warnings), StringComparison.Ordinal);

    [Fact]
    public void Read_BoundsWhoseWordsAreNotNamed_WarnsUnlessTheAgesShowSurvivors()
    {
        Assert.Contains("--event event", Assert.Single(Parse("a,b,event 1,1,Left 1,2,Interval 3,3,Right", Bounds).Warnings), StringComparison.Ordinal);
        Assert.Empty(Parse("a,b,event ,1,Left 1,2,Interval 3,,Right", Bounds).Warnings);
    }

    [Fact]
    public void Read_Bounds_GiveEachKindOfCensoring()
    {
        var data = Parse("a,b ,2 0,3 -Inf,4 1,2 5,5 6, 7,Inf 8,∞ 3,1 NA,NA x,2 -1,2", Bounds);

        Assert.Equal([(0, 2, true), (0, 3, true), (0, 4, true), (1, 2, true), (5, 5, true), (6, 6, false), (7, 7, false), (8, 8, false)], Ages(data));
        Assert.Equal(
            ["the upper age is below the lower", "no lower or upper age", "unreadable lower age", "the lower age is negative"], data.LeftOut.Select(rows => rows.Reason));
        Assert.Contains("hold 3 failures", Assert.Single(data.Warnings), StringComparison.Ordinal);
        Assert.Equal(Ages(data), Ages(LifetimeData.Read(data.ToDataFrame(), new LifetimeColumns { Lower = "lower", Upper = "upper" })));
    }

    [Fact]
    public void Read_WordsBesideBounds_Decide()
    {
        var data = Parse("a,b,e 1,1,Left 2,,LEFT 1,2,interval 3,3,Right 3,9,right-censored ,4,right 5,5,Failed 6,6,0 7,,1 1,2, 1,2,0", Bounds with { Event = "e" });

        Assert.Equal(
            [(0, 1, true), (0, 2, true), (1, 2, true), (3, 3, false), (3, 3, false), (4, 4, false), (5, 5, true), (6, 6, false), (7, 7, true), (1, 2, true)], Ages(data));
        Assert.Contains("the event is no failure", Assert.Single(data.LeftOut).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(",2,Lft 1,2,interval 3,,right", "\"Lft\" counted as no failure")]
    [InlineData("1,2,intreval 2,3,interval 3,,right", "hold 1 failure")]
    [InlineData("1,#DIV/0!, 2,3, 3,#N/A,", "hold 1 failure")]
    public void Read_ASlipBesideBounds_HidesNoFailureSilently(string rows, string warning) =>
        Assert.Contains(warning, Assert.Single(Parse("a,b,e " + rows, Bounds with { Event = "e" }).Warnings), StringComparison.Ordinal);

    [Fact]
    public void Read_AFailureWithAFullStop_IsWarnedOf() => Assert.Contains(
        "\"worn.\" counted as no failure",
        Assert.Single(Parse("t,e 1,worn 2,worn. 3,moved", new LifetimeColumns { Time = "t", Event = "e", Failure = "worn" }).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void Read_AnEntryWithinTheInterval_RaisesItsLowerAge() =>
        Assert.Equal([(1, 3, true), (2, 3, true)], Ages(Parse("a,b,in ,3,1 2,3,1 ,3,3", Bounds with { Entry = "in" })));

    [Fact]
    public void Read_Dates_GiveAgesInYears()
    {
        var data = Parse(Register, Dates with { Event = "why", Failure = "worn", Asset = "id" });

        Assert.Equal([(4, 4, true), (12, 12, false), (12, 12, false), (8, 8, false)], Ages(data));
        Assert.Empty(data.Warnings);

        // The device that was moved is in the fit, but no longer in the fleet.
        Assert.Equal(["B", "D"], new WeibullModel().WithParameters([-5], 2).RemainingLives(fleet: data).Select(life => life.Device));
        Assert.Equal(2, Parse(Register, Dates).FailureCount);
        Assert.Equal([0, 8, 0], Parse(Register, Dates with { Entry = "2008-01-01" }).ToRows().Select(row => row.Entry));
    }

    [Fact]
    public void Read_YearsBesideDatesOfInspection_LieOnOneAxis() => Assert.Equal(
        [(4, 8, true), (0, 4, true), (12, 12, false)],
        Ages(Parse("in,a,b 2000,2004-01-01,2008-01-01 2004,,2008-01-01 1996,2008-01-01,", Bounds with { Installed = "in" })));

    [Fact]
    public void Read_ColumnsThatDoNotGoTogether_SaysWhichAreNeeded()
    {
        Refuses("row 3, column out has no date", () => Parse(Register, Dates with { AsOf = null }));
        Refuses("in one way only", () => Parse(Register, Dates with { Time = "why" }));
        Refuses("needs both", () => Parse("a,b 1,2", Bounds with { Upper = null }));
        Refuses("need an event column", () => Parse("a,b 1,2", Bounds with { Failure = "F" }));
        Refuses("does not apply to dates", () => Parse(Register, Dates, new() { TimeScale = 12 }));
        Assert.Contains(Parse(Register, new LifetimeColumns { Installed = "in", Time = "out" }).Warnings, text => text.Contains("--removed --as-of", StringComparison.Ordinal));
    }

    private static IEnumerable<(double, double, bool)> Ages(LifetimeData data) => data.ToRows().Select(row => (row.Survived, row.Time, row.Failed));
}

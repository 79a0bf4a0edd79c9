using Deterioration.Lifetimes;
using static Deterioration.Tests.Lifetimes.Fleets;

namespace Deterioration.Tests.Lifetimes;

public class LifetimeDataTests
{
    private const string Faulty = "time,event,entry,type 5,1,0,a 0,1,0,a -2,0,0,a 3,0,4,b 3,,0,b 4,0,-1,b 7,0,2,b 6,1,1,";

    [Fact]
    public void Read_FaultyRows_AreCountedByReason()
    {
        var data = Parse(Faulty, "entry", "type");
        Assert.Equal((2, 1), (data.Count, data.FailureCount));
        Assert.Equal(
            [("the time is zero or negative", 2), ("the entry is not before the exit", 1), ("no event", 1), ("the entry is negative", 1), ("no type", 1)],
            data.LeftOut.Select(rows => (rows.Reason, rows.Count)));
        Assert.Contains("hold 2 failures", Assert.Single(data.Warnings), StringComparison.Ordinal);
        Refuses("row 3, column time", () => Parse(Faulty, "entry", "type", new() { Strict = true }));
    }

    [Fact]
    public void Read_EventsCodedOneAndTwo_Warns() => Assert.Contains("\"2\" counted as no failure", Assert.Single(Parse("time,event 1,1 2,2").Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("LAMP")]
    [InlineData("lamp.")]
    public void Read_TypesSpeltNearlyAlike_StayApartWithAWarning(string other)
    {
        var data = Parse($"time,event,type 1,1,lamp 2,1,fan 3,0,{other}", group: "type");

        Assert.Equal(["lamp", "fan", other], data.Types);
        Assert.Contains($"\"{other}\" are kept apart (lives.csv, row 4, column type)", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Fit_WithoutFailuresOrWithOneType_SaysSo()
    {
        Refuses("no event is a failure", () => new WeibullModel().Fit(Parse("time,event 1,0 2,0")));
        Refuses("Every failure is in a row that was left out", () => new WeibullModel().Sample(Parse("time,event 0,1 2,0")));
        Refuses("a single type, \"a\"", () => Mixed().Fit(Parse("time,event,type 1,1,a 2,0,a", group: "type")));
        Refuses("No group column", () => Mixed().Fit(Formula()));
    }

    [Fact]
    public void Types_WithOneDeviceOrNoFailure_AreOrdinary()
    {
        var fit = Mixed().Fit(Mixed().WithParameters([-5], 2, 1, 8).Simulate(Sizes(25, 100), (2, 9)));
        var types = fit.Types();
        Assert.Contains(types, type => type is { DeviceCount: 1, FailureCount: 0 });
        Assert.All(types, type => Assert.True(type.B10Life is { Lower: > 0, Upper: < double.PositiveInfinity } life && life.Lower < life.Value && life.Value < life.Upper));
        Assert.Equal(fit.Type("T3").Speed, types["t3"].Speed);
        Assert.Equal(25, types.ToDataFrame().Rows.Count);
        Refuses("There is no type", () => types["T99"]);
    }
}

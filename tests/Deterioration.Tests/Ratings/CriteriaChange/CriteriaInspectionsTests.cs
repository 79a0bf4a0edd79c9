using Deterioration.Data;
using Deterioration.Ratings;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings.CriteriaChange;

public sealed class CriteriaInspectionsTests
{
    [Theory]
    [InlineData("2008", "2009", "2009")]
    [InlineData("2008", "2009", "2009-01-01")]
    [InlineData("2008-12-31", "2009-01-01", "2009")]
    [InlineData("2009-03-31", "2009-04-01", "2009-04-01")]
    public void Read_TimeOfChange_IsTheFirstUnderTheNewCriteria(string last, string first, string changed) => Assert.Equal(["old", "new"], Criteria(
        CriteriaInspections.Read(Lamps.Frame("asset,time,rating", $"a,{first},B", $"a,{last},B"), "asset", "time", "rating", changed, Lamps.Old, Lamps.New)));

    [Theory]
    [InlineData("Old", "NEW", null)]
    [InlineData("0", "1", null)]
    [InlineData("2006", "2006", null)]
    [InlineData("1", "2", "2")]
    public void Read_ChangeInAColumn_TakesWordsFlagsOrTimes(string before, string after, string? newValue) => Assert.Equal(["old", "new"], Criteria(CriteriaInspections.Read(
        Lamps.Frame("asset,time,rating,era", $"a,2005,B,{before}", $"a,2007,B,{after}"), "asset", "time", "rating", Changeover.InColumn("era", newValue), Lamps.Old, Lamps.New)));

    [Fact]
    public void Read_UnclearChange_IsRefusedOrCounted()
    {
        var frame = Lamps.Frame("asset,time,rating,version,era", "a,2005,B,1,old", "a,2007,B,2,", "a,2010,B,2,new");

        Assert.Contains("neither a number nor a date", Refusal(() => Read("soon")));
        Assert.Contains("which value means the new criteria", Refusal(() => Read(Changeover.InColumn("version"))));
        Assert.Contains("never holds", Refusal(() => Read(Changeover.InColumn("version", "3"))));
        Assert.Equal("the criteria are not stated", Assert.Single(Read(Changeover.InColumn("era")).LeftOut).Reason);

        CriteriaInspections Read(Changeover changed) => CriteriaInspections.Read(frame, "asset", "time", "rating", changed, Lamps.Old, Lamps.New);
    }

    [Fact]
    public void Read_LabelFromTheWrongScale_IsReportedWithItsAssetAndDate()
    {
        var frame = Lamps.Frame("asset,time,rating", "L7,2004-05-06,OK", "L7,2007-05-06,C", "L7,2010-05-06,C");

        var data = CriteriaInspections.Read(frame, "asset", "time", "rating", 2009, Lamps.Old, Lamps.New);

        Assert.Equal(2, data.Count);
        Assert.Contains("asset L7 at 2007-05-06", Assert.Single(data.LeftOut).Example);
        Assert.Contains("under the old criteria (asset L7 at 2007-05-06)", Assert.Single(data.Warnings));
        Assert.Contains("asset L7 at 2007-05-06", Refusal(() =>
            CriteriaInspections.Read(frame, "asset", "time", "rating", 2009, Lamps.Old, Lamps.New, options: new() { Strict = true })));
    }

    [Fact]
    public void Forbidden_ImprovingOldRating_IsOnlyWhatNoHistoryExplains()
    {
        // Lamp a was C throughout. Lamp b was at least C in 2003, which only its whole history shows.
        var data = Lamps.Read("a,2003,B,1990", "a,2006,OK,1990", "a,2010,C,1990", "b,2003,B,1990", "b,2006,OK,1990", "b,2010,OK,1990");

        var row = Assert.Single(Lamps.Model.Forbidden(data).Rows);

        Assert.Equal(["b", 2010.0, "new", "OK", "old OK"], row.Take(5));
        Assert.Equal(["C", "C", "C"], Lamps.Truth.HistoryOf("a", data).ToDataFrame()["likeliest"].Cast<string>());
        Assert.Contains("asset b at 2010, OK after old OK", Lamps.Model.Fit(Lamps.Simulated(200).Append(data)).Warnings[0]);
        Assert.Contains("asset b at 2010", Refusal(() => Lamps.Model.Fit(
            CriteriaInspections.Read(data.ToDataFrame(), "asset", "time", "rating", 2009, Lamps.Old, Lamps.New, "built", new() { Strict = true }))));
        Assert.Contains("no asset", Refusal(() => Lamps.Truth.HistoryOf("c", data)));
    }

    [Fact]
    public void Translate_OldRatingWithNothingToGoBy_IsBlankUnlessItIsTheBuildDate()
    {
        var translated = Lamps.Truth.Translate(Lamps.Read("lone,2005,OK,", "fresh,2005,OK,2005"));

        Assert.Equal([null, 1.0], translated.ToDataFrame()["P(OK)"].Cast<double?>());
        Assert.Contains("Left blank: 1 old inspection", translated.ToString());
    }

    [Fact]
    public void OldAloneAndNewAlone_OneHistory_GiveTheOrdinaryPairs()
    {
        var data = Lamps.Read("a,2003,B,1990", "a,2006,OK,1990", "a,2010,C,1990", "a,2012,A,1990");

        Assert.Equal([(0, 1, 13.0)], Pairs(data.OldAlone()));
        Assert.Equal("the rating improves", Assert.Single(data.OldAlone().LeftOut).Reason);
        Assert.Equal([(0, 1, 20.0), (1, 3, 2.0)], Pairs(data.NewAlone()));
        Assert.Equal([(1, 3, 2.0)], Pairs(data.NewAlone(sinceBuilt: false)));
        Assert.Contains("2 under the old criteria and 2 under the new", data.ToString());

        static IEnumerable<(int, int, double)> Pairs(Inspections inspections) => inspections.Pairs.Select(pair => (pair.From, pair.To, pair.Interval));
    }

    private static IEnumerable<string> Criteria(CriteriaInspections data) => data.ToDataFrame()["criteria"].Cast<string>();
}

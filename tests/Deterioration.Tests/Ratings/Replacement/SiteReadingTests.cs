using Deterioration.Data;

namespace Deterioration.Tests.Ratings.Replacement;

public class SiteReadingTests
{
    [Fact]
    public void ReadSites_OneRowEach_CountsEveryRowThatItLeavesOut()
    {
        var records = Poles.Table("built,year,rating\n1970,2020,2\n不明,2020,1\n,2020,1\n0,2020,1\n2020,2020,1\n2020,2020,2\n2021,2020,1\n1990,2020,\n1985,2021,1");

        var sites = Inspections.ReadSites(records, "built", "year", "rating");

        Assert.Equal([(0, 1, 50.0), (0, 0, 36)], sites.Pairs.Select(pair => (pair.From, pair.To, pair.Interval)));
        Assert.Equal(7, sites.LeftOut.Sum(rows => rows.Count));
        Assert.Equal(3, sites.LeftOut.Single(rows => rows.Reason == "the age is not positive").Count);
    }

    [Fact]
    public void ReadSites_RecordedReplacements_RestartTheHistory()
    {
        var records = Poles.Table("""
            pole,built,year,rating,replaced
            a,1970,2000,3,0
            a,1970,2010,2,2004
            a,1970,2020,1,2004
            b,1950,2010,3,
            b,1950,2020,2,2010
            c,1950,2010,2,
            c,1950,2015,1,2015
            c,1950,2020,1,9999
            """);

        var sites = Inspections.ReadSites(records, "built", "year", "rating", asset: "pole", replaced: "replaced");

        Assert.Equal(
            [(0, 2, 30.0), (0, 1, 6), (0, 2, 60), (0, 1, 10), (0, 1, 60), (0, 0, 5)],
            sites.Pairs.Select(pair => (pair.From, pair.To, pair.Interval)));
        Assert.Equal((1, 0, 10.0), sites.Improvements.Select(pair => (pair.From, pair.To, pair.Interval)).Single());
        Assert.Contains("row 9, column replaced", Assert.Single(sites.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ReadSites_DatesBesideBuildYears_GiveYears()
    {
        var sites = Inspections.ReadSites(Poles.Table("built,seen,rating\n1970,2020-07-01,2\n1990,2020-07-01,1"), "built", "seen", "rating");

        Assert.Equal(50, sites.Pairs[0].Interval, 0.51);
    }

    [Fact]
    public void ReadSurvey_Strict_AcceptsAnImprovementAndRefusesABadAge()
    {
        var strict = new ReadOptions { Strict = true };

        var survey = Inspections.ReadSurvey(Poles.Table("pole,hours,rating\na,44000,2\na,45000,1", strict), "hours", "rating", asset: "pole");
        var error = Assert.Throws<DeteriorationException>(() => Inspections.ReadSurvey(Poles.Table("age,rating\n4,1\n-2,2", strict), "age", "rating"));

        Assert.Equal((44_000, 1000), (survey.Pairs.Single().Interval, survey.Improvements.Single().Interval));
        Assert.StartsWith("sites.csv, row 3, column age", error.Message, StringComparison.Ordinal);
    }
}

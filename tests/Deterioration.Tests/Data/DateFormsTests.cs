using System.Globalization;
using Deterioration.Data;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

/// <summary>Forms that only a whole column can tell apart. A column's cells are given with bars between them.</summary>
public class DateFormsTests
{
    [Theory]
    [InlineData("12/98|4/15|01-02", "1998-12-01|2015-04-01|2002-01-01")]
    [InlineData("98/12|15/04|01/02", "1998-12-01|2015-04-01|2001-02-01")]
    [InlineData("Dec-98|15-Apr|2-Jan", "1998-12-01|2015-04-01|2002-01-01")]
    [InlineData("06.2017|10.2020", "2017-06-01|2020-10-01")]
    [InlineData("6.2017|10.202|1.2", "2017-06-01|2020-10-01|2000-01-01")]
    [InlineData("6,2017|10,201", "2017-06-01|2010-10-01")]
    [InlineData("06.17|12.98", "2017-06-01|1998-12-01")]
    [InlineData("06.2017|15.06.2018|16.06.2018", "2017-06-01|2018-06-15|2018-06-16")]
    [InlineData("2017.06|2019.1|2019.11", "2017-06-01|2019-10-01|2019-11-01")]
    [InlineData("2017.6|2019.1|2019.10", "2017-06-01|2019-01-01|2019-10-01")]
    [InlineData("2017.6|2019.12", "2017-06-01|2019-12-01")]
    [InlineData("2009/10|2009/11", "2009-10-01|2009-11-01")]
    [InlineData("2009/10|2019-20|1999/00|2020–2021", "2009|2019|1999|2020")]
    [InlineData("09/10|13/14", "2009|2013")]
    [InlineData("Oct-09|2011-12-01|2013/14", "2009|2011|2013")]
    [InlineData("FY2019|FY 20|fy2009/10", "2019|2020|2009")]
    [InlineData("2019Q1|Q2 2019|3Q19|2019-Q4|2019年第2四半期|2019 H2", "2019-01-01|2019-04-01|2019-07-01|2019-10-01|2019-04-01|2019-07-01")]
    [InlineData("1.2|2.2|3.2", "1.2|2.2|3.2")]
    [InlineData("1.56|12.98|4.15", "1.56|12.98|4.15")]
    [InlineData("2012.5|2014.1|2016.0", "2012.5|2014.1|2016")]
    [InlineData("36:15:00|0:30|2 days 01:00:00|0", "36.25|0.5|49|0")]
    public void Read_AColumn(string cells, string expected) => Assert.Equal(expected, Show(Read(cells)));

    [Theory]
    [InlineData("01/02|03/05", "January 2002 (month-first) or February 2001 (year-first)", DateStyle.MonthFirst, "2002-01-01|2005-03-01")]
    [InlineData("01/02|03/05", "--dates", DateStyle.YearFirst, "2001-02-01|2003-05-01")]
    [InlineData("2007/08|2009/10", "August 2007 (year-first) or the fiscal year from 2007 (fiscal)", DateStyle.Fiscal, "2007|2009")]
    [InlineData("2007-08|2009-10", "--dates", DateStyle.YearFirst, "2007-08-01|2009-10-01")]
    [InlineData("2017.6|2019.1|2019.12", "January, or October", DateStyle.YearFirst, "2017-06-01|2019-01-01|2019-12-01")]
    [InlineData("2017.6|2019.1|2019.12", "numbers", DateStyle.Numbers, "2017.6|2019.1|2019.12")]
    public void Read_TwoReadingsFit(string cells, string message, DateStyle style, string expected)
    {
        Refuses(() => Read(cells), message);
        Assert.Equal(expected, Show(Read(cells, style)));
    }

    [Fact]
    public void Read_FractionsThatCouldBeMonths()
    {
        Assert.Contains("year-first", Read("2017.6|2019.1|2021.7").Warning);
        Assert.Null(Read("2017.6|2019.1|2021.7", DateStyle.Numbers).Warning);
        Assert.Null(Read("2017.5|2019.5").Warning);
        Assert.Contains("read as January", Read("2017.6|2019.1", DateStyle.YearFirst).Warning);
    }

    [Fact]
    public void Read_AFewSlipsAreLeftOut()
    {
        var months = string.Join('|', Enumerable.Range(0, 200).Select(i => FormattableString.Invariant($"{1 + (i % 12)}/{(90 + (i % 25)) % 100:00}")));
        var days = string.Join('|', Enumerable.Range(0, 200).Select(i => FormattableString.Invariant($"{1 + (i % 28)}/{1 + (i % 12)}/2010")));

        Assert.Equal(6, Read(months + "|33/06|1297|1.02|3/043/04|1//1|BRICK").Values.Count(double.IsNaN));
        Assert.Equal(1, Read(days + "|2/13/2010").Values.Count(double.IsNaN));
    }

    [Fact]
    public void Read_NeverLeavesOutASecondForm()
    {
        Refuses(() => Read("2010-01-05|2011-02-06|2012-03-07|spring 2013|spring 2014|autumn 2015"), "more than one way", "\"spring 2013\"");
        Refuses(() => Read("2009/10|2009/11|2019/20"), "is not", "--dates");
        Refuses(() => Read("10:30|11:45|12.5|13.25"), "hours and minutes", "plain number");
        Assert.Equal(4, Read("2010-01-05|0|0|9999|9999").Values.Count(double.IsNaN));
    }

    [Fact]
    public void Read_DatesThatAFloatRounded() => Refuses(
        () => Inspections.Read(DataFrame.LoadCsvFromString("id,t,r\nA,20190831,1\nA,20210815,2", cultureInfo: CultureInfo.InvariantCulture), "id", "t", "r"), "rounded");

    [Theory]
    [InlineData("month-slash.csv")]
    [InlineData("month-dot.csv")]
    [InlineData("month-ym.csv")]
    public void Fit_Months(string name) =>
        Assert.Equal(-0.384466, new MarkovHazardModel().Fit(Inspections.Read(Cases.File(name), "id", "t", "r")).Parameters[0].Estimate, 1e-6);

    [Fact]
    public void Fit_FiscalYears()
    {
        var data = Inspections.Read(Cases.File("fiscal.csv"), "id", "t", "r");

        Assert.Equal((240, 0), (data.Count, data.LeftOut.Count));
        Assert.Equal([5.93, 4.89], new MarkovHazardModel().Fit(data).At().Lives.Select(life => Math.Round(life.Value, 2)));
    }

    // The survey's year is a check on the dates: a street is rated in it, or carries a rating from a few years before.
    [OutsideFact]
    public void Read_Syracuse()
    {
        var records = Records.Read(OutsideData.File("syracuse-streets.csv"));
        var (times, surveys) = (records.Times(records["dateRated"], calendar: true), records["survey"].Numbers());
        var lags = times.Values.Zip(surveys, (time, survey) => survey - time).Where(double.IsFinite).Order().ToList();
        var data = Inspections.Read(records, "streetID", "dateRated", "overall", RatingScale.Parse("10,9,8,7,6,5,4|3|2|1"));

        // The pairs were counted by a separate script, which took only cells of the form m/yy.
        Assert.Equal((30_490, 5_536), (data.Count, data.Improvements.Length));
        Assert.InRange(lags[lags.Count / 2], -1, 1);
        Assert.All([lags[0], lags[^1]], lag => Assert.InRange(lag, -4, 22));
        Assert.Contains(data.LeftOut, rows => rows.Reason == "unreadable date");
        Assert.Equal(6, new MarkovHazardModel().Fit(data).Parameters.Count);
    }

    [Fact]
    public void ReadLifetimes_AWorkbooksDurations()
    {
        var file = Repository.File("tests/Deterioration.Tests/Data/Fixtures/durations.xlsx");

        Assert.All(["elapsed", "clock"], column =>
            Assert.Equal([6, 36.25, 12_000.5], LifetimeData.Read(file, column, "failed").Devices.Select(device => Math.Round(device.Time, 6))));
        Refuses(() => LifetimeData.Read(file, "dated", "failed"), "shows as a date");
    }

    [Theory]
    [InlineData("windows-1251", "мост,год\nСеверный,1\n")]
    [InlineData("windows-1251", "name,x\nМОСТ,1\n")]
    [InlineData("gbk", "桥梁,年份\n长江大桥,1\n")]
    [InlineData("gbk", "name,x\n好,1\n差,2\n")]
    [InlineData("euc-kr", "교량,연도\n한강,1\n")]
    [InlineData("windows-1253", "γέφυρα,έτος\nΡίο,1\n")]
    [InlineData("windows-1250", "name,x\nŁódź,1\n")]
    public void Read_ACodePageThatIsNotDetected(string encoding, string text)
    {
        var bytes = TextEncoding.Named(encoding).GetBytes(text);
        var message = Assert.Throws<DeteriorationException>(() => Table(bytes)).Message;

        Assert.Contains("--encoding", message);
        Assert.DoesNotContain("jis", message, StringComparison.OrdinalIgnoreCase);
        Assert.Contains(Table(bytes, new() { Encoding = encoding }).Columns[0].Text(0), text);
    }

    private static string Show(Times times) => string.Join('|', times.Values.Select(time => Times.Show(time, times.AreDates)));

    private static Times Read(string cells, DateStyle style = DateStyle.Detect)
    {
        var records = Records.From("x", [Column.Of("t", cells.Split('|'))], new() { Dates = style });
        return records.Times(records["t"], calendar: true);
    }
}

using Deterioration.Data;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

/// <summary>Slips that once passed in silence, or were refused for the wrong reason.</summary>
public class SlipsTests
{
    private static readonly RatingScale Three = RatingScale.Numbered(3);

    /// <summary>Each reader, on a table of id, t, r and e.</summary>
    private static readonly Dictionary<string, Func<Records, Observations>> Readers = new()
    {
        ["histories"] = table => Inspections.Read(table, "id", "t", "r"),
        ["pairs"] = table => Inspections.ReadPairs(table, "e", "r", "t", Three, "id"),
        ["survey"] = table => Inspections.ReadSurvey(table, "t", "r", asset: "id"),
        ["sites"] = table => Inspections.ReadSites(table, null, "t", "r", asset: "id"),
        ["criteria"] = table => CriteriaInspections.Read(table, "id", "t", "r", "100", Three, Three),
        ["lifetimes"] = table => new LifetimeReader(table, new() { Time = "t", Event = "e", Group = "id" }).Read(),
        ["log"] = table => FailureLog.Read(table, "t", "e", "id", null, null),
    };

    public static TheoryData<string> EveryReader => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(EveryReader))]
    public void Read_IdsSpeltTwiceAndAnUnusedCount(string reader)
    {
        var data = Readers[reader](Table("id,t,r,e,Count\n007,1,1,1,4\n007,2,2,1,1\n7,3,2,1,9\n7,4,3,1,2"));

        Assert.Contains(data.Warnings, warning => warning.Contains("\"007\" and \"7\" are kept apart (x.csv, row 4"));
        Assert.Contains(data.Warnings, warning => warning.Contains("Column Count looks like a count"));
    }

    [Theory]
    [MemberData(nameof(EveryReader))]
    public void Read_RoundedIds(string reader) =>
        Refuses(() => Readers[reader](Table("id,t,r,e\n2.40001E+14,1,1,1\n2.40001E+14,2,2,1")), "row 2", "2.40001E+14", "rounded");

    [Theory]
    [InlineData("b2", "B2", true)]
    [InlineData("B-02", "B2", true)]
    [InlineData("B 2", "B_2", true)]
    [InlineData("7.0", "7", true)]
    [InlineData("1-12", "11-2", false)]
    [InlineData("1.01", "1.1", false)]
    [InlineData("10", "100", false)]
    [InlineData("-1", "1", false)]
    [InlineData("1e+05", "100001", false)]
    [InlineData("2e+11", "200000000001", false)]
    public void Read_TwoIds(string first, string second, bool areAlike) =>
        Assert.Equal(areAlike ? 1 : 0, Histories($"id,t,r\n{first},1,1\n{first},2,2\n{second},1,1\n{second},2,2").Warnings.Count);

    [Fact]
    public void Read_NamesEachIdThatIsSpeltTwice() => Assert.Contains(
        "\"007\" and \"7\"; \"b2\" and \"B2\"", Assert.Single(Inspections.Read(Cases.File("ids-spelt-twice.csv"), "id", "year", "rating").Warnings));

    [Fact]
    public void Read_IdsThatAFloatRounded()
    {
        var file = Cases.File("dataframe-long-ids.csv");

        Refuses(() => Inspections.Read(DataFrame.LoadCsv(file, cultureInfo: System.Globalization.CultureInfo.InvariantCulture), "id", "t", "r"), "rounded");
        Assert.Equal(22.5, new MarkovHazardModel().Fit(Inspections.Read(file, "id", "t", "r")).At().Life.Value, 0.05);
    }

    [Fact]
    public void Read_GapsForTimes()
    {
        var table = Records.Read(Cases.File("markov-gaps.csv"));
        var (ids, gaps) = (table["id"].Distinct().Codes, table["t"].Numbers());
        var times = Column.Of("t", [.. gaps.Select((_, row) => gaps.Where((_, other) => other <= row && ids[other] == ids[row]).Sum())]);
        var mended = new MarkovHazardModel().Fit(Inspections.Read(table.With([table["id"], times, table["r"]]), "id", "t", "r"));

        Assert.All(["histories", "survey", "sites", "criteria"], reader =>
            Assert.Contains(Readers[reader](table).Warnings, warning => warning.Contains("In the file's order the ratings only worsen")));
        Assert.Equal(22.5, mended.At().Life.Value, 0.05);
        Assert.Empty(mended.Warnings);
    }

    [Fact]
    public void Read_ShuffledOrReversedRowsAreNoGaps()
    {
        var lines = ReplacementModel.FromHazards([0.2, 0.2], 0.1).Simulate(60, [2, 4, 6, 8, 10]).Visits
            .Select(visit => FormattableString.Invariant($"{visit.Asset},{visit.Time},{visit.Rating}")).ToArray();
        var random = new Random(1);
        for (var trial = 0; trial < 20; trial++)
        {
            Assert.Empty(Histories("id,t,r\n" + string.Join('\n', lines.Reverse())).Warnings);
            random.Shuffle(lines);
        }
    }

    [Fact]
    public void ReadLog_GapsForAges()
    {
        const string Gaps = "t,e\n2.5,1\n1.6,1\n1.9,1\n0.7,1\n0.9,1\n0.4,1";

        Assert.Contains("gaps between failures", Assert.Single(Log(Gaps).Warnings));
        Refuses(() => Log(Gaps + "\n0.5,0"), "gaps between failures");
        Assert.Empty(Log("t,e\n3,1\n9,0\n1,1\n7,1\n2,1").Warnings);
        Assert.Empty(Log("t,e\n7,1\n5,1\n3,1\n2,1").Warnings);

        static FailureLog Log(string text) => FailureLog.Read(Table(text), "t", "e", null, null, null);
    }

    [Fact]
    public void ReadPairs_AnUnusedCount()
    {
        var rows = File.ReadAllLines(Cases.File("pair-counts.csv"))[1..].Select(line => line.Split(','));
        var repeated = rows.SelectMany(row => Enumerable.Repeat(string.Join(',', row[..3]), (int)NumberText.Parse(row[3])));
        var fit = new MarkovHazardModel().Fit(Inspections.ReadPairs(Table(string.Join('\n', repeated)), "1", "2", "3"));

        Assert.Contains("Column count", Assert.Single(Inspections.ReadPairs(Cases.File("pair-counts.csv"), "from", "to", "years").Warnings));
        Assert.Equal([-2.945, -2.247], fit.Parameters.Select(parameter => Math.Round(parameter.Estimate, 3)));
    }

    [Theory]
    [InlineData("n", "5,1,3", true)]
    [InlineData("Freq", "5,0,3", true)]
    [InlineData("no. of units", "500,100,300", true)]
    [InlineData("n", "1,2,3", false)]
    [InlineData("count", "1,1,1", false)]
    [InlineData("weight", "900,1200,800", false)]
    [InlineData("traffic count", "5,1,3", false)]
    public void Read_AColumnThatMayBeACount(string name, string values, bool warns)
    {
        var table = Table($"t,e,{name}\n" + string.Join('\n', values.Split(',').Select(value => "2,1," + value)));

        Assert.Equal(warns ? 1 : 0, new LifetimeReader(table, new() { Time = "t", Event = "e" }).Read().Warnings.Count);
    }

    [Fact]
    public void ReadLifetimes_AColumnOfCensoring()
    {
        var file = Cases.File("weibull-censored-column.csv");
        var mended = LifetimeData.Read(file, "t", "censored", failure: "0");

        Assert.Contains("--failure 0", Assert.Single(LifetimeData.Read(file, "t", "censored").Warnings));
        Assert.Empty(mended.Warnings);
        Assert.Equal(2.47, new WeibullModel().Fit(mended)["shape"].Estimate, 0.005);
        Assert.Empty(new LifetimeReader(Table("t,uncensored\n1,1\n2,0"), new() { Time = "1", Event = "2" }).Read().Warnings);
        Refuses(() => FailureLog.Read(Table("t,is_censored\n1,0\n2,0\n3,1"), "1", "2", null, null, null), "--failure 0");
    }

    [Fact]
    public void Fit_ARefusalKeepsTheReadersWarnings()
    {
        var still = Table("id,t,r,e\na,1,1,1\na,2,1,1\nA,1,1,1\nA,101,1,1");
        var histories = Inspections.Read(still, "id", "t", "r", Three);

        Refuses(() => new WeibullModel().Fit(LifetimeData.Read(Cases.File("weibull-status-1-2.csv"), "years", "status")), "\"2\" counted as no failure", "--failure 2");
        Refuses(() => new MarkovHazardModel().Fit(histories), "kept apart");
        Refuses(() => new ReplacementModel().Fit(histories), "kept apart");
        Refuses(() => CriteriaChangeModel.Parse("1=1;2=2;3=3", "").Fit((CriteriaInspections)Readers["criteria"](still)), "kept apart");
        Refuses(() => new TrendRenewalModel().Fit((FailureLog)Readers["log"](Table("id,t,e\na,5,1\nA,5,0"))), "kept apart");
        Refuses(() => Histories("id,t,r\na,1,1\nA,2,2"), "kept apart", "no usable pair");
    }

    [Fact]
    public void Fit_NamesTheReferenceLevelWhenItIsAtFault()
    {
        var lives = LifetimeData.Read(Cases.File("weibull-reference-level.csv"), "years", "failed");
        const string Others = "\n1,1,2,b\n1,2,2,b\n1,1,2,c\n1,2,3,c";

        Refuses(() => new WeibullModel("maker").Fit(lives), "no failures where maker is a,");
        Refuses(() => Markov("1,1,2,a\n1,1,3,a" + Others), "No asset leaves rating 1 where maker is a,");
        Refuses(() => Markov("1,2,2,a\n1,2,3,a" + Others), "No asset stays in rating 1 where maker is a,");

        static Fit Markov(string rows) => new MarkovHazardModel("maker").Fit(Inspections.ReadPairs(Table("f,t,z,maker\n" + rows), "f", "t", "z"));
    }

    [OutsideFact]
    public void Read_RealFiles_EarnNoFalseWarning()
    {
        Observations[] all =
        [
            Inspections.Read(OutsideData.File("maryland-bridges.csv"), "structure", "inspection_date", "deck", RatingScale.Nbi),
            Inspections.Read(OutsideData.File("syracuse-streets.csv"), "streetID", "survey", "overall", RatingScale.Parse("10,9,8,7,6,5,4|3|2|1")),
            Inspections.ReadWide(OutsideData.File("ontario-bridges.csv"), "ID", scale: RatingScale.Parse(">=85,>=75,>=70,>=60,<60")),
            Inspections.ReadSites(OutsideData.File("nagano-bridges.csv"), "架設年度_西暦", "点検記録_点検実施年度", "点検記録_判定区分", asset: "施設ID"),
            Inspections.ReadPairs(OutsideData.File("new-york-decks.txt"), "1", "2", "3", asset: "4"),
            Inspections.ReadNbi(OutsideData.File("nbi/*.txt")),
            LifetimeData.Read(OutsideData.File("backblaze-drives.csv"), "time", "status", group: "model"),
            LifetimeData.Read(OutsideData.File("circuit-breakers.csv"), "time", "event", "entry"),
            FailureLog.Read(OutsideData.File("halfbeak.csv"), "hours", "event", "unit", "report"),
        ];
        var cylinders = FailureLog.Read(OutsideData.File("cylinders.csv"), "days", "event", "engine", "Replacement");

        Assert.All(all.SelectMany(data => data.Warnings), warning => Assert.DoesNotMatch("kept apart|a count|file's order|name suggests", warning));
        Assert.Equal(["Column count", "Tied failure"], cylinders.Warnings.Select(warning => warning[..12]));
    }

    [Theory]
    [InlineData(0.95, "2.5%", "97.5%")]
    [InlineData(0.995, "0.25%", "99.75%")]
    [InlineData(0.999, "0.05%", "99.95%")]
    [InlineData(0.99999, "0.0005%", "99.9995%")]
    public void Describe_HeadsLimitsWithTheirOwnTails(double level, string lower, string upper)
    {
        var fit = new MarkovHazardModel().Fit(Inspections.ReadPairs(Cases.File("level-label.csv"), "from", "to", "years")).WithLevel(level);

        Assert.Equal([lower, upper], fit.Describe().Blocks.OfType<Table>().First().Headers.Where(header => header.EndsWith('%')));
    }

    [Fact]
    public void HazardRatios_AreForAStepOfTheCovariatesSize()
    {
        var fit = new MarkovHazardModel("traffic").Fit(Inspections.ReadPairs(Cases.File("hazard-ratio-traffic.csv"), "from", "to", "years"));
        var ratio = fit.HazardRatios()["1:traffic"];

        Assert.Equal(10_000, fit.HazardRatios().RiseOf("1:traffic"));
        Assert.Equal([1.541, 1.141, 2.083], new[] { ratio.Value, ratio.Lower, ratio.Upper }.Select(value => Math.Round(value, 3)));
        Assert.Equal(Math.Pow(ratio.Value, 1e-4), fit.HazardRatios(("traffic", 1))["1:traffic"].Value, 1e-12);
    }

    // In the long run each rating's share is that of its mean stay: 10, 5 and 2 of 17.
    [Theory]
    [InlineData(1e9)]
    [InlineData(1e300)]
    public void Simulate_AVeryLongTime_GivesTheLongRunShares(double time)
    {
        const int Count = 1000;
        var last = ReplacementModel.FromHazards([0.1, 0.2], 0.5).Simulate(Count, [time]).Pairs;

        Assert.All([10 / 17.0, 5 / 17.0, 2 / 17.0], (share, rating) =>
            Assert.Equal(share, last.Count(pair => pair.To == rating) / (double)Count, 4 * Math.Sqrt(share * (1 - share) / Count)));
    }
}

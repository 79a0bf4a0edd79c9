using System.Globalization;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;
using static System.FormattableString;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

/// <summary>The National Bridge Inventory in each of its layouts. All but the files from outside are made up.</summary>
public sealed class InventoryTests : IDisposable
{
    private static readonly string[] Plain =
        ["structure", "inspected", "deck", "superstructure", "substructure", "culvert", "traffic", "trucks", "area", "material", "built", "rebuilt", "renewed", "state"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("quoted")]
    [InlineData("lower case")]
    [InlineData("reordered")]
    [InlineData("columns removed")]
    [InlineData("titled, with semicolons")]
    [InlineData("workbook")]
    [InlineData("data frame")]
    public void Read_KnowsTheColumnsHoweverTheyWereSaved(string how)
    {
        var text = File.ReadAllText(Cases.File("nbi-small-plain.csv"));
        var records = how switch
        {
            "plain" => Table(text),
            "quoted" => Records.Read(Cases.File("nbi-small-quoted.csv")),
            "lower case" => Table(text.ToLowerInvariant()),
            "reordered" => Table(Cells(cells => cells.Reverse())),
            "columns removed" => Table(Cells(cells => [cells[1], cells[3], cells[4]])),
            "titled, with semicolons" => Table("Bridges\n\n" + text.Replace(',', ';')),
            "workbook" => Records.Read(Repository.File("tests/Deterioration.Tests/Data/Fixtures/inventory.xlsx")),
            _ => Records.From(DataFrame.LoadCsvFromString(text, cultureInfo: CultureInfo.InvariantCulture)),
        };

        Assert.Equal(1.47, Life("STRUCTURE_NUMBER_008", "DATE_OF_INSPECT_090", "DECK_COND_058"), 0.005);
        Assert.Equal(1.47, Life("structure", "inspected", "deck"), 0.005);

        string Cells(Func<string[], IEnumerable<string>> change) =>
            string.Join('\n', text.Trim().Split('\n').Select(line => string.Join(',', change(line.Split(',')))));

        double Life(string asset, string time, string rating) =>
            new MarkovHazardModel().Fit(Inspections.Read(records, asset, time, rating, RatingScale.Parse("8,7"))).At().Life.Value;
    }

    [Fact]
    public void Read_ALineBreakInACell() => Assert.Equal(
        "2017-06-15", Table("STATE_CODE_001,STRUCTURE_NUMBER_008,LOCATION_009,DATE_OF_INSPECT_090\n24,A,\"north\nend\",617")["inspected"].Text(0));

    [Fact]
    public void Read_Item90IsNeverANumber()
    {
        var records = Table("id,date_of_inspect_090\nA,617\nA,1399\nA,0\nA,2019-05-15\nA,1299.0\nA,2017");
        var times = records.Times(records["2"], calendar: true);

        Assert.Equal(["2017-06-15", "", "", "2019-05-15", "1999-12-15", ""], times.Values.Select(time => double.IsNaN(time) ? "" : Times.Show(time, isDate: true)));
    }

    [Fact]
    public void Read_StructureNumbersThatASpreadsheetRounded() => Refuses(
        () => Inspections.Read(Table("STATE_CODE_001;STRUCTURE_NUMBER_008;DECK_COND_058;DATE_OF_INSPECT_090\n24;1E+14;8;617\n24;1E+14;7;619"), "structure", "inspected", "deck"),
        "rounded");

    // Simulated: decks last 12 years in each of four ratings, and half were rebuilt.
    [Fact]
    public void Read_BuiltWarnsOfReconstruction_AndRenewedGivesTheTrueLife()
    {
        var truth = MarkovHazardModel.FromLives([12, 12, 12, 12]);
        var (random, chain) = (new RandomStream(1), truth.Chain(truth.Estimation.Point, []));
        var lines = Enumerable.Range(0, 4000).Select(i =>
        {
            var renewed = random.Next(1960, 2015);
            var (built, rebuilt) = i % 2 == 0 ? (renewed, 0) : (renewed - 30, renewed);
            return Invariant($"S{i},{built},{rebuilt},{9 - chain.Advance(0, 2020.04 - renewed, random)},120");
        });
        var records = Table("STRUCTURE_NUMBER_008,YEAR_BUILT_027,YEAR_RECONSTRUCTED_106,DECK_COND_058,DATE_OF_INSPECT_090\n" + string.Join('\n', lines));
        var scale = RatingScale.Parse("9,8,7,6,5");
        var fit = new MarkovHazardModel().Fit(Read("renewed"));
        var life = fit.At().Life;

        Assert.Equal(48, life.Value, life.Upper - life.Lower);
        Assert.Empty(fit.Warnings);
        Assert.All(["built", "YEAR_BUILT_027"], column => Assert.Matches("2,000 structures.*--built renewed", Assert.Single(Read(column).Warnings)));
        Assert.Contains("--built renewed", Assert.Single(Inspections.ReadSites(records, "built", "inspected", "deck", scale).Warnings));
        Assert.Empty(Inspections.ReadSites(records, "built", "inspected", "deck", scale, replaced: "rebuilt").Warnings);

        Inspections Read(string built) => Inspections.Read(records, "structure", "inspected", "deck", scale, built);
    }

    [Fact]
    public void ReadNbi_OneHistorySpansEveryLayout()
    {
        string[] files =
        [
            folder.Write("1.txt", string.Join("\r\n", [
                FixedWidth("069", "000000000000123", "1", "1965", "500", "90", "3", "205", "100", "876", "N", "1299", "0000", "05"),
                FixedWidth("069", "000000000000123", "2", "", "70", "", "", "205", "", "", "", "", "", "").TrimEnd(),
                "069 cut short"])),
            folder.Write("2.csv", "state_code_001,structure_number_008,deck_cond_058,date_of_inspect_090\n6,123,7,622"),
            folder.Write("3.csv", """
                B.L.01,B.ID.01: BRG NUM,B.IE.02 (UW),B.IE.02 (RT),Deck Condition Rating B.C.01
                6,123,20200101,6/27/2022,7
                6,123,20200101,6/3/2024,6
                """),
            folder.Write("4.json", """
                [{"BL01":6,"BID01":"0123","BC01":"5","BC02":"6","BC03":"7","BC04":"N","BW01":1965,"BG02":100,"BG05":null,"BG09":20,
                  "Inspections":[{"BIE01":"2","BIE02":"20260610"},{"BIE01":"3","BIE02":"20261101"},{"BIE01":"2","BIE02":"20240603"}],
                  "Features":[{"BF01":"H02","BF02":"B","BH09":9},{"BF01":"H01","BF02":"C","BH09":800,"BH10":40}],
                  "SpanSets":[{"BSP01":"A01","BSP04":"S01"},{"BSP01":"M01","BSP04":"C03"}],
                  "Works":[{"BW02":2001,"BW03":"JT1|DK1"},{"BW02":2020,"BW03":"DK5"}]}]
                """),
        ];

        var decks = Inspections.ReadNbi(files);

        Assert.Equal("06-000000000000123|1999-12-15|8|7|6||500|5|205|steel|1965||1965|06", Row(Records.Read(files[0]), 0));
        Assert.Equal("06-0123|2026-06-15|5|6|7||800|5|185.81|prestressed concrete|1965|2001|2001|06", Row(Records.Read(files[3]), 0));
        Assert.Equal(["1999-12-15", "2022-06-15", "2024-06-15", "2026-06-15"], decks.Visits.Select(visit => Times.Show(visit.Time, isDate: true)));
        Assert.Equal(["06-000000000000123"], decks.AssetNames);
        Assert.Equal("1 a route under a structure, not the structure; 1 the items are not in their places; 1 repeats an inspection", Reasons(decks.LeftOut));
    }

    [Fact]
    public void Read_NumbersThatOneFileKeepsApartStayApart()
    {
        const string Header = "STRUCTURE_NUMBER_008,DECK_COND_058,DATE_OF_INSPECT_090\n";

        var decks = Inspections.ReadNbi([folder.Write("a.csv", Header + "01,8,610\n1,7,610"), folder.Write("b.csv", Header + "1,6,611")]);

        Assert.Equal("1 7>6 365", Pairs(decks));
    }

    [Fact]
    public void Read_SnbiEventsAndOtherJson()
    {
        Assert.Equal("1 not a routine or initial inspection", Reasons(Table("BID01,BIE01,BIE02,BC01\nA,2,20240603,7\nA,3,20240901,7").LeftOut));
        Refuses(() => Table("""{"bridges":[{"BID01":"A"}]}"""), "SNBI", "not a list of bridges");
        Refuses(() => Table("""[{"BID01":"A","""), "SNBI", "cut short");
    }

    // No real fixed-width file is at hand, so Maryland's delimited one is written out by FHWA's record format.
    [OutsideFact]
    public void Read_MarylandInFixedWidth()
    {
        var real = Records.Read(OutsideData.File("nbi/MD17.txt"));
        var lines = Enumerable.Range(0, real.Count).Select(row =>
        {
            var month = Item("inspected") is { Length: 10 } date ? date[5..7] + date[2..4] : "";
            return FixedWidth(
                "243", Item("STRUCTURE_NUMBER_008"), "1", Item("YEAR_BUILT_027"), Item("ADT_029"), Tenths("APPR_WIDTH_MT_032"), Item("STRUCTURE_KIND_043A"),
                Tenths("STRUCTURE_LEN_MT_049"), Tenths("DECK_WIDTH_MT_052"), Item("DECK_COND_058") + Item("SUPERSTRUCTURE_COND_059") + Item("SUBSTRUCTURE_COND_060"),
                Item("CULVERT_COND_062"), month, Item("YEAR_RECONSTRUCTED_106"), Item("PERCENT_ADT_TRUCK_109"));

            string Item(string name) => real[name].Text(row);

            string Tenths(string name) => NumberText.Write(Math.Round(10 * real[name].Number(row)));
        });

        var written = Table(string.Join('\n', lines));

        Assert.Equal(Enumerable.Range(0, real.Count).Select(row => Row(real, row)), Enumerable.Range(0, written.Count).Select(row => Row(written, row)));
    }

    private static string Row(Records records, int row) => string.Join('|', Plain.Select(name => records[name].Text(row)));

    // Items 1, 8, 5A, 27, 29, 32, 43A, 49, 52, 58 to 60, 62, 90, 106 and 109, each after the width of the items before it.
    private static string FixedWidth(params string[] items)
    {
        int[] skipped = [0, 0, 0, 137, 4, 5, 22, 20, 10, 16, 1, 23, 71, 4];
        int[] widths = [3, 15, 1, 4, 6, 4, 1, 6, 4, 3, 1, 4, 4, 2];
        return string.Concat(items.Select((item, i) => new string(' ', skipped[i]) + item.PadLeft(widths[i], item == "" || i == 1 ? ' ' : '0'))).PadRight(445);
    }
}

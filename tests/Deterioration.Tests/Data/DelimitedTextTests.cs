using System.Globalization;
using System.Text;
using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class DelimitedTextTests
{
    private static readonly Dictionary<string, Func<string, string>> Forms = new()
    {
        ["clean"] = text => text,
        ["Windows line endings"] = text => text.Replace("\n", "\r\n") + "\r\n\u001A",
        ["old Mac line endings"] = text => text.Replace('\n', '\r'),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["bars"] = text => text.Replace(',', '|'),
        ["aligned with spaces"] = text => "  " + text.Replace(",", "   ").Replace("\n", " \n "),
        ["semicolons"] = text => text.Replace(',', ';'),
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["every cell quoted"] = text => $"\"{text.Replace(",", "\",\"").Replace("\n", "\"\n\"")}\"",
        ["quoted decimal commas"] = text => text.Replace("1.234", "\"1,234\"").Replace("1.5", "\"1,5\""),
        ["spaces around cells"] = text => text.Replace(",", "\u00A0 , "),
        ["a delimiter ends each row"] = text => text.Replace("\n", ",\n") + ",",
        ["a title"] = text => "Deck inspections, 2010 to 2015\n\n" + text,
        ["a padded title"] = text => "Deck inspections,,,\nExported 2021-08-31,,,\n,,,\n" + text,
        ["titles with numbers"] = text => "Report, 2021, page 1\nPrinted 3/4/2021, office 7\n" + text,
        ["a band over the header"] = text => "asset,survey,condition,\n" + text,
        ["comments"] = text => "# made up\n# by the test\n" + text,
        ["Excel's separator line"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["blank rows"] = text => "\n" + text.Replace("\n", "\n\n,,,\n"),
        ["headers in another case"] = text => text.Replace("bridge,inspected,deck,traffic", " BRIDGE ,Inspected,ｄｅｃｋ,Traffic "),
        ["full-width digits"] = text => text.Replace("2010", "２０１０").Replace(",2,", ",２,").Replace("800", "８００"),
        ["Roman ratings"] = text => text.Replace(",1,", ",Ⅰ,").Replace(",2,", ",II,").Replace(",3,", ",ⅲ,"),
        ["ratings as decimals"] = text => text.Replace(",2,", ",2.0,"),
        ["R's row names"] = text => string.Join('\n', text.Split('\n').Select((line, i) => i == 0 ? line : $"{i},{line}")),
        ["pandas' index"] = text => string.Join('\n', text.Split('\n').Select((line, i) => i == 0 ? "," + line : $"{i - 1},{line}")),
        ["a total"] = text => text + "\nTotal,,10,1703.968\n\n",
        ["a row of units"] = text => text.Replace("traffic\n", "traffic\n,,,1000/day\n"),
        ["ids guarded from Excel"] = text => text.Replace("007,", "=\"007\","),
        ["the header again"] = text => text.Replace("\n7,2011", "\nbridge,inspected,deck,traffic\n7,2011"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Read_GivesTheCleanResult(string form) =>
        Assert.Equal(CleanPairs, Pairs(Inspections.Read(Table(Forms[form](Clean)), "bridge", "inspected", "deck")));

    [Theory]
    [InlineData("utf-8", false, "橋梁 Brücke")]
    [InlineData("utf-8", true, "橋梁")]
    [InlineData("utf-16", true, "橋梁")]
    [InlineData("utf-16", false, "橋梁")]
    [InlineData("utf-16BE", true, "Brücke")]
    [InlineData("utf-16BE", false, "Brücke")]
    [InlineData("windows-1252", false, "Größe")]
    [InlineData("windows-1252", false, "l’été – 5 €")]
    [InlineData("shift_jis", false, "橋")]
    [InlineData("shift_jis", false, "Ⅲ")]
    [InlineData("shift_jis", false, "①髙架橋(ｶﾙﾊﾞｰﾄ)")]
    public void Read_DetectsTheEncodingFromTheLastRow(string name, bool mark, string word)
    {
        var text = (mark ? "\uFEFF" : "") + "name,x\n" + string.Concat(Enumerable.Repeat("plain,1\n", 10_000)) + word + ",2\n";

        var records = Table(TextEncoding.Named(name).GetBytes(text));

        Assert.Equal(("name", word), (records.Columns[0].Name, records["name"].Text(10_000)));
    }

    [Fact]
    public void Read_StatedEncoding()
    {
        var bytes = TextEncoding.Named("1250").GetBytes("name,x\nŁódź,1\n");

        Assert.Equal("Łódź", Table(bytes, new() { Encoding = "cp1250" })["name"].Text(0));
        Refuses(() => Table(bytes, new() { Encoding = "utf-8" }), "not valid utf-8", "--encoding");
        Refuses(() => Table(bytes, new() { Encoding = "klingon" }), "not a known encoding");
    }

    [Fact]
    public void Read_Utf8WithAStrayByte() => Refuses(() => Table([.. "a,b\nbéton,1\nbéton,2\nbéton,3\ncaf"u8, 0xE9, .. ",4\n"u8]), "stray byte", "caf\"");

    [Fact]
    public void Read_AStrayByteFarIntoMarkedUtf8() => Refuses(
        () => Table([.. Encoding.UTF8.GetBytes("\uFEFFa,b\n" + string.Concat(Enumerable.Repeat("plain,1\n", 100_000))), 0xE9, .. ",4\n"u8]), "--encoding");

    [Fact]
    public void Read_ALevelCalledTotalIsNoTotal() => Assert.Equal(3, Table("repair,cost\nTotal,5\nPartial,1\nTotal,6\n").Count);

    [Fact]
    public void Read_NoHeader()
    {
        var records = Table(Clean[(Clean.IndexOf('\n') + 1)..]);

        Assert.Equal(5, records.Count);
        Assert.Equal(["1", "2", "3", "4"], records.Columns.Select(column => column.Name));
        Refuses(() => records["deck"], "no header was found", "--header-row");
    }

    [Fact]
    public void Read_StatedHeaderRow()
    {
        Assert.Equal("4", Table("a,b\n1,2\n3,4\n", new() { HeaderRow = 2 })["2"].Text(0));
        Assert.Equal(2, Table("good,fair\nfair,poor\n", new() { HeaderRow = 0 }).Count);
        Refuses(() => Table("a,b\n1,2\n", new() { HeaderRow = 9 }), "nothing in row 9");
    }

    [Fact]
    public void Read_CountsARowWithACellTooMany()
    {
        const string Text = "a,b\n1,2\n1,234,5\n3,4\n";

        Assert.Equal(new LeftOutRows("more cells than there are columns", 1, "x.csv, row 3"), Assert.Single(Table(Text).LeftOut));
        Refuses(() => Table(Text, new() { Strict = true }), "x.csv, row 3", "more cells");
    }

    [Fact]
    public void Read_QuotationMarks()
    {
        Assert.Equal("12\" pipe", Table("a,b\n12\" pipe,1\nduct,2\n")["a"].Text(0));
        Refuses(() => Table("a,b\n1,2\n\"open,3\n4,5\n6,7\n"), "row 3", "quotation mark");
        Refuses(() => Table("a,b\n1,2\n\"open,3\n4,5\n\"shut\",7\n8,9\n"), "row 3", "quotation mark");
    }

    [Fact]
    public void Where_IsTheRowThatASpreadsheetShows()
    {
        var records = Table("Title\n\na,b,c\n1,\"two\nlines\",3\n\n4,5,6\n7,8,9\n");

        Assert.Equal(["x.csv, row 4, column c", "x.csv, row 6, column c", "x.csv, row 7, column c"], Enumerable.Range(0, 3).Select(row => records.Where(row, records["c"])));
    }

    [Fact]
    public void Indexer_UnknownOrDoubleName()
    {
        var records = Table("a,b,b\n1,2,3\n");

        Refuses(() => records["c"], "no column \"c\"", "a, b, b");
        Refuses(() => records["4"], "no column \"4\"");
        Refuses(() => records["b"], "2 or 3");
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("a,b\n", "no rows of data")]
    [InlineData("\0\0\0\0binary\0\0", "neither text nor")]
    [InlineData("PK\u0003\u0004 cut short", "not an Excel workbook, or is damaged")]
    public void Read_NoTable(string text, string message) => Refuses(() => Table(text), message);

    [Fact]
    public void Read_PastALimit()
    {
        using var folder = new TemporaryFolder();
        var huge = folder.Write("huge.csv", "a,b\n");
        if (!OperatingSystem.IsWindows())
        {
            // A sparse file, which takes no space.
            using (var stream = File.OpenWrite(huge))
            {
                stream.SetLength(Limits.FileBytes + 1);
            }

            Refuses(() => Records.Read(huge), "limit is 8 GB");
        }

        Refuses(() => Table(string.Join(',', Enumerable.Range(0, 2001))), "2,001 columns");
        Refuses(() => Table("a,b\n1," + new string('x', 300_000)), "100,000 characters");
        Refuses(() => Records.Read(folder.Path), "is a folder");
        Refuses(() => Records.Read(Path.Combine(folder.Path, "absent.csv")), "no file \"absent.csv\"");
    }

    [Fact]
    public void Read_UnderAnotherCulture()
    {
        var usual = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
            Assert.Equal(CleanPairs, Pairs(Inspections.Read(Table(Clean).ToDataFrame(), "bridge", "inspected", "deck")));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Read_AnyTableThatWasWrittenReadsBack()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var (delimiter, width) = (",;\t|"[random.Next(4)], random.Next(2, 6));
            var rows = Enumerable.Range(0, trial == 0 ? 2_500 : random.Next(1, 20)).Select(_ => Enumerable.Range(0, width).Select(_ =>
                $"x{random.GetString("ab1 ,;\t|\"'\n橋é", random.Next(trial == 0 ? 200 : 8))}y").ToArray()).ToList();
            var lines = rows.Select(row => string.Join(delimiter, row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")));
            var text = string.Join(trial % 2 == 0 ? "\n" : "\r\n", lines.Prepend(string.Join(delimiter, "abcde"[..width].ToArray())));

            var records = Table(text);

            Assert.Equal(rows, Enumerable.Range(0, records.Count).Select(row => records.Columns.Select(column => column.Text(row)).ToArray()));
        }
    }

    [Fact]
    public void Read_ADamagedFileIsReadOrRefused()
    {
        var random = new Random(2);
        var (read, refused) = (0, 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var bytes = Encoding.UTF8.GetBytes(Clean);
            for (var changes = random.Next(1, 6); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = random.Next(3) == 0 ? (byte)random.Next(256) : ",;\"\n .-/09e"u8[random.Next(11)];
            }

            try
            {
                var data = Inspections.Read(Table(bytes), "1", "2", "3");
                Assert.All(data.Pairs, pair => Assert.True(pair.Interval > 0 && double.IsFinite(pair.Interval) && pair.From <= pair.To));
                read += data.ToString().Length > 0 ? 1 : 0;
            }
            catch (DeteriorationException)
            {
                refused++;
            }
        }

        Assert.True(read > 0 && refused > 0);
    }
}

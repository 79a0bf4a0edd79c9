using Deterioration.Data;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class ParquetFileTests
{
    // Sample.Clean and some other types, in two row groups, as Apache Arrow's C++ library writes them (through ParquetSharp 25).
    private static readonly string Fixture = Repository.File("tests/Deterioration.Tests/Data/Fixtures/decks.parquet");

    [Fact]
    public void Read_AnotherProgramsFile()
    {
        var decks = Inspections.Read(Fixture, "bridge", "inspected", "deck");

        Assert.Equal(CleanPairs, Pairs(decks));
        Assert.Equal(new LeftOutRows("no rating", 1, "decks.parquet, row 6, column deck"), Assert.Single(decks.LeftOut));
        Assert.Equal("橋|2014-07-08||1|||2020-05-06T07:08:09|1.234|true|0.1|240001000100010101", Row(decks.Records, 5));
    }

    [Fact]
    public void Write_ReadsBack()
    {
        var frame = new DataFrame(
            new StringDataFrameColumn("id", ["007", null]),
            new DoubleDataFrameColumn("life", [0.1 + 0.2, null]),
            new Int32DataFrameColumn("count", [null, 3]),
            new BooleanDataFrameColumn("failed", [true, false]),
            new DateTimeDataFrameColumn("day", [new DateTime(2021, 8, 31), null]),
            new DecimalDataFrameColumn("cost", [1.5m, null]));
        using var stream = new MemoryStream();

        ParquetFile.Write(frame, stream);
        var records = Table(stream.ToArray());

        Assert.Equal(["007|0.30000000000000004||true|2021-08-31|1.5", "||3|false||"], [Row(records, 0), Row(records, 1)]);
    }

    [Fact]
    public void Read_AFileThatIsCutShort() => Refuses(() => Table(File.ReadAllBytes(Fixture)[..^100]), "x.csv", "Parquet", "damaged");

    [Fact]
    public void Read_TextThatStartsLikeParquet() => Assert.Equal(1, Table("PAR1,PAR2\n1,2").Count);

    private static string Row(Records records, int row) => string.Join('|', records.Columns.Select(column => column.Text(row)));
}

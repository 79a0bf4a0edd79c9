using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class WorkbookTests
{
    private static readonly string TwoSheets = Repository.File("tests/Deterioration.Tests/Data/Fixtures/two-sheets.xlsx");

    [Theory]
    [InlineData("decks")]
    [InlineData("1")]
    public void Read_TitleDatesFormulasAndMergedCells(string sheet)
    {
        var data = Inspections.Read(TwoSheets, "bridge", "inspected", "deck", options: new() { Sheet = sheet });

        Assert.Equal(CleanPairs, Pairs(data));
        Assert.Equal(new LeftOutRows("no rating", 1, "two-sheets.xlsx, sheet Decks, row 9, column deck"), Assert.Single(data.LeftOut));
    }

    [Fact]
    public void Read_TheOnlyTableOfAnOldWorkbook() =>
        Assert.Equal(CleanPairs, Pairs(Inspections.Read(Repository.File("tests/Deterioration.Tests/Data/Fixtures/one-table.xls"), "bridge", "inspected", "deck")));

    [Fact]
    public void Read_NumbersTypedAsText() =>
        Assert.Equal([1009.5, 221.7, 1.234, 2500, double.NaN], Records.Read(Repository.File("tests/Deterioration.Tests/Data/Fixtures/one-table.xls"))["area"].Numbers());

    [Fact]
    public void ReadWide_Sheet() => Assert.Equal("A 1>2 5; B 2>3 2; B 3>3 3", Pairs(Inspections.ReadWide(TwoSheets, "bridge", options: new() { Sheet = "Wide" })));

    [Fact]
    public void Read_WhichSheet()
    {
        Refuses(() => Records.Read(TwoSheets), "several sheets", "Decks, Wide", "--sheet");
        Refuses(() => Records.Read(TwoSheets, new() { Sheet = "3" }), "no sheet \"3\"", "Decks, Wide");
        Refuses(() => Table(Clean, new() { Sheet = "1" }), "not an Excel workbook");
    }

    [Fact]
    public void Read_CutShort()
    {
        var bytes = File.ReadAllBytes(TwoSheets);

        Assert.All([10, 500, bytes.Length / 2, bytes.Length - 30], length => Refuses(() => Table(bytes[..length]), "damaged"));
    }
}

using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

/// <summary>Scripts rely on how the first release read these files, and on the numbers that it gave their columns.</summary>
public sealed class ReleasedInputTests : IDisposable
{
    private const string Header = "STATE_CODE_001,STRUCTURE_NUMBER_008,LOCATION_009,YEAR_BUILT_027,DECK_COND_058,DATE_OF_INSPECT_090,YEAR_RECONSTRUCTED_106";
    private const string Plain = "structure,inspected,deck,superstructure,substructure,culvert,traffic,trucks,area,material,built,state";
    private const string First = "24,A,'north, end',1960,8,617,1990";
    private const string Second = "24,A,'north, end',1960,7,619,1990";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "")]
    [InlineData("\uFEFF", "")]
    [InlineData("year,", "2020,")]
    public void Read_APublishedInventoryStartsWithTwelvePlainColumns(string beforeHeader, string beforeRow)
    {
        var records = Table($"{beforeHeader}{Header}\n{beforeRow}{First}\n{beforeRow}{Second}");

        Assert.Equal($"{Plain},{beforeHeader.Trim('\uFEFF')}{Header},rebuilt,renewed", Names(records));
        Assert.Equal("24-A 8>7 730 NaN", Pairs(Inspections.Read(records, "1", "2", "3")));
    }

    [Fact]
    public void Read_NewerColumnsFollowTheFilesYear()
    {
        string[] published = [folder.Write("a2017.txt", $"{Header}\n{First}"), folder.Write("a2019.txt", $"{Header},own\n{Second},x")];
        const string Extract = "STRUCTURE_NUMBER_008,DECK_COND_058";
        string[] extracts = [folder.Write("b2017.csv", $"{Extract}\nA,8"), folder.Write("b2019.csv", $"{Extract}\nA,7")];

        Assert.Equal($"{Plain},{Header},file_year,own,rebuilt,renewed", Names(Records.Read(published)));
        Assert.Equal($"{Extract},file_year,structure,deck", Names(Records.Read(extracts)));
    }

    [Fact]
    public void Read_AnInventoryWithAnotherHeaderKeepsItsOwnNumbers() =>
        Assert.StartsWith($"{Header.ToLowerInvariant()},structure,", Names(Table($"{Header.ToLowerInvariant()}\n{First}")));

    [Fact]
    public void Read_TheUsersOwnRatingBesideAnInventorysItems()
    {
        var records = Table("STRUCTURE_NUMBER_008,year,DECK_COND_058,grade\nA,2017,8,1\nA,2019,6,2");

        Assert.Equal("A 1>2 2", Pairs(Inspections.Read(records, "1", "year", "grade")));
        Assert.Equal("A 8>6 2", Pairs(Inspections.Read(records, "1", "year", "DECK_COND_058")));
    }

    [Fact]
    public void ReadNbi_ItemsReorderedOrRenamed()
    {
        const string Text = "LOCATION_009,DATE_OF_INSPECT_090,STRUCTURE_NUMBER_008,DECK_058\n'north, end',617,A,8\n'north, end',619,A,7";

        Assert.Equal("A 8>7 730", Pairs(Inspections.ReadNbi([folder.Write("a.txt", Text)])));
    }

    [Theory]
    [InlineData("shift_jis", "ｺﾝｸﾘｰﾄ ｷｮｳﾘｮｳ ﾊｼ ﾄﾝﾈﾙ ｶﾙﾊﾞｰﾄ ｽﾁｰﾙｲ")]
    [InlineData("windows-1252", "1¾” pipe")]
    public void Read_EncodingsWithNoLettersToShowThem(string name, string word) =>
        Assert.Equal(word, Table(TextEncoding.Named(name).GetBytes($"name,x\n{word},1\n"))["name"].Text(0));

    [Theory]
    [InlineData("25/12/98", "1998-12-25")]
    [InlineData("13/02/2003;01/02/2003", "2003-02-13;2003-02-01")]
    [InlineData("12/25", "")]
    public void Times_AFewOtherDatesAmongIsoOnes(string cells, string expected)
    {
        var times = Read([.. Enumerable.Repeat("2010-05-06", 300), .. cells.Split(';')]);

        Assert.Equal(expected, string.Join(';', times.Values[300..].Select(time => double.IsNaN(time) ? "" : Times.Show(time, isDate: true))));
    }

    [Fact]
    public void Times_AnOldYearAmongShortDates() => Assert.Equal("1890-01-01", Times.Show(Read(["25/12/98", "26/12/98", "1890"])[2], isDate: true));

    [Fact]
    public void Times_PaddedNumbersAreNoMonths() => Assert.Equal([1.5, 2.5, 10.5], Read(["01.5", "02.5", "10.5"]).Values);

    [Theory]
    [InlineData("id,FY2015,FY2017\nA,1,2", "FY")]
    [InlineData("id,FY2015,FY2017\nA,1,2", "rating")]
    [InlineData("id,10-20,11-30,2015,2017\nA,1,1,1,2", "rating")]
    public void ReadWide_NamesThatAlsoReadAsDates(string text, string rating) =>
        Assert.Equal("A 1>2 2", Pairs(Inspections.ReadWide(folder.Write("wide.csv", text), "id", rating: rating)));

    private static string Names(Records records) => string.Join(',', records.Columns.Select(column => column.Name));

    private static Times Read(string[] cells)
    {
        var records = Records.From("x", [Column.Of("time", cells)]);
        return records.Times(records["time"], calendar: true);
    }
}

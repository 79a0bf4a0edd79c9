using Deterioration.Data;

namespace Deterioration.Tests.Data;

/// <summary>The steps that were written for millions of rows, each beside the plain way of doing it.</summary>
public class LargeTableTests
{
    [Theory]
    [InlineData("by asset")]
    [InlineData("by survey")]
    [InlineData("shuffled")]
    public void Spellings_AreTheGroupsOfEqualCells(string order)
    {
        var random = new Random(1);
        var cells = Enumerable.Range(0, 9000)
            .Select(row => order switch { "by asset" => row / 3, "by survey" => row % 3000, _ => random.Next(3000) })
            .Select(asset => asset % 7 == 0 ? $"a long name, 橋 {asset}" : $"{asset:#}")
            .ToList();
        var groups = cells.Index().GroupBy(cell => cell.Item).ToList();

        var spellings = new Spellings(Column.Of("id", cells));

        Assert.Equal(groups.Select(same => new Spelling(same.First().Index, same.Count())), spellings.All);
        Assert.Equal(cells, spellings.Spread<string>([.. groups.Select(same => same.Key)]));
    }

    [Fact]
    public void Sort_OrdersByAssetTimeAndRow()
    {
        var random = new Random(2);
        var visits = Enumerable.Range(0, 5000).Select(row => new Visit(random.Next(-1, 200), random.Next(20), random.Next(5), row, false)).ToList();

        var sorted = VisitOrder.Sort(
            [.. visits.Select(visit => visit.Asset)], 201, [.. visits.Select(visit => visit.Time)], [.. visits.Select(visit => visit.Rating)]);

        Assert.Equal(visits.Where(visit => visit.Asset >= 0).OrderBy(visit => (visit.Asset, visit.Time, visit.Row)), sorted);
    }
}

using Deterioration.Data;

namespace Deterioration.Tests.Data;

public class RealFileTests
{
    [OutsideFact]
    public void ReadPairs_NewYork()
    {
        var decks = Inspections.ReadPairs(OutsideData.File("new-york-decks.txt"), "1", "2", "3", asset: "4");

        Assert.Equal((32_902, 1_481, "1,2,3,4,5,6,7"), (decks.Count, decks.AssetNames.Count, decks.Scale.ToString()));
        Assert.Empty(decks.LeftOut);
        var design = Design.Build(decks.Records, ["5", "6"], [.. decks.Pairs.Select(pair => pair.Row)], strict: true);
        Assert.Equal(["5", "6"], design.Terms);
        Assert.Equal((0.42509, 0.01995), (design.Columns[0][0], design.Columns[1][0]));
    }

    [OutsideFact]
    public void Read_Maryland()
    {
        var decks = Inspections.Read(OutsideData.File("maryland-bridges.csv"), "structure", "inspection_date", "deck", RatingScale.Nbi);

        Assert.Equal((9_917, 781), (decks.Count + decks.Improvements.Length, decks.Improvements.Length));
    }

    [OutsideFact]
    public void Read_NaganoInCodePage932()
    {
        var records = Records.Read(OutsideData.File("nagano-bridges.csv"));
        var (built, inspected) = (records.Times(records["架設年度_西暦"], calendar: true), records.Times(records["点検記録_点検実施年度"], calendar: true));
        var ratings = RatingScale.Parse("I,II,III|IV").Read(records["点検記録_判定区分"]);

        Assert.Equal(190, records.Columns.Count);
        Assert.Equal(3_868, Enumerable.Range(0, records.Count).Count(row => inspected[row] > built[row] && ratings[row] >= 0));
    }
}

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
    public void NewYorkDecks_WithTheRealFile()
    {
        var decks = Datasets.NewYorkDecks(Datasets.NewYorkFile.Find(OutsideData.File("."), OutsideData.File("."), download: false));

        Assert.Equal((false, 32_902), (decks.IsSimulated, decks.Count));
        Assert.Equal((0.42509, 0.01995), (decks.Records["traffic"].Number(0), decks.Records["area"].Number(0)));
    }

    [OutsideFact]
    public void Read_NbiCounts()
    {
        var (early, late) = (Records.Read(OutsideData.File("nbi/24fluna_992007-20160909121509.txt")), Records.Read(OutsideData.File("nbi/MD17.txt")));
        var (earlyIds, lateIds) = (early["structure"].Distinct().Names, late["structure"].Distinct().Names);

        Assert.Equal((5_149, 6_255 - 5_149, 5_149 - 3), (early.Count, Assert.Single(early.LeftOut).Count, earlyIds.Count));
        Assert.Equal(19, early.Times(early["inspected"]).Values.Count(double.IsNaN));
        Assert.Equal((5_335, 0, 5_007), (late.Count, late.LeftOut.Count, earlyIds.Intersect(lateIds).Count()));

        // The 2017 file has FHWA's own deck area, as CAT29.
        Assert.All(Enumerable.Range(0, late.Count).Where(row => late["CAT29"].Number(row) > 0), row => Assert.Equal(late["CAT29"].Number(row), late["area"].Number(row), 0.011));
    }

    // The Maryland histories were made from the same files, and two later ones, by separate code.
    [OutsideTheory]
    [InlineData(BridgeComponent.Deck)]
    [InlineData(BridgeComponent.Superstructure)]
    [InlineData(BridgeComponent.Substructure)]
    [InlineData(BridgeComponent.Culvert)]
    public void ReadNbi_GivesTheMarylandHistories(BridgeComponent component)
    {
        var all = Records.Read(OutsideData.File("maryland-bridges.csv"));
        var (years, rating) = (all["file_year"], all[component.ToString()]);
        var early = all.With([all["structure"], all["inspection_date"], new ColumnView("r", all.Count, row => (years.Number(row) <= 2017 ? rating : null, row))]);

        var raw = Inspections.ReadNbi(OutsideData.File("nbi/*.txt"), component);

        Assert.Equal(Summary(Inspections.Read(early, "1", "2", "3", RatingScale.Nbi)), Summary(raw));
        Assert.Equal(6_255 + 5_335, raw.Visits.Length + raw.LeftOut.Where(rows => rows.Reason is not ("the rating improves" or "the asset's only inspection")).Sum(rows => rows.Count));

        static IEnumerable<(int, int, double)> Summary(Inspections data) => data.Pairs.Select(pair => (pair.From, pair.To, pair.Interval)).Order();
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

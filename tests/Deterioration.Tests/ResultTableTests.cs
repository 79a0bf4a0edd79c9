namespace Deterioration.Tests;

public class ResultTableTests
{
    [Fact]
    public void Add_TextNumbersAndEstimates_AreRoundedOnlyForShow()
    {
        var table = new ResultTable("Lives", "deck", "built", "years").Add("busy", 1990, new Estimate(1.0 / 3, 0.25, 0.5)).Add([2.5], life => ["quiet", null, life]);

        Assert.Contains("busy    1990  0.3333 (0.2500 to 0.5000)", table.ToString());
        Assert.Equal([1.0 / 3, 2.5], table.ToDataFrame()["years"].Cast<double?>());
        Assert.Contains("deck, built, years", Assert.Throws<DeteriorationException>(() => table.Add("short")).Message);
    }
}

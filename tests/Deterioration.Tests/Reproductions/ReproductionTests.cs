namespace Deterioration.Tests.Reproductions;

public class ReproductionTests
{
    private static readonly Reproduction Empty = new("Table 1");

    [Theory]
    [InlineData(2.5349, Verdict.Reproduced)]
    [InlineData(2.525, Verdict.Reproduced)]
    [InlineData(2.5351, Verdict.Differs)]
    [InlineData(double.NaN, Verdict.Differs)]
    public void Add_Decimals_AllowsHalfTheLastDigit(double ours, Verdict expected) =>
        Assert.Equal(expected, Empty.Add("a", 2.53, ours, Agreement.Decimals(2)).Values.Single().Verdict);

    [Fact]
    public void Add_OtherTolerances_JudgeEitherSideOfTheLimit()
    {
        var table = Empty
            .Add("digits", [1.41e-4, 1.41e-4], [1.414e-4, 1.416e-4], Agreement.SignificantDigits(3))
            .Add("absolute", [10, 10], [9.81, 9.79], Agreement.Within(0.2))
            .Add("relative", [-200, -200], [-203.9, -204.1], Agreement.WithinPercent(2));
        Assert.Equal([true, false, true, false, true, false], table.Values.Select(value => value.Verdict == Verdict.Reproduced));
        Assert.Empty(Empty.Values);
    }

    [Theory]
    [InlineData(82.67, 62.54, 5.549e87, Verdict.Inconclusive)]
    [InlineData(82.67, 62.54, double.PositiveInfinity, Verdict.Inconclusive)]
    [InlineData(50, 62.54, 5.549e87, Verdict.Differs)]
    [InlineData(82.67, 46.09, 357.05, Verdict.Consistent)]
    [InlineData(0.01, -900, 800, Verdict.Consistent)]
    public void Add_SpreadThatRunsAway_ConfirmsNothing(double printed, double lower, double upper, Verdict expected)
    {
        var table = Empty.Add("limit", printed, new Estimate(70, lower, upper), Agreement.Subsampling());

        Assert.Equal(expected, table.Values.Single().Verdict);
        Assert.Equal(expected == Verdict.Inconclusive, table.ToString().Contains("almost any value", StringComparison.Ordinal));
    }

    [Fact]
    public void Add_Spread_IsConsistentOnlyInside()
    {
        var spread = new Estimate(0.002, 0.0003, 0.004);
        var table = Empty
            .Add("inside", 0.003, spread, Agreement.Subsampling())
            .Add("rounded", 0.000, spread, Agreement.Simulation(decimals: 3))
            .Add("outside", 0.000, spread, Agreement.Subsampling().Otherwise("The sample is unpublished."));
        Assert.Equal([Verdict.Consistent, Verdict.Consistent, Verdict.Differs], table.Values.Select(value => value.Verdict));
        Assert.Contains("3 printed values: 1 consistent with subsampling, 1 consistent with simulation, 1 differs.", table.ToString());
        Assert.Contains("≠ outside: The sample is unpublished.", table.ToString());
    }

    [Fact]
    public void Add_Matrix_SkipsBlanksAndMarksDifferences()
    {
        var table = Empty.Add("P", new[,] { { 0.70, 0.30 }, { double.NaN, 1 } }, new[,] { { 0.7012, 0.2888 }, { 0, 1 } }, Agreement.Decimals(2), ["a", "b"]);
        Assert.Equal(2, table.Count(Verdict.Reproduced));
        Assert.Equal("P, a, 2", table.Values.Single(value => value.Verdict == Verdict.Differs).Label);
        Assert.Contains("a  0.70 (0.7012)  ≠ 0.30 (0.2888)", table.ToString());
        Assert.Contains("no reason is known", table.ToString());
        Assert.Equal(0.2888, table.ToDataFrame()["ours"][1]);
    }

    [Fact]
    public void ToString_LongVector_ShowsEveryValueAndNoNeedlessReason()
    {
        var values = Enumerable.Range(1, 140).Select(i => (double)i).ToList();
        var text = Empty.Add("v", values, values, Agreement.Decimals(0).Otherwise("A misprint.")).ToString();
        Assert.Contains("v, 140", text);
        Assert.DoesNotContain("misprint", text);
    }

    [Fact]
    public void Add_UnusableInput_Throws()
    {
        Assert.Contains("(2 by 1), ours (1 by 1)", Assert.Throws<DeteriorationException>(() => Empty.Add("v", [1, 2], [1.0], Agreement.Decimals(0))).Message);
        Assert.Throws<DeteriorationException>(() => Empty.Add("v", 1, 1, Agreement.Subsampling()));
        Assert.Throws<DeteriorationException>(() => Empty.Add("v", double.NaN, 1, Agreement.Decimals(0)));
        Assert.Throws<DeteriorationException>(() => Agreement.Within(double.PositiveInfinity));
    }
}

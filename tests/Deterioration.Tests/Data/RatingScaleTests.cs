using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class RatingScaleTests
{
    [Theory]
    [InlineData("9,8,7,6,5,4|3|2|1|0", "2", 5)]
    [InlineData("9,8,7,6,5,4|3|2|1|0", "4|3|2|1|0", 5)]
    [InlineData("Ⅰ,Ⅱ,Ⅲ|Ⅳ", "4", 2)]
    [InlineData("1,2,3", "Ⅲ", 2)]
    [InlineData("1, 2, 3", "02", 1)]
    [InlineData("Good,Fair,Very poor", "very  POOR", 2)]
    [InlineData("1,2,I", "I", 2)]
    public void IndexOf_AnySpelling(string scale, string label, int expected) => Assert.Equal(expected, RatingScale.Parse(scale).IndexOf(label));

    [Fact]
    public void IndexOf_Unknown() => Refuses(() => RatingScale.Nbi.IndexOf("N"), "9, 8, 7, 6, 5, 4|3|2|1|0");

    [Theory]
    [InlineData("1", "from 2 to 50")]
    [InlineData("1,2,2", "\"2\" twice")]
    [InlineData("a,b|A", "\"A\" twice")]
    [InlineData("1,,3", "empty label")]
    [InlineData(">=70,>=85,<70", ">=85 cannot follow >=70")]
    [InlineData("<5,>=10,>=20", ">=10 cannot follow <5")]
    public void Parse_Invalid(string text, string message) => Refuses(() => RatingScale.Parse(text), message);

    [Fact]
    public void Numbered_PastTheLimit() => Refuses(() => RatingScale.Numbered(int.MaxValue), "from 2 to 50");

    [Theory]
    [InlineData(">=85,>=70,>=0", new[] { 0, 0, 1, 1, 2, 2, -1, -1 })]
    [InlineData("≥85,>70,≤70", new[] { 0, 0, 1, 2, 2, 2, 2, -1 })]
    [InlineData("<70,<=85,>85", new[] { 2, 1, 1, 1, 0, 0, 0, -1 })]
    public void Read_CutsAnIndex(string scale, int[] expected) =>
        Assert.Equal(expected, RatingScale.Parse(scale).Read(Column.Of("index", ["100", "85", "84.9", "70", "69", "0", "-1", "NA"])));

    [Theory]
    [InlineData("good,poor", "not whole numbers")]
    [InlineData("81.5,70,64.2", "cut an index")]
    [InlineData("1,2,99", "from 1 to 99")]
    [InlineData("1,2,3,9", "1, 2, 3, 9, with too wide a gap")]
    [InlineData("3,3", "every rating is 3")]
    [InlineData("NA,", "holds no ratings")]
    public void Infer_NoWholeNumberScale(string cells, string message) => Refuses(() => Infer(cells), message);

    [Fact]
    public void Infer_FillsGaps() => Assert.Equal("0,1,2,3", Infer("3,N,0,1").ToString());

    [Fact]
    public void Parse_AnyScaleReadsBack()
    {
        var random = new Random(7);
        for (var trial = 0; trial < 200; trial++)
        {
            var groups = Enumerable.Range(0, random.Next(2, 51)).Select(i => Enumerable.Range(0, random.Next(1, 4))
                .Select(j => $"{random.GetString("ab橋<&=", 3)} {i}.{j}").ToArray()).ToList();

            var scale = RatingScale.Parse(new RatingScale(groups.Select(parts => string.Join(" | ", parts))).ToString());

            Assert.All(groups.Index(), group => Assert.All(group.Item, part => Assert.Equal(group.Index, scale.IndexOf(part))));
        }
    }

    private static RatingScale Infer(string cells)
    {
        var records = Records.From("x", [Column.Of("rating", cells.Split(','))]);
        return RatingScale.Infer(records, records["rating"]);
    }
}

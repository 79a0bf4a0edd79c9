using System.Globalization;
using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class NumberTextTests
{
    [Theory]
    [InlineData("a,b\n\"11,725\",1\n", 11725)]
    [InlineData("a;b\n11,725;1\n", 11.725)]
    [InlineData("a;b\n11,725;1.5\n", 11725)]
    [InlineData("a;b\n11.725;0.5\n", 11.725)]
    [InlineData("a;b\n11.725;1,5\n", 11725)]
    [InlineData("a;b\n11.725;1,5\n0.5;1\n", 11.725)]
    [InlineData("a\tb\n1,234\t1\n1,234,567\t1\n", 1234)]
    [InlineData("a;b\n1 234,5;1\n", 1234.5)]
    [InlineData("a;b\n1'234.5;1\n", 1234.5)]
    [InlineData("a,b\n−１．５,1\n", -1.5)]
    [InlineData("a,b\n1.5E+03,1\n", 1500)]
    [InlineData("a,b\n1e999,1\n", double.NaN)]
    [InlineData("a,b\nInfinity,1\n", double.NaN)]
    public void Number_AsPeopleWriteIt(string text, double expected) => Assert.Equal(expected, Table(text)["a"].Number(0));

    [Fact]
    public void Number_CommaThatReadsBothWays()
    {
        const string Text = "a\tb\n1,234\t1\n";

        Refuses(() => Table(Text)["a"].Number(0), "\"1,234\"", "--decimal-mark");
        Assert.Equal(1.234, Table(Text, new() { DecimalMark = ',' })["a"].Number(0));
        Assert.Equal(1234, Table(Text, new() { DecimalMark = '.' })["a"].Number(0));
    }

    [Fact]
    public void Number_PointBetweenSemicolons() => Refuses(() => Table("days;b\n980;1\n1.250;2\n")["days"].Number(0), "point in \"1.250\"", "--decimal-mark");

    [Fact]
    public void Parse_AnyNumberThatWasWrittenReadsBack()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 3_000; trial++)
        {
            var mark = ".,"[random.Next(2)];
            var format = new NumberFormatInfo { NumberDecimalSeparator = $"{mark}", NumberGroupSeparator = $"{(mark == '.' ? ", '\u00A0" : ". '\u202F")[random.Next(4)]}" };
            var rounded = Math.Round((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(10)), 3);
            var any = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300));

            Assert.Equal(rounded, NumberText.Parse(rounded.ToString("N3", format), mark));
            Assert.Equal(any, NumberText.Parse(any.ToString("R", format), mark));
        }
    }
}

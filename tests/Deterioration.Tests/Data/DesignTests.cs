using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public class DesignTests
{
    private const string Text = """
        traffic,material,lanes
        0.5,steel,10
        1.5,Concrete,2
        closed,timber,2
        2.5,STEEL,2.0
        NA,steel,4
        3.5,,4
        """;

    [Fact]
    public void Build_NumbersAndCategories()
    {
        var design = Build(Text, "Traffic", "2", "category(lanes)");

        Assert.Equal(["traffic", "material=steel", "lanes=10"], design.Terms);
        Assert.Equal([0, 1, 3], design.Kept);
        Assert.Equal([[0.5, 1.5, 2.5], [1, 0, 1], [1, 0, 0]], design.Columns);
        Assert.Equal("1 traffic is not a number; 1 no traffic; 1 no material", Reasons(design.LeftOut));
    }

    [Fact]
    public void Build_LevelsThatLookMissing() => Assert.Equal(["N", "Na", "none"], Build("lamp,x\nNa,1\nNA,1\nnone,1\nna,1\nN,1\n-,1", "lamp").Covariates[0].Levels!);

    [Fact]
    public void Build_Strict() => Refuses(() => Design.Build(Table(Text), ["traffic"], [0, 2], strict: true), "x.csv, row 4, column traffic = \"closed\"");

    [Fact]
    public void Build_KnownCovariates()
    {
        var design = Design.Build(Table(Text), [new Covariate("material", ["steel", "masonry", "concrete"])], [1, 2, 3], strict: false);

        Assert.Equal([[0, 0], [1, 0]], design.Columns);
        Assert.Equal("1 material has a level that the fit does not know", Reasons(design.LeftOut));
    }

    [Fact]
    public void Build_Unusable()
    {
        Refuses(() => Build(Text, "trafic"), "traffic, material, lanes");
        Refuses(() => Build("a,b\nsteel,1\nsteel,2", "a"), "\"steel\" in every usable row");
        Refuses(() => Build("a,b\n,1\nNA,2", "a"), "2 rows: no a");
        Refuses(() => Build("a,b\n" + string.Concat(Enumerable.Range(0, 201).Select(i => $"bridge {i},1\n")), "a"), "more than 200 different values");
    }

    [Fact]
    public void Encode_Values()
    {
        Covariate[] covariates = [new("traffic", null), new("material", ["concrete", "steel", "timber"]), new("lanes", ["2", "4"])];

        Assert.Equal([0.8, 0, 1, 1], Design.Encode(covariates, [("lanes", 4.0), ("Material", "Timber"), ("traffic", 0.8f)]));
        Refuses(() => Design.Encode(covariates, [("area", 1)]), "\"area\" is not a covariate", "traffic, material, lanes");
        Refuses(() => Design.Encode(covariates, [("traffic", 1)]), "Give a value for material, lanes");
        Refuses(() => Design.Encode(covariates, [("traffic", 1), ("traffic", 2)]), "twice");
        Refuses(() => Design.Encode(covariates, [("traffic", 1), ("material", "glass"), ("lanes", 2)]), "concrete, steel, timber");
        Refuses(() => Design.Encode(covariates[..1], [("traffic", double.NaN)]), "traffic is a number");
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void CheckIdentified_InAnyUnits(double unit)
    {
        var random = new Random(8);
        double[] Noise() => [.. Enumerable.Range(0, 50).Select(_ => random.NextDouble())];
        var (a, b, c) = (Noise().Select(x => unit * (2000 + x)).ToArray(), Noise(), Noise());
        var sum = a.Zip(c, (x, y) => (x / unit) - (3 * y) + 7).ToArray();

        Assert.Null(Record.Exception(() => Design.CheckIdentified(["a", "b", "near"], [a, b, [.. b.Zip(c, (x, y) => x + (1e-3 * y))]])));
        Assert.Contains("d is collinear with a, c in", Assert.Throws<DeteriorationException>(() => Design.CheckIdentified(["a", "b", "c", "d"], [a, b, c, sum])).Message);
        Assert.Contains("k is constant", Assert.Throws<DeteriorationException>(() => Design.CheckIdentified(["a", "k"], [a, [.. a.Select(_ => unit)]])).Message);
    }

    private static Design Build(string text, params string[] names)
    {
        var records = Table(text);
        return Design.Build(records, names, [.. Enumerable.Range(0, records.Count)], strict: false);
    }
}

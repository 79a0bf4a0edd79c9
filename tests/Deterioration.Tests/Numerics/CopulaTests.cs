using Deterioration.Numerics;

namespace Deterioration.Tests.Numerics;

public class CopulaTests
{
    private static readonly double[] Places = [0.03, 0.3, 0.55, 0.96];

    public static TheoryData<CopulaFamily, double> Members { get; } = new()
    {
        { CopulaFamily.Independent, 0 }, { CopulaFamily.Frank, 5 }, { CopulaFamily.Frank, -5.6 }, { CopulaFamily.Frank, 5e-4 }, { CopulaFamily.Frank, 25 },
        { CopulaFamily.Gumbel, 1.001 }, { CopulaFamily.Gumbel, 2.5 }, { CopulaFamily.Gumbel90, 1.5 }, { CopulaFamily.Gumbel180, 2 }, { CopulaFamily.Gumbel270, 3 },
        { CopulaFamily.Clayton, 0.001 }, { CopulaFamily.Clayton, 2 }, { CopulaFamily.Clayton90, 0.5 }, { CopulaFamily.Clayton180, 4 }, { CopulaFamily.Clayton270, 1 },
    };

    [Fact]
    public void Distribution_IsTheFormulaOfTable1()
    {
        var (u, v, a) = (0.3, 0.8, 2.5);
        Assert.Equal(Math.Exp(-Math.Pow(Math.Pow(-Math.Log(u), a) + Math.Pow(-Math.Log(v), a), 1 / a)), new Copula(CopulaFamily.Gumbel, a).Distribution(u, v), 1e-13);
        Assert.Equal(Math.Pow(Math.Pow(u, -a) + Math.Pow(v, -a) - 1, -1 / a), new Copula(CopulaFamily.Clayton, a).Distribution(u, v), 1e-13);
        Assert.Equal(-Math.Log(1 + ((Math.Exp(-a * u) - 1) * (Math.Exp(-a * v) - 1) / (Math.Exp(-a) - 1))) / a, new Copula(CopulaFamily.Frank, a).Distribution(u, v), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void Density_IsTheMixedDerivativeOfTheDistribution(CopulaFamily family, double a)
    {
        const double H = 1e-4;
        var copula = new Copula(family, a);
        foreach (var (u, v) in Places.SelectMany(u => Places.Select(v => (u, v))))
        {
            var mixed = copula.Distribution(u + H, v + H) - copula.Distribution(u + H, v - H) - copula.Distribution(u - H, v + H) + copula.Distribution(u - H, v - H);
            Assert.Equal(mixed / (4 * H * H), copula.Density(u, v), 1e-4 * (1 + copula.Density(u, v)));
            Assert.Equal(u, copula.Distribution(u, 1), 1e-14);
            Assert.Equal(0, copula.Distribution(0, v), 1e-14);
        }
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void LogDensity_HasTheDerivativesOfItsValue_FarIntoTheCorners(CopulaFamily family, double a)
    {
        const double H = 1e-5;
        double[] logs = [-900, -30, -1.2, -0.1];
        double At(double parameter, double logU, double logV) => Archimedean.LogDensity(family.Unrotated(), parameter, logU, logV).Value;
        foreach (var (u, v) in logs.SelectMany(u => logs.Select(v => (u, v))))
        {
            var density = Archimedean.LogDensity(family.Unrotated(), a, u, v);
            Assert.Equal((At(a, u + H, v) - At(a, u - H, v)) / (2 * H), density.ByLogU, 1e-5);
            Assert.Equal((At(a, u, v + H) - At(a, u, v - H)) / (2 * H), density.ByLogV, 1e-5);
            Assert.Equal((At(a + H, u, v) - At(a - H, u, v)) / (2 * H), density.ByParameter, 1e-4 * (1 + Math.Abs(density.ByParameter)));
        }
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void Sample_HasTheDistributionAndKendallTau(CopulaFamily family, double a)
    {
        const int Count = 20_000;
        var copula = new Copula(family, a);
        var draws = copula.Sample(Count);
        foreach (var (u, v) in Places.SelectMany(u => Places.Select(v => (u, v))))
        {
            var expected = copula.Distribution(u, v);
            Assert.Equal(expected, draws.Count(draw => draw.U <= u && draw.V <= v) / (double)Count, (4.5 * Math.Sqrt(expected * (1 - expected) / Count)) + (1.0 / Count));
        }

        var concordance = draws.Chunk(2).Average(pair => Math.Sign((pair[0].U - pair[1].U) * (pair[0].V - pair[1].V)));
        Assert.Equal(copula.KendallTau, concordance, 4 / Math.Sqrt(Count / 2));
        Assert.Equal(a, Copula.FromKendallTau(family, copula.KendallTau).Parameter, 1e-6);
    }

    [Theory]
    [InlineData(CopulaFamily.Gumbel, 0.5)]
    [InlineData(CopulaFamily.Clayton90, -1)]
    [InlineData(CopulaFamily.Frank, double.NaN)]
    [InlineData(CopulaFamily.Independent, 1)]
    public void Constructor_OutsideTheRange_Throws(CopulaFamily family, double a) =>
        Assert.Contains("must be from", Assert.Throws<DeteriorationException>(() => new Copula(family, a)).Message, StringComparison.Ordinal);

    [Fact]
    public void FromKendallTau_WithTheWrongSign_Throws() => Assert.Throws<DeteriorationException>(() => Copula.FromKendallTau(CopulaFamily.Clayton, -0.3));
}

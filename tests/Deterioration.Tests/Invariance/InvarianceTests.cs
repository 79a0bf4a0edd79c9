using Deterioration.Inference;

namespace Deterioration.Tests.Invariance;

/// <summary>No answer depends on the unit of time, or on a covariate's unit or origin. Every model must be among the <see cref="Subjects"/>.</summary>
public sealed class InvarianceTests
{
    // As shares of an interval's width. Two runs' 2.5% quantiles, from 1,000 effective draws each, differ by about 0.03 of it.
    private const double Rounding = 2e-3, MonteCarlo = 4 * 0.03;

    public static TheoryData<string> Names => [.. Subjects.All.Keys];

    [Fact]
    public void Subjects_Always_IncludeEveryModelThatReadsData()
    {
        var models = typeof(Fit).Assembly.GetExportedTypes().Where(type => type.GetMethods().Any(method =>
            method.Name == "Fit" && method.GetParameters().Any(parameter => parameter.ParameterType.IsSubclassOf(typeof(Deterioration.Data.Observations)))));

        Assert.Equal(models.Select(type => type.Name).Order(), Subjects.All.Values.Select(subject => subject.Model.Name).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Fit_InOtherUnits_GivesTheSameAnswers(string name)
    {
        var (subject, random) = (Subjects.All[name], new Random(1));
        for (var seed = 1; seed <= 3; seed++)
        {
            AssertAlike(subject, Units.Draw(random), Rounding, units => subject.Fit(units, seed, null, new()));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Sample_InOtherUnits_GivesTheSameAnswers(string name) => AssertAlike(
        Subjects.All[name], Units.Draw(new Random(2)), MonteCarlo, units => Subjects.All[name].Fit(units, 1, Prior.Vague, new()));

    [Theory]
    [MemberData(nameof(Names))]
    public void Sample_FromAnEarlierFitInOtherUnits_GivesTheSameAnswers(string name)
    {
        var subject = Subjects.All[name];

        AssertAlike(subject, Units.Draw(new Random(3)), MonteCarlo, units => subject.Fit(units, 2, Prior.From(subject.Fit(units, 1, null, new())), new()));
    }

    // A paper's sampler is slow, so this asks only that units cost it no efficiency. Raw coordinates cost it a factor of hundreds.
    [Theory]
    [InlineData("markov", "1:x")]
    [InlineData("criteria-change", "1:x")]
    [InlineData("replacement", "replacement:x")]
    [InlineData("weibull", "shape")]
    public void Gibbs_InOtherUnits_MixesAsWell(string name, string parameter)
    {
        var options = new SamplerOptions { Sampler = Sampler.Gibbs, Chains = 2, Warmup = 100, Draws = 400 };
        double Worth(Units units) => Subjects.All[name].Fit(units, 1, Prior.Vague, options)[parameter].EssBulk!.Value;

        Assert.InRange(Worth(Units.Draw(new Random(4))) / Worth(Units.Plain), 0.5, 2);
    }

    private static void AssertAlike(Subject subject, Units units, double tolerance, Func<Units, Fit> estimate)
    {
        var (plain, other) = (estimate(Units.Plain), estimate(units));

        Assert.True(plain.Warnings.Count == other.Warnings.Count, string.Join('\n', [$"{units}", .. plain.Warnings, "against", .. other.Warnings]));
        Assert.Equal(plain.Estimation.Chains?.Divergences, other.Estimation.Chains?.Divergences);
        foreach (var (expected, actual) in subject.Answers(plain, Units.Plain).Zip(subject.Answers(other, units)))
        {
            double[] gaps = [actual.Value - expected.Value, actual.Lower - expected.Lower, actual.Upper - expected.Upper];

            // Where an upper limit is infinite in both, its gap is NaN.
            Assert.False(gaps.Any(gap => Math.Abs(gap) > tolerance * (expected.Upper - expected.Lower)), $"{expected} became {actual} in {units}");
            Assert.Equal(double.IsFinite(expected.Upper), double.IsFinite(actual.Upper));
        }
    }
}

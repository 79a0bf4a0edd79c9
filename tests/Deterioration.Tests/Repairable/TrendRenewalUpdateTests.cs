using Deterioration.Repairable;
using Deterioration.Tests.Data;

namespace Deterioration.Tests.Repairable;

/// <summary>A trend-renewal fit meeting another log.</summary>
public sealed class TrendRenewalUpdateTests
{
    private const string Failures = "A,2,1 A,5,1 A,6,1 B,1,1 B,4,1 B,8,1";
    private const string First = Failures + " A,7,0 B,9,0";
    private const string Later = "A,7.5,1 A,10,0 B,9,0 C,3,1 C,3.5,1 C,6,0";

    [Fact]
    public void Update_ALaterLog_ContinuesItsSystemsAndAddsNewOnes()
    {
        var updated = new TrendRenewalModel().Fit(Read(First)).Update(Read(Later));

        var whole = new TrendRenewalModel().Fit(Read($"{Failures} {Later}"));
        Assert.Equal(whole.Parameters, updated.Parameters);
        Assert.Equal(12, updated.ObservationCount);
    }

    [Fact]
    public void Append_ALogThatOverlaps_IsRefusedWithTheSystemAndAges() => Assert.Contains(
        "\"A\" was observed up to age 7, and the later log has it at age 2",
        Assert.Throws<DeteriorationException>(() => Read(First).Append(Read(First))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Append_SimulatedSystems_AreNewOnes()
    {
        var log = new TrendRenewalModel().WithParameters(0.5, 1.5, 1.2).Simulate(systems: 2, until: 8);

        var pooled = log.Append(log).Append(log);

        Assert.Equal((6, 3 * log.FailureCount, true), (pooled.Systems.DistinctBy(system => system.Name).Count(), pooled.FailureCount, pooled.IsSimulated));
    }

    [Fact]
    public void LogLikelihoodOf_APoissonProcess_IsItsClosedFormOnAnyLog()
    {
        var fit = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential).Fit(Read(First));
        var (alpha, beta) = (fit["alpha"].Estimate, fit["beta"].Estimate);

        Assert.Equal(fit.LogLikelihood!.Value, fit.LogLikelihoodOf(Read(First)), 1e-10);
        Assert.Equal(Math.Log(alpha * beta * Math.Pow(30, beta - 1)) - (alpha * Math.Pow(40, beta)), fit.LogLikelihoodOf(Read("Z,30,1 Z,40,0")), 1e-10);
    }

    private static FailureLog Read(string rows) => FailureLog.Read(Sample.Table(("system,time,event " + rows).Replace(' ', '\n')), "time", "event", "system", null, null);
}

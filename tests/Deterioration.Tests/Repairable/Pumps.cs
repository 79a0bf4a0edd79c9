using Deterioration.Repairable;

namespace Deterioration.Tests.Repairable;

/// <summary>Twenty-four pumps that pumps.py simulated, with two covariates and a factor each. That script gives their reference figures.</summary>
internal static class Pumps
{
    private static readonly FailureLogColumns Columns = new("age", "event") { System = "pump", Count = "count" };

    /// <summary>Observed from new.</summary>
    public static FailureLog Whole { get; } = FailureLog.Read(Cases.File("pumps.csv"), Columns);

    /// <summary>Observed in two windows each, with counts for each half year.</summary>
    public static FailureLog Windows { get; } = FailureLog.Read(Cases.File("pump-windows.csv"), Columns);

    public static TrendRenewalModel Poisson { get; } = Model(RenewalFamily.Exponential);

    public static TrendRenewalModel Model(RenewalFamily renewal) => new TrendRenewalModel(TrendFamily.PowerLaw, renewal).WithCovariates("load", "maker");
}

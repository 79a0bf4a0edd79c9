using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>How the devices of one type are replaced.</summary>
public enum FleetPolicy
{
    /// <summary>Each device is replaced at the inspection that finds it failed.</summary>
    OneByOne,

    /// <summary>All are replaced together at a fixed interval, and those that fail in between are replaced one by one.</summary>
    Batch,

    /// <summary>Neither meets the risk limit: even new devices fail too often between inspections.</summary>
    Neither,
}

/// <summary>What a choice between batch and one-by-one replacement rests on. Costs are for one device and are not discounted.</summary>
/// <param name="OneByOneCost">The cost of replacing a failed device by itself, with whatever its failure costs.</param>
/// <param name="BatchCost">The cost of replacing a device as part of a batch.</param>
/// <param name="InspectionInterval">The time between inspections.</param>
/// <param name="RiskLimit">The largest expected share of devices that any one inspection may find failed. Default: no limit.</param>
public sealed record FleetTerms(double OneByOneCost, double BatchCost, double InspectionInterval, double RiskLimit = 1)
{
    internal static double Positive(double value, string what) =>
        value is > 1e-100 and < 1e100 ? value : throw new DeteriorationException($"The {what} must be a positive number, not {Format.Plain(value)}.");

    internal FleetTerms Checked()
    {
        Positive(OneByOneCost, "one-by-one cost");
        Positive(BatchCost, "batch cost");
        Positive(InspectionInterval, "inspection interval");
        return RiskLimit is > 0 and <= 1 ? this
            : throw new DeteriorationException($"The risk limit is a share of devices, above 0 and at most 1, such as 0.05; not {Format.Plain(RiskLimit)}.");
    }
}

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
public sealed record FleetTerms
{
    /// <summary>Terms with the given costs and inspections, and by default no limit on the risk.</summary>
    public FleetTerms(double oneByOneCost, double batchCost, double inspectionInterval, double riskLimit = 1) =>
        (OneByOneCost, BatchCost, InspectionInterval, RiskLimit) = (oneByOneCost, batchCost, inspectionInterval, riskLimit);

    /// <summary>The cost of replacing a failed device by itself, with whatever its failure costs.</summary>
    public double OneByOneCost { get; init; }

    /// <summary>The cost of replacing a device as part of a batch.</summary>
    public double BatchCost { get; init; }

    /// <summary>The time between inspections.</summary>
    public double InspectionInterval { get; init; }

    /// <summary>The largest expected share of devices that any one inspection may find failed.</summary>
    public double RiskLimit { get; init; }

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

using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;

namespace Deterioration.Policies;

/// <summary>Spares and replacement policies for types of device.</summary>
public static class FleetPlanning
{
    /// <summary>Chooses between batch and one-by-one replacement for a type.</summary>
    public static FleetDecision ChoosePolicy(this DeviceType type, FleetTerms terms) => new(Checked(type), terms.Checked());

    /// <summary>Chooses between batch and one-by-one replacement for each type.</summary>
    public static FleetDecisions ChoosePolicies(this DeviceTypes types, FleetTerms terms)
    {
        using var supervision = new Supervision("Choosing policies", types.Count, null, default);
        return new(types, Workers.Map(types.Count, i =>
        {
            supervision.Step();
            return types[i].ChoosePolicy(terms);
        }));
    }

    /// <summary>The failures to expect of devices installed new at time 0, under one-by-one and under batch replacement.</summary>
    /// <param name="type">Their type.</param>
    /// <param name="horizon">How far to look.</param>
    /// <param name="batchInterval">The time between batches.</param>
    /// <param name="devices">How many are in service.</param>
    /// <param name="period">The time that each row covers.</param>
    /// <param name="inspectionInterval">The time between the inspections at which failures are found. By default they are replaced at once.</param>
    public static SparesForecast ExpectedFailures(
        this DeviceType type, double horizon, double batchInterval, int devices = 1, double period = 1, double? inspectionInterval = null)
    {
        FleetTerms.Positive(devices, "number of devices");
        var inspections = FleetTerms.Positive(batchInterval, "batch interval") / FleetTerms.Positive(inspectionInterval ?? batchInterval, "inspection interval");
        return Math.Abs(inspections - Math.Round(inspections)) <= 1e-9 * inspections
            ? new(type.Name, [(Checked(type), devices, batchInterval)], horizon, period, inspectionInterval)
            : throw new DeteriorationException("A batch is replaced at an inspection, so the batch interval must be a multiple of the inspection interval.");
    }

    private static DeviceType Checked(DeviceType type) => type.Fit.Model.Distribution.IsWeibull() ? type : throw new DeteriorationException(
        "Batch replacement is planned for Weibull and exponential lives only. ForecastFailures gives the failures of any distribution.");
}

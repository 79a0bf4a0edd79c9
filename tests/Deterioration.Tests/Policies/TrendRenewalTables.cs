using Deterioration.Data;
using Deterioration.Policies;
using Deterioration.Repairable;

namespace Deterioration.Tests.Policies;

/// <summary>Recomputes Saito and Dohi's Tables 1 to 5. The benchmark times this too.</summary>
internal static class TrendRenewalTables
{
    public static Reproduction Recompute(RenewalMethod third = RenewalMethod.DeligonulAsTabulated, RenewalMethod exact = RenewalMethod.Exact)
    {
        var (gamma, mixture) = (RenewalDistribution.Gamma(2), RenewalDistribution.Hyperexponential(0.3, 2));
        var table = new Reproduction("Tables 1 to 5");
        foreach (var row in Datasets.SaitoDohiTables().Rows)
        {
            var (alpha, beta, isCost) = ((double)row["alpha"], (double)row["beta"], row["quantity"] is "cost");
            var process = new TrendRenewalProcess(
                row["trend"] is "power-law" ? Trend.PowerLaw(alpha, beta) : Trend.CoxLewis(alpha, beta), row["renewal"] is "gamma" ? gamma : mixture);
            var policy = new PeriodicReplacement(1, (double)row["c2"]);
            var ours = Optimal(row["approximation"] switch { "1" => RenewalMethod.Bartholomew, "2" => RenewalMethod.Ozbaykal, "3" => third, _ => exact });
            var label = string.Join(' ', row.Take(8));
            table = table.Add(label, (double)row["value"], ours, Agreement.Decimals(isCost ? 1 : 2));
            if (row["relative_error_percent"] is double error)
            {
                table = table.Add(label + " error", error, 100 * ((ours / Optimal(exact)) - 1), Agreement.Decimals(2));
            }

            double Optimal(RenewalMethod method) => policy.Optimum(process, method) is var optimum && isCost ? optimum.Cost.Value : optimum.Interval.Value;
        }

        return table;
    }
}

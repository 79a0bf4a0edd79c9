using System.Collections;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;
using MathNet.Numerics.RootFinding;

namespace Deterioration.Lifetimes;

/// <summary>What is left to one device in service, or to each of several alike.</summary>
/// <param name="Device">Its name, or else its row in the file.</param>
/// <param name="Type">Its type.</param>
/// <param name="Age">The age at which it was last seen working.</param>
/// <param name="Count">How many devices its row stands for.</param>
/// <param name="Life">Its median remaining life, with limits for the life that will be seen.</param>
/// <param name="FailureProbability">The probability that it fails within the time asked for.</param>
public sealed record RemainingLife(string Device, string Type, double Age, int Count, Estimate Life, double FailureProbability);

/// <summary>The remaining life of each device in service, with the likeliest to fail first.</summary>
public sealed class RemainingLives : Result, IReadOnlyList<RemainingLife>
{
    private readonly StandingFleet fleet;
    private readonly RemainingLife[] lives;
    private readonly double within;

    internal RemainingLives(StandingFleet fleet, double within)
    {
        this.fleet = fleet;
        this.within = within > 0 && double.IsFinite(within) ? within
            : throw new DeteriorationException($"The time within which to give the chance of failure must be positive, not {Format.Plain(within)}.");
        var cohorts = fleet.Cohorts;
        using var supervision = new Supervision("Forecasting", cohorts, null, default);
        var found = Workers.Map(fleet.Kinds.Length, i =>
        {
            var (kind, curves) = (fleet.Kinds[i], fleet.Curves(fleet.Kinds[i], cohorts));
            return Workers.Map(kind.Cohorts.Length, j =>
            {
                supervision.Step();
                return Of(kind, curves, kind.Cohorts[j].Age);
            });
        });
        var byKind = fleet.Kinds.Zip(found).GroupBy(pair => pair.First.Type).ToDictionary(
            type => type.Key,
            type => type.ToDictionary(pair => pair.First.Covariates, pair => pair.Second.ToDictionary(life => life.Age), SameValues.Instance));
        lives =
        [
            .. from row in fleet.Fleet.Devices.Zip(fleet.Fleet.Rows, (device, place) => (Device: device, Place: place))
               where row.Device.IsInService
               let life = byKind[row.Device.Type][row.Device.Covariates][row.Device.Time]
               orderby life.FailureProbability descending
               select life with { Device = fleet.Fleet.Data.NameOf(row.Place), Count = row.Device.Count },
        ];
    }

    /// <summary>The number of rows in service.</summary>
    public int Count => lives.Length;

    /// <summary>One row, by its rank from 0.</summary>
    public RemainingLife this[int index] => lives[index];

    /// <inheritdoc/>
    public IEnumerator<RemainingLife> GetEnumerator() => lives.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal override Report Describe()
    {
        (string Header, bool Shown, Func<RemainingLife, Cell> Cell)[] all =
        [
            ("device", true, life => life.Device),
            ("type", fleet.Fleet.Data.IsGrouped, life => life.Type),
            ("count", fleet.Fleet.Data.HasCounts, life => life.Count),
            ("age", true, life => life.Age),
            ($"P(fails within {Format.Plain(within)})", true, life => new Cell(Format.Significant(life.FailureProbability, 3), life.FailureProbability)),
            ("median remaining life", true, life => DeviceTypes.Brief(life.Life)),
        ];
        var columns = Array.FindAll(all, column => column.Shown);
        return new($"Remaining lives of {Format.Count(fleet.Count, "device")} in service", [
            new Table([.. columns.Select(column => column.Header)], [.. lives.Select(life => Array.ConvertAll(columns, column => column.Cell(life)))]),
            .. fleet.Footnotes("life")]);
    }

    private RemainingLife Of(DeviceKind kind, LifeCurve[] curves, double age)
    {
        var tail = (1 - fleet.Fit.Level) / 2;
        var uncertain = new Survivor(curves, age);
        var central = fleet.HasCentre ? new Survivor([fleet.Centre(kind)], age) : uncertain;
        var life = new Estimate(central.Quantile(0.5), uncertain.Quantile(tail), uncertain.Quantile(1 - tail));
        return new("", fleet.Fleet.Names[kind.Type], age, 1, life, central.Chance(within));
    }

    // A device of some age, whose lifetime distribution is any of several with equal probability.
    private sealed class Survivor(LifeCurve[] curves, double age)
    {
        private readonly double[] reached = Array.ConvertAll(curves, curve => curve.CumulativeHazard(age));

        public double Chance(double time)
        {
            var sum = 0.0;
            for (var i = 0; i < curves.Length; i++)
            {
                sum += FailureSteps.Chance(curves[i], age, reached[i], time);
            }

            return sum / curves.Length;
        }

        // It lies among the distributions' own quantiles. On Weibull paper the search is along a nearly straight line.
        public double Quantile(double share)
        {
            var hazard = -Precise.LogOnePlus(-share);
            double[] own = [.. curves.Select((curve, i) => double.IsFinite(reached[i]) ? curve.AgeAt(reached[i] + hazard) - age : 0)];
            var (least, most) = (Math.Log(Math.Clamp(own.Min(), 1e-15 * age, 1e300)), Math.Log(Math.Clamp(own.Max(), 1e-15 * age, 1e300)));
            if (most - least < 1e-9)
            {
                return Math.Max(0, own[0]);
            }

            double Excess(double logTime) => Math.Clamp(Math.Log(-Precise.LogOnePlus(-Chance(Math.Exp(logTime))) / hazard), -50, 50);
            return Brent.TryFindRoot(Excess, least, most, 1e-5, 200, out var root) ? Math.Exp(root) : Excess(least) > 0 ? 0 : double.PositiveInfinity;
        }
    }
}

using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Reporting;
using MathNet.Numerics;
using Plotly.NET;
using Plotly.NET.TraceObjects;
using static Deterioration.Views.PlotlyObjects;

namespace Deterioration.Views;

/// <summary>The plane of acceleration and speed. Both axes are logarithmic, since speeds can differ a thousandfold, and the density is that of the logs.</summary>
internal sealed class TypePlane
{
    private const int Nodes = 81;
    private const int Draws = 4000;
    private const int PointsInCell = 21;

    private readonly DeviceTypes types;
    private readonly Population population;
    private readonly (Estimate Speed, Estimate Acceleration)[] places;
    private readonly double[] accelerations, speeds, densities;

    public TypePlane(DeviceTypes types)
    {
        if (types.Fit.Model.Heterogeneity != Heterogeneity.Both)
        {
            throw new DeteriorationException("The plane of types needs both speed and acceleration to vary: fit with Heterogeneity.Both.");
        }

        (this.types, population) = (types, types.Fit.Layout.Population(types.Fit.Estimation.Point));
        places = [.. types.Select(type => (type.Speed, type.Acceleration))];

        // A golden-ratio lattice, whose even spread gives smooth contours.
        var draws = Enumerable.Range(0, Draws).Select(i => population.NewType((i + 0.5) / Draws, (i + 0.5) * Constants.GoldenRatio % 1)).ToList();
        densities = [.. draws.Select(draw => population.LogDensity(draw.LogSpeed, draw.LogAcceleration)).Order()];
        speeds = Axis(draws.Select(draw => draw.LogSpeed), places.Select(place => place.Speed.Value));
        accelerations = Axis(draws.Select(draw => draw.LogAcceleration), places.Select(place => place.Acceleration.Value));
    }

    public GenericChart Draw(FleetDecisions? decisions)
    {
        var plot = new Plot("Acceleration ρ", "Speed ε", "Types, with contours that hold 35%, 65% and 95% of all types") { Height = 520 }
            .LogX().LogY().XRange(accelerations[0], accelerations[^1]).YRange(speeds[0], speeds[^1]).VerticalLine(1 / population.Shape, "mρ = 1").HorizontalLine(1);
        plot.XAxis["showgrid"] = plot.YAxis["showgrid"] = false;
        LifetimeCharts.LogTicks(plot.XAxis, accelerations[0], accelerations[^1]);
        LifetimeCharts.LogTicks(plot.YAxis, speeds[0], speeds[^1]);
        if (decisions is not null)
        {
            AddRegions(plot, decisions[0].Terms);
        }

        var shares = Grid((logSpeed, logAcceleration) =>
            Array.BinarySearch(densities, population.LogDensity(logSpeed, logAcceleration)) is var at ? 1 - ((at < 0 ? ~at : at) / (double)Draws) : 0);
        plot.Add(null, Palette.Grey, _ => [Surface(shares).Set(
            ("line", Stroke(Palette.Series(Palette.Grey), 1)),
            ("contours", new Contours().Set(("coloring", "none"), ("start", 0.35), ("end", 0.951), ("size", 0.3))))]);
        foreach (var alike in Enumerable.Range(0, types.Count).GroupBy(i => decisions?[i].Policy).OrderBy(alike => alike.Key))
        {
            plot.Markers(
                alike.Select(i => places[i].Acceleration.Value),
                alike.Select(i => places[i].Speed.Value),
                alike.Key is { } policy ? FleetDecision.Words(policy) : null,
                (int?)alike.Key ?? 0,
                alike.Key switch { FleetPolicy.Batch => "square", FleetPolicy.Neither => "x", _ => "circle" },
                alike.Select(i => $"{types[i].Name}: ρ {DeviceTypes.Brief(places[i].Acceleration)}, ε {DeviceTypes.Brief(places[i].Speed)}, {Format.Count(types[i].FailureCount, "failure")}"));
        }

        return plot.ToChart();
    }

    // Nearly all of the population, but not the far end of a long left tail in which no type stands.
    private static double[] Axis(IEnumerable<double> logs, IEnumerable<double> marks)
    {
        double[] sorted = [.. logs.Order()];
        var (least, most) = (Math.Log(Math.Max(1e-300, marks.Min())), Math.Log(marks.Max()));
        var (from, to) = (Math.Min(least, Math.Max(Samples.Quantile(sorted, 0.005), least - 4)), Math.Max(most, Samples.Quantile(sorted, 0.999)));
        return Array.ConvertAll(Generate.LinearSpaced(Nodes, from - (0.06 * (to - from)), to + (0.06 * (to - from))), Math.Exp);
    }

    private void AddRegions(Plot plot, FleetTerms terms)
    {
        var offset = population.Coefficients[0] + Vectors.Dot(types.Fit.Data.Centre, population.Slopes);
        var policies = Grid((logSpeed, logAcceleration) => (int)Best(logSpeed, logAcceleration));

        // A border drawn from the nodes alone would be a staircase. So beside one, a node stands for points all over its cell.
        var cells = Workers.Map(Nodes, row => Enumerable.Range(0, Nodes)
            .Select(column => IsBorder(policies, row, column) ? Within(row, column, Best) : [(FleetPolicy)policies[row][column]]).ToArray());
        foreach (var policy in Enum.GetValues<FleetPolicy>().Where(policy => policies.Any(row => row.Contains((int)policy))))
        {
            var shares = Array.ConvertAll(cells, row => Array.ConvertAll(row, cell => Math.Round(cell.Count(each => each == policy) / (double)cell.Length, 2)));

            // A constraint shades where it is broken.
            plot.Add(FleetDecision.Words(policy), (int)policy, color => [Surface(shares).Set(
                ("fillcolor", Palette.Series(color, 0.14)), ("line", Stroke(null, 0)),
                ("contours", new Contours().Set(("type", "constraint"), ("operation", "<"), ("value", 0.5))))]);
        }

        FleetPolicy Best(double logSpeed, double logAcceleration) => PolicyCosts.Known(terms, PolicyCosts.Solve(
            terms, new LifeCurve(offset + logSpeed, population.Shape * Math.Exp(logAcceleration), types.Fit.Model.ReferenceTime))).Policy;
    }

    private static bool IsBorder(double[][] grid, int row, int column) => grid[Math.Max(0, row - 1)..Math.Min(Nodes, row + 2)]
        .Any(line => line[Math.Max(0, column - 1)..Math.Min(Nodes, column + 2)].Any(value => value != grid[row][column]));

    // A golden-ratio lattice over a cell a little wider than the grid's own.
    private FleetPolicy[] Within(int row, int column, Func<double, double, FleetPolicy> best)
    {
        var (height, width) = (1.5 * Math.Log(speeds[1] / speeds[0]), 1.5 * Math.Log(accelerations[1] / accelerations[0]));
        return [.. Enumerable.Range(0, PointsInCell).Select(i => best(
            Math.Log(speeds[row]) + (height * (((i + 0.5) / PointsInCell) - 0.5)),
            Math.Log(accelerations[column]) + (width * (((i + 0.5) * Constants.GoldenRatio % 1) - 0.5))))];
    }

    private double[][] Grid(Func<double, double, double> value) =>
        Workers.Map(Nodes, row => Array.ConvertAll(accelerations, acceleration => Math.Round(value(Math.Log(speeds[row]), Math.Log(acceleration)), 4)));

    private Trace2D Surface(double[][] z) => new Trace2D("contour").Set(("x", accelerations), ("y", speeds), ("z", z), ("showscale", false), ("hoverinfo", "skip"));
}

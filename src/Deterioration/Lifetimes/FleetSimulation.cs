using System.Globalization;
using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>Draws types from the population, and then their devices.</summary>
internal static class FleetSimulation
{
    private const int MostDevices = 10_000_000;

    public static LifetimeData Run(WeibullFit fit, int[] sizes, (double Least, double Most) observedFor, int seed)
    {
        if (sizes.Length == 0 || sizes.Min() < 1 || sizes.Sum(size => (long)size) > MostDevices)
        {
            throw new DeteriorationException($"Give at least one type, with at least one device in each and at most {Format.Count(MostDevices)} in all.");
        }

        if (!(observedFor.Least >= 0 && observedFor.Least <= observedFor.Most && observedFor.Most > 0 && double.IsFinite(observedFor.Most)))
        {
            throw new DeteriorationException("The time of observation needs a finite range of positive times, the least first, such as (5, 20).");
        }

        var (population, covariates, random) = (fit.Layout.Population(fit.Estimation.Point), fit.Covariates, new RandomStream(seed));
        var (truth, types, times, events) = (new List<(string, double, double)>(), new List<string>(), new List<double>(), new List<double>());
        var cells = covariates.Select(_ => new List<string>()).ToArray();
        foreach (var (index, size) in sizes.Index())
        {
            var name = "T" + (index + 1).ToString(CultureInfo.InvariantCulture);
            var (logSpeed, logAcceleration) = population.NewType(random.Uniform(), random.Uniform());
            truth.Add((name, Math.Exp(logSpeed), Math.Exp(logAcceleration)));
            for (var device = 0; device < size; device++)
            {
                double[] terms = [.. covariates.SelectMany((covariate, j) =>
                {
                    cells[j].Add(covariate.Levels is { } levels ? levels[random.Next(levels.Count)] : Frames.Text(random.Uniform()));
                    return covariate.Encode(cells[j][^1]);
                })];
                var curve = new TypeDraw(population, logSpeed, logAcceleration).Curve(fit.Model, terms);
                var (life, end) = (curve.AgeAt(random.Exponential()), double.Lerp(observedFor.Least, observedFor.Most, random.Uniform()));
                types.Add(name);
                times.Add(Math.Clamp(life, Math.Min(1e-300, end), end));
                events.Add(life <= end ? 1 : 0);
            }
        }

        // A covariate may have the name of one of the three fixed columns.
        string Free(string name) => covariates.Any(covariate => CellText.Key(covariate.Name) == CellText.Key(name)) ? Free(name + "_") : name;
        Column[] columns =
        [
            Column.Of(Free("type"), types), Column.Of(Free("time"), [.. times]), Column.Of(Free("event"), [.. events]),
            .. covariates.Select((covariate, j) => Column.Of(covariate.Name, cells[j])),
        ];
        var roles = new LifetimeColumns { Group = columns[0].Name, Time = columns[1].Name, Event = columns[2].Name };
        return new LifetimeReader(Records.Simulated("simulated fleet", columns), roles).Read(truth);
    }
}

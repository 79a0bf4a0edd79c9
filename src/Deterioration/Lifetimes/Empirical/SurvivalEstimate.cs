using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>One fall of a <see cref="SurvivalEstimate"/>.</summary>
/// <param name="From">The age after which it falls. The data do not say where between this age and the next.</param>
/// <param name="To">The age by which it has fallen. The two ages are equal at an exact failure.</param>
/// <param name="Survival">The share surviving beyond that age, with its pointwise limits.</param>
public readonly record struct SurvivalStep(double From, double To, Estimate Survival);

/// <summary>The share surviving to each age, estimated with no model. Types and covariates are ignored.</summary>
public sealed class SurvivalEstimate : Result
{
    // Less than this many failures in a cell is what the iteration has left of none.
    private const double Negligible = 1e-5;

    private readonly List<string> warnings;
    private readonly double level;

    internal SurvivalEstimate(IReadOnlyCollection<Device> devices, double level, string name, IEnumerable<string> dataWarnings)
    {
        (this.level, Name, warnings) = (level, name, [.. dataWarnings]);
        Method = devices.Any(device => device.IsInterval) ? "Turnbull" : "Kaplan-Meier";
        var cells = new HazardCells(devices);
        var maximum = new Turnbull(cells);
        var steps = Falls(cells, maximum.Cumulative, Samples.NormalWidth(level));
        if (!maximum.Converged)
        {
            warnings.Add("The iteration for Turnbull's estimate stopped before it had settled, so its last digits may be off.");
        }

        if (cells.End is var (from, to))
        {
            steps.Add(new(from, to, Estimate.Exact(0)));
            if (devices.Any(device => device.Survived > to))
            {
                warnings.Add($"The estimate falls to 0 at age {Format.Plain(to)}, because the few devices then under observation all failed. "
                    + "Older devices entered later, and it cannot use them. A fitted model can.");
            }
        }

        Steps = steps;
    }

    /// <summary>"Kaplan-Meier", or "Turnbull" where some failures lie between two ages.</summary>
    public string Method { get; }

    /// <summary>Its falls, in order of age.</summary>
    public IReadOnlyList<SurvivalStep> Steps { get; }

    internal string Name { get; }

    internal override Report Describe() => new($"{Method} estimate: {Name}", [
        .. warnings.Select(text => new Warning(text)),
        new Table(["falls after", "and by", "share surviving"], [.. Steps.Select(step => new Cell[] { step.From, step.To, step.Survival })]),
        new Note($"The {Format.Percent(level)} limits are for one age at a time, and are symmetric in the log of the cumulative hazard."),
    ]);

    private static List<SurvivalStep> Falls(HazardCells cells, double[] cumulative, double width)
    {
        var (kept, places) = (new List<int>(), new int[cumulative.Length]);
        for (var cell = 0; cell < cells.Ages.Count; cell++)
        {
            if ((cumulative[cell + 1] - cumulative[cell]) * cells.Survivors[cell] > Negligible)
            {
                kept.Add(cell);
            }

            places[cell + 1] = kept.Count;
        }

        double[] after = [0, .. kept.Select(cell => cumulative[cell + 1])];
        var ranges = cells.Ranges.Select(range => range with { From = places[range.From], To = places[range.To] }).Where(range => range.From < range.To);
        var variances = HazardErrors.Variances([.. ranges], after);
        return [.. kept.Select((cell, i) =>
        {
            var hazard = after[i + 1];
            var factor = Math.Exp(width * Math.Sqrt(variances[i + 1]) / hazard);
            return new SurvivalStep(cells.Ages[cell].From, cells.Ages[cell].To, new(Math.Exp(-hazard), Math.Exp(-hazard * factor), Math.Exp(-hazard / factor)));
        })];
    }
}

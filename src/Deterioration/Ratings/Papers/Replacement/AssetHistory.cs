using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>How many times one asset was replaced without a record, and when: the paper's R and ξ, given the asset's ratings.</summary>
public sealed class AssetHistory : Result
{
    private const int MostCount = 20, Steps = 100, MostDraws = 200;

    private readonly Sites sites;

    internal AssetHistory(ReplacementFit fit, Sites sites, string name)
    {
        (Fit, this.sites, Site) = (fit, sites, sites.All[sites.IndexOf(name)]);
        if (Site.Stretches.Length == 0)
        {
            throw new DeteriorationException($"Asset '{name}' has no inspection after its first record or its latest recorded replacement, so there is nothing to infer.");
        }

        var expected = Site.Stretches.Sum(stretch => ChainOf(fit.Estimation.Point, stretch).Between(stretch.From, [(stretch.To, stretch.Length)])[0].Count);
        var most = (int)Math.Clamp(Math.Ceiling(expected + (2 * Math.Sqrt(expected)) + 1), 2, MostCount);
        Counts = fit.Map(point => CountsAt(point, most), average: true, MostDraws);
    }

    /// <summary>The probability of 0, 1, 2, … replacements. The last entry is that of its number or more.</summary>
    public IReadOnlyList<Estimate> Counts { get; }

    internal ReplacementFit Fit { get; }

    internal Site Site { get; }

    internal string Title => $"Unrecorded replacements of asset {Site.Name}";

    internal IEnumerable<string> CountLabels => Counts.Select((_, count) => Format.Count(count) + (count == Counts.Count - 1 ? "+" : ""));

    /// <summary>
    /// Draws possible pasts, each as its replacement times in order, as the paper's sampler does. A posterior gives each draw
    /// its own rates; any other fit uses its estimates. A date is a decimal year.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> SampleTimes(int draws = 1000, int seed = 1)
    {
        if (draws is < 1 or > 10_000_000)
        {
            throw new DeteriorationException("The number of draws must be from 1 to 10,000,000.");
        }

        using var supervision = new Supervision("Sampling", 0, null, default);
        var points = Fit.Method == FitMethod.Posterior ? Fit.Thinned(draws) : [Fit.Estimation.Point];
        return Workers.Map(draws, draw =>
        {
            supervision.Token.ThrowIfCancellationRequested();
            var (random, times, start) = (new RandomStream(seed, draw), new List<double>(), Site.Start);
            foreach (var stretch in Site.Stretches)
            {
                // A stay of a ten-thousandth of the stretch is as good as none, and a shorter one would only cost time.
                new PathSampler(ChainOf(points[draw % points.Length], stretch).Generator(fastest: 1e4 / stretch.Length), random).Draw(
                    stretch.From, stretch.To, stretch.Length, 1, path =>
                        times.AddRange(path.Where(move => move.Move == Fit.Worst).Select(move => start + move.Time)));
                start += stretch.Length;
            }

            times.Sort();
            return (IReadOnlyList<double>)times;
        });
    }

    /// <summary>Over time, the density of any replacement, whose area is their expected number, and of the last, whose area is the chance of one.</summary>
    internal (double[] Times, Estimate[] Any, Estimate[] Last) Densities()
    {
        var steps = Array.ConvertAll(Site.Stretches, stretch => Math.Max(4, (int)(Steps * stretch.Length / (Site.End - Site.Start))));
        var (times, start) = (new List<double>(), Site.Start);
        foreach (var (stretch, count) in Site.Stretches.Zip(steps))
        {
            times.AddRange(Enumerable.Range(0, count + 1).Select(step => start + (stretch.Length * step / count)));
            start += stretch.Length;
        }

        var values = Fit.Map(point => DensitiesAt(point, steps, times.Count), average: true, MostDraws);
        return ([.. times], values[..times.Count], values[times.Count..]);
    }

    internal override Report Describe() => new(Title, [
        new Paragraph($"{(Site.StartsNew ? "New" : $"Rating {Fit.Scale.Labels[Site.Stretches[0].From]}")} at {sites.Show(Site.Start)}, " +
            $"and rating {Fit.Scale.Labels[Site.Rating]} at {sites.Show(Site.End)}."),
        new Table(["replacements", "probability"], [.. CountLabels.Zip(Counts, (label, chance) => new Cell[] { label, Cell.Of(chance, 3) })]),
        .. Fit.Footnotes(average: true)]);

    private ReplacementChain ChainOf(double[] point, Stretch stretch) => Fit.Cycle(point, sites.Kinds[stretch.Kind]);

    // Given the ratings, the stretches are independent.
    private double[] CountsAt(double[] point, int most) => Site.Stretches.Select(stretch => ChainOf(point, stretch).Counts(stretch.From, stretch.To, stretch.Length, most))
        .Aggregate((first, second) =>
        {
            var sum = new double[most + 1];
            for (var i = 0; i <= most; i++)
            {
                for (var j = 0; j <= most; j++)
                {
                    sum[Math.Min(most, i + j)] += first[i] * second[j];
                }
            }

            return sum;
        });

    private double[] DensitiesAt(double[] point, int[] steps, int count)
    {
        var (values, at, noneLater) = (new double[2 * count], count, 1.0);
        for (var i = steps.Length - 1; i >= 0; i--)
        {
            var ((from, to, length, _), chain) = (Site.Stretches[i], ChainOf(point, Site.Stretches[i]));
            var total = chain.Row(from, length)[to];
            for (var step = steps[i]; step >= 0; step--)
            {
                var (before, after) = (length * step / steps[i], length * (steps[i] - step) / steps[i]);
                var replaced = chain.Row(from, before)[^1] * chain.Rate / total;
                values[--at] = replaced * chain.Row(0, after)[to];
                values[count + at] = replaced * chain.RowUnreplaced(0, after)[to] * noneLater;
            }

            noneLater *= chain.RowUnreplaced(from, length)[to] / total;
        }

        return values;
    }
}

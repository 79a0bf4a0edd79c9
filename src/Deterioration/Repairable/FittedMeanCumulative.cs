namespace Deterioration.Repairable;

/// <summary>
/// What a fit expects Nelson's estimate to be: at each age, the mean rate of failure of the systems then under observation, summed over the ages.
/// With no covariates and no unobserved ages that is E N(t). To bound the cost, systems are taken in a few classes of like rate.
/// </summary>
internal sealed class FittedMeanCumulative
{
    private const int MostClasses = 10;

    private readonly TrendRenewalFit fit;
    private readonly int[] classOf;
    private readonly RateClass[] classes;

    public FittedMeanCumulative(TrendRenewalFit fit)
    {
        var systems = fit.Observed.Systems;
        var effects = systems.Select(system => fit.Coordinates.Effect(fit.Estimation.Point, system.Terms)).ToArray();
        var distinct = effects.Distinct().Order().ToArray();
        var count = Math.Min(MostClasses, distinct.Length);
        (this.fit, classOf) = (fit, Array.ConvertAll(effects, effect => Array.BinarySearch(distinct, effect) * count / distinct.Length));
        classes = [.. Enumerable.Range(0, systems.Count).GroupBy(system => classOf[system]).OrderBy(same => same.Key).Select(members =>
        {
            double[] terms = [.. fit.Coordinates.Centre.Select((_, term) => members.Average(system => systems[system].Terms[term]))];
            var central = fit.Coordinates.Effect(fit.Estimation.Point, terms);
            return new RateClass(terms, members.Average(system => Math.Exp(effects[system] - central)));
        })];
    }

    /// <summary>The values at rising ages, none beyond the end of observation.</summary>
    public Estimate[] At(double[] ages)
    {
        var stretches = Stretches(ages);
        return fit.MapProcesses((process, point) =>
        {
            var values = new double[ages.Length];
            foreach (var (index, each) in classes.Index())
            {
                var own = process.WithTrend(fit.Coordinates.TrendAt(point, each.Terms).Times(each.Correction));
                var before = 0.0;
                foreach (var stretch in stretches)
                {
                    var after = own.ExpectedFailures(stretch.To);
                    values[stretch.Place] += stretch.Shares[index] * (after - before);
                    before = after;
                }
            }

            for (var i = 1; i < values.Length; i++)
            {
                values[i] += values[i - 1];
            }

            return values;
        });
    }

    // The ages are cut where values are wanted, and where observation of the whole fleet stops or resumes.
    private List<Stretch> Stretches(double[] ages)
    {
        var (stretches, edges) = (new List<Stretch>(), new Queue<WindowEdge>(WindowEdge.Of(fit.Observed)));
        var (watched, times) = (new int[classes.Length], new double[classes.Length]);
        var (total, now) = (0, 0.0);
        foreach (var (place, age) in ages.Index())
        {
            while (edges.TryPeek(out var edge) && edge.Age < age)
            {
                Advance(edges.Dequeue().Age);
                if (total == 0 || total + edge.Change == 0)
                {
                    Cut(place);
                }

                watched[classOf[edge.System]] += edge.Change;
                total += edge.Change;
            }

            Advance(age);
            Cut(place);
        }

        return stretches;

        void Advance(double age)
        {
            for (var i = 0; i < times.Length && total > 0; i++)
            {
                times[i] += (age - now) * watched[i] / total;
            }

            now = age;
        }

        void Cut(int place)
        {
            var time = times.Sum();
            stretches.Add(new Stretch(now, place, Array.ConvertAll(times, own => time > 0 ? own / time : 0)));
            Array.Clear(times);
        }
    }

    /// <summary>A class's mean covariates, and what turns the rate at those into its members' mean rate.</summary>
    private sealed record RateClass(double[] Terms, double Correction);

    /// <summary>The ages since the last stretch, the first value that they count towards, and each class's mean share of the systems observed.</summary>
    private sealed record Stretch(double To, int Place, double[] Shares);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;
using Deterioration.Repairable;

namespace Deterioration.Tests.Invariance;

/// <summary>A model with data that can be written in any units.</summary>
/// <param name="Model">The model's type.</param>
/// <param name="Fit">Simulates data from a seed and fits them: by sampling, if there is a prior.</param>
/// <param name="Answers">Questions to a fit, with the answers turned back into the plain units.</param>
internal sealed record Subject(Type Model, Func<Units, int, Prior?, SamplerOptions, Fit> Fit, Func<Fit, Units, Estimate[]> Answers);

/// <summary>Every model, for <see cref="InvarianceTests"/>. The samples are small, since that is where units show.</summary>
internal static class Subjects
{
    public static Dictionary<string, Subject> All { get; } = new()
    {
        ["markov"] = new(typeof(MarkovHazardModel), Markov, (fit, units) => OfRatings(fit, units, "1:x")),
        ["criteria-change"] = new(typeof(CriteriaChangeModel), CriteriaChange, (fit, units) => OfRatings(fit, units, "1:x")),
        ["replacement"] = new(typeof(ReplacementModel), Replacement, (fit, units) => OfRatings(fit, units, "replacement:x")),
        ["weibull"] = Weibull(new WeibullModel("x"), devices: 30),
        ["weibull-speeds"] = Weibull(new WeibullModel("x").WithHeterogeneity(Heterogeneity.Rate), devices: 120),
        ["weibull-inspected"] = Weibull(new WeibullModel("x"), devices: 30, inspected: true),
        ["weibull-speeds-inspected"] = Weibull(new WeibullModel("x").WithHeterogeneity(Heterogeneity.Rate), devices: 90, inspected: true),
        ["lognormal-inspected"] = Weibull(new WeibullModel("x").WithDistribution(LifeDistribution.Lognormal), devices: 30, inspected: true),
        ["log-logistic"] = Weibull(new WeibullModel("x").WithDistribution(LifeDistribution.LogLogistic), devices: 30),
        ["exponential"] = Weibull(new WeibullModel("x").WithDistribution(LifeDistribution.Exponential), devices: 30),
        ["power-law"] = TrendRenewal(new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential)),
        ["cox-lewis"] = TrendRenewal(new TrendRenewalModel(TrendFamily.CoxLewis, RenewalFamily.Exponential)),
        ["log-windows-factors"] = new(typeof(TrendRenewalModel), LogInWindows, OfSystems),
    };

    // Columns id, t, rating and x: three ratings, with the worst replaced at the given rate.
    private static List<double[]> Histories(int seed, double replacementRate)
    {
        var (random, rows) = (new RandomStream(seed), new List<double[]>());
        for (var asset = 0; asset < 60; asset++)
        {
            var x = Math.Round(random.Uniform(), 1);
            double[] rates = [0.15 * Math.Exp(x), 0.2, replacementRate];
            var (rating, next) = (0, random.Exponential() / rates[0]);
            for (var time = 0; time <= 12; time += 2)
            {
                for (; next < time; next += random.Exponential() / rates[rating])
                {
                    rating = (rating + 1) % 3;
                }

                rows.Add([asset, time, rating + 1, x]);
            }
        }

        return rows;
    }

    private static Inspections Read(Units units, int seed, double replacementRate) =>
        Inspections.Read(units.Table("id,t,rating,x", Histories(seed, replacementRate)), "id", "t", "rating", RatingScale.Numbered(3));

    private static MarkovHazardFit Markov(Units units, int seed, Prior? prior, SamplerOptions options)
    {
        var (model, data) = (new MarkovHazardModel("x"), Read(units, seed, 0));
        return prior is null ? model.Fit(data) : model.Sample(data, prior, options);
    }

    private static ReplacementFit Replacement(Units units, int seed, Prior? prior, SamplerOptions options)
    {
        var (model, data) = (ReplacementModel.Parse("1=x;replacement=x"), Read(units, seed, 0.2));
        return prior is null ? model.Fit(data) : model.Sample(data, prior.Joint is null ? prior.WithDelay(4 * units.Time) : prior, options);
    }

    private static CriteriaChangeFit CriteriaChange(Units units, int seed, Prior? prior, SamplerOptions options)
    {
        var (rows, random) = (Histories(seed, 0), new RandomStream(seed, 1));
        foreach (var row in rows.Where(row => row[1] < 5 && row[2] > 1))
        {
            row[2] = row[2] == 2 && random.Uniform() < 0.5 ? 1 : 2;
        }

        var data = CriteriaInspections.Read(
            units.Table("id,t,rating,x,t0", rows.ConvertAll(row => (double[])[.. row, 0]).FindAll(row => row[1] > 0)),
            "id", "t", "rating", 5 * units.Time, RatingScale.Numbered(2), RatingScale.Numbered(3), built: "t0");
        var model = new CriteriaChangeModel("1=1;2=1,2;3=2", "x");
        return prior is null ? model.Fit(data) : model.Sample(data, prior, options);
    }

    private static Estimate[] OfRatings(Fit fit, Units units, string slope)
    {
        var asset = ((RatingFit)fit).At(("x", units.Covariate(0.8)));
        return [units.Back(fit[slope]), units.Back(asset.Life), asset.TimeToReach(3).ProbabilityWithin(8 * units.Time)];
    }

    // Inspected failures are known only to the year, and their rows have counts.
    private static Subject Weibull(WeibullModel model, int devices, bool inspected = false) => new(
        typeof(WeibullModel),
        (units, seed, prior, options) =>
        {
            var (random, rows) = (new RandomStream(seed), new List<double[]>());
            for (var i = 0; i < devices; i++)
            {
                var (x, entry, speed) = (random.Uniform(), i % 3, model.Heterogeneity == Heterogeneity.None ? 1 : Math.Exp((i % 10 / 4.0) - 1));
                var life = 10 * Math.Cbrt(Math.Pow(entry / 10.0, 3) + (random.Exponential() / (speed * Math.Exp(x))));
                var (lower, upper) = life >= 9 ? (9, double.NaN) : inspected ? (Math.Floor(life), Math.Ceiling(life)) : (life, life);
                rows.Add([lower, upper, entry, i % 10, inspected ? 1 + (i % 2) : 1, x]);
            }

            var columns = new LifetimeColumns { Lower = "t1", Upper = "t2", Entry = "t0", Group = "kind", Count = "n" };
            var data = LifetimeData.Read(units.Table("t1,t2,t0,kind,n,x", rows), columns);
            return prior is null ? model.Fit(data) : model.Sample(data, prior, options);
        },
        (fit, units) =>
        {
            var device = ((WeibullFit)fit).At(("x", units.Covariate(0.8)));
            var terms = new FleetTerms(oneByOneCost: 10, batchCost: 1, inspectionInterval: 1.5 * units.Time);
            var policy = model.Distribution == LifeDistribution.Weibull ? device.ChoosePolicy(terms).Policy : default;
            return
            [
                units.Back(fit["rate:x"]), device.Shape, units.Back(device.B10Life), units.Back(device.MeanLife), device.Survival(6 * units.Time),
                Estimate.Exact((int)policy), units.Back(((WeibullFit)fit).RemainingLives(units.Time).MinBy(life => life.Device)!.Life),
            ];
        });

    private static Subject TrendRenewal(TrendRenewalModel model) => new(
        typeof(TrendRenewalModel),
        (units, seed, prior, options) =>
        {
            var log = new TrendRenewalProcess(Trend.PowerLaw(0.02, 2.5), RenewalDistribution.Exponential).Simulate(systems: 5, until: 10, seed);
            var rows = log.Systems.SelectMany((system, i) => system.Failures.Select(age => new[] { age, 1, i }).Append([system.End, 0, i]));
            var data = FailureLog.Read(units.Table("t,event,system", [.. rows]), "t", "event", "system");
            return prior is null ? model.Fit(data) : model.Sample(data, prior, options);
        },
        (fit, units) =>
            [((TrendRenewalFit)fit).ExpectedFailures(8 * units.Time), units.Back(new PeriodicReplacement(1, 5).Optimum((TrendRenewalFit)fit).Interval)]);

    // Sixteen systems with a covariate and a factor each, seen from age 2 to 5 and from 6 to 10. Event 2 starts a window.
    private static TrendRenewalFit LogInWindows(Units units, int seed, Prior? prior, SamplerOptions options)
    {
        var model = new TrendRenewalModel(TrendFamily.PowerLaw, RenewalFamily.Exponential).WithCovariates("x").WithSystemFactors();
        var (truth, rows) = (model.WithParameters(0.03, 2.5, 0.8, 0.5), new List<double[]>());
        for (var i = 0; i < 16; i++)
        {
            var (x, system) = (i / 16.0, i);
            var failures = truth.At(("x", x)).Simulate(1, until: 10, (100 * seed) + i).Systems[0].Failures.Where(age => age is > 2 and < 5 or > 6);
            double[][] events = [[2, 2], [5, 0], [6, 2], [10, 0], .. failures.Select(age => new[] { age, 1 })];
            rows.AddRange(events.OrderBy(row => row[0]).Select(row => (double[])[.. row, system, x]));
        }

        var data = FailureLog.Read(units.Table("t,event,system,x", rows), new FailureLogColumns("t", "event") { System = "system", Start = "2" });
        return prior is null ? model.Fit(data) : model.Sample(data, prior, options);
    }

    private static Estimate[] OfSystems(Fit fit, Units units)
    {
        var (log, policy) = ((TrendRenewalFit)fit, new PeriodicReplacement(1, 5));
        var (chosen, system) = (log.At(("x", units.Covariate(0.8))), policy.BySystem(log)["3"]);
        return
        [
            units.Back(fit["trend:x"]), chosen.ExpectedFailures(8 * units.Time), units.Back(policy.Optimum(chosen).Interval),
            system.Factor, units.Back(system.NextFailure), units.Back(system.ReplacementAge!.Value),
        ];
    }
}

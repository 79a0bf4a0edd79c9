using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Deterioration.Tests.Data;
using Deterioration.Tests.Repairable;

namespace Deterioration.Tests.Saving;

/// <summary>Small fits of every model, on made-up data, that between them use every part of the saved format.</summary>
internal static class SampleFits
{
    private const string Split = "1=1;2=1,2;3=2";

    private static readonly SamplerOptions Short = new() { Chains = 2, Warmup = 60, Draws = 25, Seed = 7, TargetAcceptance = 0.9 };

    public static Dictionary<string, Func<Fit>> All { get; } = new()
    {
        ["markov"] = () => Markov.Sample(Decks(), Prior.From(Markov.Fit(Decks(2)), widen: 3).WithLife(1, 4, 2, ("traffic", 0.5)), Short).WithLevel(0.9),
        ["markov-mle"] = () => Markov.Fit(Decks()).WithClusteredErrors(),
        ["markov-pooled-subsample"] = () => Markov.Sample(Decks().Append(Decks(2)).Subsample(200, 1), Prior.Flat, Short).PlugIn(),
        ["markov-stated"] = () => MarkovHazardModel.FromLives([3, 8], RatingScale.Parse("good,fair,poor|failed")),
        ["markov-prior"] = () => new MarkovHazardModel().WithPrior(RatingScale.Numbered(2), Prior.Vague.WithLife(1, 10)),
        ["criteria-change"] = () => new CriteriaChangeModel(Split, "traffic").WithConversionPrior(2, (1, 2), (2, 3)).Sample(Archive(), Prior.Normal(2), Short),
        ["criteria-change-mle"] = () => new CriteriaChangeModel(Split).WithConversion(2, (1, 0.3), (2, 0.7)).Fit(Archive()),
        ["criteria-change-stated"] = () => new CriteriaChangeModel("unknown").WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(2), -2, 0.9, 0.2),
        ["replacement"] = () => ReplacementModel.Parse("1=traffic;replacement=material").WithRepair(2, 1).Sample(Decks(), Prior.Normal(2), Short),
        ["replacement-fixed"] = () => new ReplacementModel().WithRate(0.05).WithRepairsSeen().Fit(Decks()).WithoutReplacement(),
        ["replacement-stated"] = () => ReplacementModel.FromHazards([0.2, 0.1], 0),
        ["trend-renewal"] = () => new TrendRenewalModel().Sample(Failures(), Prior.Vague.WithGamma("shape", 2, 1), Short),
        ["trend-renewal-known"] = () => new TrendRenewalModel(TrendFamily.CoxLewis).WithRenewal(RenewalDistribution.Hyperexponential(0.3, 2)).Fit(Failures()),
        ["trend-renewal-windows"] = () => Pumps.Poisson.WithSystemFactors().Fit(Pumps.Windows).At(("load", 2.5), ("maker", "B")),
        ["trend-renewal-spread"] = () => new TrendRenewalModel(renewal: RenewalFamily.Exponential).Fit(Datasets.ValveSeats(Ties.Spread(30))),
        ["trend-renewal-stated"] = () => new TrendRenewalModel().WithCovariates("load").WithSystemFactors().WithParameters(0.5, 1.5, 1.2, 0.3, 0),
        ["weibull"] = () => new WeibullModel("site").WithHeterogeneity(Heterogeneity.Both, CopulaFamily.Gumbel90).WithReferenceTime(2).Sample(Lamps(), null, Short),
        ["weibull-mle"] = () => new WeibullModel("load", "site").WithHeterogeneity(Heterogeneity.Rate).Fit(Lamps()),
        ["weibull-inspected"] = () => new WeibullModel("load").WithDistribution(LifeDistribution.Exponential).Sample(InspectedLamps(), null, Short),
        ["weibull-stated"] = () => new WeibullModel().WithParameters([-2], shape: 1.5),
    };

    private static MarkovHazardModel Markov => MarkovHazardModel.Parse("1=4;2=traffic,Material");

    /// <summary>Dated histories with decimal commas, a blank row, improvements, unusable covariates and a column that no model uses.</summary>
    public static Inspections Decks(int seed = 1)
    {
        var random = new Random(seed);
        var rows = new List<string> { "bridge;inspected;deck;traffic;material;remarks", "" };
        for (var bridge = 0; bridge < 50; bridge++)
        {
            var (traffic, material, rating) = (bridge == 3 ? "closed" : $"0,{random.Next(10, 99)}", bridge == 4 ? "" : bridge % 2 == 0 ? "steel" : "木", 1);
            for (var year = 2000; year < 2016; year += random.Next(2, 5))
            {
                rows.Add($"B{bridge};{year}-{random.Next(1, 13)}-15;{rating};{traffic};{material};private remark");
                rating = random.Next(30) == 0 ? 1 : Math.Min(3, rating + random.Next(2));
            }
        }

        return Sample.Histories(string.Join('\n', rows));
    }

    /// <summary>Two old ratings up to year 6, then three new ones, with no build dates and one history that the conversion forbids.</summary>
    public static CriteriaInspections Archive()
    {
        var random = new Random(1);
        var rows = new List<string> { "lamp,year,rating,traffic", "X,0,2,1", "X,8,1,1" };
        for (var lamp = 0; lamp < 60; lamp++)
        {
            var (traffic, rating) = (random.Next(3), random.Next(1, 3));
            for (var year = 0; year < 12; year += 3, rating = Math.Min(3, rating + (random.Next(3) / 2)))
            {
                rows.Add($"L{lamp},{year},{(year >= 6 ? rating : rating == 2 ? random.Next(1, 3) : Math.Min(2, rating))},{traffic}");
            }
        }

        return CriteriaInspections.Read(Sample.Table(string.Join('\n', rows)).ToDataFrame(), "lamp", "year", "rating", 6, RatingScale.Numbered(2), RatingScale.Numbered(3));
    }

    /// <summary>Five types in mixed order, with censoring, delayed entry and an unusable covariate.</summary>
    public static LifetimeData Lamps()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 80).Select(lamp => FormattableString.Invariant(
            $"T{lamp % 5},{lamp % 2 * 0.1},{0.2 + (random.NextDouble() * (1 + (lamp % 5)))},{Math.Min(1, random.Next(4))},{random.NextDouble()},{(lamp == 0 ? "" : lamp % 3 == 0 ? "coast" : "inland")}"));
        return LifetimeData.Read(Sample.Table(string.Join('\n', rows.Prepend("type,entry,time,event,load,site"))).ToDataFrame(), "time", "event", "entry", "type");
    }

    /// <summary>Counts, names, failures between two ages, and a row of survivors that is seen again.</summary>
    public static LifetimeData InspectedLamps()
    {
        static LifetimeData Read(string rows) => LifetimeData.Read(
            Sample.Table("id,type,entry,lower,upper,n,load\n" + rows.Replace(' ', '\n')).ToDataFrame(),
            new LifetimeColumns { Asset = "id", Group = "type", Entry = "entry", Lower = "lower", Upper = "upper", Count = "n" });
        return Read("a,T3,0,,1,4,0.2 b,T3,0,1,2,9,0.7 c,T1,0,2,,30,0.1 d,T1,0,1.5,1.5,2,0.4 e,T3,0,3,,8,0.9").Append(Read("c,T1,2,2,4,10,0.1 c,T1,2,4,,20,0.1"));
    }

    public static FailureLog Failures() => new TrendRenewalModel().WithParameters(0.5, 1.5, 1.2).Simulate(systems: 6, until: 8);

    /// <summary>What a fit answers, with and without its data, as tables.</summary>
    public static IEnumerable<object> Answers(Fit fit)
    {
        yield return fit;
        yield return fit.Draws();
        yield return (fit.Seconds, fit.DataFingerprint, fit.Estimation.Options, fit.Estimation.Prior?.ToString());
        if (fit.Pointwise() is not null && fit.Method == FitMethod.Posterior)
        {
            yield return ModelComparison.Of(("fit", fit), ("again", fit));
        }

        object[] own = fit switch
        {
            RatingFit { ObservationCount: 0 } stated => [stated.AtMeans()],
            MarkovHazardFit markov => [markov.Model, markov.AtMeans(), markov.Stock(), markov.CheckTransitions(), markov.WithLevel(0.5).Surprises(), markov.Update(Decks(3))],
            CriteriaChangeFit criteria => [criteria.Model, criteria.AtMeans(), criteria.PlugIn().Translate(), criteria.PlugIn().CheckTransitions()],
            ReplacementFit replacement => [replacement.Model, replacement.AtMeans(), replacement.PlugIn().Assets(), replacement.CheckTransitions()],
            TrendRenewalFit { ObservationCount: 0 } stated => [stated.Process, stated.Simulate(3, 5).ToDataFrame()],
            TrendRenewalFit { Model.HasSystemFactors: true } fleet =>
                [fleet.Process, fleet.Observed.ToDataFrame(), fleet.Systems(), fleet.Residuals(), fleet.Update(fleet.Simulate(3, 5)).Parameters[0]],
            TrendRenewalFit renewal => [renewal.Model, renewal.ConditionalIntensity(5, 4), renewal.Residuals(), renewal.Update(Failures()).Parameters[0]],
            WeibullFit { ObservationCount: 0 } stated => [stated.At()],
            WeibullFit weibull =>
            [
                weibull.Model, weibull.At(), weibull.Type("T3"), weibull.NewType().B10Life, weibull.KendallTau, weibull.Update(Lamps()),
                weibull.RemainingLives(),
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(fit)),
        };
        foreach (var answer in own)
        {
            yield return answer;
        }
    }
}

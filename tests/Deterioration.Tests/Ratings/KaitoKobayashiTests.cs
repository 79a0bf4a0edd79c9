using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings;

/// <summary>The paper's tables, and results on real data that separate numpy and scipy code, msm and Stan gave.</summary>
public class KaitoKobayashiTests
{
    private static Inspections NewYork => field ??= Inspections.ReadPairs(OutsideData.File("new-york-decks.txt"), "1", "2", "3", asset: "4");

    // The file has no header: column 5 is traffic and 6 area.
    private static MarkovHazardModel ByNumber => MarkovHazardModel.Parse("1=6;2=5,6;3=5;4=5,6;6=5");

    [OutsideFact]
    public void Fit_NewYork_GivesTable4AndTheReferenceErrors()
    {
        var fit = ByNumber.Fit(NewYork);

        Assert.Equal(32_902, fit.ObservationCount);
        Assert.Equal(-20059.6909, fit.LogLikelihood!.Value, 1e-4);
        Match(Datasets.KaitoKobayashiTable(4)["estimate"], parameter => parameter.Estimate, 0.001);
        Match([-1.1011, 2.8889, -1.5546, 0.2392, 3.0293, -1.9727, 0.6957, -2.4399, 0.8450, 0.5130, -2.3233, -1.9510, 1.5438], parameter => parameter.Estimate, 1e-4);
        Match([0.0360, 0.9985, 0.0346, 0.1122, 0.3765, 0.0272, 0.0865, 0.0420, 0.1263, 0.1334, 0.0460, 0.1220, 0.3799], parameter => parameter.StandardError, 1e-4);
        Match([0.2000, 3.8316, 0.1039, 0.3573, 1.1690, 0.0780, 0.2886, 0.1075, 0.3699, 0.2773, 0.2211, 0.3170, 1.5209], parameter => parameter.ClusteredError, 1e-4);

        void Match(IReadOnlyList<double> expected, Func<Parameter, double?> part, double tolerance) =>
            Assert.All(fit.Parameters, (parameter, i) => Assert.Equal(expected[i], part(parameter)!.Value, tolerance));
    }

    // The paper gives no Monte Carlo errors. Its means scatter about the exact ones by 0.03 posterior standard deviations,
    // as 1,000 effective draws would, which is more than our own 10,000 sweeps do. The tolerance is three such errors.
    [OutsideTheory]
    [InlineData("unit prior")]
    [InlineData("flat prior")]
    public void Gibbs_NewYork_GivesTable3_AndAgreesWithTheOtherSamplers(string column)
    {
        var (prior, printed) = (column == "flat prior" ? Prior.Flat : Prior.Normal(1), Datasets.KaitoKobayashiTable(3)[column]);
        var gibbs = ByNumber.Sample(NewYork, prior, new() { Sampler = Sampler.Gibbs, Chains = 2, Warmup = 200, Draws = 3000 });
        Assert.All(gibbs.Parameters, (ours, i) =>
            Assert.Equal(printed[i], ours.Estimate, 3 * double.Hypot(ours.StandardError!.Value / Math.Sqrt(1000), ours.MonteCarloError!.Value)));

        foreach (var sampler in (Sampler[])[Sampler.Nuts, Sampler.Automatic])
        {
            Assert.All(ByNumber.Sample(NewYork, prior, new() { Sampler = sampler }).Parameters.Zip(gibbs.Parameters), both =>
                Assert.Equal(both.First.Estimate, both.Second.Estimate, 4 * double.Hypot(both.First.MonteCarloError!.Value, both.Second.MonteCarloError!.Value)));
        }
    }

    // Stan 2.21, prior sd 100, at least 4,172 effective draws, to three significant digits.
    [OutsideFact]
    public void Nuts_NewYork_GivesStansMeans()
    {
        double[] stan = [-1.10, 2.83, -1.55, 0.239, 3.02, -1.97, 0.694, -2.44, 0.845, 0.507, -2.32, -1.95, 1.54];
        Assert.All(ByNumber.Sample(NewYork, null, new() { Sampler = Sampler.Nuts }).Parameters, (ours, i) => Assert.Equal(
            stan[i], ours.Estimate, (4 * double.Hypot(ours.MonteCarloError!.Value, ours.StandardError!.Value / Math.Sqrt(4172))) + (Math.Abs(stan[i]) > 1 ? 0.005 : 0.0005)));
    }

    [OutsideFact]
    public void Fit_Maryland_GivesTheReferenceHazards()
    {
        var fit = new MarkovHazardModel().Fit(Inspections.Read(OutsideData.File("maryland-bridges.csv"), "structure", "inspection_date", "deck", RatingScale.Nbi));

        Assert.Equal(9917 - 781, fit.ObservationCount);
        Assert.Equal(-4161.9423, fit.LogLikelihood!.Value, 1e-4);
        Assert.All((double[])[0.354886, 0.124090, 0.026905, 0.023641, 0.017101], (hazard, i) => Assert.Equal(hazard, fit.At().Hazards[i].Value, 1e-6));
    }

    // The printed coefficients are rounded to 0.0005, which moves a hazard, and the life, by up to 0.06%.
    [Fact]
    public void Table4sParameters_GiveTable8AndItsLife() => MatchTable(8, Table4.At(PapersDeck), 37.17);

    [Theory]
    [InlineData(6, 41.86)]
    [InlineData(7, 40.22)]
    public void PrintedHazards_GiveTables6And7AndTheirLives(int table, double life) =>
        MatchTable(table, MarkovHazardModel.FromHazards([.. Datasets.KaitoKobayashiTable(table)["hazard"].Take(6)]).At(), life);

    [Fact]
    public void Fit_TheStandIn_RecoversTable4()
    {
        var fit = PapersModel.Fit(Inspections.ReadPairs(Datasets.Read("new-york-decks-simulated.csv"), "from", "to", "interval", asset: "bridge"));
        Assert.Equal((32_902, 1481), (fit.ObservationCount, fit.Stock().Count));
        Assert.All(fit.Parameters, parameter => Assert.Equal(Table4[parameter.Name].Estimate, parameter.Estimate, 4 * parameter.StandardError!.Value));
    }

    private static void MatchTable(int table, RatingForecast forecast, double life)
    {
        var (printed, ours) = (Datasets.KaitoKobayashiTable(table), forecast.TransitionMatrix());
        Assert.All(Enumerable.Range(0, 49), k => Assert.Equal(printed[$"to {(k % 7) + 1}"][k / 7], ours.Rows[k / 7][k % 7].Value, 1e-4));
        Assert.Equal(life, forecast.Life.Value, 0.01);
    }
}

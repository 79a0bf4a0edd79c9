using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Deterioration.Tests.Inference;

namespace Deterioration.Tests.Ratings.CriteriaChange;

public sealed class CriteriaLikelihoodTests
{
    private static readonly double[] Coefficients = [-1.8, 0.4, -2.1, 0, -2.3, -0.3];

    /// <summary>A split, a merge, a shifted boundary, a pattern that is not monotone, and an unknown one.</summary>
    public static TheoryData<string, int, double[]> Patterns => new()
    {
        { "1=1;2=1,2;3=2;4=3", 3, [0.65] },
        { "1=1,2;2=3;3=4,5;4=6", 6, [0.3, 0.8] },
        { "1=1;2=1,2;3=2,3;4=3,4", 4, [0.4, 0.25, 0.1] },
        { "1=1,3;2=2;3=1,2,3;4=3", 3, [0.9, 0.2, 0.5] },
        { "unknown", 3, [0.8, 0.15, 0.4, 0.5, 0.1, 0.6, 0.05, 0.15] },
    };

    [Theory]
    [MemberData(nameof(Patterns))]
    public void LogLikelihoodOfAndTranslate_AnyPattern_MatchEnumeration(string pattern, int olds, double[] shares)
    {
        var truth = new CriteriaChangeModel(pattern, "load").WithParameters(RatingScale.Numbered(olds), RatingScale.Numbered(4), [.. Coefficients, .. shares]);
        var data = truth.SimulateChange(Lamps.Uneven(24), Changeover.InColumn("era"));
        var (translated, total) = (truth.Translate(data).Rows, 0.0);

        foreach (var history in data.Visits.GroupBy(visit => visit.Asset))
        {
            var paths = Enumerate(truth, data, [.. history], [1, 0, 0, 0]);
            total += Math.Log(paths.Sum(path => path.Weight));
            var rows = Array.FindAll(translated, row => row.Visit.Asset == history.Key);
            Assert.Equal(paths.MaxBy(path => path.Weight).Ratings[1..], rows.Select(row => row.Likeliest));
            foreach (var (k, row) in rows.Index())
            {
                Assert.All(row.Chances!, (chance, rating) =>
                    Assert.Equal(paths.Where(path => path.Ratings[k + 1] == rating).Sum(path => path.Weight) / paths.Sum(path => path.Weight), chance, 1e-11));
            }
        }

        Assert.Equal(total, truth.LogLikelihoodOf(data), 1e-9);
        Assert.Equal(shares, truth.Parameters.Skip(Coefficients.Length).Select(parameter => Math.Round(parameter.Estimate, 12)));
    }

    [Fact]
    public void LogLikelihoodOf_StatedStart_MatchesEnumeration()
    {
        var fit = new CriteriaChangeModel(Lamps.Pattern, "load").WithStart("OK", ("OK", 0.7), ("C", 0.3)).WithStart("B", ("C", 0.2), ("B", 0.8))
            .WithParameters(Lamps.Old, Lamps.New, [.. Coefficients, 0.65]);
        var data = Lamps.WithoutBuildDates(fit.SimulateChange(Lamps.Uneven(40), Changeover.InColumn("era")));
        double[][] starts = [[0.7, 0.3, 0, 0], [0, 0.2, 0.8, 0], [0, 0, 0, 1]];

        var total = data.Visits.GroupBy(visit => visit.Asset).Sum(history => Math.Log(Enumerate(fit, data, [.. history], starts[history.First().Rating]).Sum(path => path.Weight)));

        Assert.Equal(total, fit.LogLikelihoodOf(data), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void Evaluate_AnyPatternWithUnknownStarts_HasTheGradientOfItsValue(string pattern, int olds, double[] shares)
    {
        var model = new CriteriaChangeModel(pattern, "load");
        var truth = model.WithParameters(RatingScale.Numbered(olds), RatingScale.Numbered(4), [.. Coefficients, .. shares]);
        var data = Lamps.WithoutBuildDates(truth.SimulateChange(Lamps.Uneven(300), Changeover.InColumn("era")));
        var (layout, set) = PairBinding.Bind(data, model.Parts);
        double[] point = [.. Coefficients, .. new RandomStream(2).Normals(layout.Shares.Free.Length)];
        var (likelihood, exact, numeric) = (RatingLikelihood.Of(layout, set), new double[point.Length], new double[point.Length]);

        foreach (var density in new ILogDensity[] { new WithSharePrior(likelihood, layout.Shares, 1), likelihood })
        {
            Assert.Equal(new Target(point.Length, at => density.Value(at)).Evaluate(point, numeric), density.Evaluate(point, exact), 1e-9);
            Assert.All(exact, (slope, i) => Assert.Equal(numeric[i], slope, 1e-5));
        }

        // The assets' parts add up to the whole.
        var pointwise = RatingLikelihood.Pointwise(layout, set, byAsset: true);
        var (scores, values) = (likelihood.AssetScores(point).ToList(), pointwise.Blocks.SelectMany(Values).ToArray());
        Assert.Equal((300, 300), (scores.Count, pointwise.UnitOf.Length));
        Assert.All(exact, (slope, i) => Assert.Equal(slope, scores.Sum(score => score[i]), 1e-8));
        Assert.Equal(likelihood.Value(point), pointwise.UnitOf.Sum(unit => values[unit]), 1e-8);

        double[] Values(PointwiseBlock block)
        {
            var own = new double[block.Units.Length];
            block.NewEvaluator()(point, own);
            return own;
        }
    }

    [Fact]
    public void Fit_DataSimulatedInR_MatchesMsm()
    {
        var msm = Fixture.Read("criteria-change.json");
        var records = Records.From("lamps", [.. msm.GetProperty("data").EnumerateObject().Select(column => Column.Of(column.Name, msm.GetProperty("data").Get<double[]>(column.Name)))]);
        var data = CriteriaInspections.Read(records, "lamp", "time", "rating", 2009, null, null, "built");
        var model = CriteriaChangeModel.Parse("1=1;2=1,2;3=2;4=3", "1=load;3=load");

        var fit = model.Fit(data);

        Assert.Equal(msm.Number("stated"), model.WithParameters(data.OldScale, data.Scale, -1.9, 0.4, -2.4, -2.7, -0.3, 0.65).LogLikelihoodOf(data), 1e-7);
        Assert.Equal(msm.Number("maximum"), fit.LogLikelihood!.Value, 1e-6);
        Assert.Equal(msm.Number("share"), fit["2 as old 1"].Estimate, 1e-4);
        Assert.All(msm.Get<double[]>("coefficients"), (value, i) => Assert.Equal(value, fit.Parameters[i].Estimate, 1e-4));
        Assert.All(msm.Get<double[]>("errors"), (value, i) => Assert.Equal(value, fit.Parameters[i].StandardError!.Value, 1e-4));
    }

    [Fact]
    public void LogLikelihoodOf_ThousandsOfAmbiguousInspections_DoesNotUnderflow()
    {
        // Both ratings appear alike, so each inspection is a fair coin.
        var truth = new CriteriaChangeModel("1=1,2;2=1,2").WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(2), -8, 0.5, 0.5);

        Assert.Equal(3000 * Math.Log(0.5), truth.LogLikelihoodOf(truth.SimulateChange(1, [.. Enumerable.Range(1, 3000).Select(day => (double)day)], 4000)), 1e-7);
    }

    // Every sequence of hidden ratings, improving ones included, weighted by eq. 3 with the textbook sum for eq. 2.
    private static List<(int[] Ratings, double Weight)> Enumerate(CriteriaChangeFit fit, CriteriaInspections data, Visit[] history, double[] start)
    {
        var conversion = fit.Conversion().Rows;
        var paths = start.Select((chance, rating) => (Ratings: new[] { rating }, Weight: chance)).ToList();
        foreach (var (before, visit) in history.Zip(history.Skip(1)))
        {
            var load = data.Records["load"].Number(before.Row);
            double[] hazards = [.. Coefficients.Chunk(2).Select(pair => Math.Exp(pair[0] + (pair[1] * load))), 0];
            paths = [.. paths.SelectMany(path => Enumerable.Range(0, 4).Select(to => ((int[])[.. path.Ratings, to],
                path.Weight * Transition(hazards, path.Ratings[^1], to, visit.Time - before.Time)
                * (data.IsOld(visit) ? conversion[to][visit.Rating].Value : visit.Rating - data.OldScale.Count == to ? 1 : 0))))];
            paths.RemoveAll(path => path.Weight == 0);
        }

        return paths;
    }

    private static double Transition(double[] hazards, int from, int to, double time) => to < from || time == 0 ? (to == from ? 1 : 0)
        : hazards[from..to].Aggregate(1.0, (product, hazard) => product * hazard) * Enumerable.Range(from, to - from + 1).Sum(k =>
            Math.Exp(-hazards[k] * time) / Enumerable.Range(from, to - from + 1).Where(m => m != k).Aggregate(1.0, (product, m) => product * (hazards[m] - hazards[k])));
}

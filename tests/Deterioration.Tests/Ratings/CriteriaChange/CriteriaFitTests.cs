using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using static Deterioration.Tests.Ratings.Examples;

namespace Deterioration.Tests.Ratings.CriteriaChange;

public sealed class CriteriaFitTests
{
    [Theory]
    [InlineData("built")]
    [InlineData(null)]
    public void Fit_IdentityConversion_IsTheOrdinaryModel(string? built)
    {
        var model = new CriteriaChangeModel("1=1;2=2;3=3;4=4", "load");
        var scale = RatingScale.Numbered(4);
        var frame = model.WithParameters(scale, scale, -1.8, 0.4, -2.1, 0, -2.3, -0.3).SimulateChange(Lamps.Uneven(200), 12).ToDataFrame();
        frame = frame.Filter(new Microsoft.Data.Analysis.BooleanDataFrameColumn("keep", frame.Rows.Select((_, row) => row % 20 != 3)));

        // A repair and a missing covariate each break a history, as they each cost the ordinary model a pair.
        (frame["rating"][7], frame["rating"][8], frame["load"][30]) = ("4", "1", null);
        var hidden = model.Fit(CriteriaInspections.Read(frame, "asset", "time", "rating", 12, scale, scale, built));
        var ordinary = new MarkovHazardModel("load").Fit(Inspections.Read(frame, "asset", "time", "rating", scale, built));

        Assert.Equal(ordinary.ObservationCount, hidden.ObservationCount);
        Assert.Equal(ordinary.Aic!.Value, hidden.Aic!.Value, 1e-7);
        Assert.All(ordinary.Parameters, parameter =>
        {
            Assert.Equal(parameter.Estimate, hidden[parameter.Name].Estimate, 1e-5);
            Assert.Equal(parameter.StandardError!.Value, hidden[parameter.Name].StandardError!.Value, 1e-5);
            Assert.Equal(parameter.ClusteredError!.Value, hidden[parameter.Name].ClusteredError!.Value, 1e-5);
        });
        Assert.Equal(ordinary.AtMeans().Life.Upper, hidden.AtMeans().Life.Upper, 1e-3);
        Assert.Equal(ordinary.Stock().ChanceOfReaching(4, 5).ExpectedCount, hidden.Stock().ChanceOfReaching(4, 5).ExpectedCount, 1e-3);
        Assert.Equal(ordinary.Surprises().ExpectedCount, hidden.Surprises().ExpectedCount, 1e-3);
    }

    [Fact]
    public void Fit_RandomPatternsAndSmallArchives_BeatsTheTruth()
    {
        var study = SimulationStudy.Run(40, replicate =>
        {
            // A staircase: each new rating starts where the one before ended, or one further, and spans one or two old ratings.
            var (random, rows) = (replicate.Random, new List<int[]>());
            for (var count = random.Next(3, 6); rows.Count < count;)
            {
                rows.Add([.. Enumerable.Range(rows.Count == 0 ? 1 : rows[^1][^1] + random.Next(2), rows.Count == 1 ? 2 : random.Next(1, 3))]);
            }

            var pattern = string.Join(';', rows.Select((row, i) => $"{i + 1}={string.Join(',', row)}"));
            double[] parameters = [.. rows.Skip(1).Select(_ => -1 - random.NextDouble()), .. rows.Where(row => row.Length == 2).Select(_ => random.NextDouble())];
            var truth = new CriteriaChangeModel(pattern).WithParameters(RatingScale.Numbered(rows[^1][^1]), RatingScale.Numbered(rows.Count), parameters);
            var data = truth.SimulateChange(random.Next(20, 200), [2, 5, 8, 11, 15], 6 + (3 * random.Next(3)), replicate.Seed);
            var withBuildDates = replicate.Number % 3 > 0;

            var fit = (replicate.Number % 4 == 0 ? new("unknown") : truth.Model).Fit(withBuildDates ? data : Lamps.WithoutBuildDates(data));

            Assert.True(!withBuildDates || fit.LogLikelihood >= truth.LogLikelihoodOf(data) - 1e-9);
            Assert.DoesNotContain("NaN", $"{fit}{fit.Translate()}{fit.CheckTransitions()}{fit.Stock()}{fit.At()}");
        });

        Assert.Empty(study.Failures);
    }

    [Fact]
    public void Fit_UnknownCorrespondence_FindsThePatternAndKeepsTheOrder()
    {
        var data = Lamps.Simulated(4000);

        var (known, unknown) = (Lamps.Model.Fit(data), new CriteriaChangeModel("unknown").Fit(data));

        var rows = unknown.Conversion().Rows;
        Assert.InRange(unknown.LogLikelihood!.Value - known.LogLikelihood!.Value, -1e-6, 12);
        Assert.Equal(0.65, unknown["C as old OK"].Estimate, 4 * unknown["C as old OK"].StandardError!.Value);
        Assert.All(Lamps.Truth.Conversion().Rows, (row, rating) => Assert.All(row, (share, old) => Assert.Equal(share.Value, rows[rating][old].Value, 0.04)));
        Assert.Contains(unknown.Parameters, parameter => parameter is { Estimate: 0, StandardError: null });
        Assert.Contains(unknown.Warnings, warning => warning.Contains("'OK as old A' is 0", StringComparison.Ordinal));
    }

    [Fact]
    public void Fit_UnknownCorrespondenceOnDataOutOfOrder_HoldsTheOrder()
    {
        var disordered = new CriteriaChangeModel("1=1,2;2=1,2;3=2").WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(3), -2, -2, 0.6, 0.8);

        var fit = new CriteriaChangeModel("unknown").Fit(disordered.SimulateChange(2000, [3, 6, 9, 10], 9.5));

        var conversion = fit.Conversion();
        Assert.Contains("'2 as old 1' is held by the ordering", fit.Warnings[0]);
        Assert.Equal(conversion[1, 1].Value, conversion[2, 1].Value, 1e-12);
        Assert.InRange(conversion[1, 1].Value, 0.6, 0.8);
    }

    [Fact]
    public void Fit_ShareOnItsBound_EqualsTheSmallerPatternWithNoError()
    {
        var data = Lamps.Model.WithParameters(Lamps.Old, Lamps.New, -2, -2.4, -2.7, 1).SimulateChange(500, [4, 9, 14, 14.1, 22], 14.05);

        var (free, smaller) = (Lamps.Model.Fit(data), new CriteriaChangeModel("OK=OK;C=OK;B=B;A=A").Fit(data));

        Assert.Equal((1, null), (free["C as old OK"].Estimate, free["C as old OK"].StandardError));
        Assert.Equal(smaller.LogLikelihood!.Value, free.LogLikelihood!.Value, 1e-8);
        Assert.Equal(smaller["C:intercept"].StandardError!.Value, free["C:intercept"].StandardError!.Value, 1e-5);
        Assert.Equal(smaller.LogLikelihood.Value, Lamps.Model.WithConversion("C", ("OK", 1)).Fit(data).LogLikelihood!.Value, 1e-8);
    }

    [Fact]
    public void Fit_OldDataAlone_SaysWhatItCannotTell()
    {
        var old = Lamps.Truth.SimulateChange(500, [10, 30], 99);
        var pure = new CriteriaChangeModel("OK=OK;C=OK;B=B;A=A");
        var once = Lamps.Truth.SimulateChange(2000, [20], 99);

        Assert.Contains(Lamps.Model.Fit(Lamps.Truth.SimulateChange(1000, [4, 9, 14, 30], 99)).Warnings, warning => warning.Contains("weakly identified", StringComparison.Ordinal));
        Assert.Contains("cannot split rating OK from C", Refusal(() => pure.Fit(old)));
        Assert.Contains("old inspections alone", Refusal(() => new CriteriaChangeModel("unknown").Fit(old)));
        Assert.Contains("no posterior", Refusal(() => Lamps.Model.Sample(old, Prior.Flat)));

        // One age gives two proportions, for four parameters.
        Assert.Throws<DeteriorationException>(() => Lamps.Model.Fit(once));
    }

    [Fact]
    public void Fit_NewDataAlone_ShowsNoConversion()
    {
        var data = Lamps.Truth.SimulateChange(300, [10, 30], 0);

        var fit = Lamps.Model.Fit(data);

        Assert.Equal(new MarkovHazardModel().Fit(data.NewAlone()).Aic!.Value, fit.Aic!.Value, 1e-7);
        Assert.Empty(fit.Conversion().Rows[1]);
        Assert.Contains("say nothing of 'C as old OK'", fit.ToString());
        Assert.Contains("says nothing of how C", Refusal(() => fit.Translate(Lamps.Simulated(5))));
    }

    [Fact]
    public void Update_LaterInspectionsOfTheSameAssets_EqualsOneFit()
    {
        var whole = Lamps.Simulated(300);
        var frame = whole.ToDataFrame();
        var (early, late) = (Read(frame.Filter(frame["time"].ElementwiseLessThan(20))), Read(frame.Filter(frame["time"].ElementwiseGreaterThan(15))));

        var updated = Lamps.Model.Fit(early).WithClusteredErrors().Update(late);

        Assert.True(updated.UsesClusteredErrors);
        Assert.Equal(Lamps.Model.Fit(whole).LogLikelihood!.Value, updated.LogLikelihood!.Value, 1e-8);
        Assert.Equal(("repeats an inspection", 300), (updated.LeftOut[0].Reason, updated.LeftOut[0].Count));
        Assert.Contains("Different assets need different names", Refusal(() => updated.Update(Lamps.Simulated(300, seed: 2))));

        static CriteriaInspections Read(Microsoft.Data.Analysis.DataFrame part) => CriteriaInspections.Read(part, "asset", "time", "rating", 15, Lamps.Old, Lamps.New, "built");
    }

    [Fact]
    public void Nests_AddedCovariate_NeedsTheSameConversion()
    {
        var larger = new CriteriaChangeModel(Lamps.Pattern, "load");
        var data = larger.WithParameters(Lamps.Old, Lamps.New, -2, 0.3, -2.4, 0, -2.7, 0, 0.65).SimulateChange(Lamps.Uneven(200), Changeover.InColumn("era"));

        Assert.Equal(3, LikelihoodRatioTest.Of(Lamps.Model.Fit(data), larger.Fit(data)).DegreesOfFreedom);
        Assert.Throws<DeteriorationException>(() => LikelihoodRatioTest.Of(
            Lamps.Model.WithConversion("C", ("OK", 0.2), ("B", 0.8)).Fit(data), larger.WithConversion("C", ("OK", 0.6), ("B", 0.4)).Fit(data)));
    }

    [Fact]
    public void CheckTransitions_RightAndWrongConversion_TellsThemApart()
    {
        var data = Lamps.Simulated(3000);

        var (right, wrong) = (Lamps.Truth.CheckTransitions(data), Lamps.Model.WithConversion("C", ("OK", 0.3), ("B", 0.7)).Fit(data).CheckTransitions());

        Assert.All(right.Cells, cell => Assert.InRange(cell.Residual, -4, 4));
        Assert.True(right["old B", "old OK"].Observed > 100);
        Assert.Contains(wrong.Cells, cell => Math.Abs(cell.Residual) > 6);
    }

    [Fact]
    public void Stock_AssetLastSeenUnderOldCriteria_MixesItsPossibleRatings()
    {
        var stock = Lamps.Truth.Stock(Lamps.Read("a,2008,OK,1998"));
        var row = Lamps.Truth.At().TransitionMatrix(10).Rows[0];
        var inC = 0.65 * row[1].Value / (row[0].Value + (0.65 * row[1].Value));
        var ahead = Lamps.Truth.At().TransitionMatrix(5);

        Assert.Equal(inC, stock.RatingDistribution(5).Shares[0][1].Value, 1e-12);
        Assert.Equal(((1 - inC) * ahead["OK", "A"].Value) + (inC * ahead["C", "A"].Value), stock.ChanceOfReaching("A", 5)["a"].Value, 1e-12);
    }

    [Theory]
    [InlineData("OK=OK;C;B=B;A=A", "not a row of a conversion")]
    [InlineData("OK=OK;B=B;A=A", "no row for the new rating C")]
    [InlineData("OK=OK;C=C;B=B;A=A", "not on the old scale")]
    [InlineData("OK=OK;C=OK;B=OK;A=A", "No new rating can appear as the old rating B")]
    public void Fit_FaultyPattern_IsRefused(string pattern, string message) => Assert.Contains(message, Refusal(() => new CriteriaChangeModel(pattern).Fit(Lamps.Simulated(5))));

    [Fact]
    public void WithParameters_FaultyShares_AreRefused()
    {
        Assert.Contains("C as old OK", Refusal(() => Lamps.Model.WithParameters(Lamps.Old, Lamps.New, -2, -2, -2)));
        Assert.Contains("from 0 to 1", Refusal(() => Lamps.Model.WithParameters(Lamps.Old, Lamps.New, -2, -2, -2, 1.2)));
        Assert.Contains("add up to 1", Refusal(() => Lamps.Model.WithConversion("C", ("OK", 0.5)).Fit(Lamps.Simulated(5))));
        Assert.Contains("only for OK, B", Refusal(() => Lamps.Model.WithConversion("C", ("A", 1)).Fit(Lamps.Simulated(5))));
        Assert.Contains("ordered", Refusal(() => new CriteriaChangeModel("unknown").WithParameters(RatingScale.Numbered(2), RatingScale.Numbered(2), -2, 0.3, 0.6)));
        Assert.Contains("WithStart", Refusal(() => Lamps.Truth.LogLikelihoodOf(Lamps.WithoutBuildDates(Lamps.Simulated(5)))));
    }
}

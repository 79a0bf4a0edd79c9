using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;
using MathNet.Numerics.LinearAlgebra;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Ratings.Outlooks;

public sealed class YearTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly RatingModel Model = new RatingModel().WithRepair(3, 1).VaryingByYear();
    private static readonly double[] Sizes = [0.3, 0.2, 0.15, 0.1];

    [Fact]
    public void Likelihood_IrregularDates_IsAProductOverTheYearsAndHasItsGradient()
    {
        var rows = new Panel(1, 6, Sizes).Rows(90, asset => [asset % 7 / 7.0, 2.1 + (asset % 5 / 4.0), 5.9 - (asset % 3 / 3.0)]);
        var fit = Model.Fit(Panel.Read(rows));
        var (point, years) = (fit.Estimation.Point, fit.Layout.Rates.Years!);
        double[] usual = [Math.Exp(fit["1:intercept"].Estimate), Math.Exp(fit["2:intercept"].Estimate), Math.Exp(point[fit.Layout.Rates.Optional[0].Intercept])];
        var expected = rows.Zip(rows.Skip(1)).Where(two => two.First.Asset == two.Second.Asset)
            .Sum(two => Math.Log(Transitions(two.First.Time, two.Second.Time)[two.First.Rating, two.Second.Rating]));
        var (likelihood, gradient) = (RatingLikelihood.Of(fit.Layout, fit.Pairs!), new double[point.Length]);

        Assert.Equal(expected, likelihood.Evaluate(point, gradient), 1e-6);
        Assert.All(Enumerable.Range(years.FirstEffect, years.Basis.Count), i => Assert.Equal(Slope(likelihood, point, i), gradient[i], 1e-5));

        Matrix<double> Transitions(double from, double to) => Enumerable.Range(0, 6).Aggregate(Matrix<double>.Build.DenseIdentity(3), (product, year) =>
        {
            var time = Math.Max(0, Math.Min(to, Panel.First + year + 1) - Math.Max(from, Panel.First + year));
            var step = Matrix<double>.Build.Dense(3, 3, (i, j) =>
                (j == i ? -1 : j == (i + 1) % 3 ? 1 : 0) * usual[i] * Math.Exp(point[years.FirstEffect + (3 * year) + i]) * time / 4096);
            return product * (Matrix<double>.Build.DenseIdentity(3) + step + (step * step / 2)).Power(4096);
        });
    }

    [Fact]
    public void Continue_WithNoPast_HasTheCovarianceOfShocksAndDrift()
    {
        const int Count = 20_000;
        var (basis, random) = (new YearBasis(downs: 2, ups: 1, years: 1), new RandomStream(1));
        var draws = Matrices.Zero(Count, 6);
        Array.ForEach(draws, draw => basis.Continue([], new(0.4, 0.3, 0.2, 0.1), random, draw));
        var covariance = Samples.Covariance(draws);

        // One move in one year, then with the other move down, with the repair, and with each move down a year later.
        double[] expected = [0.16 + 0.09 + 0.04 + 0.01, 0.16 + 0.09, 0, 0.9 * (0.09 + 0.01), 0.9 * 0.09];
        Assert.All(expected.Index(), each => Assert.Equal(each.Item, covariance[0][each.Index], 4 * 0.3 * Math.Sqrt(2.0 / Count)));
    }

    [Fact]
    public void Years_OfTheSimulatedPanel_ShowItsBudgetCut()
    {
        var years = new RatingModel().WithRepairsSeen().VaryingByYear().Fit(Datasets.SimulatedBridgePanel()).Years();
        var repair = years.Years.Zip(years.Repair).ToDictionary();

        Assert.InRange(repair.MinBy(year => year.Value.Value).Key, 2013, 2015);
        Assert.True(repair[2014].Upper < 1);
    }

    [Fact]
    public void Fit_FewYears_SaysThatTheirDifferencesRestOnAPrior()
    {
        var fit = Model.Fit(Panel.Read(new Panel(1, 2, Sizes).Yearly(200)));

        Assert.Contains(fit.Warnings, warning => warning.Contains("only 2 years", StringComparison.Ordinal));
        Assert.True(fit["year drift sd"].Upper > 0.25);
    }

    [Fact]
    public void Fit_OneInspectionEach_IsRefused() => Refuses(() => Model.Fit(Histories("a,t,r,built\na,5,1,0\nb,6,2,0\nc,9,3,0", built: "built")), "inspected once");

    // Ten-year intervals show only the sum of ten years' rates, so the sizes must stay near their prior and the mean rate near the plain one.
    [Fact]
    public void Fit_IntervalsOfManyYears_KeepsTheMeanRate()
    {
        var data = Panel.Read(new Panel(1, 12, [0, 0, 0, 0]).Rows(3000, asset => [asset % 4 / 2.0, 10 + (asset % 5 / 2.0)]));
        var (fit, alike) = (Model.Fit(data), new RatingModel().WithRepair(3, 1).Fit(data));
        var years = fit.Layout.Rates.Years!;
        var mean = fit.Map(point => [Enumerable.Range(0, 12).Average(year => Math.Exp(point[0] + point[years.FirstEffect + (3 * year)]))])[0];

        Assert.All(fit.Parameters.Where(each => each.Name.EndsWith(" sd", StringComparison.Ordinal)), size => Assert.InRange(size.Estimate, 0.05, 0.4));
        Assert.Equal(alike["1:intercept"].Estimate, Math.Log(mean.Value), alike["1:intercept"].StandardError!.Value);
    }

    [LongFact]
    public void Fit_ManyDistinctPairs_IsCentredOnTheMaximumOfThemAll()
    {
        var fit = Model.Fit(Panel.Read(new Panel(1, 4, Sizes).Rows(15_000, asset => [asset / 15_000.0, 1.5 + (asset * 0.618 % 1), 3 + (asset * 0.414 % 1)])));
        var (years, likelihood) = (fit.Layout.Rates.Years!, RatingLikelihood.Of(fit.Layout, fit.Pairs!));
        var steps = Matrices.Create(years.End, years.Basis.Count, (i, j) => i == years.FirstEffect + j ? 1 : 0);

        var best = Optimizer.Maximize(likelihood, fit.Estimation.Point, steps);

        // The prior pulls each effect by some tenths of its error. A fit to a third of the pairs would lie twelve below the maximum.
        Assert.InRange(best.Value - likelihood.Value(fit.Estimation.Point), 0, 1.5);
    }

    // Each size's Monte Carlo error is about an eighth of its sd, from 60 effective points of the importance sample.
    [LongTheory]
    [InlineData(1, 400)]
    [InlineData(4, 1500)]
    [InlineData(1, 30)]
    public void Laplace_AgreesWithNuts(int interval, int assets)
    {
        var data = Panel.Read(new Panel(1, 9, Sizes).Rows(assets, asset => Enumerable.Range(0, 10).Where(year => year % interval == asset % 2 % interval).Select(year => (double)year)));
        var (laplace, nuts) = (Model.Fit(data), Model.Sample(data, null, new SamplerOptions { Chains = 2, Warmup = 300, Draws = 700 }));
        var pairs = Answers(laplace).Zip(Answers(nuts)).ToList();

        output.WriteLine(string.Join(' ', pairs.Select(two => $"{(two.First.Value - two.Second.Value) / Width(two.Second) * 3.9:F2}/{Width(two.First) / Width(two.Second):F2}")));
        Assert.All(pairs, two => Assert.Equal(two.Second.Value, two.First.Value, Width(two.Second) / 8));
        Assert.All(pairs, two => Assert.InRange(Width(two.First) / Width(two.Second), 2 / 3.0, 1.5));

        IEnumerable<Estimate> Answers(RatingModelFit fit) =>
        [
            .. fit.Parameters.Select(each => new Estimate(each.Estimate, each.Lower!.Value, each.Upper!.Value)),
            .. fit.Years().Worsening, .. fit.Years().Repair, .. fit.Forecast(Panel.First + 13).Counts[^1],
        ];

        static double Width(Estimate estimate) => estimate.Upper - estimate.Lower;
    }

    private static double Slope(RatingLikelihood likelihood, double[] point, int coordinate)
    {
        double At(double step) => likelihood.Value([.. point.Select((value, i) => i == coordinate ? value + step : value)]);
        return (At(1e-4) - At(-1e-4)) / 2e-4;
    }
}

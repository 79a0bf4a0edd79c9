using Deterioration.Numerics;
using Deterioration.Policies;
using Deterioration.Ratings;
using MathNet.Numerics.LinearAlgebra;

namespace Deterioration.Tests.Policies;

/// <summary>A repair problem, with ways of costing it that share no formula with the library's. Ratings count from 0, and their labels from 1.</summary>
internal sealed record RepairExample(double[] Hazards, RepairExample.Step[] Repairs, double[] YearlyCosts, double Inspection, double Rate)
{
    public static RepairExample Deck { get; } = new(
        [0.3, 0.2, 0.15, 0.25], [new("seal", 1, 0, 9), new("seal", 2, 1, 12), new("patch", 3, 1, 40), new("renew", 3, 0, 70), new("renew", 4, 0, 200), new("prop", 4, 2, 130)],
        [0, 0, 0, 1, 15], 2, 0.04);

    public int Size => YearlyCosts.Length;

    public RatingForecast Asset => MarkovHazardModel.FromHazards(Hazards).At();

    public RepairCosts Costs => YearlyCosts.Index().Aggregate(
        Repairs.Aggregate(new RepairCosts(Inspection, Rate), (costs, step) => costs.WithRepair(step.Name!, step.From + 1, step.To + 1, step.Cost)),
        (costs, each) => costs.WithYearlyCost(each.Index + 1, each.Item));

    public static RepairExample Random(int seed)
    {
        var random = new RandomStream(seed);
        var size = random.Next(2, 7);
        return new(
            [.. random.Normals(size - 1).Select(z => 0.2 * Math.Exp(z))],
            [.. Enumerable.Range(1, size - 1).SelectMany(from => Enumerable.Range(0, random.Next(from == size - 1 ? 1 : 0, 3))
                .Select(i => new Step($"repair {i}", from, random.Next(from), from * from * 10 * random.Exponential())))],
            [.. Enumerable.Range(0, size).Select(rating => seed % 2 * rating * random.Exponential())], 3 * random.Uniform(), 0.01 + (0.1 * random.Uniform()));
    }

    /// <summary>Every rule that repairs the worst rating.</summary>
    public List<Step[]> Rules() => Enumerable.Range(0, Size).Aggregate(new List<Step[]> { Array.Empty<Step>() }, (rules, rating) =>
        [.. rules.SelectMany(rule => Repairs.Where(step => step.From == rating).Concat(rating < Size - 1 ? [new(null, rating, rating, 0)] : []).Select(step => (Step[])[.. rule, step]))]);

    public Step[] Rule(RepairPolicy policy) => [.. Enumerable.Range(0, Size).Select(rating =>
        Array.Find(Repairs, step => step.From == rating && policy.Repairs.Contains((rating + 1, step.Name!))) ?? new(null, rating, rating, 0))];

    /// <summary>By the exponential of the generator, bordered with the yearly costs, and by Math.NET's solver.</summary>
    public Func<Step[], (Vector<double> Discounted, double Average, double WorstShare)> Evaluator(double interval)
    {
        var (plain, discounted) = (Exponential(interval, 0), Exponential(interval, Math.Log(1 + Rate)));
        return rule =>
        {
            var balance = Remainder(plain).Transpose();
            balance.SetRow(0, Vector<double>.Build.Dense(Size, 1));
            var shares = balance.Solve(Vector<double>.Build.Dense(Size, i => i == 0 ? 1 : 0));
            return (Remainder(discounted).Solve(Cycle(discounted)), shares * Cycle(plain) / interval, shares[Size - 1]);

            Matrix<double> Remainder(Matrix<double> moves) => Matrix<double>.Build.Dense(Size, Size, (i, j) => (i == j ? 1 : 0) - moves[rule[i].To, j]);
            Vector<double> Cycle(Matrix<double> moves) => Vector<double>.Build.Dense(Size, i => Inspection + rule[i].Cost + moves[rule[i].To, Size]);
        };
    }

    /// <summary>Simulates one asset's deterioration, stay by stay, and gives the present value of its yearly costs.</summary>
    public double Wear(ref int rating, double from, double to, double rate, RandomStream random)
    {
        var cost = 0.0;
        while (from < to)
        {
            var end = Math.Min(to, rating < Size - 1 ? from + (random.Exponential() / Hazards[rating]) : to);
            cost += YearlyCosts[rating] == 0 ? 0 : YearlyCosts[rating] * (rate == 0 ? end - from : (Math.Pow(1 + rate, -from) - Math.Pow(1 + rate, -end)) / Math.Log(1 + rate));
            (from, rating) = (end, end < to ? rating + 1 : rating);
        }

        return cost;
    }

    /// <summary>Asserts that simulated values have a mean within four standard errors of a figure.</summary>
    public static void ExpectMean(double figure, IEnumerable<double> simulated)
    {
        double[] values = [.. simulated];
        Assert.Equal(figure, Samples.Mean(values), (4 * Math.Sqrt(Samples.Variance(values) / values.Length)) + (1e-9 * figure));
    }

    private Matrix<double> Exponential(double time, double force)
    {
        var small = Matrix<double>.Build.Dense(Size + 1, Size + 1, (i, j) => time / 1024 *
            (i == Size ? 0 : j == Size ? YearlyCosts[i] : j == i ? -force - Hazards.ElementAtOrDefault(i) : j == i + 1 ? Hazards[i] : 0));
        var identity = Matrix<double>.Build.DenseIdentity(Size + 1);
        return Enumerable.Range(1, 12).Reverse().Aggregate(identity, (sum, order) => identity + (small * sum / order)).Power(1024);
    }

    internal sealed record Step(string? Name, int From, int To, double Cost);
}

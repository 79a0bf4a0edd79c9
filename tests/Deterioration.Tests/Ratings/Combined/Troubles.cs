using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.Combined;

/// <summary>Simulated archives with several troubles at once.</summary>
internal static class Troubles
{
    public const string Pattern = "1=1;2=1,2;3=2;4=3";

    public static RatingScale Old { get; } = RatingScale.Numbered(3);

    public static RatingScale New { get; } = RatingScale.Numbered(4);

    /// <summary>A change of criteria, repairs and age.</summary>
    public static RatingModel Model { get; } = new RatingModel().WithShared("load", Term.LogAge).WithRepair(3, 2).WithRepair(4, 1).WithCriteriaChange(Pattern);

    public static RatingModelFit Truth { get; } = Model.WithParameters(Old, New, -3, -3.3, -3.5, 0.2, 0.08, 0.4, 0.5, 0.6);

    /// <summary>Assets built from 1985 to 2000, inspected about every three years from then, with a covariate. The columns are asset, time, built and load.</summary>
    public static DataFrame Schedule(int assets, int visits = 6, int seed = 1)
    {
        var random = new RandomStream(seed, 7);
        var rows = Enumerable.Range(0, assets).SelectMany(asset =>
        {
            var (built, load) = (1985 + (15 * random.Uniform()), random.Normal());
            return Enumerable.Range(0, visits).Select(k => new[] { asset, 2000.5 + (3 * k) + (2 * random.Uniform()), built, load }).ToList();
        }).ToList();
        string[] names = ["asset", "time", "built", "load"];
        return new(names.Select((name, c) => new DoubleDataFrameColumn(name, rows.Select(row => row[c]))));
    }

    public static CriteriaInspections Archive(int assets, int seed = 1) => Truth.SimulateChange(Schedule(assets, seed: seed), 2009, seed);

    /// <summary>Histories on that schedule, under one set of criteria.</summary>
    public static Inspections Histories(RatingModelFit truth, int assets, int seed = 1, int visits = 6)
    {
        var frame = Schedule(assets, visits, seed);
        frame.Columns.Add(new DoubleDataFrameColumn("rating", Enumerable.Repeat(1.0, assets * visits)));
        return (Inspections)new RatingSimulator(truth, seed).Again(Deterioration.Ratings.Archive.Of(Inspections.Read(frame, "asset", "time", "rating", truth.Scale, "built")));
    }

    public static void AssertRecovered(Fit truth, Fit fit) =>
        Assert.All(truth.Parameters, each => Assert.Equal(each.Estimate, fit[each.Name].Estimate, 4 * fit[each.Name].StandardError!.Value));
}

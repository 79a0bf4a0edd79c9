using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.CriteriaChange;

/// <summary>The paper's scales and pattern, and small archives on them.</summary>
internal static class Lamps
{
    public const string Pattern = "OK=OK;C=OK,B;B=B;A=A";

    public static RatingScale Old { get; } = RatingScale.Parse("OK,B,A");

    public static RatingScale New { get; } = RatingScale.Parse("OK,C,B,A");

    public static CriteriaChangeModel Model { get; } = new(Pattern);

    public static CriteriaChangeFit Truth { get; } = Model.WithParameters(Old, New, -Math.Log(7), -Math.Log(11), -Math.Log(15), 0.65);

    public static CriteriaInspections Simulated(int assets, int seed = 1) => Truth.SimulateChange(assets, [4, 9, 14, 18, 22], 15, seed);

    /// <summary>A frame from a header and lines of cells.</summary>
    public static DataFrame Frame(params string[] lines) =>
        new(lines[0].Split(',').Select((name, c) => new StringDataFrameColumn(name, lines.Skip(1).Select(line => line.Split(',')[c]))));

    /// <summary>From lines of "asset,time,rating,built", with the change in 2009.</summary>
    public static CriteriaInspections Read(params string[] lines) =>
        CriteriaInspections.Read(Frame(["asset,time,rating,built", .. lines]), "asset", "time", "rating", 2009, Old, New, "built");

    /// <summary>The same inspections, as if no build date were known.</summary>
    public static CriteriaInspections WithoutBuildDates(CriteriaInspections data) =>
        CriteriaInspections.Read(data.ToDataFrame(), "asset", "time", "rating", Changeover.InColumn("criteria"), data.OldScale, data.Scale);

    /// <summary>Five inspections of each asset at uneven times, with a covariate that changes. Every fourth asset is rated under both criteria at its third.</summary>
    public static DataFrame Uneven(int assets)
    {
        var random = new RandomStream(3);
        var rows = Enumerable.Range(0, assets).SelectMany(asset => Enumerable.Range(0, 5).Select(k => (Asset: asset, K: k))).ToList();
        var times = Matrices.Create(assets, 5, (_, k) => (5 * k) + 0.5 + (4 * random.Uniform()));
        return new DataFrame(
            new DoubleDataFrameColumn("asset", rows.Select(row => (double)row.Asset)),
            new DoubleDataFrameColumn("time", rows.Select(row => times[row.Asset][row.K == 3 && row.Asset % 4 == 0 ? 2 : row.K])),
            new DoubleDataFrameColumn("built", rows.Select(_ => 0.0)),
            new StringDataFrameColumn("era", rows.Select(row => row.K < 3 || row.Asset % 4 == 1 ? "old" : "new")),
            new DoubleDataFrameColumn("load", random.Normals(rows.Count)));
    }
}

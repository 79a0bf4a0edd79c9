using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.Replacement;

/// <summary>Simulated lighting poles, and histories that msm simulated.</summary>
internal static class Poles
{
    public static ReplacementFit Truth { get; } = ReplacementModel.FromHazards([0.09, 0.06], 0.25);

    public static Inspections Survey { get; } = Surveyed(8000, 1, 50);

    public static ReplacementFit Fit { get; } = new ReplacementModel().Fit(Survey);

    public static System.Text.Json.JsonElement Msm { get; } = Fixture.Read("replacement-msm.json");

    public static Inspections Histories { get; } = Inspections.Read(
        Records.From("msm's histories", [.. Msm.GetProperty("visits").EnumerateObject().Select(column => Column.Of(column.Name, Msm.GetProperty("visits").Get<double[]>(column.Name)))]),
        "subject",
        "time",
        "state");

    public static ReplacementModel HistoriesModel { get; } = ReplacementModel.Parse("1=x;replacement=x").WithRepair(3, 2);

    public static Inspections Surveyed(int count, int youngest, int oldest, int seed = 1, ReplacementFit? truth = null) =>
        (truth ?? Truth).SimulateSurvey(Enumerable.Range(0, count).Select(i => (double)youngest + (i % (oldest - youngest + 1))), seed);

    public static Records Table(string text, ReadOptions? options = null)
    {
        var rows = text.Split('\n').Select(line => line.Trim().Split(',')).ToList();
        return Records.From("sites.csv", [.. rows[0].Select((name, i) => Column.Of(name, rows.Skip(1).Select(row => row[i])))], options, firstRow: 2);
    }
}

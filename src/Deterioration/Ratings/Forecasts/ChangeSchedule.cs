using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>A plan of inspections around a change of criteria, as inspections that all find the best rating: what a simulation fills in.</summary>
internal static class ChangeSchedule
{
    public static CriteriaInspections Of(RatingFit fit, int assets, IReadOnlyList<double> times, double changed)
    {
        if (fit.Design.Columns.Any())
        {
            throw new DeteriorationException($"Give a schedule with the columns asset, time, built, {Format.List(fit.Design.Columns)}.");
        }

        var ages = RatingSimulator.RequireSchedule(assets, times);
        var rows = Enumerable.Range(0, assets * ages.Length);
        Column[] columns =
        [
            Column.Of("asset", [.. rows.Select(row => (row / ages.Length) + 1.0)]),
            Column.Of("time", [.. rows.Select(row => ages[row % ages.Length])]),
            Column.Of("built", new double[assets * ages.Length]),
        ];
        return Of(fit, Records.From(RatingSimulator.Source, columns), changed);
    }

    /// <summary>A row that cannot be used is an error.</summary>
    public static CriteriaInspections Of(RatingFit fit, Records schedule, Changeover changed)
    {
        var oldScale = fit.Layout.Readings.OldScale ?? throw new DeteriorationException("The model has no change of criteria to simulate. Use Simulate.");
        var best = changed.Read(schedule, schedule.Times(schedule["time"], calendar: true)).Select(isNew => (isNew == true ? fit.Scale : oldScale).Labels[0]);
        Column[] columns = [.. schedule.Columns.Where(column => column != schedule.Find("rating")), Column.Of("rating", best)];
        var records = new Records(schedule.Source, columns, new ReadOptions { Strict = true }, row => schedule.Where(row));
        return CriteriaInspections.Read(records, "asset", "time", "rating", changed, oldScale, fit.Scale, "built");
    }
}

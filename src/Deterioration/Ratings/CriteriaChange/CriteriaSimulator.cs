using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Simulates hidden ratings from the times spent in each, and then what the inspectors would have written.</summary>
internal static class CriteriaSimulator
{
    public const string Source = "simulated inspections";

    private const int MostRows = 50_000_000;

    public static CriteriaInspections Schedule(CriteriaChangeFit fit, int assets, IReadOnlyList<double> times, double changed)
    {
        double[] ages = [.. times.SkipWhile(time => time == 0)];
        var fault = fit.Design.Terms.Count > 0 ? $"Give a schedule with the columns asset, time, built, {Format.List(fit.Design.Covariates.Select(each => each.Name))}."
            : ages.Length == 0 || !double.IsFinite(ages[^1]) || ages.Where((age, i) => !(age > (i == 0 ? 0 : ages[i - 1]))).Any() ? "The times of inspection must be positive and rising."
            : assets < 1 || (long)assets * ages.Length > MostRows ? $"Simulate at least one asset, and at most {Format.Count(MostRows)} inspections." : null;
        var rows = fault is null ? Enumerable.Range(0, assets * ages.Length) : throw new DeteriorationException(fault);
        return Schedule(
            fit,
            Records.From(Source, [
                Column.Of("asset", [.. rows.Select(row => (row / ages.Length) + 1.0)]),
                Column.Of("time", [.. rows.Select(row => ages[row % ages.Length])]),
                Column.Of("built", new double[assets * ages.Length])]),
            changed);
    }

    /// <summary>A schedule as inspections that all find the best rating. A row that cannot be used is an error.</summary>
    public static CriteriaInspections Schedule(CriteriaChangeFit fit, Records schedule, Changeover changed)
    {
        var best = changed.Read(schedule, schedule.Times(schedule["time"], calendar: true)).Select(isNew => (isNew == true ? fit.Scale : fit.OldScale).Labels[0]);
        Column[] columns = [.. schedule.Columns.Where(column => column != schedule.Find("rating")), Column.Of("rating", best)];
        var records = new Records(schedule.Source, columns, new ReadOptions { Strict = true }, row => schedule.Where(row));
        return CriteriaInspections.Read(records, "asset", "time", "rating", changed, fit.OldScale, fit.Scale, "built");
    }

    public static CriteriaInspections Simulate(CriteriaChangeFit fit, CriteriaInspections like, int seed)
    {
        ArgumentNullException.ThrowIfNull(like);
        like.RequireScales(fit.OldScale, fit.Scale);
        fit.RequireShares(like);
        var (layout, point, random) = (fit.Layout, fit.Estimation.Point, new RandomStream(seed));
        Visit[] visits = [.. like.Visits];
        int[] rows = [.. visits.Where((_, i) => like.Follows(i + 1)).Select(visit => visit.Row)];
        var terms = Design.Build(like.Records, fit.Design.Covariates, rows, strict: true).Columns;
        var (shares, hidden, step) = (layout.Shares(point), 0, 0);
        for (var i = 0; i < visits.Length; i++)
        {
            var visit = visits[i];
            if (like.Follows(i))
            {
                hidden = fit.Chain(point, Array.ConvertAll(terms, column => column[step])).Advance(hidden, visit.Time - visits[i - 1].Time, random);
                visits[i] = visit with { Rating = like.IsOld(visit) ? Draw(layout.Rows[hidden]) : fit.OldScale.Count + hidden };
                step++;
            }
            else if (like.Follows(i + 1))
            {
                hidden = !like.IsOld(visit) ? visit.Rating - fit.OldScale.Count : Draw(
                    Array.Find(layout.Rows, row => row.Row.IsStart && row.Row.Rating == visit.Rating) ?? throw HistorySet.UnknownStart(like, visit));
            }
        }

        return like.With(visits);

        int Draw(ShareLayout.Placed row) => row.Row.Columns[random.Choose(shares.AsSpan(row.Offset, row.Row.Columns.Length))];
    }
}

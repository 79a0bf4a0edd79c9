using Deterioration.Lifetimes;
using Deterioration.Numerics;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Lifetimes;

/// <summary>Models and data that several test classes share.</summary>
internal static class Fleets
{
    public static WeibullModel Mixed(CopulaFamily copula = CopulaFamily.Independent, params string[] covariates) =>
        new WeibullModel(covariates).WithHeterogeneity(Heterogeneity.Both, copula);

    /// <summary>Types of 1 to <paramref name="largest"/> devices.</summary>
    public static int[] Sizes(int types, int largest) => [.. Enumerable.Range(0, types).Select(i => (int)Math.Round(Math.Pow(largest, i / (types - 1.0))))];

    public static LifetimeData Parse(string text, string? entry = null, string? group = null, Deterioration.Data.ReadOptions? options = null)
    {
        using var folder = new TemporaryFolder();
        return LifetimeData.Read(folder.Write("lives.csv", text.Replace(' ', '\n')), "time", "event", entry, group, options: options);
    }

    /// <summary>In R: i = 1:200; x = (i*37)%%101/100; g = c("a","b","c")[i%%3+1]; life = 10*(-log(((i*61)%%199+0.5)/199)/exp(x+0.5*(g=="b")))^(1/2.2); t = pmin(life, 4+i%%9).</summary>
    public static LifetimeData Formula(double unit = 1)
    {
        var rows = Enumerable.Range(1, 200).Select(i =>
        {
            var x = i * 37 % 101 / 100.0;
            var life = 10 * Math.Pow(-Math.Log(((i * 61 % 199) + 0.5) / 199) / Math.Exp(x + (i % 3 == 1 ? 0.5 : 0)), 1 / 2.2);
            return (X: x, G: "abc"[i % 3].ToString(), Time: Math.Min(life, 4 + (i % 9)), Failed: life <= 4 + (i % 9));
        }).ToList();
        return LifetimeData.Read(
            new DataFrame(
                new DoubleDataFrameColumn("t", rows.Select(row => row.Time * unit)), new BooleanDataFrameColumn("failed", rows.Select(row => row.Failed)),
                new DoubleDataFrameColumn("x", rows.Select(row => row.X)), new StringDataFrameColumn("g", rows.Select(row => row.G))),
            "t",
            "failed");
    }

    public static LifetimeData Parse(string text, LifetimeColumns columns, Deterioration.Data.ReadOptions? options = null)
    {
        using var folder = new TemporaryFolder();
        return LifetimeData.Read(folder.Write("lives.csv", text.Replace(' ', '\n')), columns, options);
    }

    /// <summary>
    /// Simulated lifetimes as inspections would record them: three in four failures lie between multiples of the interval, and one row in
    /// three enters late. Row i has the count given for i, or else is written that many times.
    /// </summary>
    public static LifetimeData Inspected(LifetimeData exact, double interval, Func<int, int>? count = null, bool repeat = false)
    {
        var rows = exact.ToRows("load").SelectMany((row, i) =>
        {
            var isFound = row.Failed && i % 4 != 0;
            var lower = isFound ? Math.Floor(row.Time / interval) * interval : row.Time;
            var upper = isFound ? lower + interval : row.Failed ? row.Time : double.PositiveInfinity;
            var (entry, copies) = (i % 3 == 0 && row.Time > interval / 2 ? interval / 2 : 0, count?.Invoke(i) ?? 1);
            return Enumerable.Repeat(FormattableString.Invariant($"{row.Type},{entry},{lower},{upper},{(repeat ? 1 : copies)},{row.Covariates[0]}"), repeat ? copies : 1);
        });
        return Parse(
            string.Join(' ', rows.Prepend("type,entry,lower,upper,count,load")),
            new LifetimeColumns { Group = "type", Entry = "entry", Lower = "lower", Upper = "upper", Count = "count" });
    }

    /// <summary>A table of a fixture, whose members are its columns.</summary>
    public static DataFrame Frame(System.Text.Json.JsonElement table) =>
        new(table.EnumerateObject().Select(column => new DoubleDataFrameColumn(column.Name, table.Get<double?[]>(column.Name))));

    public static void Refuses(string words, Func<object> action) => Assert.Contains(words, Assert.Throws<DeteriorationException>(action).Message, StringComparison.Ordinal);
}

using System.Globalization;
using System.Text;
using Deterioration.Data;

namespace Deterioration.Tests.Data;

/// <summary>Reads tables that a test states in place.</summary>
internal static class Sample
{
    /// <summary>Five inspections of two bridges whose ids are equal as numbers.</summary>
    public const string Clean = """
        bridge,inspected,deck,traffic
        007,2010-02-01,1,1.234
        007,2012-03-04,2,1.234
        007,2015-06-05,2,1.5
        7,2011-01-02,2,800
        7,2014-07-08,3,900
        """;

    /// <summary>The pairs of <see cref="Clean"/>, as <see cref="Pairs"/> writes them.</summary>
    public const string CleanPairs = "007 1>2 762 1.234; 007 2>2 1188 1.234; 7 2>3 1283 800";

    public static Records Table(string text, ReadOptions? options = null) => Table(Encoding.UTF8.GetBytes(text), options);

    public static Records Table(byte[] bytes, ReadOptions? options = null) => TableFile.Read(new MemoryStream(bytes), "x.csv", options ?? new());

    public static Inspections Histories(string text, ReadOptions? options = null, string? scale = null, string? built = null) =>
        Inspections.Read(Table(text, options), "1", "2", "3", scale is null ? null : RatingScale.Parse(scale), built);

    /// <summary>Each pair as its asset, ratings, interval (in days, for dates) and traffic if there is any.</summary>
    public static string Pairs(Inspections data) => string.Join("; ", data.Pairs.Select(pair => string.Create(
        CultureInfo.InvariantCulture,
        $"{data.AssetNames.ElementAtOrDefault(pair.Asset)} {data.Scale.Labels[pair.From]}>{data.Scale.Labels[pair.To]} "
        + $"{Math.Round(pair.Interval * (data.AreDates ? 365.25 : 1), 6)} {data.Records.Find("traffic")?.Number(pair.Row)}").Trim()));

    public static string Reasons(IEnumerable<LeftOutRows> leftOut) => string.Join("; ", leftOut.Select(rows => $"{rows.Count} {rows.Reason}"));

    /// <summary>Asserts that an action is refused with a message that holds each of these.</summary>
    public static void Refuses(Func<object?> action, params string[] parts)
    {
        var message = Assert.Throws<DeteriorationException>(action).Message;
        Assert.All(parts, part => Assert.True(message.Contains(part, StringComparison.Ordinal), $"'{part}' is not in: {message}"));
    }
}

using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings;

/// <summary>Models and data that several tests of the Markov model use.</summary>
internal static class Examples
{
    /// <summary>The 13 terms of Kaito and Kobayashi's Table 4.</summary>
    public static MarkovHazardModel PapersModel { get; } = MarkovHazardModel.Parse("1=area;2=traffic,area;3=traffic;4=traffic,area;6=traffic");

    public static (string, object)[] PapersDeck { get; } = [("traffic", 0.2266), ("area", 0.0431)];

    public static MarkovHazardFit Table4 => PapersModel.WithParameters(RatingScale.Numbered(7), Datasets.KaitoKobayashiTable(4)["estimate"]);

    /// <summary>Four ratings and one covariate.</summary>
    public static MarkovHazardFit Truth { get; } = new MarkovHazardModel("load").WithParameters(RatingScale.Numbered(4), -1.5, 0.8, -2, 0, -1.8, -0.5);

    public static Inspections Simulated(int assets, int seed = 1)
    {
        var random = new RandomStream(seed, 1);
        return Truth.Simulate(new DataFrame(new DoubleDataFrameColumn("load", random.Normals(assets))), [1, 3, 8, 10, 16], seed);
    }

    /// <summary>Pairs from lines of "from,to,interval,x,y", each of which may start with a count and a star.</summary>
    public static Inspections Pairs(params string[] lines)
    {
        var rows = lines.Select(line => line.Split('*')).SelectMany(parts => Enumerable.Repeat(parts[^1].Split(','), parts.Length == 1 ? 1 : (int)NumberText.Parse(parts[0]))).ToList();
        string[] names = ["from", "to", "interval", "x", "y"];
        return Inspections.ReadPairs(new DataFrame(rows[0].Select((_, c) => new StringDataFrameColumn(names[c], rows.Select(row => row[c])))), "from", "to", "interval");
    }

    public static string Refusal(Func<object> action) => Assert.Throws<DeteriorationException>(action).Message;
}

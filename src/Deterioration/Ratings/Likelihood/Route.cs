using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>The rates that bear on the chance of going from one state to another.</summary>
internal sealed class Route
{
    /// <param name="layout">The model.</param>
    /// <param name="from">The first state.</param>
    /// <param name="to">The second.</param>
    /// <param name="isSteady">Whether the rates stay as they are on the way.</param>
    /// <param name="years">The places of the years that the way lies in, if years differ.</param>
    public Route(RatingLayout layout, int from, int to, bool isSteady, int[] years)
    {
        var rates = layout.Rates.Rates;
        (From, To) = (from, to);
        if (layout.Rates.IsPureBirth && isSteady)
        {
            Rates = rates[from..Math.Min(to + 1, layout.Rates.Worst)];
        }
        else
        {
            Passage = Passage.Of(layout.Rates.Moves, move => rates[move].IsPossible, from, to);
            Rates = Array.ConvertAll(Passage.Places, place => rates[place]);
        }

        Places = new int[layout.Dimension];
        Array.Fill(Places, -1);
        List<int> felt = [];
        Array.ForEach(Rates, rate => felt.AddRange(rate.Coordinates));
        foreach (var year in years)
        {
            felt.AddRange(Rates.Select(rate => rate.Year?.Coordinate(year, layout.Dimension) ?? -1).Where(coordinate => coordinate >= 0));
        }

        Coordinates = [.. felt.Distinct()];
        for (var place = 0; place < Coordinates.Length; place++)
        {
            Places[Coordinates[place]] = place;
        }
    }

    public int From { get; }

    public int To { get; }

    /// <summary>Null if the way is by steps alone, at steady rates.</summary>
    public Passage? Passage { get; }

    public Rate[] Rates { get; }

    /// <summary>The coordinates that those rates depend on.</summary>
    public int[] Coordinates { get; }

    /// <summary>For each coordinate of a point, its place among those, or -1.</summary>
    public int[] Places { get; }

    public bool Feels(int coordinate) => Places[coordinate] >= 0;
}

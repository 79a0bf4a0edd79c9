namespace Deterioration.Ratings;

/// <summary>Cuts a stretch of time into pieces on which the rates change little. It always cuts at a step in time, and at each new year if years differ.</summary>
/// <param name="AgeWidth">The longest piece, if age is a term.</param>
/// <param name="LogWidth">The most that log(1 + age) may grow in a piece, if that is a term.</param>
internal sealed record Mesh(double AgeWidth, double LogWidth)
{
    // However steep an effect of age is, a stretch takes a bounded time to compute.
    private const int MostPieces = 2000;

    /// <summary>No cuts for age.</summary>
    public static Mesh Whole { get; } = new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Whether each piece is cut in two once more, to see what that changes.</summary>
    public bool IsHalved { get; init; }

    /// <summary>A first mesh for some data, the same in any unit of time.</summary>
    public static Mesh Coarse(HazardDesign design, PairSet set)
    {
        var age = Array.FindIndex(design.Clocks, clock => clock.IsAge);
        if (age < 0 || set.Pairs.Length == 0)
        {
            return Whole;
        }

        var ages = set.Columns[design.FirstClock + age];
        return new(set.Pairs.Select((pair, i) => ages[i] + pair.Interval).Average() / Math.PI, 0.5);
    }

    /// <summary>The mesh on which age changes no log rate by more than so much within a piece.</summary>
    public static Mesh Within(double change, RateLayout layout, double[] point)
    {
        return new(change / Steepest(ClockKind.Age), Math.Min(1, change / Steepest(ClockKind.LogAge)));

        double Steepest(ClockKind kind)
        {
            var place = Array.FindIndex(layout.Design.Clocks, clock => clock.Kind == kind);
            return place < 0 ? 0 : layout.Rates.Max(rate =>
                Math.Abs(rate.Effects.Where(effect => effect.Term == layout.Design.FirstClock + place).Sum(effect => point[effect.Coordinate])));
        }
    }

    public Mesh Finer(double factor) => new(AgeWidth / factor, LogWidth / factor);

    /// <summary>The end of the piece that begins so long after the moment of these terms. It is infinite if the rates change no more.</summary>
    public double End(HazardDesign design, ReadOnlySpan<double> terms, double start)
    {
        var end = double.PositiveInfinity;
        for (var k = 0; k < design.Clocks.Length; k++)
        {
            var reading = terms[design.FirstClock + k];
            end = Math.Min(end, design.Clocks[k].Kind switch
            {
                ClockKind.Age => start + AgeWidth,
                ClockKind.LogAge => start + ((1 + reading + start) * (Math.Exp(LogWidth) - 1)),
                ClockKind.Year => design.Clocks[k].Years!.NextChange(reading + start) - reading,
                _ => -reading > start ? -reading : double.PositiveInfinity,
            });
        }

        return end;
    }

    /// <summary>Writes the ends of the pieces from one time to another, both counted from the moment of these terms.</summary>
    public void Cut(HazardDesign design, ReadOnlySpan<double> terms, double from, double until, List<double> ends)
    {
        ends.Clear();
        var shortest = (until - from) / MostPieces;
        for (var start = from; start < until; start = ends[^1])
        {
            var end = End(design, terms, start);
            if (!(end >= start + shortest))
            {
                end = Math.Min(start + shortest, Whole.End(design, terms, start));
            }

            end = end > start ? Math.Min(end, until) : until;
            if (IsHalved)
            {
                ends.Add((start + end) / 2);
            }

            ends.Add(end);
        }
    }
}

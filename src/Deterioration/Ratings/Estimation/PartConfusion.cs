using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Finds two parts of a model of which either can stand in for the other.</summary>
internal static class PartConfusion
{
    // Estimates are confused if they are this closely correlated, and each is this uncertain in standard steps.
    private const double Correlation = 0.95, LargeError = 1;

    // A part is not needed if the log-likelihood falls by less than this without it.
    private const double SmallLoss = 2;

    /// <param name="search">The model and its data.</param>
    /// <param name="open">A maximum in which nothing is held yet.</param>
    /// <param name="settled">The final one.</param>
    public static List<Confusion> Of(RatingSearch search, Mode open, Mode settled) =>
        [.. Correlated(search, open).Concat(RivalsOfMisreading(search, settled)).Distinct()];

    private static IEnumerable<Confusion> Correlated(RatingSearch search, Mode mode)
    {
        var vague = (
            from coordinate in Enumerable.Range(0, mode.Point.Length)
            let part = PartOf(search.Layout, coordinate)
            let error = search.Steps.Error(mode, coordinate)
            where part is not null && error > LargeError
            select (Part: part.Value, Weights: Vectors.Scaled(search.Steps.Weights(coordinate), 1 / error))).ToList();
        return
            from first in vague
            from second in vague
            where first.Part < second.Part && Math.Abs(Vectors.Dot(first.Weights, Matrices.Times(mode.Covariance, second.Weights))) > Correlation
            select new Confusion(first.Part, second.Part);
    }

    // A maximum with one part on its bound shows no correlation, so each is left out in turn.
    private static IEnumerable<Confusion> RivalsOfMisreading(RatingSearch search, Mode best)
    {
        if (search.Layout.Readings.Misreading.Length == 0)
        {
            return [];
        }

        var rivals = search.Rates.Optional.Where(rate => rate.IsUp || rate.Kind == MoveKind.Jump).GroupBy(rate => rate.IsUp ? ModelPart.Repairs : ModelPart.Jumps).ToList();
        var (start, exact) = (search.Start(), search.Start());
        foreach (var coordinate in search.Layout.Shares.Coordinates.Where(search.Layout.Shares.IsMisreading))
        {
            exact[coordinate] = -ShareLayout.Bound;
        }

        return rivals.Count == 0 || !Suffices(exact) ? [] : rivals
            .Where(rates => Suffices(rates.Aggregate(start, search.Zeroed)) && !Suffices(rates.Aggregate(exact, search.Zeroed)))
            .Select(rates => new Confusion(rates.Key, ModelPart.Misreading));

        bool Suffices(double[] from) =>
            double.IsFinite(search.Likelihood.Value(from)) && Scoring.Climb(search, from, best.Value - SmallLoss)?.Mode.Value > best.Value - SmallLoss;
    }

    private static ModelPart? PartOf(RatingLayout layout, int coordinate)
    {
        if (coordinate >= layout.Shares.First)
        {
            return layout.Shares.RowOf(coordinate).Kind switch { RowKind.Conversion => ModelPart.Conversion, RowKind.Misreading => ModelPart.Misreading, _ => null };
        }

        if (coordinate == layout.Rates.Factor?.Coordinate)
        {
            return ModelPart.Factors;
        }

        if (Array.Find(layout.Rates.Optional, rate => rate.Intercept == coordinate) is { } own)
        {
            return own.IsUp ? ModelPart.Repairs : own.Kind == MoveKind.Jump ? ModelPart.Jumps : ModelPart.Phases;
        }

        var clock = layout.Rates.Effects.Where(effect => effect.Coordinate == coordinate).Select(effect => (int?)effect.Term - layout.Design.FirstClock).FirstOrDefault();
        return clock switch
        {
            null => null,
            < 0 => ModelPart.Covariates,
            _ => layout.Design.Clocks[clock.Value].IsAge ? ModelPart.Age : ModelPart.Since,
        };
    }
}

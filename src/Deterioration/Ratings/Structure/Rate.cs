using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>What a move does.</summary>
internal enum MoveKind
{
    /// <summary>To the next worse rating; from a rating with phases, out of its late one.</summary>
    Step,

    /// <summary>From the worst rating to the best.</summary>
    Replacement,

    /// <summary>Any other move to a better rating.</summary>
    Repair,

    /// <summary>To a worse rating than the next.</summary>
    Jump,

    /// <summary>From a rating's early phase to its late one.</summary>
    Phase,

    /// <summary>To the next worse rating, out of an early phase.</summary>
    EarlyStep,
}

/// <summary>A coefficient's coordinate, and the place of the term that it multiplies.</summary>
internal sealed record Effect(int Coordinate, int Term);

/// <summary>The rate of one move between hidden states: exp(intercept + Σ coefficient × term).</summary>
/// <param name="Move">The states.</param>
/// <param name="Kind">What the move does.</param>
/// <param name="Intercept">The coordinate of the log rate where every term is 0; -1 if the rate is <see cref="Fixed"/>.</param>
/// <param name="Effects">The coefficients, which other rates may share.</param>
internal sealed record Rate(Move Move, MoveKind Kind, int Intercept, Effect[] Effects)
{
    /// <summary>The intercept of a rate that is exactly 0. It is finite, so that it can be added to and saved.</summary>
    public const double Zero = -1000;

    /// <summary>Far above the log of any real rate, and low enough that a rate times a time stays finite.</summary>
    public const double LargestLog = 200;

    public double Fixed { get; init; }

    /// <summary>Where it finds each year's effect, if years differ.</summary>
    public YearLane? Year { get; init; }

    /// <summary>Whether it is the same for every asset at every time.</summary>
    public bool IsPlain => Effects.Length == 0 && Year is null;

    public bool IsUp => Kind is MoveKind.Repair or MoveKind.Replacement;

    /// <summary>Whether the move can happen at some point.</summary>
    public bool IsPossible => Intercept >= 0 || Fixed > 0;

    public int[] Coordinates => Intercept < 0 ? [] : [Intercept, .. Array.ConvertAll(Effects, effect => effect.Coordinate)];

    public bool IsZero(ReadOnlySpan<double> point) => Intercept < 0 ? Fixed == 0 : point[Intercept] == Zero;

    /// <summary>The log of a rate that is not fixed, at the terms' values.</summary>
    public double Log(ReadOnlySpan<double> point, ReadOnlySpan<double> values)
    {
        var sum = point[Intercept];
        foreach (var (coordinate, term) in Effects)
        {
            sum += point[coordinate] * values[term];
        }

        return Year is null ? sum : sum + Year.At(point, values[Year.Term]);
    }

    public double At(ReadOnlySpan<double> point, ReadOnlySpan<double> values)
    {
        if (Intercept < 0)
        {
            return Fixed;
        }

        return point[Intercept] == Zero ? 0 : Math.Exp(Math.Min(LargestLog, Log(point, values)));
    }
}

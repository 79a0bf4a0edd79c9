using System.Runtime.CompilerServices;

namespace Deterioration.Inference;

/// <summary>
/// A coefficient as it stands at the data's typical covariates and ages, where no unit or origin shows:
/// span × (coefficient + its terms + offset). Default priors apply there, and approximations are made there.
/// </summary>
/// <param name="Name">The coefficient.</param>
/// <param name="Terms">For an intercept, the other parameters that carry it to the typical values. They have no terms themselves.</param>
/// <param name="Offset">For a log rate, the log of the typical time, which turns it into a count.</param>
/// <param name="Span">For a slope, the range of its covariate, which turns it into the whole effect.</param>
internal sealed record Anchor(string Name, IReadOnlyList<AnchorTerm> Terms, double Offset = 0, double Span = 1)
{
    /// <summary>The anchors of one rate, exp(intercept + Σ slope × covariate).</summary>
    public static IEnumerable<Anchor> OfRate(string intercept, double typicalTime, IReadOnlyList<(string Name, Typical Covariate)> slopes) =>
    [
        new(intercept, [.. slopes.Select(slope => new AnchorTerm(slope.Name, slope.Covariate.Mean))], Math.Log(typicalTime)),
        .. slopes.Select(slope => new Anchor(slope.Name, [], Span: slope.Covariate.Range)),
    ];
}

/// <summary>A parameter's part in an <see cref="Anchor"/>. It is 0 where the parameter's coordinate is, as in a model without it.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Weight">What multiplies it.</param>
/// <param name="IsPower">Whether it is a power of age with its log x as coordinate, so that the weight multiplies eˣ - 1.</param>
internal readonly record struct AnchorTerm(string Name, double Weight, bool IsPower = false)
{
    public double At(double coordinate) => Weight * (IsPower ? Math.Exp(coordinate) - 1 : coordinate);

    public double Slope(double coordinate) => IsPower ? Weight * Math.Exp(coordinate) : Weight;
}

/// <summary>Where a covariate's values lie. The range is 1 for a level of a category, and is taken as 1 for a constant.</summary>
internal readonly record struct Typical(double Mean, double Range)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Typical Of(ReadOnlySpan<double> values)
    {
        var (least, most, sum) = (double.PositiveInfinity, double.NegativeInfinity, 0.0);
        foreach (var value in values)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
            sum += value;
        }

        return new(sum / Math.Max(1, values.Length), most > least ? most - least : 1);
    }
}

using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>A sum of <see cref="AnchorTerm"/>s on a model's coordinates: the quantity that one normal prior is about.</summary>
internal sealed class Combination(int dimension)
{
    private readonly List<(int Coordinate, AnchorTerm Term)> powers = [];

    /// <summary>The weights of the terms that are linear.</summary>
    public double[] Weights { get; } = new double[dimension];

    public bool IsLinear => powers.Count == 0;

    public void Add(int coordinate, AnchorTerm term)
    {
        if (term.IsPower)
        {
            powers.Add((coordinate, term));
        }
        else
        {
            Weights[coordinate] += term.Weight;
        }
    }

    public void Add(Combination other, double factor)
    {
        Vectors.AddScaled(Weights, factor, other.Weights);
        powers.AddRange(other.powers.Select(power => (power.Coordinate, power.Term with { Weight = factor * power.Term.Weight })));
    }

    public double At(ReadOnlySpan<double> point)
    {
        var sum = Vectors.Dot(Weights, point);
        foreach (var (coordinate, term) in powers)
        {
            sum += term.At(point[coordinate]);
        }

        return sum;
    }

    public void AddSlopes(ReadOnlySpan<double> point, double factor, Span<double> gradient)
    {
        Vectors.AddScaled(gradient, factor, Weights);
        foreach (var (coordinate, term) in powers)
        {
            gradient[coordinate] += factor * term.Slope(point[coordinate]);
        }
    }

    /// <summary>Its variance about a mode, by the delta method.</summary>
    public double Variance(Mode mode)
    {
        var slopes = new double[mode.Point.Length];
        AddSlopes(mode.Point, 1, slopes);
        return Vectors.Dot(slopes, Matrices.Times(mode.Covariance, slopes));
    }
}

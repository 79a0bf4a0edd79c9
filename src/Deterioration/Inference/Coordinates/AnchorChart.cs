namespace Deterioration.Inference;

/// <summary>The coordinates in which each intercept stands at its <see cref="Anchor"/>'s typical values. The Jacobian is 1.</summary>
internal sealed class AnchorChart : Chart
{
    private readonly Shift[] shifts;

    /// <summary>An anchor whose parameter is not a coordinate is passed over.</summary>
    public AnchorChart(IReadOnlyList<Anchor> anchors, IReadOnlyList<ParameterDefinition> definitions)
    {
        var coordinates = definitions.Where(definition => definition.Coordinate is not null)
            .ToDictionary(definition => definition.Name, definition => definition.Coordinate!.Value);
        shifts =
        [
            .. from anchor in anchors
               where coordinates.ContainsKey(anchor.Name)
               from term in anchor.Terms
               select new Shift(coordinates[anchor.Name], coordinates[term.Name], term),
        ];
    }

    public override double[] ToPoint(ReadOnlySpan<double> inner) => Shifted(inner, -1);

    public override double[] ToInner(ReadOnlySpan<double> point) => Shifted(point, 1);

    public override void Pull(ReadOnlySpan<double> inner, Span<double> gradient)
    {
        foreach (var (intercept, other, term) in shifts)
        {
            gradient[other] -= term.Slope(inner[other]) * gradient[intercept];
        }
    }

    /// <summary>Sets one inner coordinate of a point, so that a change of slope leaves the rate at the typical values as it is.</summary>
    public void Move(Span<double> point, int coordinate, double value)
    {
        foreach (var (intercept, other, term) in shifts)
        {
            if (other == coordinate)
            {
                point[intercept] -= term.At(value) - term.At(point[coordinate]);
            }
        }

        point[coordinate] = value;
    }

    private double[] Shifted(ReadOnlySpan<double> coordinates, int sign)
    {
        var moved = coordinates.ToArray();
        foreach (var (intercept, other, term) in shifts)
        {
            moved[intercept] += sign * term.At(coordinates[other]);
        }

        return moved;
    }

    private readonly record struct Shift(int Intercept, int Other, AnchorTerm Term);
}

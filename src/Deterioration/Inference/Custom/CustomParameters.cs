using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>A custom model's parameters, and the map between their values and unconstrained coordinates.</summary>
internal sealed class CustomParameters
{
    // The normal distribution of log odds that comes closest to a uniform share.
    private const double ShareDeviation = 1.75;

    private readonly string[] names;

    private CustomParameters(ParameterDefinition[] definitions, double[] start)
    {
        (Definitions, Start) = (definitions, start);
        names = Array.ConvertAll(definitions, definition => definition.Name);
    }

    public static CustomParameters None { get; } = new([], []);

    public ParameterDefinition[] Definitions { get; }

    /// <summary>The starting values, as coordinates.</summary>
    public double[] Start { get; }

    public int Count => names.Length;

    /// <summary>The coordinate of a value. It is not finite if the value is out of the link's range.</summary>
    public static double ToCoordinate(Link link, double value) =>
        link == Link.Identity ? value : Math.Log(link == Link.Log ? value : value / (1 - value));

    public CustomParameters With(string name, Link link, double start)
    {
        if (string.IsNullOrWhiteSpace(name) || names.Contains(name))
        {
            throw new DeteriorationException($"Each parameter needs a name of its own, and '{name}' is empty or taken.");
        }

        var coordinate = ToCoordinate(link, start);
        return double.IsFinite(coordinate)
            ? new([.. Definitions, ParameterDefinition.At(Count, name, link)], [.. Start, coordinate])
            : throw new DeteriorationException($"'{name}' is {Range(link)}, so it cannot start at {Format.Plain(start)}.");
    }

    public ParameterValues At(ReadOnlySpan<double> point)
    {
        var values = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            values[i] = Definitions[i].Link.Inverse(point[i]);
        }

        return new ParameterValues(names, values);
    }

    /// <summary>Whether no value has been rounded out of its range, as a positive one is to 0 or infinity far enough out.</summary>
    public bool AreInRange(ReadOnlySpan<double> point)
    {
        for (var i = 0; i < Count; i++)
        {
            var link = Definitions[i].Link;
            if (!double.IsFinite(ToCoordinate(link, link.Inverse(point[i]))))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The start, and then the start with each coordinate in turn moved far down and far up.</summary>
    public IEnumerable<double[]> StartAndFarPoints()
    {
        yield return Start;
        for (var i = 0; i < Count; i++)
        {
            var far = Definitions[i].Link == Link.Identity ? 1e6 * (1 + Math.Abs(Start[i])) : 20;
            foreach (var step in new[] { -far, far })
            {
                double[] point = [.. Start];
                point[i] += step;
                yield return point;
            }
        }
    }

    /// <summary>What turns a log density of the values into one of the coordinates.</summary>
    public double LogJacobian(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        for (var i = 0; i < Count; i++)
        {
            sum += Math.Log(Definitions[i].Link.Slope(point[i]));
        }

        return sum;
    }

    /// <summary>The priors of positive parameters and shares that the user does not name.</summary>
    public Prior Defaults() => Definitions.Where(definition => definition.Link != Link.Identity).Aggregate(
        Prior.Flat, (prior, definition) => prior.With(definition.Name, 0, definition.Link == Link.Log ? Prior.Vague.Deviation : ShareDeviation));

    public Table Describe()
    {
        var start = At(Start);
        return new(["parameter", "range", "start"], [.. Definitions.Select((each, i) => new Cell[] { each.Name, Range(each.Link), start[i] })]);
    }

    private static string Range(Link link) => link == Link.Identity ? "any finite number" : link == Link.Log ? "positive" : "between 0 and 1";
}

using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>A <see cref="Prior"/> on one model's coordinates. Coordinates that are no named parameter are left to the model.</summary>
internal sealed class PriorDensity
{
    private readonly IReadOnlyList<ParameterDefinition> definitions;

    // The normal part is -|A x - b|²/2, with one row of A for each coordinate that has a normal prior.
    private readonly List<(int Coordinate, double[] Weights, double Target)> rows = [];
    private readonly List<(int Coordinate, GammaStatement Statement)> gammas = [];
    private readonly int dimension;

    /// <param name="prior">The user's prior.</param>
    /// <param name="definitions">The model's parameters.</param>
    /// <param name="modelDefaults">The model's own statements, for the parameters that the user does not name.</param>
    public PriorDensity(Prior prior, IReadOnlyList<ParameterDefinition> definitions, Prior? modelDefaults = null)
    {
        this.definitions = [.. definitions.Where(definition => definition.Coordinate is not null)];
        dimension = this.definitions.Max(definition => definition.Coordinate!.Value) + 1;
        var stated = prior.Statements.ToDictionary(statement => Find(statement.Name).Name);
        var joined = prior.Joint is { } joint ? AddJoint(joint, stated) : [];
        foreach (var definition in this.definitions.Where(definition => !joined.Contains(definition.Name)))
        {
            Add(definition, stated.GetValueOrDefault(definition.Name)
                ?? modelDefaults?.Statements.FirstOrDefault(statement => statement.Name == definition.Name)
                ?? new NormalStatement(definition.Name, prior.Mean, prior.Deviation, [], null));
        }
    }

    /// <summary>The precision of the normal part.</summary>
    public double[][] Precision()
    {
        var precision = Matrices.Zero(dimension, dimension);
        rows.ForEach(row => Matrices.AddOuter(precision, 1, row.Weights));
        return precision;
    }

    public GammaStatement? GammaOf(int coordinate) => gammas.Find(gamma => gamma.Coordinate == coordinate).Statement;

    public bool IsFlat(int coordinate) => !rows.Exists(row => row.Coordinate == coordinate) && !gammas.Exists(gamma => gamma.Coordinate == coordinate);

    /// <summary>Returns the log density, up to a constant, and adds its gradient to the one given, unless that is empty.</summary>
    public double Add(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = 0.0;
        foreach (var (_, weights, target) in rows)
        {
            var residual = Vectors.Dot(weights, point) - target;
            value -= residual * residual / 2;
            if (!gradient.IsEmpty)
            {
                Vectors.AddScaled(gradient, -residual, weights);
            }
        }

        foreach (var (coordinate, gamma) in gammas)
        {
            var scaled = Math.Exp(point[coordinate]) / gamma.Scale;
            value += (gamma.Shape * point[coordinate]) - scaled;
            if (!gradient.IsEmpty)
            {
                gradient[coordinate] += gamma.Shape - scaled;
            }
        }

        return value;
    }

    /// <summary>The mean and covariance of the normal part. A coordinate with another prior has no variance here.</summary>
    public (double[] Mean, double[][] Covariance) Moments()
    {
        // A unit prior on the other coordinates makes the system solvable.
        var (precision, pull) = (Precision(), new double[dimension]);
        var isNormal = Enumerable.Range(0, dimension).Select(i => rows.Exists(row => row.Coordinate == i)).ToArray();
        rows.ForEach(row => Vectors.AddScaled(pull, row.Target, row.Weights));
        for (var i = 0; i < dimension; i++)
        {
            precision[i][i] += isNormal[i] ? 0 : 1;
        }

        var covariance = Matrices.Inverse(precision) ?? throw new DeteriorationException("The prior's standard deviations differ too much in size to be used together.");

        // What rests on a coordinate with a flat prior is itself flat.
        foreach (var row in rows.Where(row => row.Weights.Where((weight, j) => weight != 0 && !isNormal[j]).Any()))
        {
            isNormal[row.Coordinate] = false;
        }

        return (Matrices.Times(covariance, pull), Matrices.Create(dimension, dimension, (i, j) => isNormal[i] && isNormal[j] ? covariance[i][j] : 0));
    }

    /// <summary>A warning that names the parameters on which prior and data disagree, given the posterior's mode; or none.</summary>
    public IEnumerable<string> Conflicts(Mode mode)
    {
        // If the prior is right, the posterior mean varies about the prior mean by the variance that the data removed.
        var (mean, covariance) = Moments();
        var scores = definitions.Select(definition => (definition.Name, At: definition.Coordinate!.Value))
            .Select(parameter => (parameter.Name, parameter.At, Removed: covariance[parameter.At][parameter.At] - mode.Covariance[parameter.At][parameter.At]))
            .Where(parameter => parameter.Removed > 0.01 * covariance[parameter.At][parameter.At])
            .Select(parameter => (parameter.Name, Score: (mode.Point[parameter.At] - mean[parameter.At]) / Math.Sqrt(parameter.Removed)))
            .ToList();
        var limit = Samples.NormalWidth(1 - (0.05 / Math.Max(1, scores.Count)));
        var far = scores.Where(parameter => Math.Abs(parameter.Score) > limit).OrderByDescending(parameter => Math.Abs(parameter.Score)).ToList();
        if (far.Count > 0)
        {
            var names = far.Select(parameter => $"{parameter.Name} ({Format.Fixed(Math.Abs(parameter.Score), 1)} {(parameter.Score > 0 ? "above" : "below")})");
            yield return $"The data conflict with the prior. In standard deviations from what it expected, they put {Format.List(names, 6)}. " +
                "The posterior is a compromise that may suit neither: check the prior's centre and units, or widen it.";
        }
    }

    private ParameterDefinition Find(string name) => definitions.FirstOrDefault(definition => definition.Name == name) ?? throw new DeteriorationException(
        $"The prior names '{name}', which is not a parameter of this model. The parameters are {Format.List(definitions.Select(definition => definition.Name))}.");

    // Dropping a name from a joint normal leaves the marginal distribution of the rest.
    private List<string> AddJoint(JointPrior joint, Dictionary<string, PriorStatement> stated)
    {
        var shared = Enumerable.Range(0, joint.Names.Count).Where(i => definitions.Any(definition => definition.Name == joint.Names[i])).ToList();
        if (shared.Count == 0)
        {
            throw new DeteriorationException($"The earlier fit has no parameter in common with this model. Its parameters are {Format.List(joint.Names)}.");
        }

        var kept = shared.FindAll(i => !stated.ContainsKey(joint.Names[i]));
        var lower = Matrices.Cholesky(Matrices.Create(kept.Count, kept.Count, (i, j) => joint.Covariance[kept[i]][kept[j]]))
            ?? throw new DeteriorationException("The earlier fit's covariance is singular, so it cannot be a prior. Use Prior.Around(fit, sd).");
        var whitening = Matrices.InverseTransposed(lower);
        var coordinates = kept.ConvertAll(i => Find(joint.Names[i]).Coordinate!.Value);
        for (var row = 0; row < kept.Count; row++)
        {
            var (weights, target) = (new double[dimension], 0.0);
            for (var i = 0; i <= row; i++)
            {
                weights[coordinates[i]] = whitening[i][row];
                target += whitening[i][row] * joint.Mean[kept[i]];
            }

            rows.Add((coordinates[row], weights, target));
        }

        return kept.ConvertAll(i => joint.Names[i]);
    }

    private void Add(ParameterDefinition definition, PriorStatement statement)
    {
        var coordinate = definition.Coordinate!.Value;
        if (statement is GammaStatement gamma)
        {
            gammas.Add(definition.Link == Link.Log || definition.Link == Link.LogAboveOne
                ? (coordinate, gamma)
                : throw new DeteriorationException($"'{definition.Name}' is not a positive parameter, so it cannot have a gamma prior."));
        }
        else if (statement is NormalStatement { Deviation: < double.PositiveInfinity } normal)
        {
            var weights = new double[dimension];
            foreach (var (name, weight) in normal.Plus.Append((normal.Name, 1)))
            {
                weights[Find(name).Coordinate!.Value] += weight / normal.Deviation;
            }

            rows.Add((coordinate, weights, normal.Mean / normal.Deviation));
        }
    }
}

using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>What a prior holds of one parameter: that a combination, of which it is a part, is normal.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="About">The combination.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Unanchored">The terms that would carry it to the data's typical values. None if it is there already.</param>
internal sealed record Belief(string Name, Combination About, double Mean, double Variance, IReadOnlyList<AnchorTerm> Unanchored);

/// <summary>A <see cref="Prior"/> on one model's coordinates. Coordinates that are no named parameter are left to the model.</summary>
internal sealed class PriorDensity
{
    private readonly IReadOnlyList<ParameterDefinition> definitions;
    private readonly IReadOnlyList<Anchor> anchors;

    // The normal part is -Σ (sum - target)²/2, with one row for each coordinate that has a normal prior.
    private readonly List<(int Coordinate, Combination Sum, double Target)> rows = [];
    private readonly List<(int Coordinate, GammaStatement Statement)> gammas = [];
    private readonly List<Belief> beliefs = [];
    private readonly int dimension;

    /// <param name="prior">The user's prior.</param>
    /// <param name="definitions">The model's parameters.</param>
    /// <param name="modelDefaults">The model's own statements, for the parameters that the user does not name.</param>
    /// <param name="anchors">The data's typical covariates and ages. Without data there are none.</param>
    public PriorDensity(Prior prior, IReadOnlyList<ParameterDefinition> definitions, Prior? modelDefaults = null, IReadOnlyList<Anchor>? anchors = null)
    {
        this.definitions = [.. definitions.Where(definition => definition.Coordinate is not null)];
        this.anchors = anchors ?? [];
        Chart = new AnchorChart(this.anchors, definitions);
        dimension = this.definitions.Max(definition => definition.Coordinate!.Value) + 1;
        var stated = prior.Statements.ToDictionary(statement => Find(statement.Name).Name);
        var joined = prior.Joint is { } joint ? AddJoint(joint, stated) : [];
        foreach (var definition in this.definitions.Where(definition => !joined.Contains(definition.Name)))
        {
            Add(definition, stated.GetValueOrDefault(definition.Name)
                ?? modelDefaults?.Statements.FirstOrDefault(statement => statement.Name == definition.Name)
                ?? Unnamed(prior, AnchorOf(definition.Name)));
        }
    }

    /// <summary>The coordinates with each intercept at the typical values.</summary>
    public AnchorChart Chart { get; }

    public IReadOnlyList<Belief> Beliefs => beliefs;

    public Anchor AnchorOf(string name) => anchors.FirstOrDefault(anchor => anchor.Name == name) ?? new Anchor(name, []);

    /// <summary>The precision of the part that is normal in the coordinates.</summary>
    public double[][] Precision()
    {
        var precision = Matrices.Zero(dimension, dimension);
        rows.FindAll(row => row.Sum.IsLinear).ForEach(row => Matrices.AddOuter(precision, 1, row.Sum.Weights));
        return precision;
    }

    public GammaStatement? GammaOf(int coordinate) => gammas.Find(gamma => gamma.Coordinate == coordinate).Statement;

    public bool IsFlat(int coordinate) => !rows.Exists(row => row.Coordinate == coordinate) && !gammas.Exists(gamma => gamma.Coordinate == coordinate);

    /// <summary>Returns the log density, up to a constant, and adds its gradient to the one given, unless that is empty.</summary>
    public double Add(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = 0.0;
        foreach (var (_, sum, target) in rows)
        {
            var residual = sum.At(point) - target;
            value -= residual * residual / 2;
            if (!gradient.IsEmpty)
            {
                sum.AddSlopes(point, -residual, gradient);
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

    /// <summary>The mean and covariance of the part that is normal in the coordinates. Any other coordinate has no variance here.</summary>
    public (double[] Mean, double[][] Covariance) Moments()
    {
        // A unit prior on the other coordinates makes the system solvable.
        var (precision, pull) = (Precision(), new double[dimension]);
        var linear = rows.FindAll(row => row.Sum.IsLinear);
        var isNormal = Enumerable.Range(0, dimension).Select(i => linear.Exists(row => row.Coordinate == i)).ToArray();
        linear.ForEach(row => Vectors.AddScaled(pull, row.Target, row.Sum.Weights));
        for (var i = 0; i < dimension; i++)
        {
            precision[i][i] += isNormal[i] ? 0 : 1;
        }

        var covariance = Matrices.Inverse(precision) ?? throw new DeteriorationException("The prior's standard deviations differ too much in size to be used together.");

        // What rests on a coordinate with a flat prior is itself flat.
        foreach (var row in linear.Where(row => row.Sum.Weights.Where((weight, j) => weight != 0 && !isNormal[j]).Any()))
        {
            isNormal[row.Coordinate] = false;
        }

        return (Matrices.Times(covariance, pull), Matrices.Create(dimension, dimension, (i, j) => isNormal[i] && isNormal[j] ? covariance[i][j] : 0));
    }

    private static NormalStatement Unnamed(Prior prior, Anchor anchor) => prior.IsAtTypicalValues
        ? new(anchor.Name, (prior.Mean / anchor.Span) - anchor.Offset, prior.Deviation / anchor.Span, [], null) { IsAtTypicalValues = true }
        : new(anchor.Name, prior.Mean, prior.Deviation, [], null);

    private bool Has(string name) => definitions.Any(definition => definition.Name == name);

    private ParameterDefinition Find(string name) => definitions.FirstOrDefault(definition => definition.Name == name) ?? throw new DeteriorationException(
        $"The prior names '{name}', which is not a parameter of this model. The parameters are {Format.List(definitions.Select(definition => definition.Name))}.");

    private Combination Combine(string name, IEnumerable<AnchorTerm> terms)
    {
        var sum = new Combination(dimension);
        foreach (var term in terms.Append(new(name, 1)))
        {
            sum.Add(Find(term.Name).Coordinate!.Value, term);
        }

        return sum;
    }

    // The terms given, and the anchor's for the parameters that they do not mention.
    private IEnumerable<AnchorTerm> Completed(string name, IEnumerable<AnchorTerm> terms) => terms.UnionBy(AnchorOf(name).Terms, term => term.Name);

    // Dropping a name from a joint normal leaves the marginal distribution of the rest.
    private List<string> AddJoint(JointPrior joint, Dictionary<string, PriorStatement> stated)
    {
        var shared = Enumerable.Range(0, joint.Names.Count).Where(i => Has(joint.Names[i])).ToList();
        if (shared.Count == 0)
        {
            throw new DeteriorationException($"The earlier fit has no parameter in common with this model. Its parameters are {Format.List(joint.Names)}.");
        }

        var kept = shared.FindAll(i => !stated.ContainsKey(joint.Names[i]));
        var lower = Matrices.Cholesky(Matrices.Create(kept.Count, kept.Count, (i, j) => joint.Covariance[kept[i]][kept[j]]))
            ?? throw new DeteriorationException("The earlier fit's covariance is singular, so it cannot be a prior. Use Prior.Around(fit, sd).");
        var whitening = Matrices.InverseTransposed(lower);
        var own = kept.ConvertAll(i => new Belief(joint.Names[i], Combine(joint.Names[i], TermsOf(i)), joint.Mean[i], joint.Covariance[i][i], []));
        for (var row = 0; row < own.Count; row++)
        {
            var (sum, target) = (new Combination(dimension), 0.0);
            for (var i = 0; i <= row; i++)
            {
                sum.Add(own[i].About, whitening[i][row]);
                target += whitening[i][row] * own[i].Mean;
            }

            rows.Add((Find(own[row].Name).Coordinate!.Value, sum, target));
        }

        beliefs.AddRange(own);
        return own.ConvertAll(belief => belief.Name);

        // The earlier fit spoke of typical values of whatever it had no parameter for.
        IEnumerable<AnchorTerm> TermsOf(int i) => joint.Terms[i].Where(term => Has(term.Name))
            .UnionBy(AnchorOf(joint.Names[i]).Terms.Where(term => !joint.Names.Contains(term.Name)), term => term.Name);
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
            Add(coordinate, normal);
        }
    }

    private void Add(int coordinate, NormalStatement normal)
    {
        var stated = normal.Plus.Select(term => new AnchorTerm(term.Name, term.Weight)).ToList();
        var terms = normal.IsAtTypicalValues ? [.. Completed(normal.Name, stated)] : stated;
        var unanchored = AnchorOf(normal.Name).Terms
            .Select(typical => typical with { Weight = typical.Weight - terms.Where(term => term.Name == typical.Name).Sum(term => term.Weight) });
        var belief = new Belief(normal.Name, Combine(normal.Name, terms), normal.Mean, normal.Deviation * normal.Deviation, [.. unanchored]);
        var standard = new Combination(dimension);
        standard.Add(belief.About, 1 / normal.Deviation);
        beliefs.Add(belief);
        rows.Add((coordinate, standard, normal.Mean / normal.Deviation));
    }
}

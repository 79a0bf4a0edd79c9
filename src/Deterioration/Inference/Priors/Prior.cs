using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>
/// What is believed before the data: a normal distribution for every coefficient, and exceptions by name. A positive
/// parameter is meant on the scale of its logarithm. Parameters that are not coefficients, such as a shape, keep their
/// model's own prior unless they are named.
/// </summary>
public sealed class Prior : Result
{
    internal Prior(double mean, double deviation, JointPrior? joint, IReadOnlyList<PriorStatement> statements) =>
        (Mean, Deviation, Joint, Statements) = (mean, deviation, joint, statements);

    /// <summary>No preference among coefficients. It is improper, so the data alone must determine every one.</summary>
    public static Prior Flat { get; } = new(0, double.PositiveInfinity, null, []);

    /// <summary>
    /// The default: N(0, 100²) for each log rate at the data's typical covariates and ages, and for each covariate's effect over its
    /// range. So no unit or origin matters. Kaito and Kobayashi (2007) put it on the raw coefficients, as <c>Normal(sd: 100)</c> does.
    /// </summary>
    public static Prior Vague { get; } = new(0, 100, null, []) { IsAtTypicalValues = true };

    internal double Mean { get; }

    internal double Deviation { get; }

    /// <summary>Whether the mean and deviation are those of each coefficient's <see cref="Anchor"/>.</summary>
    internal bool IsAtTypicalValues { get; init; }

    internal JointPrior? Joint { get; }

    internal IReadOnlyList<PriorStatement> Statements { get; }

    /// <summary>The same independent normal prior for every coefficient, in the data's own units.</summary>
    public static Prior Normal(double sd, double mean = 0) => new(Finite(mean, "mean"), Positive(sd, "standard deviation"), null, []);

    /// <summary>
    /// The estimates and covariance of an earlier fit, matched by name and taken at its typical covariates and ages; other
    /// coefficients are vague. Fit it to new data only: data used twice count twice.
    /// </summary>
    /// <param name="fit">The earlier fit.</param>
    /// <param name="widen">Multiplies the standard deviations, for assets that are only similar to the earlier ones.</param>
    public static Prior From(Fit fit, double widen = 1)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var factor = Positive(widen, "widening") * widen;
        return fit.Method == FitMethod.Stated
            ? throw new DeteriorationException("Stated parameters have no covariance to make a prior from. Give a spread with Prior.Around(fit, sd).")
            : new Prior(Vague.Mean, Vague.Deviation, JointPrior.Of(fit, factor), []) { IsAtTypicalValues = true };
    }

    /// <summary>Independent normal priors with one standard deviation, centred on a fit's estimates or on stated values.</summary>
    public static Prior Around(Fit fit, double sd)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return fit.PriorParameters.Aggregate(Normal(sd), (prior, definition) => prior.With(definition.Name, definition.OnLinkScale(fit.Estimation.Point), sd));
    }

    /// <summary>This prior, with a normal distribution for one parameter, or for its logarithm if it is positive.</summary>
    public Prior With(string parameter, double mean, double sd) =>
        With(new NormalStatement(parameter, Finite(mean, "mean"), Positive(sd, "standard deviation"), [], null));

    /// <summary>This prior, with a gamma distribution of mean shape × scale for one positive parameter.</summary>
    public Prior WithGamma(string parameter, double shape, double scale) => With(new GammaStatement(parameter, Positive(shape, "shape"), Positive(scale, "scale")));

    internal static double Positive(double value, string what) =>
        value is > 1e-100 and < 1e100 ? value : throw new DeteriorationException($"A prior's {what} must be a positive number, not {Format.Plain(value)}.");

    internal Prior With(PriorStatement statement) => WithStatements([.. Statements.Where(other => other.Name != statement.Name), statement]);

    internal Prior WithStatements(IReadOnlyList<PriorStatement> statements) => new(Mean, Deviation, Joint, statements) { IsAtTypicalValues = IsAtTypicalValues };

    /// <summary>Whether it speaks of a parameter by name, so that a model's own prior for that one does not apply.</summary>
    internal bool Names(string parameter) => Statements.Any(statement => statement.Name == parameter) || Joint?.Names.Contains(parameter) == true;

    /// <summary>The prior in one line.</summary>
    internal string Summary()
    {
        var named = Statements.Count + (Joint?.Names.Count ?? 0);
        if (named == 0)
        {
            return $"{Distribution} for every coefficient{Place}";
        }

        if (Joint is null && named <= 3)
        {
            var each = Statements.Select(statement => $"{statement.Name} {statement.Words}");
            return $"{string.Join("; ", each)}; other coefficients {Rest}";
        }

        var origin = Joint is null ? "" : "from an earlier fit, ";
        return $"{origin}set by name for {Format.Count(named, "parameter")}; any other coefficient {Rest}";
    }

    internal override Report Describe()
    {
        var joint = (Joint?.Names ?? []).Select((name, i) => (Name: name, Words: NormalStatement.Spell(Joint!.Mean[i], Math.Sqrt(Joint.Covariance[i][i]))
            + (Joint.Terms[i].Count == 0 ? ", correlated" : " at the earlier data's typical values, correlated")));
        var rows = joint.Where(row => Statements.All(statement => statement.Name != row.Name))
            .Concat(Statements.Select(statement => (statement.Name, statement.Words)))
            .Append((Name: Statements.Count == 0 && Joint is null ? "every coefficient" : "any other coefficient", Words: Rest));
        return new Report("Prior", [new Table(["parameter", "prior"], [.. rows.Select(row => new Cell[] { row.Name, row.Words })])]);
    }

    private string Rest => Distribution + Place;

    private string Place => IsAtTypicalValues ? ", at typical covariates and ages" : "";

    private string Distribution => double.IsInfinity(Deviation) ? "flat" : NormalStatement.Spell(Mean, Deviation);

    private static double Finite(double value, string what) =>
        double.IsFinite(value) ? value : throw new DeteriorationException($"A prior's {what} must be a finite number.");
}

/// <summary>The prior of one named parameter.</summary>
internal abstract record PriorStatement(string Name)
{
    public abstract string Words { get; }
}

/// <summary>The parameter, plus a weighted sum of others, is normal. The sum lets a belief be about a hazard at given covariates.</summary>
internal sealed record NormalStatement(string Name, double Mean, double Deviation, IReadOnlyList<(string Name, double Weight)> Plus, string? Meaning)
    : PriorStatement(Name)
{
    /// <summary>Whether the covariates that it does not mention are at their typical values, and not at 0.</summary>
    public bool IsAtTypicalValues { get; init; }

    public override string Words => Meaning ?? Spell(Mean, Deviation);

    public static string Spell(double mean, double deviation) => $"N({Short(mean)}, {Short(deviation)}²)";

    private static string Short(double value) => Format.Plain(value).Length <= 5 ? Format.Plain(value) : Format.Significant(value);
}

/// <summary>The exponential of the parameter's coordinate is gamma.</summary>
internal sealed record GammaStatement(string Name, double Shape, double Scale) : PriorStatement(Name)
{
    public override string Words => $"gamma(shape {Format.Plain(Shape)}, scale {Format.Plain(Scale)})";
}

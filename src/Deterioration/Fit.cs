using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration;

/// <summary>
/// A model with parameters: estimated by maximum likelihood, drawn from a posterior, or stated. All three answer the same
/// questions. A fit is immutable.
/// </summary>
public abstract partial class Fit : Result
{
    private readonly Lazy<Convergence?[]> convergence;

    // Copies with other settings are shallow, so a derived class must not cache what depends on the settings.
    private Settings settings = new(0.95, false, false);
    private IReadOnlyList<Parameter>? parameters;

    private protected Fit(Estimation estimation, IReadOnlyList<ParameterDefinition> definitions)
    {
        (Estimation, Definitions) = (estimation, definitions);
        convergence = new(() => estimation is { Chains: { } chains, IsApproximate: false } ? Workers.Map(definitions.Count, i => Inference.Convergence.Of(chains, definitions[i])) : []);
    }

    /// <summary>Where the parameters come from.</summary>
    public FitMethod Method => Estimation.Method;

    /// <summary>The probability that intervals are to hold. Default: 0.95.</summary>
    public double Level => settings.Level;

    /// <summary>The parameters, with their errors and intervals.</summary>
    public IReadOnlyList<Parameter> Parameters => parameters ??= ParameterSummary.Of(this);

    /// <summary>The number of observations used.</summary>
    public abstract int ObservationCount { get; }

    /// <summary>The rows that were not used, by reason.</summary>
    public abstract IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>Everything that a user of the numbers should know first: about the data, identification and convergence.</summary>
    public IReadOnlyList<string> Warnings => [.. OwnWarnings(), .. Estimation.Warnings, .. FitWarnings.Of(this)];

    /// <summary>The maximum of the log-likelihood, constants included. Null unless fitted by maximum likelihood.</summary>
    public double? LogLikelihood => Estimation.LogLikelihood;

    /// <summary>Akaike's information criterion. Null unless fitted by maximum likelihood.</summary>
    public double? Aic => (2 * FreeParameters) - (2 * LogLikelihood);

    /// <summary>The Bayesian information criterion. Null unless fitted by maximum likelihood.</summary>
    public double? Bic => (Math.Log(ObservationCount) * FreeParameters) - (2 * LogLikelihood);

    /// <summary>The time that estimation took.</summary>
    public double Seconds => Estimation.Seconds;

    /// <summary>The model's name on the command line, such as "markov".</summary>
    internal abstract string ModelName { get; }

    /// <summary>The model's name for people.</summary>
    internal abstract string Title { get; }

    /// <summary>What one observation is, in the singular: "inspection pair".</summary>
    internal abstract string ObservationNoun { get; }

    internal Estimation Estimation { get; private set; }

    internal IReadOnlyList<ParameterDefinition> Definitions { get; }

    internal IReadOnlyList<Convergence?> Convergence => convergence.Value;

    /// <summary>The count that AIC and likelihood-ratio tests use.</summary>
    internal virtual int FreeParameters => Estimation.Point.Length;

    /// <summary>Equal for fits to the same observations, if the model can tell.</summary>
    internal virtual long? DataFingerprint => null;

    /// <summary>The prior on this fit's coordinates. A model with default priors of its own overrides this.</summary>
    internal virtual PriorDensity? PriorDensity => Estimation.Prior is { } prior ? new PriorDensity(prior, Definitions, anchors: Anchors) : null;

    /// <summary>The parameters that a prior can name.</summary>
    internal virtual IEnumerable<ParameterDefinition> PriorParameters => Definitions.Where(definition => definition.Coordinate is not null);

    /// <summary>What else can be done where one asset's observations are alike: sentences, each after a space.</summary>
    internal virtual string AdviceOnDependence => "";

    internal virtual string WhyNoClusteredErrors => "Clustered errors need an asset column, and more assets than the model has parameters.";

    internal bool UsesClusteredErrors => settings.Clustered;

    internal bool IsPlugIn => settings.PlugIn;

    /// <summary>One parameter, by name.</summary>
    public Parameter this[string name] => Parameters[IndexOf(name)];

    /// <summary>The parameters' values in each draw, as a table: chain by chain for a posterior, else from the normal approximation.</summary>
    public Microsoft.Data.Analysis.DataFrame Draws() => FitReport.Draws(this);

    /// <summary>Any function of the parameters, with its interval: <c>fit.Derive(p => Math.Exp(p["2:traffic"]))</c>.</summary>
    public Estimate Derive(Func<IReadOnlyDictionary<string, double>, double> quantity) =>
        Map(point => [quantity(Definitions.ToDictionary(definition => definition.Name, definition => definition.Value(point)))])[0];

    internal int IndexOf(string name) => Definitions.ToList().FindIndex(definition => definition.Name == name) is >= 0 and var index ? index
        : throw new DeteriorationException($"There is no parameter '{name}'. The parameters are {Format.List(Definitions.Select(definition => definition.Name))}.");

    /// <summary>The blocks that go under every result derived from this fit: how to read its intervals, and the fit's warnings.</summary>
    internal virtual IEnumerable<Block> Footnotes(bool average = false) => FitReport.Footnotes(this, average);

    /// <summary>Each observation's log-likelihood, for WAIC and LOO; null where the model cannot give it.</summary>
    internal virtual PointwiseLikelihood? Pointwise() => null;

    /// <summary>This fit, with the units of its <see cref="Pointwise"/> likelihood made the same as those of the fits that it is compared with.</summary>
    internal virtual Fit ComparedWith(IEnumerable<Fit> others) => this;

    /// <summary>Whether another fit's model is this one with some parameters at interior values: by default, with fewer covariate terms.</summary>
    internal virtual bool Nests(Fit smaller)
    {
        var added = Definitions.ExceptBy(smaller.Definitions.Select(each => each.Name), each => each.Name).ToList();
        return smaller.GetType() == GetType() && added.Count == Definitions.Count - smaller.Definitions.Count
            && added.TrueForAll(each => each.Link == Link.Identity && !each.Name.EndsWith(":intercept", StringComparison.Ordinal));
    }

    /// <summary>Warnings that follow from the model and its data alone, and so hold for a fit saved by any release.</summary>
    private protected virtual IEnumerable<string> OwnWarnings() => [];

    /// <summary>What stands above the parameters: the model's formula.</summary>
    internal abstract IEnumerable<Block> DescribeModel();

    /// <summary>What stands below them, if anything.</summary>
    internal virtual IEnumerable<Block> DescribeMore() => [];

    internal sealed override Report Describe() => FitReport.Of(this);

    internal T With<T>(double? level = null, bool? clustered = null, bool? plugIn = null)
        where T : Fit
    {
        var copy = (T)MemberwiseClone();
        copy.settings = new Settings(level ?? Level, clustered ?? UsesClusteredErrors, plugIn ?? IsPlugIn);
        (copy.parameters, copy.points, copy.region, copy.answers) = (null, null, null, null);
        copy.HasOwnPoints = false;
        return copy;
    }

    /// <summary>A plug-in copy at another point, for a scenario. It keeps the model's other parts and the fit's warnings.</summary>
    internal T MovedTo<T>(double[] point)
        where T : Fit
    {
        var copy = With<T>(plugIn: true);
        copy.Estimation = Estimation with { Point = point };
        return copy;
    }

    /// <summary>A copy whose quantities are summaries over these draws, which hold more than the uncertainty of the parameters.</summary>
    private protected T Over<T>(double[] centre, double[][] draws)
        where T : Fit
    {
        var copy = With<T>();
        (copy.Estimation, copy.points, copy.HasOwnPoints) = (Estimation with { Point = centre }, draws, true);
        return copy;
    }

    private readonly record struct Settings(double Level, bool Clustered, bool PlugIn);
}

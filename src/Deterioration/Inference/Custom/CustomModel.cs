using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>
/// A model of your own: named parameters, and the log-likelihood of one row of data. The rows are taken as independent,
/// so a row holds all that belongs together: a pair of inspections, a device, or an asset's whole history.
/// </summary>
/// <typeparam name="TRow">One row of data, of any type.</typeparam>
/// <example><c>new CustomModel&lt;double&gt;("Exponential", (p, life) => Math.Log(p["rate"]) - p["rate"] * life).WithPositive("rate").Fit(lives)</c></example>
public sealed class CustomModel<TRow> : Result
{
    private readonly CustomParts<TRow> parts;

    /// <summary>Starts a model with no parameters.</summary>
    /// <param name="name">The title of its tables.</param>
    /// <param name="logLikelihood">
    /// One row's log-likelihood, or negative infinity where the parameters are impossible. It is called from several
    /// threads at once, so it must change nothing outside itself.
    /// </param>
    public CustomModel(string name, Func<ParameterValues, TRow, double> logLikelihood)
        : this(new CustomParts<TRow>(name ?? throw new ArgumentNullException(nameof(name)), logLikelihood)) =>
        ArgumentNullException.ThrowIfNull(logLikelihood);

    private CustomModel(CustomParts<TRow> parts) => this.parts = parts;

    /// <summary>This model, with one more parameter that can be any number.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="start">Where the search for the maximum begins.</param>
    public CustomModel<TRow> WithReal(string name, double start = 0) => With(name, Link.Identity, start);

    /// <summary>This model, with one more parameter that is above 0. It is estimated through its logarithm.</summary>
    /// <inheritdoc cref="WithReal" path="/param"/>
    public CustomModel<TRow> WithPositive(string name, double start = 1) => With(name, Link.Log, start);

    /// <summary>This model, with one more parameter that lies between 0 and 1. It is estimated through its log odds.</summary>
    /// <inheritdoc cref="WithReal" path="/param"/>
    public CustomModel<TRow> WithShare(string name, double start = 0.5) => With(name, Link.Logit, start);

    /// <summary>
    /// This model, with the derivatives of one row's log-likelihood by each parameter, in the order that they were added.
    /// They only save time, and are checked against numerical ones before they are used.
    /// </summary>
    public CustomModel<TRow> WithGradient(Func<ParameterValues, TRow, double[]> gradient) => new(parts with { Gradient = gradient });

    /// <summary>This model, knowing each row's asset, so that a maximum-likelihood fit has errors clustered by asset.</summary>
    public CustomModel<TRow> WithAsset(Func<TRow, string> asset) => new(parts with { Asset = asset });

    /// <summary>
    /// This model, with a prior of your own in place of a <see cref="Prior"/>: the log density, up to a constant, of the
    /// parameters as you see them, not of their logarithms.
    /// </summary>
    public CustomModel<TRow> WithLogPrior(Func<ParameterValues, double> logPrior) => new(parts with { LogPrior = logPrior });

    /// <summary>Fits by maximum likelihood, climbing from the starting values.</summary>
    /// <exception cref="DeteriorationException">The start is impossible, the gradient is wrong, or a parameter has no clear maximum.</exception>
    public Fit Fit(IEnumerable<TRow> rows, CancellationToken cancellationToken = default) => Estimating.Maximize(Bind(rows, cancellationToken));

    /// <summary>Draws from the posterior.</summary>
    /// <param name="rows">The data.</param>
    /// <param name="prior">
    /// Default: flat for real parameters, whose units the library cannot know. Unless they are named, a positive
    /// parameter's logarithm is N(0, 100²), and a share's log odds are N(0, 1.75²), which is nearly uniform.
    /// </param>
    /// <param name="options">The sampler, its chains and its seed. Gibbs draws one parameter at a time by adaptive rejection.</param>
    /// <param name="cancellationToken">Stops the sampling. In a notebook, interrupting the cell does too.</param>
    public Fit Sample(IEnumerable<TRow> rows, Prior? prior = null, SamplerOptions? options = null, CancellationToken cancellationToken = default) =>
        prior is not null && parts.LogPrior is not null
            ? throw new DeteriorationException("This model has a prior of its own, from WithLogPrior, so Sample takes no other.")
            : Estimating.Sample(Bind(rows, cancellationToken), prior ?? Prior.Flat, options);

    internal override Report Describe() => new(parts.Name, [parts.Parameters.Describe()]);

    private CustomModel<TRow> With(string name, Link link, double start) => new(parts with { Parameters = parts.Parameters.With(name, link, start) });

    private Estimating.Binding<Fit> Bind(IEnumerable<TRow> rows, CancellationToken token) => () =>
    {
        ArgumentNullException.ThrowIfNull(rows);
        var likelihood = new CustomLikelihood<TRow>(parts, [.. rows]);
        return (new CustomEstimator<TRow>(likelihood, token), estimation => new CustomFit<TRow>(likelihood, estimation));
    };
}

/// <summary>All that a user has said of a <see cref="CustomModel{TRow}"/>.</summary>
internal sealed record CustomParts<TRow>(string Name, Func<ParameterValues, TRow, double> LogLikelihood)
{
    public CustomParameters Parameters { get; init; } = CustomParameters.None;

    public Func<ParameterValues, TRow, double[]>? Gradient { get; init; }

    public Func<TRow, string>? Asset { get; init; }

    public Func<ParameterValues, double>? LogPrior { get; init; }
}

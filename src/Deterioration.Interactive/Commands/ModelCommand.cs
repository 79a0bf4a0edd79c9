using Deterioration.Data;
using Deterioration.Inference;
using Plotly.NET;

namespace Deterioration.Interactive.Commands;

/// <summary>How to estimate, beyond what the model's own options say.</summary>
/// <param name="Sampling">Null for maximum likelihood.</param>
/// <param name="Prior">Null for the model's default.</param>
/// <param name="Token">Cancels the estimation.</param>
internal sealed record FitRequest(SamplerOptions? Sampling, Prior? Prior, CancellationToken Token);

/// <summary>One MODEL of <c>deterioration fit</c> and <c>#!fit</c>. A model derives from <see cref="ModelCommand{TData, TFit}"/>.</summary>
internal abstract class ModelCommand
{
    /// <summary>The one place in which a model is registered, in the order of the help.</summary>
    public static IReadOnlyList<ModelCommand> All { get; } =
    [
        new RatingsCommand(),
        new MarkovCommand(),
        new ReplacementCommand(),
        new CriteriaChangeCommand(),
        new TrendRenewalCommand(),
        new WeibullCommand(),
    ];

    public abstract string Name { get; }

    /// <summary>What it is for, in a line.</summary>
    public abstract string Summary { get; }

    /// <summary>The options that it needs, a line for each layout of the data: "--from --to --interval [--asset]".</summary>
    public abstract IReadOnlyList<string> Layouts { get; }

    /// <summary>Its options, without <see cref="Options.Common"/>. One that is given and never asked for is an error.</summary>
    public abstract IReadOnlyList<Option> OwnOptions { get; }

    /// <summary>The values of --method that it has.</summary>
    public virtual IReadOnlyList<string> Methods => ["mle", "bayes", "nuts"];

    /// <summary>The type of observations that it fits.</summary>
    public abstract Type DataType { get; }

    public abstract Observations ReadAny(Records records, FitArguments arguments);

    public abstract Func<Fit> PrepareAny(Observations data, FitArguments arguments, FitRequest request);

    public abstract IEnumerable<object> ReportAny(Observations data, Fit fit);

    public abstract IEnumerable<(string Name, Estimate Value)> DerivedAny(Fit fit);
}

/// <summary>A model's command, in its own types.</summary>
internal abstract class ModelCommand<TData, TFit> : ModelCommand
    where TData : Observations
    where TFit : Fit
{
    public sealed override Type DataType => typeof(TData);

    public sealed override Observations ReadAny(Records records, FitArguments arguments) => Read(records, arguments);

    public sealed override Func<Fit> PrepareAny(Observations data, FitArguments arguments, FitRequest request) => Prepare((TData)data, arguments, request);

    public sealed override IEnumerable<object> ReportAny(Observations data, Fit fit) => Report((TData)data, (TFit)fit);

    public sealed override IEnumerable<(string Name, Estimate Value)> DerivedAny(Fit fit) => Derived((TFit)fit);

    /// <summary>Quantities beside the parameters, for --json.</summary>
    protected virtual IEnumerable<(string Name, Estimate Value)> Derived(TFit fit) => [];

    /// <summary>Makes observations of a table. It is not called when a notebook gives observations that are already read.</summary>
    protected abstract TData Read(Records records, FitArguments arguments);

    /// <summary>Asks for the rest of the model's options, and gives the estimation, which is run only if no option is left over.</summary>
    protected abstract Func<TFit> Prepare(TData data, FitArguments arguments, FitRequest request);

    /// <summary>
    /// What a report shows after the data and the fit: each a <see cref="Result"/>, a <see cref="GenericChart"/>, or a string for a paragraph.
    /// Use Plotly nowhere else in the class, since loading it would slow every fit.
    /// </summary>
    protected abstract IEnumerable<object> Report(TData data, TFit fit);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Interactive.Commands;

/// <summary>What <c>deterioration fit</c> and <c>#!fit</c> share: all but where the result goes. It uses no type of the kernel's.</summary>
internal sealed class FitCommand
{
    /// <param name="line">The arguments after "fit".</param>
    /// <param name="models">The models to choose from.</param>
    public FitCommand(IReadOnlyList<string> line, IReadOnlyList<ModelCommand> models)
    {
        var names = Format.List(models.Select(model => model.Name));
        Model = models.FirstOrDefault(model => line.Count > 0 && model.Name == line[0]) ?? throw new DeteriorationException(
            $"{(line.Count == 0 || line[0].StartsWith('-') ? "Name a model first" : $"'{line[0]}' is not a model")}. The models are {names}; --help describes them.");
        Arguments = new FitArguments([.. line.Skip(1)], [.. Model.OwnOptions, .. Options.Common], name =>
            (models.Any(other => other.OwnOptions.Any(option => option.Name == name)) ? $"{name} does not apply to the {Model.Name} model." : $"Unknown option {name}.") +
            $" The options of {Model.Name} are {Format.List(Model.OwnOptions.Concat(Options.Common).Select(option => option.Name), 100)}.");
        Source = Arguments.Words switch
        {
            [] => throw new DeteriorationException($"Name the data after the model: {Model.Name} FILE {Model.Layouts[0]}."),
            [var only] => only,

            // A shell turns nbi/*.txt into a list of files.
            var files when files.All(File.Exists) => files[0],
            _ => throw new DeteriorationException(
                $"Give one file, not {Format.List(Arguments.Words.Select(word => $"'{word}'"), 5)}. A name or a value with a space in it needs quotes."),
        };
        Method = Arguments.Choice(Options.Method, [.. Model.Methods.Select(method => (method, method))]);
        WantsJson = Arguments.Switch(Options.Json);
    }

    public ModelCommand Model { get; }

    public FitArguments Arguments { get; }

    /// <summary>The file or variable named.</summary>
    public string Source { get; }

    public string Method { get; }

    public bool WantsJson { get; }

    /// <summary>Fits, and writes the files asked for.</summary>
    /// <param name="source">A file's path, a data frame, or observations.</param>
    /// <param name="token">Cancels the estimation.</param>
    public Fit Run(object source, CancellationToken token)
    {
        var request = Request(token);
        var level = Arguments.Number(Options.Level, value => value is > 0 and < 1, "between 0 and 1, such as 0.9");
        var clustered = request.Sampling is null && Arguments.Choice(Options.Errors, ("ordinary", false), ("clustered", true));
        if (Arguments.Text(Options.Save) is { } one && Arguments.Text(Options.Report) is { } other && FileIdentity.AreSame(one, other))
        {
            throw new DeteriorationException($"{Options.Save.Name} and {Options.Report.Name} name the same file.");
        }

        var report = Destination(Options.Report, FileKind.Html, source);
        var picturesOnly = report is not null && Arguments.Switch(Options.PicturesOnly);
        var saved = Destination(Options.Save, FileKind.SavedFit, source);
        var data = Read(source);
        if (data is Inspections { AreDates: true } && Arguments.Positive(Options.TimeScale) is not (null or 1 or 365.25))
        {
            throw new DeteriorationException("--time-scale does not apply to dates, which always give years.");
        }

        var estimate = Model.PrepareAny(data, Arguments, request);
        RefuseUnused(source);

        var fit = estimate();
        fit = clustered ? fit.WithClusteredErrors() : fit;
        fit = level is { } chosen ? fit.WithLevel(chosen) : fit;
        if (saved is not null)
        {
            fit.Save(saved);
        }

        if (report is not null)
        {
            AtomicFile.WriteText(report, FileKind.Html, FitPage.Render(this, data, fit, picturesOnly));
        }

        return fit;
    }

    private FitRequest Request(CancellationToken token)
    {
        if (Method == "mle")
        {
            return new FitRequest(null, null, token);
        }

        var usual = new SamplerOptions();
        var sampling = new SamplerOptions
        {
            Sampler = Method switch { "nuts" => Sampler.Nuts, "gibbs" => Sampler.Gibbs, _ => Sampler.Automatic },
            Chains = Arguments.Integer(Options.Chains) ?? usual.Chains,
            Warmup = Arguments.Integer(Options.Warmup) ?? usual.Warmup,
            Draws = Arguments.Integer(Options.Draws) ?? usual.Draws,
            Seed = Arguments.Integer(Options.Seed) ?? usual.Seed,
            TargetAcceptance = Arguments.Number(Options.TargetAcceptance) ?? usual.TargetAcceptance,
            Threads = Arguments.Integer(Options.Threads),
        };
        return new FitRequest(sampling, Arguments.Positive(Options.PriorSd) is { } sd ? Prior.Normal(sd: sd) : null, token);
    }

    private Observations Read(object source) => source switch
    {
        string file => Model.ReadAny(Records.Read(Files(file), ReadingOptions.ForFile(Arguments)), Arguments),
        Observations data when Model.DataType.IsInstanceOfType(data) => data,
        _ => ReadFrame(source),
    };

    private IEnumerable<string> Files(string first) => Arguments.Words.Skip(1).Prepend(first).SelectMany(FileSet.Expand);

    // Apart, so that a fit to a file does not load the data frame's assemblies.
    private Observations ReadFrame(object source) => source is DataFrame frame
        ? Model.ReadAny(Records.From(frame, ReadingOptions.ForFrame(Arguments)), Arguments)
        : throw new DeteriorationException(
            $"The variable {Source} holds {source.GetType().Name}. The {Model.Name} model takes {Model.DataType.Name}, a DataFrame or a file.");

    // Checked before a fit that may take minutes.
    private string? Destination(Option option, FileKind kind, object source)
    {
        if (Arguments.Text(option) is not { } path)
        {
            return null;
        }

        try
        {
            AtomicFile.Check(path, kind, source is string { Length: > 0 } file ? Files(file) : []);
            return Path.GetFullPath(path);
        }
        catch (DeteriorationException refusal)
        {
            throw new DeteriorationException($"{option.Name} {refusal.Message}", refusal);
        }
    }

    private void RefuseUnused(object source)
    {
        if (Arguments.Unused.FirstOrDefault() is not { } name)
        {
            return;
        }

        throw new DeteriorationException($"{name} does not apply " + name switch
        {
            _ when Options.Sampling.Any(option => option.Name == name) => "to maximum likelihood. To sample, add --method bayes.",
            _ when name == Options.Errors.Name => $"to --method {Method}: only maximum likelihood has clustered errors.",
            _ when name == Options.PicturesOnly.Name => $"without {Options.Report.Name}.",
            _ when name == Options.Name.Name => "outside a notebook.",
            _ when source is Observations => $"here: {Source} is already read, and the other options do not use it.",
            _ when source is not string && Options.Reading.Any(option => option.Name == name) => "to a data frame.",
            _ => $"with the other options given. The {Model.Name} model takes {string.Join(", or ", Model.Layouts)}.",
        });
    }
}

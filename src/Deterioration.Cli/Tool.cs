using System.Reflection;
using Deterioration.Cli.Jupyter;
using Deterioration.Cli.Notebooks;
using Deterioration.Interactive;
using Deterioration.Interactive.Commands;

namespace Deterioration.Cli;

/// <summary>Chooses the verb, and turns failures into messages and exit codes. Each verb loads only the assemblies that it uses.</summary>
internal static class Tool
{
    public const int CellFailed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    private const string Usage = """
        Forecasts how infrastructure deteriorates.

        deterioration forecast FILE --asset COLUMN --time COLUMN --rating COLUMN --until YEAR [options]
            Forecasts the number of assets in each rating, year by year. --help lists the options.

        deterioration backtest FILE --asset COLUMN --time COLUMN --rating COLUMN [options]
            Forecasts from earlier years, and compares with what was found later.

        deterioration fit MODEL FILE [options]
            Fits a model to a table in a file. `deterioration fit --help` lists the models and options.

        deterioration run NOTEBOOK... [--output FOLDER] [--pictures-only]
            Executes notebooks, or all those in a folder, and writes NAME.ipynb and a self-contained
            NAME.html to FOLDER (default: artifacts/notebooks). With --pictures-only the charts are not
            interactive, and each file is about 3.6 MB smaller.

        deterioration refresh NOTEBOOK...
            Executes notebooks, or all those in a folder, and saves them in place with their charts as
            pictures, to be read on GitHub.

        deterioration notebooks FOLDER
            Writes the lessons and the other notebooks to FOLDER. Files already there are kept.

        deterioration jupyter install [--data-dir FOLDER]
            Installs a Jupyter kernel that has this build of the library, in Jupyter's data folder
            (default: the user's).

        deterioration --help | --version

        Exit codes: 0 done, 1 a cell failed, 2 bad input, 130 interrupted.
        """;

    public static string Version => typeof(Tool).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error, CancellationToken token)
    {
        try
        {
            return arguments switch
            {
                [] => Print(error, Usage, BadInput),
                [var name, .. var rest] when Verb.All(ModelCommand.All).FirstOrDefault(verb => verb.Name == name) is { } verb =>
                    DataVerb.Run(verb, rest, output, error, token),
                ["help"] => Print(output, Usage),
                _ when arguments.Any(argument => argument is "--help" or "-h") => Print(output, Usage),
                ["--version"] => Print(output, Version),
                ["run", .. var rest] => await NotebookVerbs.RunAsync(rest, output, error, token),
                ["refresh", .. var rest] => await NotebookVerbs.RefreshAsync(rest, output, error, token),
                ["notebooks", var folder] when folder is [not '-', ..] => Print(output, PackagedNotebooks.Write(folder)),
                ["notebooks", ..] => throw new DeteriorationException("Name one folder: deterioration notebooks FOLDER."),
                ["jupyter", "install", .. var rest] => await InstallVerb.RunAsync(rest, output, token),
                _ => throw new DeteriorationException($"'{arguments[0]}' is not a command. The commands are forecast, backtest, fit, run, refresh, notebooks and jupyter install; --help describes them."),
            };
        }
        catch (Exception failure) when (failure is DeteriorationException or IOException or UnauthorizedAccessException)
        {
            return Print(error, failure.Message, BadInput);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return Print(error, "Interrupted.", Interrupted);
        }
    }

    private static int Print(TextWriter writer, string text, int exitCode = 0)
    {
        writer.WriteLine(text);
        return exitCode;
    }
}

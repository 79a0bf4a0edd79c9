using System.Text;
using Deterioration.Data;
using Microsoft.Data.Analysis;

namespace Deterioration.Views;

/// <summary>Results as CSV, Markdown and LaTeX, the same under every culture. Names from the data stay text in each.</summary>
public static class ExportExtensions
{
    /// <summary>The unrounded numbers of <see cref="Result.ToDataFrame"/>. Text that a spreadsheet would run as a formula gains a leading apostrophe.</summary>
    public static string ToCsv(this Result result) => result.ToDataFrame().ToCsv();

    /// <summary>A data frame as CSV, written as results are.</summary>
    public static string ToCsv(this DataFrame frame)
    {
        using var text = new StringWriter();
        CsvTable.Write(frame, text);
        return text.ToString();
    }

    /// <summary>The result as it shows itself, with every row of its tables.</summary>
    public static string ToMarkdown(this Result result) => MarkdownReport.Render(result.Describe());

    /// <summary>The result's tables as tabular environments that need no package, with its other text as comments.</summary>
    public static string ToLatex(this Result result) => LatexReport.Render(result.Describe());

    /// <summary>Writes the result to a file, in the format that its name ends in: .csv, .parquet, .md or .tex.</summary>
    public static void Export(this Result result, string file)
    {
        switch (Path.GetExtension(file).ToUpperInvariant())
        {
            case ".CSV" or ".PARQUET":
                result.ToDataFrame().Export(file);
                break;
            case ".MD":
                AtomicFile.WriteText(file, FileKind.Markdown, result.ToMarkdown());
                break;
            case ".TEX":
                AtomicFile.WriteText(file, FileKind.Latex, result.ToLatex());
                break;
            default:
                throw new DeteriorationException($"{file} must end in .parquet, .csv, .md or .tex, which chooses the format. To keep a fit for loading later, use Save.");
        }
    }

    /// <summary>Writes a data frame to a .parquet file, or to a .csv file with the byte-order mark by which Excel knows UTF-8.</summary>
    public static void Export(this DataFrame frame, string file)
    {
        switch (Path.GetExtension(file).ToUpperInvariant())
        {
            case ".CSV":
                WriteText(file, FileKind.Csv, text => CsvTable.Write(frame, text), mark: true);
                break;
            case ".PARQUET":
                AtomicFile.Write(file, FileKind.Parquet, stream => ParquetFile.Write(frame, stream));
                break;
            default:
                throw new DeteriorationException($"{file} must end in .csv or .parquet.");
        }
    }

    /// <summary>
    /// Writes a posterior's draws in CmdStan's layout, a file for each chain: "draws.csv" gives draws_1.csv, draws_2.csv and so on.
    /// R reads them with <c>rstan::read_stan_csv</c>.
    /// </summary>
    /// <returns>The files written.</returns>
    public static IReadOnlyList<string> ExportDraws(this Fit fit, string file) => StanCsv.Write(fit, file);

    internal static void WriteText(string file, FileKind kind, Action<TextWriter> write, bool mark = false) => AtomicFile.Write(file, kind, stream =>
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(mark), leaveOpen: true) { NewLine = "\n" };
        write(text);
    });
}

using System.Diagnostics;
using System.Globalization;
using System.Xml.Linq;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Markdig;

namespace Deterioration.Views.Tests;

public sealed class ExportTests : IDisposable
{
    private static readonly string[] Names =
    [
        "<b>bold</b> &amp;", "<script>x</script>", "=1+1", "@SUM(A1)", "-2+3", "a;=1+1", "$x^2$ and 5% #1", @"\textbf{x} ~ \\", "[1] a_b_c", "*star* `code` a|b",
        "[text](page.html) ![x](y)", "say \"hi\", twice", "-5", "θ² ≥ β₀ Ⅲ",
    ];

    private readonly TemporaryFolder folder = new();

    private static ResultTable Table => new ResultTable("Title\n\\stop", "name", "=value").Add(Names, name => [name, -1.0 / 3]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Export_CsvHasNoFormulaAndReadsBack()
    {
        var file = Path.Combine(folder.Path, "table.csv");

        Table.Export(file);

        var records = Records.Read(file);
        Assert.Equal(Names, Enumerable.Range(0, records.Count).Select(records["name"].Text));
        Assert.All(records["=value"].Numbers(), value => Assert.Equal(-1.0 / 3, value));
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(file)[..3]);
        Assert.Equal(Table.ToCsv(), File.ReadAllText(file));
        Assert.All(["name,'=value\n", "\n'=1+1,", "\n'@SUM(A1),", "\n'-2+3,", "\n\"a;=1+1\",", "\n-5,-0.333"], part => Assert.Contains(part, Table.ToCsv()));
    }

    [Fact]
    public void ToMarkdown_NamesStayText()
    {
        var html = Markdown.ToHtml(Table.ToMarkdown(), new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().UseEmphasisExtras().UseAutoLinks().Build());

        var cells = XElement.Parse($"<page>{html}</page>").Descendants("td").ToList();

        Assert.Equal(Names.SelectMany(name => new[] { name, "-0.3333" }), cells.Select(cell => cell.Value));
        Assert.DoesNotContain(cells, cell => cell.HasElements);
    }

    [Fact]
    public void ToLatex_NamesStayText()
    {
        var lines = Table.ToLatex().Split('\n');

        Assert.Equal(@"% Title \stop", lines[0]);
        Assert.Contains(@"\$x\textasciicircum{}2\$ and 5\% \#1 & $-$0.3333 \\", lines);
        Assert.Contains(@"\textbackslash{}textbf\{x\} \textasciitilde{} \textbackslash{}\textbackslash{} & $-$0.3333 \\", lines);
        Assert.Contains(@"{[}1{]} a\_b\_c & $-$0.3333 \\", lines);
    }

    [ProgramFact("pdflatex")]
    public void Export_LatexCompilesWithNoPackage()
    {
        Table.Export(Path.Combine(folder.Path, "names.tex"));
        MarkovHazardModel.FromLives([3, 5], RatingScale.Parse("Ⅰ,Ⅱ,Ⅲ|Ⅳ")).AtMeans().Export(Path.Combine(folder.Path, "forecast.tex"));
        folder.Write("paper.tex", @"\documentclass{article}\begin{document}\input{forecast}" + "\n\n" + File.ReadAllText(Path.Combine(folder.Path, "names.tex")) + @"\end{document}");

        Assert.Contains("Output written on paper.pdf", Run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"));
    }

    [Fact]
    public void Export_EveryRow()
    {
        var table = new ResultTable("Long", "n").Add(Enumerable.Range(1, 500), n => [n]);

        Assert.Contains("| 500 |", table.ToMarkdown());
        Assert.Contains(@"500 \\", table.ToLatex());
        Assert.Contains(".csv, .md or .tex", Assert.Throws<DeteriorationException>(() => table.Export(Path.Combine(folder.Path, "table.doc"))).Message);
    }

    [Fact]
    public void ExportDraws_AFileForEachChain()
    {
        var fit = Posterior();

        var files = fit.ExportDraws(Path.Combine(folder.Path, "draws.csv"));

        Assert.Equal(["draws_1.csv", "draws_2.csv"], files.Select(Path.GetFileName));
        var rows = File.ReadLines(files[1]).Where(line => !line.StartsWith('#')).ToList();
        Assert.Equal("lp__,b_1_intercept,intercept,intercept_2", rows[0]);
        Assert.Equal(fit.Estimation.Chains!.Draws[1], rows.Skip(1).Select(row => row.Split(',').Skip(1).Select(cell => NumberText.Parse(cell)).ToArray()));
        Assert.Throws<DeteriorationException>(() => MarkovHazardModel.FromLives([1]).ExportDraws(files[0]));
    }

    [ProgramFact("Rscript", "-e", "quit(status = !all(nzchar(c(system.file(package = 'rstan'), system.file(package = 'posterior')))))")]
    public void ExportDraws_LoadInR()
    {
        var fit = Posterior();
        fit.ExportDraws(Path.Combine(folder.Path, "draws.csv"));

        var output = Run("Rscript", "-e", "invisible(loadNamespace('rstan')); options(warn = 2); a <- as.array(rstan::read_stan_csv(Sys.glob('draws_*.csv')));" +
            "for (k in 1:3) cat(sprintf('%.12f', c(mean(a[, , k]), posterior::rhat(a[, , k]))), '')");

        Assert.Equal(
            fit.Parameters.SelectMany(parameter => new[] { parameter.Estimate, parameter.RHat!.Value }),
            output.Trim().Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
            (ours, theirs) => Math.Abs(ours - theirs) < 1e-8);
    }

    private static MarkovHazardFit Posterior() => new MarkovHazardModel().Sample(
        MarkovHazardModel.FromLives([3, 5, 4], RatingScale.Parse("1,良,不良,4")).Simulate(60, [2, 5, 9]), options: new SamplerOptions { Chains = 2, Warmup = 100, Draws = 100 });

    private string Run(string program, params string[] arguments)
    {
        var (code, output) = ProgramFactAttribute.Run(folder.Path, program, arguments);
        Assert.True(code == 0, output);
        return output;
    }

    /// <summary>A fact that needs a program, which must succeed with these arguments or else with --version.</summary>
    private sealed class ProgramFactAttribute : FactAttribute
    {
        public ProgramFactAttribute(string program, params string[] probe)
        {
            var missing = $"Needs {program} (Debian's texlive-latex-base for pdflatex; r-cran-rstan and r-cran-posterior for Rscript).";
            try
            {
                Skip = Run(Path.GetTempPath(), program, probe.Length > 0 ? probe : ["--version"]).Code == 0 ? null : missing;
            }
            catch (System.ComponentModel.Win32Exception)
            {
                Skip = missing;
            }
        }

        public static (int Code, string Output) Run(string folder, string program, string[] arguments)
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, process.ExitCode == 0 ? output : output + errors.Result);
        }
    }
}

namespace Deterioration.Cli.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--help", "deterioration jupyter install")]
    [InlineData("run --help", "--output FOLDER")]
    [InlineData("fit --help", "--interval")]
    [InlineData("--version", @"^\d+\.\d+\.\d+\s*$")]
    public async Task Run_Question_AnswersOnStandardOutput(string line, string pattern) =>
        Assert.Matches(pattern, await ToolProcess.SucceedAsync(folder.Path, line.Split(' ')));

    [Theory]
    [InlineData("frobnicate", "'frobnicate' is not a command")]
    [InlineData("run", "Name a notebook")]
    [InlineData("run 橋.ipynb", "no notebook or folder '橋.ipynb'")]
    [InlineData("run text.txt", "text.txt is not a Jupyter notebook")]
    [InlineData("run a --output", "--output needs a folder")]
    [InlineData("run a --outptu x", "Unknown option --outptu")]
    [InlineData("run a b", "would both be written as one.html")]
    [InlineData("run a --output text.txt", "text.txt")]
    [InlineData("notebooks", "Name one folder")]
    [InlineData("notebooks a b", "Name one folder")]
    [InlineData("jupyter install now", "takes only --data-dir")]
    [InlineData("fit markov absent.csv --from 1 --to 2 --interval 3", "absent.csv")]
    public async Task Run_BadInput_ExitsWithTwoAndNoStackTrace(string line, string message)
    {
        folder.Write("text.txt", "not JSON");
        foreach (var name in new[] { "a", "b" })
        {
            Directory.CreateDirectory(Path.Combine(folder.Path, name));
            folder.Write($"{name}/one.ipynb", ToolProcess.NotebookOf("1"));
        }

        var (exitCode, output, error) = await ToolProcess.RunAsync(folder.Path, line.Split(' '));

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", error, StringComparison.Ordinal);
    }
}

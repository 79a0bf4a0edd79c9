namespace Deterioration.Cli.Tests;

/// <summary>The slips at a shell's prompt that would destroy a file.</summary>
public sealed class KeptFilesTests : IDisposable
{
    private const string Pairs = "from,to,years\n1,1,2\n1,2,3\n1,2,1\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("link.csv --save s-1.csv", "overwrite the data")]
    [InlineData("s-1.csv --report link.csv", "overwrite the data")]
    [InlineData("--report s-1.csv s-2.csv", "is a CSV table, not an HTML page")]
    public async Task Fit_KeepsTheData(string line, string cause)
    {
        var first = folder.Write("s-1.csv", Pairs);
        folder.Write("s-2.csv", Pairs + "1,1,1\n");
        File.CreateSymbolicLink(Path.Combine(folder.Path, "link.csv"), first);
        var words = line.Split(' ').Select(word => word.StartsWith('-') ? word : Path.Combine(folder.Path, word));

        var (exitCode, _, error) = await ToolProcess.CallAsync(["fit", "markov", .. words, "--from", "from", "--to", "to", "--interval", "years"]);

        Assert.Equal(2, exitCode);
        Assert.Contains(cause, error);
        Assert.Equal(Pairs, File.ReadAllText(first));
    }

    [Fact]
    public async Task Run_KeepsTheSource()
    {
        const string source = """{"cells":[{"cell_type":"code","source":"throw null;"}]}""";
        var file = folder.Write("x.ipynb", source);

        var (exitCode, _, error) = await ToolProcess.CallAsync(["run", file, "--output", folder.Path]);

        Assert.Equal(2, exitCode);
        Assert.Contains("overwrite the source", error);
        Assert.Equal(source, File.ReadAllText(file));
    }
}

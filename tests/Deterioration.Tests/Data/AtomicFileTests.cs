using System.Diagnostics;
using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Tests.Data;

public sealed class AtomicFileTests : IDisposable
{
    private const string Table = "from,to,years\n1,2,3\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("data.csv")]
    [InlineData("symbolic.csv")]
    [InlineData("hard.csv")]
    [InlineData("here/data.csv")]
    [InlineData("deep/up.csv")]
    public void Write_KeepsDataUnderAnyOfItsNames(string name)
    {
        var data = folder.Write("data.csv", Table);
        File.CreateSymbolicLink(In("symbolic.csv"), "data.csv");
        Directory.CreateSymbolicLink(In("here"), ".");
        Directory.CreateSymbolicLink(In("deep"), Directory.CreateDirectory(In("a/b")).FullName);
        File.CreateSymbolicLink(In("a/b/up.csv"), "../../data.csv");
        using (var link = Process.Start("ln", [data, In("hard.csv")]))
        {
            link.WaitForExit();
        }

        Assert.Contains("overwrite the data", Refusal(() => AtomicFile.Check(data, FileKind.Csv, In(name))));
        Records.Read(In(name));
        Assert.Contains("overwrite the data", Refusal(() => AtomicFile.WriteText(data, FileKind.Csv, Table + Table)));
        Assert.Contains("overwrite the data", Refusal(() => AtomicFile.WriteText(In(name), FileKind.Csv, "x")));
        Assert.Equal(Table, File.ReadAllText(In(name)));
        Assert.Empty(Directory.GetFiles(folder.Path, "*.tmp"));
    }

    [Fact]
    public void Write_RepeatsAnExportThatWasReadBack()
    {
        var file = In("simulated.csv");
        AtomicFile.WriteText(file, FileKind.Csv, Table);
        Records.Read(file);

        AtomicFile.WriteText(file, FileKind.Csv, Table + "2,2,1\n");

        Assert.Contains("overwrite the data", Refusal(() => AtomicFile.WriteText(file, FileKind.Csv, "name,estimate\n")));
        Assert.Equal(2, Records.Read(file).Count);
    }

    [Fact]
    public void Write_ReplacesOnlyItsOwnKind()
    {
        var fit = MarkovHazardModel.FromLives([1]);
        fit.Save(In("fit.html"));
        fit.Save(In("fit.html"));
        fit.Save(folder.Write("empty", ""));
        AtomicFile.WriteText(In("page"), FileKind.Html, "<!DOCTYPE html>");
        AtomicFile.WriteText(In("page"), FileKind.Html, "<html>new");
        File.CreateSymbolicLink(In("link.html"), folder.Write("other.csv", Table));

        Assert.Contains("is a saved fit, not an HTML page", Refusal(() => AtomicFile.WriteText(In("fit.html"), FileKind.Html, "")));
        Assert.Contains("is a CSV table", Refusal(() => AtomicFile.WriteText(In("link.html"), FileKind.Html, "")));
        Assert.Contains("is a CSV table", Refusal(() => AtomicFile.WriteText(In("other.csv"), FileKind.Draws, "")));
        Assert.Contains("is not a saved fit", Refusal(() => fit.Save(folder.Write("notes.fit", "my notes"))));
        Assert.Contains("is an HTML page", Refusal(() => fit.Save(In("page"))));
        Assert.Equal("<html>new", File.ReadAllText(In("page")));
        Assert.Equal(Table, File.ReadAllText(In("other.csv")));
    }

    [Fact]
    public void Write_KnowsPictures()
    {
        folder.Write("a.png", [0x89, .. "PNG\r\n\u001a\n"u8]);
        folder.Write("b", "<?xml version='1.0'?>\n<svg/>");

        Assert.Same(FileKind.Png, FileKind.Of(In("a.png")));
        Assert.Same(FileKind.Svg, FileKind.Of(In("b")));
    }

    [Fact]
    public void Write_RefusesAReadOnlyFileAndACircleOfLinks()
    {
        new FileInfo(folder.Write("kept.md", "old")).IsReadOnly = true;
        File.CreateSymbolicLink(In("round.md"), "round.md");

        Assert.Contains("read-only", Refusal(() => AtomicFile.WriteText(In("kept.md"), FileKind.Markdown, "new")));
        Assert.Contains("circle", Refusal(() => AtomicFile.WriteText(In("round.md"), FileKind.Markdown, "new")));
    }

    [Fact]
    public void Sources_WriteThroughNothingElse()
    {
        var writers = Directory.EnumerateFiles(Repository.File("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => System.Text.RegularExpressions.Regex.IsMatch(
                File.ReadAllText(file), @"\bFile\.(Write|Append|Create\(|CreateText|OpenWrite|Copy|Move|Replace)|FileAccess\.(Read)?Write"))
            .Select(Path.GetFileName);

        Assert.Equal(["AtomicFile.cs"], writers);
    }

    private static string Refusal(Action write) => Assert.Throws<DeteriorationException>(write).Message;

    private string In(string name) => Path.Combine(folder.Path, name);
}

using Deterioration.Cli.Pages;

namespace Deterioration.Cli.Tests;

public sealed class MarkdownHtmlTests
{
    [Theory]
    [InlineData("the $i$th", "the <span class=\"math\">i</span>th")]
    [InlineData("$a*b$ < $c*d<e$", "a*b</span> &lt; <span class=\"math\">c*d&lt;e</span>")]
    [InlineData("$$a\n- b$$", "<span class=\"math display\">a\n- b</span>")]
    [InlineData("\\begin{align}a\\\\b\\end{align}", "display\">\\begin{align}a\\\\b\\end{align}</span>")]
    [InlineData("| h |\n|---|\n| $P(a|b)$ |", "<td><span class=\"math\">P(a|b)</span></td>")]
    [InlineData("`$\"{a}\"` and `$b`", "<code>$&quot;{a}&quot;</code> and <code>$b</code>")]
    [InlineData("\\$5 or \\$6", "<p>$5 or $6</p>")]
    [InlineData("$5\n\n$6", "<p>$5</p>")]
    public void Render_DollarSigns_AreMathsWhereJupyterTakesThemSo(string markdown, string html) =>
        Assert.Contains(html, MarkdownHtml.Render(markdown, ".", "."), StringComparison.Ordinal);

    [Fact]
    public void Render_LocalFiles_AreEmbeddedOrLinkedFromThePage()
    {
        using var folder = new TemporaryFolder();
        folder.Write("deck.png", [1, 2, 3]);
        folder.Write("notes.md", "");

        var html = MarkdownHtml.Render("![deck](deck.png) [notes](notes.md#scale)", folder.Path, Path.Combine(folder.Path, "out"));

        Assert.Contains("src=\"data:image/png;base64,AQID\"", html, StringComparison.Ordinal);
        Assert.Contains("href=\"../notes.md#scale\"", html, StringComparison.Ordinal);
    }
}

using System.Text;
using System.Text.RegularExpressions;

namespace Deterioration.Cli.Pages;

/// <summary>The style sheet and the maths typesetter that a page carries within it.</summary>
internal static partial class Assets
{
    public static string Style => $"<style>{Text("page.css")}</style>";

    /// <summary>KaTeX with its licence and fonts, and the call that typesets the page. It goes after the maths.</summary>
    public static string Maths => $$"""
        <!-- KaTeX. {{Text("LICENSE")}} -->
        <style>{{FontFace().Replace(Text("katex.min.css"), InlineFont)}}</style>
        <script>{{Text("katex.min.js")}}</script>
        <script>document.querySelectorAll('.math').forEach(math =>
          katex.render(math.textContent, math, { displayMode: math.classList.contains('display'), throwOnError: false, strict: false }));</script>
        """;

    // Rare faces such as Fraktur are not shipped, and fall back on the browser's.
    private static string InlineFont(Match face) => Read(face.Groups["file"].Value) is { } font
        ? $"@font-face{{{face.Groups["rules"].Value}src:url(data:font/woff2;base64,{Convert.ToBase64String(font)})}}"
        : "";

    private static string Text(string name) => Encoding.UTF8.GetString(Read(name)!);

    private static byte[]? Read(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new BinaryReader(stream).ReadBytes((int)stream.Length);
    }

    [GeneratedRegex(@"@font-face\{(?<rules>[^}]*?)src:url\(fonts/(?<file>[^)]+\.woff2)\)[^}]*\}")]
    private static partial Regex FontFace();
}

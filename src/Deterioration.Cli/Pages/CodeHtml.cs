using System.Text.RegularExpressions;
using Deterioration.Views;
using Microsoft.CodeAnalysis.CSharp;

namespace Deterioration.Cli.Pages;

/// <summary>Colours the C# of a cell. A cell may hold magics, which are not C#, so this goes by tokens and does not parse.</summary>
internal static partial class CodeHtml
{
    private static readonly string[] Kinds = ["comment", "string", "number", "keyword"];

    public static string Render(string code) => Token().Replace(code, token =>
    {
        var kind = Array.Find(Kinds, name => token.Groups[name].Success) ?? (IsKeyword(token.Value) ? "keyword" : null);
        var text = HtmlReport.Escape(token.Value);
        return kind is null ? text : $"<span class=\"{kind}\">{text}</span>";
    });

    private static bool IsKeyword(string word) =>
        word is "var" or "await" or "async" or "record" or "with" || SyntaxFacts.GetKeywordKind(word) != SyntaxKind.None;

    [GeneratedRegex(
        """"
        (?<comment>//[^\n]*|/\*.*?\*/)
        | (?<string>\$*""".*?"""|\$?@\$?"(?:""|[^"])*"|\$?"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])')
        | (?<keyword>^\#!?\w+)
        | (?<number>\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?)
        | (?:--)?\w+ | [<>&"']
        """",
        RegexOptions.Singleline | RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}

using Deterioration.Reporting;

namespace Deterioration.Views;

/// <summary>Renders a report's tables as LaTeX that needs no package. Its other text becomes comments, for the author to word.</summary>
internal static class LatexReport
{
    private static readonly Dictionary<char, string> Commands = BuildCommands();

    public static string Render(Report report) => string.Join('\n', report.Blocks.Select(Render).Prepend(Comment(report.Title))) + "\n";

    private static string Render(Block block) => block switch
    {
        Paragraph paragraph => Comment(paragraph.Text),
        Note note => Comment(note.Text),
        Warning warning => Comment("Warning: " + warning.Text),
        Formula formula => string.Join('\n', formula.Lines.Select(Comment)),
        Table table => string.Join('\n', [
            table.Caption is { } caption ? "\n" + Comment(caption) : "",
            $@"\begin{{tabular}}{{{string.Concat(table.Headers.Select((_, c) => table.IsText(c) ? 'l' : 'r'))}}}",
            @"\hline",
            Row(table.Headers.Select(Escape)),
            @"\hline",
            .. table.Rows.Select(row => Row(row.Select(Render))),
            @"\hline",
            @"\end{tabular}",
            ""]),
        _ => throw new ArgumentOutOfRangeException(nameof(block)),
    };

    private static string Render(Cell cell) => cell.IsText ? Escape(cell.Text) : Escape(cell.ToString()).Replace("-", "$-$", StringComparison.Ordinal);

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Comment(string text) => "% " + string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    private static string Escape(string text) =>
        string.Concat(text.Select(c => Commands.GetValueOrDefault(c) ?? (char.IsControl(c) ? " " : c.ToString()))).Replace("--", "-{}-", StringComparison.Ordinal);

    // Brackets and stars are braced, since after the \\ that ends a row they would be read as its options.
    private static Dictionary<char, string> BuildCommands()
    {
        const string Symbols = "αβγδεηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ×·±≤≥≈≠∞→√<>|";
        const string Names = "alpha beta gamma delta varepsilon eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "
            + "Gamma Delta Theta Lambda Sigma Phi Psi Omega times cdot pm leq geq approx neq infty to surd";
        var names = Names.Split(' ');
        var commands = Symbols.Select((symbol, i) => (symbol, i < names.Length ? $@"$\{names[i]}$" : $"${symbol}$"))
            .Concat("&%$#_{}".Select(c => (c, $@"\{c}")))
            .Concat("[]*`".Select(c => (c, $"{{{c}}}")))
            .Concat("₀₁₂₃₄₅₆₇₈₉ᵢ".Zip("0123456789i", (low, plain) => (low, $"$_{plain}$")))
            .Concat("I II III IV V VI VII VIII IX".Split(' ').Select((numeral, i) => ((char)('Ⅰ' + i), numeral)))
            .ToDictionary();
        (commands['\\'], commands['~'], commands['^']) = (@"\textbackslash{}", @"\textasciitilde{}", @"\textasciicircum{}");
        (commands['²'], commands['³'], commands['′'], commands['−'], commands['"']) = ("$^2$", "$^3$", "$'$", "$-$", "''");
        return commands;
    }
}

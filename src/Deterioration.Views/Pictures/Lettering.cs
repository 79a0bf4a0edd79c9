using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>Sets the text of one picture. The font is carried in the assembly, so a machine needs none of its own.</summary>
internal sealed partial class Lettering(Color ink, float size) : IDisposable
{
    public const float LineHeight = 1.35f;

    private static readonly Lazy<SKTypeface> Carried = new(() =>
        SKTypeface.FromStream(typeof(Lettering).Assembly.GetManifestResourceStream("MPLUS1p-Regular.ttf")));

    private static readonly Lazy<SKTypeface[]> Installed = new(() =>
    [
        .. SKFontManager.Default.FontFamilies
            .OrderBy(family => !family.Contains("Sans", StringComparison.Ordinal)).ThenBy(family => family, StringComparer.Ordinal)
            .Select(family => SKFontManager.Default.MatchFamily(family)).OfType<SKTypeface>(),
    ]);

    public Paint Paint { get; } = Paint.NewDisposablePaint();

    /// <summary>Whether some label has a character that no font on this machine can show with the rest of it.</summary>
    public bool LacksCharacters { get; private set; }

    public static SKTypeface Typeface(string? family) => family == Carried.Value.FamilyName
        ? Carried.Value
        : Array.Find(Installed.Value, each => each.FamilyName == family) ?? Carried.Value;

    /// <summary>Plotly's markup as plain lines. Users' labels arrive escaped, so their brackets are not taken for tags.</summary>
    public static string Plain(string? markup) => WebUtility.HtmlDecode(Tag().Replace(Break().Replace(markup ?? "", "\n"), ""));

    /// <summary>A label, in the size and colour of a Plotly font if one is given.</summary>
    public LabelStyle Label(string text, Setting? font = null, float? usualSize = null) => new()
    {
        Text = text,
        Font = Covering(text),
        FontSize = font?["size"].Pixels ?? usualSize ?? size,
        ForeColor = font?["color"].Color ?? ink,
    };

    public float Width(LabelStyle style, string text) => style.Measure(text, Paint).Width;

    public void Draw(SKCanvas canvas, LabelStyle label, Pixel at, Alignment alignment)
    {
        label.Alignment = alignment;
        label.Render(canvas, at, Paint);
    }

    /// <summary>Breaks a label into lines of at most a width: between words, or within one that is too long, as Japanese is.</summary>
    public List<string> Wrap(LabelStyle label, float width)
    {
        var given = label.Text.Split('\n');
        if (given.All(Fits))
        {
            return [.. given];
        }

        List<string> lines = [""];
        foreach (var word in Word().Matches(string.Join(' ', given)).Select(match => match.Value))
        {
            foreach (var piece in Fits(word) ? [word] : word.EnumerateRunes().Select(rune => rune.ToString()))
            {
                if (lines[^1] != "" && !Fits(lines[^1] + piece))
                {
                    lines.Add("");
                }

                lines[^1] += piece;
            }
        }

        return lines.ConvertAll(line => line.Trim());

        bool Fits(string line) => Width(label, line.TrimEnd()) <= width;
    }

    /// <summary>Draws lines downwards from their upper left corner.</summary>
    public void Draw(SKCanvas canvas, LabelStyle style, IEnumerable<string> lines, Pixel corner)
    {
        foreach (var (index, line) in lines.Index())
        {
            style.Text = line;
            Draw(canvas, style, new Pixel(corner.X, corner.Y + (index * LineHeight * style.FontSize)), Alignment.UpperLeft);
        }
    }

    public void Dispose() => Paint.Dispose();

    private SKTypeface Covering(string text)
    {
        int[] characters = [.. text.EnumerateRunes().Where(rune => !Rune.IsControl(rune)).Select(rune => rune.Value).Distinct()];
        if (characters.Length == 0 || Carried.Value.ContainsGlyphs(characters))
        {
            return Carried.Value;
        }

        var other = Array.Find(Installed.Value, typeface => typeface.ContainsGlyphs(characters));
        LacksCharacters |= other is null;
        return other ?? Carried.Value;
    }

    [GeneratedRegex(@"<br\s*/?>")]
    private static partial Regex Break();

    [GeneratedRegex(@"</?(a|b|i|em|span|sub|sup)\b[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\S+\s*")]
    private static partial Regex Word();
}

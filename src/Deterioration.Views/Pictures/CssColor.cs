using System.Globalization;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace Deterioration.Views.Pictures;

/// <summary>Reads colours as Plotly figures give them.</summary>
internal static partial class CssColor
{
    /// <summary>The colour of "#0072b2", "rgba(0,114,178,0.5)" or "teal". Null if it is none of these forms.</summary>
    public static Color? Parse(string text)
    {
        if (Channels().Match(text) is { Success: true } match)
        {
            var parts = match.Groups["part"].Captures.Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture)).ToList();
            return new Color(Level(parts[0]), Level(parts[1]), Level(parts[2]), Level(255 * (parts.Count > 3 ? parts[3] : 1)));
        }

        if (text is ['#', ..] and { Length: 4 or 7 } && SKColor.TryParse(text, out var hex))
        {
            return new Color(hex);
        }

        var named = System.Drawing.Color.FromName(text.Replace("grey", "gray", StringComparison.OrdinalIgnoreCase));
        return named.IsKnownColor ? new Color(named.R, named.G, named.B, named.A) : null;
    }

    public static Color Faded(this Color color, double opacity) => color.WithAlpha(Level(color.A * opacity));

    public static Color Mix(Color from, Color to, double share)
    {
        return new Color(Between(from.R, to.R), Between(from.G, to.G), Between(from.B, to.B), Between(from.A, to.A));

        byte Between(byte first, byte second) => Level(double.Lerp(first, second, share));
    }

    private static byte Level(double value) => (byte)Math.Clamp(Math.Round(value), 0, 255);

    [GeneratedRegex(@"^rgba?\((\s*(?<part>[0-9]*\.?[0-9]+)\s*[,)]){3,4}$")]
    private static partial Regex Channels();
}

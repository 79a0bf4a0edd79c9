using System.Globalization;

namespace Deterioration.Views;

/// <summary>Colours that colour-blind readers can tell apart, and that show on light and dark pages.</summary>
internal static class Palette
{
    /// <summary>The index of the grey for what is only context: a prior, a reference line, a crowd of curves.</summary>
    public const int Grey = -1;

    public const string Transparent = "rgba(0,0,0,0)";
    public const string GridLine = "rgba(128,128,128,0.22)";
    public const string AxisLine = "rgba(128,128,128,0.7)";

    // Okabe and Ito's, without black and yellow, then two of Paul Tol's.
    private static readonly int[] Distinct = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x999933, 0xAA4499];

    // Blue through yellow to red, after ColorBrewer's RdYlBu.
    private static readonly int[] BestToWorst = [0x3A6FB5, 0x8CC0DE, 0xF5DE85, 0xF59B52, 0xC8302A];

    /// <summary>A colour scale that starts at the page's own colour, so that the page's text can be read over all of it.</summary>
    public static object[][] Sequential => [[0, "rgba(46,144,214,0.04)"], [1, "rgba(46,144,214,0.85)"]];

    /// <summary>As <see cref="Sequential"/>, for shading under grey lines.</summary>
    public static object[][] Faint => [[0, "rgba(46,144,214,0)"], [1, "rgba(46,144,214,0.35)"]];

    public static string Series(int index, double opacity = 1) => Css(index < 0 ? 0x8A8A8A : Distinct[index % Distinct.Length], opacity);

    /// <summary>The colour of one of several ordered classes, such as ratings.</summary>
    public static string Ordered(int index, int count)
    {
        var place = (BestToWorst.Length - 1.0) * index / Math.Max(1, count - 1);
        var below = Math.Min((int)place, BestToWorst.Length - 2);
        return Css(Mix(16) | Mix(8) | Mix(0), 0.9);

        int Mix(int shift) => (int)Math.Round(double.Lerp((BestToWorst[below] >> shift) & 255, (BestToWorst[below + 1] >> shift) & 255, place - below)) << shift;
    }

    private static string Css(int rgb, double opacity) =>
        string.Create(CultureInfo.InvariantCulture, $"rgba({rgb >> 16},{(rgb >> 8) & 255},{rgb & 255},{opacity})");
}

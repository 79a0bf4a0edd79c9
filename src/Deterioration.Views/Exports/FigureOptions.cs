namespace Deterioration.Views;

/// <summary>The printed size of a saved chart. At any size its tick labels are 8 points high.</summary>
public sealed record FigureOptions
{
    /// <summary>The width in millimetres, from 50 to 500. The default, 180, spans a journal's page; one column is about 85.</summary>
    public double WidthMm { get; init; } = 180;

    /// <summary>The height in millimetres, from 30 to 1,000. By default it follows the chart's height in a notebook.</summary>
    public double? HeightMm { get; init; }

    /// <summary>A PNG's dots per inch, from 72 to 1,200. The default is 600.</summary>
    public int Dpi { get; init; } = 600;

    /// <summary>Whether to draw the title. Leave it out where the figure will have a caption.</summary>
    public bool ShowTitle { get; init; } = true;
}

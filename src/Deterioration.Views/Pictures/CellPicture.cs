namespace Deterioration.Views.Pictures;

/// <summary>A chart's picture as a notebook or a page holds it.</summary>
/// <param name="Base64">The PNG.</param>
/// <param name="Description">What stands for it where it cannot be seen.</param>
internal sealed record CellPicture(string Base64, string Description)
{
    // A kernel asks for a chart's HTML and for its PNG in turn, and one drawing serves both.
    private static Drawn? last;

    /// <summary>The picture of a Plotly figure, under any warnings.</summary>
    public static CellPicture Of(string figure, IReadOnlyList<string> warnings)
    {
        if (last is { } drawn && drawn.Figure == figure && drawn.Warnings.SequenceEqual(warnings))
        {
            return drawn.Picture;
        }

        using var picture = new Picture(figure, warnings);
        var subject = picture.Title == "" ? "A chart." : $"A chart: {picture.Title}.";
        var description = $"{subject} {picture.Omitted}".TrimEnd();
        var made = new CellPicture(Convert.ToBase64String(picture.ToPng()), description);
        last = new Drawn(figure, warnings, made);
        return made;
    }

    private sealed record Drawn(string Figure, IReadOnlyList<string> Warnings, CellPicture Picture);
}

namespace Deterioration.Data;

/// <summary>A rating's label that cuts a continuous index, such as "&gt;=85" or "&lt;0.2".</summary>
internal readonly record struct IndexBound(bool Above, bool Inclusive, double Limit)
{
    /// <summary>The bounds of a scale, or none unless every label is one.</summary>
    public static IndexBound[] Parse(IReadOnlyList<string> labels)
    {
        var bounds = labels.Select(Parse).OfType<IndexBound>().ToArray();
        if (bounds.Length < labels.Count)
        {
            return [];
        }

        // Each bound must take in values that those before it do not. Only the last may face the other way.
        for (var i = 1; i < bounds.Length; i++)
        {
            var (before, bound) = (bounds[i - 1], bounds[i]);
            var widens = !before.Holds(bound.Limit) && (bound.Limit != before.Limit || bound.Inclusive);
            var fits = bound.Above == before.Above ? widens : i == bounds.Length - 1;
            if (!fits)
            {
                throw new DeteriorationException(
                    $"The bound {labels[i]} cannot follow {labels[i - 1]}. List the bounds from best to worst, as in \">=85,>=70,<70\" or \"<5,<10,>=10\".");
            }
        }

        return bounds;
    }

    public bool Holds(double value) => (Inclusive && value == Limit) || (Above ? value > Limit : value < Limit);

    private static IndexBound? Parse(string label)
    {
        var text = CellText.Plain(label).Replace("≥", ">=", StringComparison.Ordinal).Replace("≤", "<=", StringComparison.Ordinal);
        if (text is not ['<' or '>', ..])
        {
            return null;
        }

        var inclusive = text is [_, '=', ..];
        var limit = NumberText.Parse(text[(inclusive ? 2 : 1)..]);
        return double.IsNaN(limit) ? null : new(text[0] == '>', inclusive, limit);
    }
}

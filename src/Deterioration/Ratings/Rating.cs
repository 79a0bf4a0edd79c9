using System.Globalization;

namespace Deterioration.Ratings;

/// <summary>A rating, by its label on the scale. Write it as a number or as text: <c>5</c> or <c>"Ⅲ"</c>.</summary>
/// <param name="Label">The label, or any one of several that are merged.</param>
public readonly record struct Rating(string Label)
{
    /// <summary>The rating with this label.</summary>
    public static implicit operator Rating(string label) => new(label);

    /// <summary>The rating with this number as its label.</summary>
    public static implicit operator Rating(int label) => new(label.ToString(CultureInfo.InvariantCulture));

    /// <summary>The label.</summary>
    public override string ToString() => Label ?? "";

    internal int On(Data.RatingScale scale) => scale.IndexOf(ToString());
}

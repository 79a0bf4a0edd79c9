namespace Deterioration.Reporting;

/// <summary>A table cell: what is shown, and the unrounded value behind it.</summary>
/// <param name="Text">The text, or the rounded number.</param>
/// <param name="Value">A string, a double, an <see cref="Estimate"/>, or null for an empty cell.</param>
/// <param name="Interval">The rounded interval, shown less prominently.</param>
internal readonly record struct Cell(string Text, object? Value, string? Interval = null)
{
    public static Cell Empty { get; } = new("", null);

    public bool IsText => Value is string;

    public static implicit operator Cell(string text) => new(text, text);

    public static implicit operator Cell(int count) => new(Format.Count(count), (double)count);

    public static implicit operator Cell(double? value) => value is { } number ? new(Format.Significant(number), number) : Empty;

    public static implicit operator Cell(Estimate estimate) => Of(estimate);

    public static Cell Fixed(double? value, int decimals) => value is { } number ? new(Format.Fixed(number, decimals), number) : Empty;

    public static Cell Of(Estimate estimate) => Of(estimate, value => Format.Significant(value));

    public static Cell Of(Estimate estimate, int decimals) => Of(estimate, value => Format.Fixed(value, decimals));

    public override string ToString() => Interval is null ? Text : $"{Text} ({Interval})";

    private static Cell Of(Estimate estimate, Func<double, string> format) =>
        new(format(estimate.Value), estimate, estimate.IsExact ? null : $"{format(estimate.Lower)} to {format(estimate.Upper)}");
}

using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>The expected age at which a new asset enters each rating: the running sum of the expected lives.</summary>
public sealed class ExpectedPath : Result
{
    internal ExpectedPath(RatingFit fit, string title, IReadOnlyList<Estimate> ages) => (Fit, Title, Ages) = (fit, title, ages);

    /// <summary>The ratings.</summary>
    public RatingScale Scale => Fit.Scale;

    /// <summary>An age for each rating. The first is 0.</summary>
    public IReadOnlyList<Estimate> Ages { get; }

    internal RatingFit Fit { get; }

    internal string Title { get; }

    /// <summary>The expected age on entering a rating.</summary>
    public Estimate this[Rating rating] => Ages[rating.On(Scale)];

    internal override Report Describe() =>
        new(Title, [new Table(["rating", $"expected age ({Fit.TimeUnit})"], [.. Ages.Select((age, rating) => new Cell[] { Scale.Labels[rating], age })]), .. Fit.Footnotes()]);
}

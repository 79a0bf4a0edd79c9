namespace Deterioration.Ratings;

/// <summary>Which question a forecast answers.</summary>
public enum Scenario
{
    /// <summary>Repairs go on as they have. Only this can be checked against history.</summary>
    Maintained,

    /// <summary>Nothing is repaired after each asset's latest inspection.</summary>
    Alone,
}

/// <summary>Settings for a <see cref="ConditionForecast"/>.</summary>
public sealed record ForecastOptions
{
    /// <summary>Whether repairs go on. Default: they do.</summary>
    public Scenario Scenario { get; init; }

    /// <summary>The probability that the limits are to hold. Default: 0.9.</summary>
    public double Level { get; init; } = 0.9;

    /// <summary>The model to fit. Default: one chosen from the data, which the forecast describes.</summary>
    public RatingModel? Model { get; init; }

    /// <summary>A column of sizes, such as deck area or length, to sum instead of counting assets.</summary>
    public string? Size { get; init; }

    /// <summary>Leaves out the assets that have not been inspected since this time, and may be gone.</summary>
    public double? ActiveSince { get; init; }
}

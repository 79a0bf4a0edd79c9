namespace Deterioration.Ratings;

/// <summary>Settings for a <see cref="Backtest"/>.</summary>
public sealed record BacktestOptions
{
    /// <summary>The times to go back to. Default: up to three, spread over the later part of the records.</summary>
    public IReadOnlyList<double>? Origins { get; init; }

    /// <summary>How far ahead to forecast from each. Default: one, two and four usual intervals, as far as the records reach.</summary>
    public IReadOnlyList<double>? Horizons { get; init; }

    /// <summary>What to test beside the two baselines. Default: <see cref="Forecaster.Default"/>.</summary>
    public IReadOnlyList<Forecaster>? Forecasters { get; init; }

    /// <summary>The probability that the limits of counts are to hold. Default: 0.9.</summary>
    public double Level { get; init; } = 0.9;

    /// <summary>A larger stock is tested on an even sample of about this many assets.</summary>
    internal int MostAssets { get; init; } = int.MaxValue;
}

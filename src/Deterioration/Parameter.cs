namespace Deterioration;

/// <summary>One parameter of a fit. What does not exist, such as the error of an estimate on its bound, is null.</summary>
public sealed record Parameter
{
    internal Parameter(string name, double estimate) => (Name, Estimate) = (name, estimate);

    /// <summary>The name: for a rating's coefficient, the rating and the term, such as "2:traffic".</summary>
    public string Name { get; }

    /// <summary>The maximum-likelihood estimate, the mean of the draws, or the stated value.</summary>
    public double Estimate { get; }

    /// <summary>The standard error from the observed information, or the standard deviation of the draws.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The standard error that allows one asset's observations to be correlated.</summary>
    public double? ClusteredError { get; internal init; }

    /// <summary>A maximum-likelihood coefficient over the error that its interval uses.</summary>
    public double? TValue { get; internal init; }

    /// <summary>The lower limit of the interval.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper limit of the interval.</summary>
    public double? Upper { get; internal init; }

    /// <summary>The median of the draws.</summary>
    public double? Median { get; internal init; }

    /// <summary>The Monte Carlo standard error of the mean of the draws.</summary>
    public double? MonteCarloError { get; internal init; }

    /// <summary>The effective sample size for the centre of the distribution.</summary>
    public double? EssBulk { get; internal init; }

    /// <summary>The effective sample size for the 5% and 95% quantiles.</summary>
    public double? EssTail { get; internal init; }

    /// <summary>The rank-normalised split R-hat. Chains that agree give less than 1.01.</summary>
    public double? RHat { get; internal init; }

    /// <summary>The name, the estimate and its interval, to four significant digits.</summary>
    public override string ToString() => $"{Name} = {(Lower is { } lower && Upper is { } upper ? new Estimate(Estimate, lower, upper) : Deterioration.Estimate.Exact(Estimate))}";
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Leaks;

/// <summary>A rate of leaks for each unit of length.</summary>
public sealed class LeakFit : Fit
{
    internal const string Name = "leaks";

    internal LeakFit(LeakCounts data, Estimation estimation)
        : base(estimation, LeakEstimator.Definitions) => Data = data;

    /// <inheritdoc/>
    public override int ObservationCount => Data.Count;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Data.LeftOut;

    internal LeakCounts Data { get; }

    internal override string ModelName => Name;

    internal override string Title => "Rate of leaks";

    internal override string ObservationNoun => "pipe";

    /// <summary>The leaks to expect on pipes of these lengths.</summary>
    public ExpectedLeaks Expected(params double[] lengths) => new(lengths, Map(point => Array.ConvertAll(lengths, length => Math.Exp(point[0]) * length)));

    internal override IEnumerable<Block> DescribeModel() => [new Formula(["leaks ~ Poisson(rate × length)"])];
}

/// <summary>The expected leaks by length, with their intervals.</summary>
public sealed class ExpectedLeaks : Result
{
    internal ExpectedLeaks(double[] lengths, Estimate[] leaks) => (Lengths, Leaks) = (lengths, leaks);

    internal double[] Lengths { get; }

    internal Estimate[] Leaks { get; }

    internal override Report Describe() =>
        new("Expected leaks", [new Table(["length", "leaks"], [.. Lengths.Zip(Leaks, (length, leaks) => new Cell[] { length, leaks })])]);
}

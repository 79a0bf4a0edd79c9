namespace Deterioration.Policies;

/// <summary>Which cost a repair policy is judged by.</summary>
public enum CostCriterion
{
    /// <summary>The present value of all future costs.</summary>
    Discounted,

    /// <summary>The cost per year in the long run, with no discounting.</summary>
    LongRunAverage,
}

using Deterioration.Data;
using Deterioration.Inference;

namespace Deterioration.Ratings;

/// <summary>Why some parameters have no finite estimate.</summary>
internal enum Cause
{
    /// <summary>No pair starts in, ends in or passes the rating.</summary>
    NeverVisited,

    NeverLeft,

    /// <summary>No pair ends in the rating.</summary>
    NeverStayed,

    /// <summary>Its terms are constant or collinear among its pairs.</summary>
    Collinear,

    /// <summary>Its hazard ran off to 0 or infinity.</summary>
    EndlessHazard,

    /// <summary>At some values of the terms, the move never happens or always does.</summary>
    Separation,

    /// <summary>It and the next are never seen and appear alike, so their hazards can be swapped.</summary>
    Exchangeable,

    /// <summary>Other shares, with other hazards, fit equally well.</summary>
    Ridge,
}

/// <summary>Something that the data leave open.</summary>
/// <param name="Cause">Why.</param>
/// <param name="Rating">The rating that it concerns, or -1.</param>
/// <param name="Coordinates">The coefficients that only a prior could determine.</param>
internal sealed record Unidentified(Cause Cause, int Rating, int[] Coordinates)
{
    /// <summary>The parameters that ran away.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>For collinear terms, which they are.</summary>
    public string? Detail { get; init; }

    /// <summary>The levels of a category at which no asset leaves the rating.</summary>
    public AbsentLevels? Unleft { get; init; }

    /// <summary>Those at which none stays in it.</summary>
    public AbsentLevels? Unstayed { get; init; }
}

/// <summary>A part of a model, as a user thinks of it.</summary>
internal enum ModelPart
{
    Repairs,
    Jumps,
    Phases,
    Covariates,
    Age,
    Since,
    Conversion,
    Misreading,
    Factors,
}

/// <summary>Two parts that the data cannot tell apart.</summary>
internal sealed record Confusion(ModelPart First, ModelPart Second);

/// <summary>What the search for a maximum found.</summary>
/// <param name="Mode">The maximum. Null if faults were plain before any search.</param>
/// <param name="Faults">What rules out a fit by maximum likelihood.</param>
internal sealed record Finding(Mode? Mode, List<Unidentified> Faults)
{
    /// <summary>What was held where the search stopped, so that the rest has a fit.</summary>
    public List<Unidentified> Thin { get; init; } = [];

    /// <summary>Of the replacement rate, if that could be in doubt.</summary>
    public RateProfile? Profile { get; init; }

    /// <summary>Whether another maximum is almost as high.</summary>
    public bool HasRival { get; init; }

    public List<Confusion> Confusions { get; init; } = [];
}

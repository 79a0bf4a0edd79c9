namespace Deterioration.Lifetimes;

/// <summary>What differs between types of device.</summary>
public enum Heterogeneity
{
    /// <summary>Nothing: the plain Weibull model.</summary>
    None,

    /// <summary>The speed ε, which multiplies the hazard: the shared gamma frailty model.</summary>
    Rate,

    /// <summary>The acceleration ρ, which multiplies the shape.</summary>
    Shape,

    /// <summary>Both ε and ρ: the two-dimensional mixture.</summary>
    Both,
}

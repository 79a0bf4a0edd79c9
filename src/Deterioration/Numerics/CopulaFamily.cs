namespace Deterioration.Numerics;

/// <summary>
/// A one-parameter family of copulas. With c the unrotated density, a rotation by 90° has the density c(1 - u, v),
/// by 180° c(1 - u, 1 - v), and by 270° c(u, 1 - v). Rotations keep the parameter's range.
/// </summary>
public enum CopulaFamily
{
    /// <summary>No dependence, and no parameter.</summary>
    Independent,

    /// <summary>Positive dependence, strongest where both are high. a ≥ 1, and 1 is independence.</summary>
    Gumbel,

    /// <summary>Positive dependence, strongest where both are low. a ≥ 0, and 0 is independence.</summary>
    Clayton,

    /// <summary>Dependence with the sign of a, alike in both tails. 0 is independence.</summary>
    Frank,

    /// <summary>Negative dependence, strongest where u is low and v is high.</summary>
    Gumbel90,

    /// <summary>Positive dependence, strongest where both are low.</summary>
    Gumbel180,

    /// <summary>Negative dependence, strongest where u is high and v is low.</summary>
    Gumbel270,

    /// <summary>Negative dependence, strongest where u is high and v is low.</summary>
    Clayton90,

    /// <summary>Positive dependence, strongest where both are high.</summary>
    Clayton180,

    /// <summary>Negative dependence, strongest where u is low and v is high.</summary>
    Clayton270,
}

/// <summary>A family as an unrotated one and its reflections.</summary>
internal static class CopulaFamilies
{
    public static CopulaFamily Unrotated(this CopulaFamily family) => family switch
    {
        CopulaFamily.Gumbel90 or CopulaFamily.Gumbel180 or CopulaFamily.Gumbel270 => CopulaFamily.Gumbel,
        CopulaFamily.Clayton90 or CopulaFamily.Clayton180 or CopulaFamily.Clayton270 => CopulaFamily.Clayton,
        _ => family,
    };

    public static bool ReflectsU(this CopulaFamily family) =>
        family is CopulaFamily.Gumbel90 or CopulaFamily.Gumbel180 or CopulaFamily.Clayton90 or CopulaFamily.Clayton180;

    public static bool ReflectsV(this CopulaFamily family) =>
        family is CopulaFamily.Gumbel270 or CopulaFamily.Gumbel180 or CopulaFamily.Clayton270 or CopulaFamily.Clayton180;

    /// <summary>-1 where the rotation turns positive dependence into negative.</summary>
    public static int Sign(this CopulaFamily family) => family.ReflectsU() == family.ReflectsV() ? 1 : -1;

    /// <summary>The parameter at which the family is the independent copula.</summary>
    public static double Independence(this CopulaFamily family) => family.Unrotated() == CopulaFamily.Gumbel ? 1 : 0;
}

namespace Deterioration.Numerics;

/// <summary>The first three cumulants of a sum of sizes, each of which counts with its own chance, independently.</summary>
/// <param name="Mean">Σ size × p.</param>
/// <param name="Variance">Σ size² × p (1 - p).</param>
/// <param name="Third">Σ size³ × p (1 - p) (1 - 2 p).</param>
internal readonly record struct CountMoments(double Mean, double Variance, double Third)
{
    // Beyond this variance the normal distribution, with a term for skewness, is right to a small part of one count.
    private const double NormalFrom = 30;

    public CountMoments Plus(Sizes sizes, double chance)
    {
        var spread = chance * (1 - chance);
        return new(Mean + (sizes.Sum * chance), Variance + (sizes.Squares * spread), Third + (sizes.Cubes * spread * (1 - (2 * chance))));
    }

    /// <summary>The moments when sizes are measured in this unit.</summary>
    public CountMoments In(double unit) => new(Mean / unit, Variance / (unit * unit), Third / (unit * unit * unit));

    /// <summary>A whole number from the shifted binomial distribution with these moments, which is exact if all chances are equal.</summary>
    public double Draw(RandomStream random)
    {
        if (Variance < 1e-9)
        {
            return Math.Round(Mean);
        }

        var skew = Math.Clamp(Third / Variance, -1 + 1e-9, 1 - 1e-9);
        if (Variance > NormalFrom)
        {
            var z = random.Normal();
            return Math.Round(Mean + (Math.Sqrt(Variance) * z) + (skew * ((z * z) - 1) / 6));
        }

        // The rarer outcome is the one counted, upwards or downwards.
        var (chance, sign) = ((1 - Math.Abs(skew)) / 2, skew < 0 ? -1 : 1);
        var trials = Variance / (chance * (1 - chance));
        var shift = Mean - (sign * trials * chance);
        return Rounded(shift, random) + (sign * Binomial(Rounded(trials, random), chance, random));
    }

    // At random, so that the mean is kept.
    private static double Rounded(double value, RandomStream random) => Math.Floor(value + random.Uniform());

    private static int Binomial(double trials, double chance, RandomStream random)
    {
        var mass = Math.Exp(trials * Precise.LogOnePlus(-chance));
        var count = 0;
        for (var left = random.Uniform() - mass; left > 0 && count < trials && mass > 0; left -= mass)
        {
            mass *= (trials - count) / (count + 1) * chance / (1 - chance);
            count++;
        }

        return count;
    }
}

/// <summary>The sums of some sizes, of their squares and of their cubes. Where things are counted, each size is 1.</summary>
internal readonly record struct Sizes(double Sum, double Squares, double Cubes)
{
    public static Sizes Of(double size) => new(size, size * size, size * size * size);

    public static Sizes operator +(Sizes a, Sizes b) => new(a.Sum + b.Sum, a.Squares + b.Squares, a.Cubes + b.Cubes);
}

namespace Deterioration.Views.Pictures;

/// <summary>Where ticks and contours go when a figure does not say. The steps are those that Plotly would take.</summary>
internal static class RoundNumbers
{
    private const int Most = 200;

    /// <summary>The least of 1, 2 or 5 times a power of ten that cuts a span into at most so many parts.</summary>
    public static double Step(double span, double parts)
    {
        var rough = span / parts;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power * (rough / power) switch { < 2 => 2, < 5 => 5, _ => 10 };
    }

    /// <summary>The multiples of a step, counted from an origin, that lie between two limits.</summary>
    public static double[] Multiples(double least, double most, double step, double origin = 0)
    {
        var first = Math.Ceiling(((least - origin) / step) - 1e-6);
        var count = Math.Floor(((most - origin) / step) + 1e-6) - first + 1;
        return count is > 0 and <= Most ? [.. Enumerable.Range(0, (int)count).Select(i => origin + ((first + i) * step))] : [];
    }

    /// <summary>Round values between two powers of ten.</summary>
    public static double[] Logarithmic(double least, double most, double parts)
    {
        var (from, to) = (Math.Pow(10, least), Math.Pow(10, most));
        var decadesApart = (most - least) / parts;
        if (decadesApart > 0.45)
        {
            return Array.ConvertAll(Multiples(least, most, Math.Ceiling(decadesApart)), power => Math.Pow(10, power));
        }

        if (most - least < 1)
        {
            return Multiples(from, to, Step(to - from, parts));
        }

        return
        [
            .. from power in Multiples(least - 1, most, 1)
               from digit in (int[])[1, 2, 5]
               select digit * Math.Pow(10, power),
        ];
    }
}

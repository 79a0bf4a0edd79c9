namespace Deterioration.Numerics;

/// <summary>Functions that keep their relative accuracy near 0. Those of .NET cancel there, and Math.NET's series stops at about seven digits.</summary>
internal static class Precise
{
    /// <summary>e^x - 1.</summary>
    public static double ExpMinusOne(double x)
    {
        // Dividing by the log of the rounded power cancels its rounding.
        var power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 0.5 ? power - 1 : (power - 1) * x / Math.Log(power);
    }

    /// <summary>log(1 + x).</summary>
    public static double LogOnePlus(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : Math.Abs(x) > 0.5 ? Math.Log(sum) : Math.Log(sum) * x / (sum - 1);
    }
}

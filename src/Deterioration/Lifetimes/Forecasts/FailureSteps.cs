using Deterioration.Numerics;

namespace Deterioration.Lifetimes;

/// <summary>The periods of a forecast, and whether failed devices are replaced in them.</summary>
internal readonly record struct FailurePeriods(int Count, double Length, bool Replace)
{
    public double Horizon => Count * Length;
}

/// <summary>The short steps of time in which a crowd's failures are counted. A replacement starts at a uniform time within its step.</summary>
/// <param name="Life">The devices' lifetime distribution.</param>
/// <param name="Periods">The periods that the steps divide.</param>
/// <param name="InPeriod">How many steps make a period.</param>
internal readonly record struct FailureSteps(LifeCurve Life, FailurePeriods Periods, int InPeriod)
{
    private const int Fewest = 40, Most = 400;

    public int Count => Periods.Count * InPeriod;

    public double Length => Periods.Horizon / Count;

    /// <summary>Steps that are short beside the spread of lives, since longer ones would blur the waves of replacement.</summary>
    public static FailureSteps For(LifeCurve life, FailurePeriods periods)
    {
        var spread = Math.Max(1e-300, Math.Min(life.Life(0.75), 1e300) - Math.Min(life.Life(0.25), 1e299));
        var wanted = Math.Clamp(6 * periods.Horizon / spread, Fewest, Most);
        return new(life, periods, periods.Replace ? (int)Math.Ceiling(wanted / periods.Count) : 1);
    }

    /// <summary>The chance of failing within a time, after an age whose cumulative hazard is given.</summary>
    public static double Chance(in LifeCurve life, double age, double reached, double time) =>
        double.IsFinite(reached) ? Math.Max(0, -Precise.ExpMinusOne(reached - life.CumulativeHazard(age + time))) : 1;

    /// <summary>The time within which it has that chance of failing, up to a longest time.</summary>
    public static double Wait(in LifeCurve life, double age, double reached, double chance, double longest)
    {
        var wait = life.AgeAt(reached - Precise.LogOnePlus(-chance)) - age;
        return double.IsFinite(reached) && !double.IsNaN(wait) ? Math.Clamp(wait, 0, longest) : 0;
    }

    /// <summary>Gives the chance that a device of an age has failed by the end of each step.</summary>
    public void FillChances(double age, Span<double> chances)
    {
        var reached = Life.CumulativeHazard(age);
        for (var step = 0; step < chances.Length; step++)
        {
            chances[step] = Chance(Life, age, reached, (step + 1) * Length);
        }
    }

    /// <summary>The chance that a device which starts within a step has failed by the end of that step, of the next, and so on.</summary>
    public double[] NewChances()
    {
        // Gauss's rule of two points, and a finer one in the root of age where the hazard may be infinite.
        const double Node = 0.21132486540518713;
        const int Pieces = 8;
        var (life, length) = (Life, Length);
        double Failed(double steps) => Chance(life, 0, 0, steps * length);
        var chances = new double[Count];
        chances[0] = Enumerable.Range(0, Pieces).Select(piece => (piece + 0.5) / Pieces).Average(root => 2 * root * Failed(root * root));
        for (var later = 1; later < chances.Length; later++)
        {
            chances[later] = (Failed(later + Node) + Failed(later + 1 - Node)) / 2;
        }

        return chances;
    }
}

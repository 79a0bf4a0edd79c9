using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>Terms that change as time passes. A <see cref="RatingModel"/> takes them wherever it takes a covariate.</summary>
public static class Term
{
    /// <summary>The time since the asset was built, or since its latest recorded replacement.</summary>
    public const string Age = "age()";

    /// <summary>log(1 + age), so that a rate is a power of age. Unlike <see cref="Age"/>, it depends on the unit of time.</summary>
    public const string LogAge = "logage()";

    /// <summary>0 before a time, in the units of the file, and 1 from then on.</summary>
    public static string Since(double time) => $"since({NumberText.Write(time)})";

    /// <summary>0 before a date, and 1 from then on.</summary>
    public static string Since(DateTime date) => $"since({Times.Show(Times.FromDate(date), isDate: true)})";
}

namespace Deterioration.Inference;

/// <summary>The map from an unconstrained number to a parameter.</summary>
internal sealed record Link
{
    private Link(Func<double, double> inverse, Func<double, double> slope, string pattern) => (Inverse, Slope, Pattern) = (inverse, slope, pattern);

    public static Link Identity { get; } = new(value => value, _ => 1, "{0}");

    public static Link Log { get; } = new(Math.Exp, Math.Exp, "log {0}");

    /// <summary>For a parameter above 1.</summary>
    public static Link LogAboveOne { get; } = new(value => 1 + Math.Exp(value), Math.Exp, "log({0} - 1)");

    public static Link Logit { get; } = new(value => 1 / (1 + Math.Exp(-value)), value => 0.5 / (1 + Math.Cosh(value)), "logit {0}");

    public Func<double, double> Inverse { get; }

    public Func<double, double> Slope { get; }

    private string Pattern { get; }

    public string Apply(string name) => Pattern.Replace("{0}", name, StringComparison.Ordinal);
}

/// <summary>A parameter that users see. Its interval from a maximum-likelihood fit is symmetric on the link's scale.</summary>
/// <param name="Name">Its name in tables, priors and JSON.</param>
/// <param name="Link">The map from the link's scale.</param>
/// <param name="OnLinkScale">Its value on that scale, given a point.</param>
/// <param name="Coordinate">The coordinate that it is, if it is just one. Only such a parameter can take a <see cref="Prior"/>.</param>
internal sealed record ParameterDefinition(string Name, Link Link, Func<double[], double> OnLinkScale, int? Coordinate = null)
{
    public static ParameterDefinition At(int coordinate, string name, Link? link = null) => new(name, link ?? Link.Identity, point => point[coordinate], coordinate);

    public double Value(double[] point) => Link.Inverse(OnLinkScale(point));

    /// <summary>Whether it is positive but too small or too large for a double, as a rate at covariates far from the data can be.</summary>
    public bool IsOutOfRange(double[] point) => Link == Link.Log && Math.Abs(OnLinkScale(point)) > 700;

    /// <summary>The gradient on the link's scale, for the delta method. Differences are taken over a small part of each coordinate's error.</summary>
    public double[] Slopes(double[] point, double[][] covariance)
    {
        if (Coordinate is { } own)
        {
            return [.. point.Select((_, i) => i == own ? 1.0 : 0)];
        }

        return [.. point.Select((_, i) => covariance[i][i] > 0 ? Slope(i, 1e-4 * Math.Min(1, Math.Sqrt(covariance[i][i]))) : 0)];

        double Slope(int i, double step) => (Moved(i, step) - Moved(i, -step)) / (2 * step);

        double Moved(int i, double step) => OnLinkScale([.. point.Select((value, j) => j == i ? value + step : value)]);
    }
}

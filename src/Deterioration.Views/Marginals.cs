using Deterioration.Inference;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Deterioration.Views;

/// <summary>One parameter's density, as a series of a plot.</summary>
internal static class Marginals
{
    private const int Points = 161;

    // A prior that is wider than the posterior by more than this is shown only where the posterior is.
    private const double WidestPriorShown = 12;

    /// <summary>A panel for densities, whose heights mean nothing by themselves.</summary>
    public static Plot Panel(string? title, string? xTitle = null) =>
        new(xTitle, title: title) { YAxis = { ["showticklabels"] = false, ["ticks"] = "", ["showgrid"] = false, ["showline"] = false, ["rangemode"] = "tozero" } };

    /// <summary>Adds a density, or if there is none a marker on the axis at the value.</summary>
    public static Plot Density(this Plot plot, (double[] X, double[] Density) curve, double value, string? name, int? color) =>
        curve.X.Length > 0 ? plot.Curve(curve.X, curve.Density, name, color, width: 1.5, filled: true) : plot.Markers([value], [0], name, color, "diamond");

    public static Plot Density(this Plot plot, Fit fit, ParameterDefinition definition, string? name, int? color = null)
    {
        var parameter = fit.Parameters.First(parameter => parameter.Name == definition.Name);
        var centre = definition.OnLinkScale(fit.Estimation.Point);
        var error = (fit.UsesClusteredErrors ? parameter.ClusteredError : parameter.StandardError) / definition.Link.Slope(centre);
        var curve = fit.Estimation.Chains is { } chains ? Densities.Smooth(chains.Pooled().Select(definition.Value))
            : error is { } deviation ? Mapped(definition.Link, centre - (3.5 * deviation), centre + (3.5 * deviation), at => Normal.PDF(centre, deviation, at))
            : ([], []);
        return plot.Density(curve, parameter.Estimate, name, color);
    }

    /// <summary>Adds the prior that a posterior was drawn under, if the parameter has one of its own.</summary>
    public static Plot Prior(this Plot plot, Fit fit, ParameterDefinition definition)
    {
        if (fit.PriorDensity is not { } prior || definition.Coordinate is not { } at || Marginal(prior, at) is not var (mean, deviation, density))
        {
            return plot;
        }

        var draws = fit.Estimation.Chains!.Pooled().Select(definition.OnLinkScale).ToArray();
        var (from, to) = (draws.Min(), draws.Max());
        if (deviation < WidestPriorShown * Math.Sqrt(Numerics.Samples.Variance(draws)) && (definition.Link == Link.Identity || deviation < 1))
        {
            (from, to) = (Math.Min(from, mean - (2.5 * deviation)), Math.Max(to, mean + (2.5 * deviation)));
        }

        var (x, y) = Mapped(definition.Link, from, to, density);
        return plot.Curve(x, y, "Prior", Palette.Grey, width: 1.5, dash: "dash", filled: true);
    }

    // On the link's scale. Null for a flat prior.
    private static (double Mean, double Deviation, Func<double, double> Density)? Marginal(PriorDensity prior, int coordinate)
    {
        if (prior.GammaOf(coordinate) is { } gamma)
        {
            return (Math.Log(gamma.Shape * gamma.Scale), 1 / Math.Sqrt(gamma.Shape), at => Math.Exp(at + Gamma.PDFLn(gamma.Shape, 1 / gamma.Scale, Math.Exp(at))));
        }

        var (means, covariance) = prior.Moments();
        var (mean, deviation) = (means[coordinate], Math.Sqrt(covariance[coordinate][coordinate]));
        return deviation > 0 ? (mean, deviation, at => Normal.PDF(mean, deviation, at)) : null;
    }

    // A density on the link's scale, carried to the parameter's.
    private static (double[] X, double[] Density) Mapped(Link link, double from, double to, Func<double, double> density)
    {
        var grid = Generate.LinearSpaced(Points, from, to);
        return ([.. grid.Select(link.Inverse)], [.. grid.Select(at => density(at) / link.Slope(at))]);
    }
}

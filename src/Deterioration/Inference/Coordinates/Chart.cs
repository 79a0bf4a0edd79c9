using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// Inner coordinates for a model's points, in which its likelihood is nearly normal whatever the user's units. Each coordinate of a
/// point is a function of its own inner one, and may be shifted by coordinates that are not shifted themselves.
/// </summary>
internal abstract class Chart
{
    public abstract double[] ToPoint(ReadOnlySpan<double> inner);

    public abstract double[] ToInner(ReadOnlySpan<double> point);

    /// <summary>Turns a gradient by the point into the gradient by the inner coordinates.</summary>
    public abstract void Pull(ReadOnlySpan<double> inner, Span<double> gradient);

    /// <summary>Returns the log of the map's Jacobian, and adds its gradient to the one given, unless that is empty.</summary>
    public virtual double AddLogJacobian(ReadOnlySpan<double> inner, Span<double> gradient) => 0;

    public Mode ToPoint(Mode inner) => inner with
    {
        Point = ToPoint(inner.Point),
        Covariance = Matrices.Sandwich(Jacobian(inner.Point), inner.Covariance),
    };

    public Mode ToInner(Mode mode)
    {
        var inner = ToInner(mode.Point);
        var jacobian = Jacobian(inner);

        // Since shifts do not chain, the inverse has this closed form.
        var inverse = Matrices.Create(
            inner.Length, inner.Length, (i, j) => i == j ? 1 / jacobian[i][i] : -jacobian[i][j] / (jacobian[i][i] * jacobian[j][j]));
        return mode with { Point = inner, Covariance = Matrices.Sandwich(inverse, mode.Covariance) };
    }

    public Chains ToPoints(Chains inner) =>
        inner with { Draws = Array.ConvertAll(inner.Draws, chain => Array.ConvertAll(chain, draw => ToPoint(draw))) };

    /// <summary>A likelihood in the inner coordinates. Its values stay as they are.</summary>
    public ILogDensity Likelihood(ILogDensity likelihood) => new Charted(likelihood, this, hasJacobian: false);

    /// <summary>A posterior in the inner coordinates, where it is another density of the same distribution.</summary>
    public ILogDensity Density(ILogDensity posterior) => new Charted(posterior, this, hasJacobian: true);

    private double[][] Jacobian(double[] inner)
    {
        var rows = Matrices.Identity(inner.Length);
        Array.ForEach(rows, row => Pull(inner, row));
        return rows;
    }

    private sealed class Charted(ILogDensity density, Chart chart, bool hasJacobian) : ILogDensity
    {
        public int Dimension => density.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            var value = density.Evaluate(chart.ToPoint(point), gradient);
            chart.Pull(point, gradient);
            return hasJacobian ? value + chart.AddLogJacobian(point, gradient) : value;
        }

        public double Value(ReadOnlySpan<double> point) =>
            density.Value(chart.ToPoint(point)) + (hasJacobian ? chart.AddLogJacobian(point, []) : 0);

        public ILogDensity Fork() => new Charted(density.Fork(), chart, hasJacobian);
    }
}

using System.Numerics;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Repairable;

/// <summary>Gamma gaps with rate 1. Derivatives are in the log of the shape.</summary>
internal sealed class GammaGaps(double shape) : RenewalDistribution
{
    private const int LargestShapeInClosedForm = 100;

    private readonly GammaTail tail = new(shape, upper: true);
    private readonly double logShape = Math.Log(shape);

    public override double Mean => shape;

    public override double Variance => shape;

    internal override Func<double, double>? ClosedForm => double.IsInteger(shape) && shape <= LargestShapeInClosedForm ? Erlang : null;

    internal override (RenewalFamily Family, double[] Parameters)? Recipe => (RenewalFamily.Gamma, [shape]);

    public override string ToString() => $"gamma with shape {Format.Plain(shape)}";

    // The tail is that of x / shape, which moves with the shape.
    internal override LogTerm LogDensity(double log)
    {
        var ofLog = tail.LogDensity(log - logShape, Math.Exp(log - logShape));
        return new(ofLog.Value - log, ofLog.ByLog - 1, ofLog.ByLogShape - ofLog.ByLog);
    }

    internal override LogTerm LogSurvival(double log)
    {
        var above = tail.LogProbability(log - logShape, Math.Exp(log - logShape));
        return new(above.Value, above.ByLog, above.ByLogShape - above.ByLog);
    }

    internal override double Draw(RandomStream random) => random.Gamma(shape);

    private double Erlang(double x)
    {
        var sum = 0.0;
        if (x < shape)
        {
            // Eq. 13 cancels here. A renewal is every shape-th event of a Poisson process, whose probabilities soon vanish.
            var probability = Math.Exp(-x);
            for (var events = 1; events < (3 * shape) + 30; events++)
            {
                probability *= x / events;
                sum += probability * Math.Floor(events / shape);
            }

            return sum;
        }

        // Eq. 13, whose sum runs over the roots of unity r, not over i as printed.
        for (var r = 1; r < shape; r++)
        {
            var root = Complex.FromPolarCoordinates(1, 2 * Math.PI * r / shape);
            sum += (root / (1 - root) * (1 - Complex.Exp(-x * (1 - root)))).Real;
        }

        return (x + sum) / shape;
    }
}

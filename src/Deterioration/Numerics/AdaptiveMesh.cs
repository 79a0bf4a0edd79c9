using Deterioration.Reporting;

namespace Deterioration.Numerics;

/// <summary>
/// Lays polynomial pieces from left to right, each as wide as its error allows. Widths never exceed a multiple of the distance from 0,
/// so the pieces crowd there geometrically, and a power of x costs a few pieces a decade. The mesh does not depend on how far it is asked to go.
/// </summary>
/// <param name="start">Where the first adaptive piece begins.</param>
/// <param name="tolerance">The error allowed in a piece.</param>
internal sealed class AdaptiveMesh(double start, double tolerance)
{
    /// <summary>The number of gaps between the nodes of a piece.</summary>
    public const int Order = 8;

    private const int MostPieces = 20_000;
    private const double NarrowestPiece = 1e-13;

    private double end = start;
    private double width = start;
    private int count;

    /// <summary>Fits a polynomial to the piece from start to start + width, and measures its error.</summary>
    public delegate (double[] Coefficients, double Error) Attempt(double start, double width);

    /// <summary>Chebyshev's extreme points, from -1 to 1, at which a piece is fitted.</summary>
    public static double[] Nodes { get; } = [.. Enumerable.Range(0, Order + 1).Select(i => -Math.Cos(Math.PI * i / Order))];

    /// <summary>One point in each gap between <see cref="Nodes"/>, where the error peaks.</summary>
    public static double[] Checks { get; } = [.. Enumerable.Range(0, Order).Select(i => -Math.Cos(Math.PI * (i + 0.5) / Order))];

    /// <summary>The largest error of any piece so far. It passes the tolerance only where the function all but jumps.</summary>
    public double Error { get; private set; }

    /// <summary>Finds the next piece.</summary>
    public (double End, double[] Coefficients) Next(Attempt attempt)
    {
        while (count < MostPieces)
        {
            var next = end + width;
            var (coefficients, error) = attempt(end, next - end);
            if (!double.IsFinite(error))
            {
                break;
            }

            var accepted = error <= tolerance || width <= NarrowestPiece * end;
            width *= Math.Clamp(0.85 * Math.Pow(tolerance / error, 1.0 / Order), accepted ? 0.85 : 0.3, 4);
            if (accepted)
            {
                (end, width, Error) = (next, Math.Clamp(width, NarrowestPiece * next, 3 * next), Math.Max(Error, error));
                count++;
                return (end, coefficients);
            }
        }

        throw new DeteriorationException(
            $"The renewal function cannot be computed beyond {Format.Significant(end)}: there the distribution is undefined, or too close to a fixed lifetime.");
    }
}

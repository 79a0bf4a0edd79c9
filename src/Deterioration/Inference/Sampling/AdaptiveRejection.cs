using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>
/// Adaptive rejection Metropolis sampling (Gilks, Best and Tan 1995): one update of a single coordinate. It is plain
/// adaptive rejection sampling where the conditional is log-concave, and a Metropolis step keeps it exact where it is not.
/// </summary>
internal sealed class AdaptiveRejection(RandomStream random)
{
    private const int MostKnots = 60;

    // A knot may lie no further than this below its neighbour: steeper chords make a spike of the envelope.
    private const double SteepestFall = 25;

    private readonly List<(double X, double Y)> knots = [];
    private readonly List<Piece> pieces = [];
    private readonly double[] masses = new double[(2 * MostKnots) + 4];

    /// <param name="logDensity">The conditional, up to a constant.</param>
    /// <param name="current">The coordinate's present value.</param>
    /// <param name="centre">A guess at the conditional's centre. It must not depend on the present value.</param>
    /// <param name="width">A guess at its standard deviation, under the same rule.</param>
    public double Update(Func<double, double> logDensity, double current, double centre, double width)
    {
        knots.Clear();
        knots.Add((centre, logDensity(centre)));
        if (!double.IsFinite(knots[0].Y) || !Extend(logDensity, -width) || !Extend(logDensity, width))
        {
            // Staying put is a valid move, as this does not depend on the present value. The diagnostics show a chain that sticks.
            return current;
        }

        while (true)
        {
            BuildEnvelope();
            var x = pieces[random.Choose(masses.AsSpan(0, pieces.Count))].Draw(random);
            var y = logDensity(x);
            var excess = double.IsNaN(y) ? double.NegativeInfinity : y - Envelope(x);
            if (-random.Exponential() < excess)
            {
                var currentExcess = logDensity(current) - Envelope(current);
                return -random.Exponential() < Math.Max(0, excess) - Math.Max(0, currentExcess) ? x : current;
            }

            var place = knots.FindIndex(knot => knot.X >= x) is >= 0 and var index ? index : knots.Count;
            if (knots.Count >= MostKnots || (place < knots.Count && knots[place].X == x))
            {
                return current;
            }

            // Any envelope is valid, so a knot far down a cliff is lifted, if it still leaves the tail falling.
            var neighbour = Math.Min(knots[Math.Max(0, place - 1)].Y, knots[Math.Min(place, knots.Count - 1)].Y);
            knots.Insert(place, (x, y > neighbour - SteepestFall ? y : neighbour - SteepestFall));
        }
    }

    // Adds knots on one side until the density is falling, so that the envelope's tail has a finite area.
    private bool Extend(Func<double, double> logDensity, double step)
    {
        for (var i = 0; i < 200 && knots.Count < MostKnots - 10; i++)
        {
            var edge = step < 0 ? knots[0] : knots[^1];
            var x = edge.X + (1.2 * step);
            var y = logDensity(x);
            if (x == edge.X)
            {
                return false;
            }

            if (!(y > edge.Y - SteepestFall))
            {
                step /= 3;
                continue;
            }

            knots.Insert(step < 0 ? 0 : knots.Count, (x, y));
            if (y < edge.Y - 0.2)
            {
                return true;
            }

            step *= 1.5;
        }

        return false;
    }

    // Between two knots: the lower of the neighbouring chords produced, but never below the knots' own chord.
    private void BuildEnvelope()
    {
        pieces.Clear();
        var last = knots.Count - 1;
        pieces.Add(new Piece(double.NegativeInfinity, knots[0].X, knots[0].X, knots[0].Y, Math.Max(Slope(0), 1e-3 / Span)));
        for (var i = 0; i < last; i++)
        {
            var (left, right, own) = (knots[i], knots[i + 1], Slope(i));
            var before = i > 0 ? Math.Max(own, Slope(i - 1)) : own;
            var after = i < last - 1 ? Math.Min(own, Slope(i + 1)) : own;
            var crossing = i == 0 ? left.X : i == last - 1 || before == after ? right.X : left.X + ((right.X - left.X) * (own - after) / (before - after));
            crossing = Math.Clamp(crossing, left.X, right.X);
            pieces.Add(new Piece(left.X, crossing, left.X, left.Y, before));
            pieces.Add(new Piece(crossing, right.X, right.X, right.Y, after));
        }

        pieces.Add(new Piece(knots[last].X, double.PositiveInfinity, knots[last].X, knots[last].Y, Math.Min(Slope(last - 1), -1e-3 / Span)));
        var top = double.NegativeInfinity;
        foreach (var piece in pieces)
        {
            top = Math.Max(top, piece.At(piece.HighEnd));
        }

        for (var i = 0; i < pieces.Count; i++)
        {
            masses[i] = pieces[i].Mass(top);
        }
    }

    private double Span => knots[^1].X - knots[0].X;

    private double Slope(int i) => (knots[i + 1].Y - knots[i].Y) / (knots[i + 1].X - knots[i].X);

    private double Envelope(double x)
    {
        var i = 0;
        while (x > pieces[i].To)
        {
            i++;
        }

        return pieces[i].At(x);
    }

    // A line through (X, Y), between From and To. Its exponential is measured from its high end, so nothing overflows.
    private readonly record struct Piece(double From, double To, double X, double Y, double Slope)
    {
        public double HighEnd => Slope > 0 ? To : From;

        private double Fall => Math.Abs(Slope) * (To - From);

        public double At(double x) => Y + (Slope * (x - X));

        public double Mass(double top) => Math.Exp(At(HighEnd) - top) * (Fall < 1e-8 ? To - From : (1 - Math.Exp(-Fall)) / Math.Abs(Slope));

        public double Draw(RandomStream random) =>
            Fall < 1e-8 ? From + (random.Uniform() * (To - From)) : HighEnd + (Math.Log(1 - (random.Uniform() * (1 - Math.Exp(-Fall)))) / Slope);
    }
}

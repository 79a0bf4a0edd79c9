using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Deterioration.Numerics;

/// <summary>
/// The log probability of a <see cref="Passage"/> and its derivatives, for a vector of rows that each have rates of their own on
/// several pieces of time. On a piece, exp(Q) = exp(-m) Σ Bⁿ/n! with B = Q + m I and m the largest total exposure of a state, so
/// no term is negative. One sweep back through the same terms gives every derivative. Each thread has one, as scratch space.
/// </summary>
internal sealed class GeneratorVectors
{
    /// <summary>The series stops at a term that is this small beside the probability sought.</summary>
    public const double Tolerance = 1e-13;

    /// <summary>A term that ends the series of a passage that cannot happen.</summary>
    public const double Floor = 1e-70;

    /// <summary>Enough for <see cref="Uniformization.MostEvents"/>.</summary>
    public const int MostTerms = 560;

    // If more pieces follow, the series stops at a term that is this small beside all of it.
    private const double InnerTolerance = 1e-15;

    /// <summary>1/n.</summary>
    public static readonly double[] Inverses = [.. Enumerable.Range(0, MostTerms + 1).Select(n => 1.0 / n)];

    [ThreadStatic]
    private static GeneratorVectors? shared;

    private readonly AlignedVectors entries = new(), terms = new(), adjoints = new();
    private Entry[] arrivals = [], departures = [];
    private int[] arrivalEnds = [], departureEnds = [], termCounts = [];
    private Passage passage = null!;
    private int pieces, size, width;

    /// <summary>This thread's scratch space, set for a passage. A piece has B's diagonal, then each move's exposure, then m and B's largest row sum.</summary>
    /// <param name="passage">The passage.</param>
    /// <param name="pieces">The number of pieces of time.</param>
    /// <param name="isOpen">For each move, false if its rate is 0 in every row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GeneratorVectors For(Passage passage, int pieces, ReadOnlySpan<bool> isOpen)
    {
        var own = shared ??= new();
        (own.passage, own.pieces, own.size, own.width) = (passage, pieces, passage.States, passage.States + passage.Moves.Length + 2);
        own.termCounts = own.termCounts.Length < pieces ? new int[2 * pieces] : own.termCounts;
        own.List(ref own.arrivals, ref own.arrivalEnds, isOpen, arriving: true);
        own.List(ref own.departures, ref own.departureEnds, isOpen, arriving: false);
        return own;
    }

    /// <summary>Rate × time for each move on a piece, to be filled. <see cref="Evaluate"/> leaves the derivatives by their logs here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Exposures(int piece) => entries.Reserve(pieces * width).Slice((piece * width) + size, passage.Moves.Length);

    /// <summary>Returns the log probabilities. A row whose probability is 0 has derivatives of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(bool withScores)
    {
        var all = entries.Reserve(pieces * width);
        var isShort = true;
        for (var piece = 0; piece < pieces; piece++)
        {
            isShort &= Shift(all.Slice(piece * width, width));
        }

        if (!isShort)
        {
            return StiffPassage.Evaluate(this, passage, pieces, withScores);
        }

        var (sum, used) = (Lanes.Zero, 0);
        var start = terms.Reserve(MostTerms * size)[..size];
        start.Clear();
        start[passage.From] = Lanes.One;
        for (var piece = 0; piece < pieces; piece++)
        {
            var own = terms.Reserve(used + ((MostTerms + 2) * size))[used..];
            var matrix = all.Slice(piece * width, width);
            termCounts[piece] = Forward(matrix, own, isLast: piece == pieces - 1, out sum);
            used += (termCounts[piece] + 1) * size;
            if (piece < pieces - 1)
            {
                CarryOn(matrix, own, termCounts[piece]);
            }
        }

        if (withScores)
        {
            Backward(all, used, sum);
        }

        return Elementwise.Log(sum) - all[(pieces * width) - 2];
    }

    // Σ x[state] × matrix[value] over some entries.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Add(Lanes sum, ref Lanes x, ref Lanes matrix, Entry[] list, ref int next, int end)
    {
        for (; next < end; next++)
        {
            ref var entry = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(list), next);
            sum = Vector512.MultiplyAddEstimate(Unsafe.AddByteOffset(ref x, entry.State), Unsafe.AddByteOffset(ref matrix, entry.Value), sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Dot(ref Lanes x, ref Lanes y, int count, int stride)
    {
        var (even, odd, n) = (Lanes.Zero, Lanes.Zero, 0);
        for (; n + stride < count * stride; n += 2 * stride)
        {
            even = Vector512.MultiplyAddEstimate(Unsafe.Add(ref x, n), Unsafe.Add(ref y, n), even);
            odd = Vector512.MultiplyAddEstimate(Unsafe.Add(ref x, n + stride), Unsafe.Add(ref y, n + stride), odd);
        }

        return n < count * stride ? Vector512.MultiplyAddEstimate(Unsafe.Add(ref x, n), Unsafe.Add(ref y, n), even + odd) : even + odd;
    }

    // The open moves within the passage, state by state, each with the state at its other end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(ref Entry[] list, ref int[] ends, ReadOnlySpan<bool> isOpen, bool arriving)
    {
        var (moves, count) = (passage.Moves, 0);
        list = list.Length < moves.Length ? new Entry[2 * moves.Length] : list;
        ends = ends.Length < size ? new int[2 * size] : ends;
        for (var state = 0; state < size; state++)
        {
            for (var m = 0; m < moves.Length; m++)
            {
                var (own, other) = arriving ? (moves[m].To, moves[m].From) : (moves[m].From, moves[m].To);
                if (own == state && other < size && isOpen[m])
                {
                    list[count++] = new(other * Unsafe.SizeOf<Lanes>(), (size + m) * Unsafe.SizeOf<Lanes>());
                }
            }

            ends[state] = count;
        }
    }

    // Completes a piece from its exposures. False if its series would be too long.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shift(Span<Lanes> matrix)
    {
        var moves = passage.Moves;
        var lost = adjoints.Reserve(MostTerms * size)[..size];
        matrix[..size].Clear();
        lost.Clear();
        for (var m = 0; m < moves.Length; m++)
        {
            matrix[moves[m].From] += matrix[size + m];
            if (moves[m].To == size)
            {
                lost[moves[m].From] += matrix[size + m];
            }
        }

        var (most, leastLost) = (matrix[0], lost[0]);
        for (var state = 1; state < size; state++)
        {
            (most, leastLost) = (Vector512.MaxNative(most, matrix[state]), Vector512.MinNative(leastLost, lost[state]));
        }

        for (var state = 0; state < size; state++)
        {
            matrix[state] = most - matrix[state];
        }

        (matrix[^2], matrix[^1]) = (most, most - leastLost);
        return Vector512.LessThanOrEqualAll(most - leastLost, Vector512.Create(Uniformization.MostEvents));
    }

    // Writes the terms x Bⁿ/n! after x itself, and returns the last n. The sum is that for the passage's end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Forward(Span<Lanes> piece, Span<Lanes> own, bool isLast, out Lanes result)
    {
        var (list, ends, states, target, growth) = (arrivals, arrivalEnds, size, passage.To, piece[^1]);
        ref var matrix = ref piece[0];
        ref var x = ref own[0];
        var bound = Lanes.Zero;
        for (var state = 0; state < states; state++)
        {
            bound += own[state];
        }

        var (sum, total, floor, n) = (own[target], bound, bound * Floor, 0);
        var tolerance = Vector512.Create(isLast ? Tolerance : InnerTolerance);
        do
        {
            var inverse = Vector512.Create(Inverses[++n]);
            ref var next = ref Unsafe.Add(ref x, states);
            for (int state = 0, entry = 0; state < states; state++)
            {
                var stays = Unsafe.Add(ref x, state) * Unsafe.Add(ref matrix, state);
                Unsafe.Add(ref next, state) = inverse * Add(stays, ref x, ref matrix, list, ref entry, ends[state]);
            }

            x = ref next;
            sum += Unsafe.Add(ref x, target);
            total += bound *= growth * inverse;
        }
        while (n < MostTerms - 1 && Vector512.GreaterThanAny(bound, Vector512.MultiplyAddEstimate(tolerance, isLast ? sum : total, floor)));

        result = sum;
        return n;
    }

    // Sums a piece's terms into the first of the next. It leaves exp(-m) in place of m, for the sweep back.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CarryOn(Span<Lanes> piece, Span<Lanes> own, int last)
    {
        var factor = piece[^2] = Elementwise.Exp(-piece[^2]);
        for (var state = 0; state < size; state++)
        {
            var sum = Lanes.Zero;
            for (var n = last; n >= 0; n--)
            {
                sum += own[(n * size) + state];
            }

            own[((last + 1) * size) + state] = factor * sum;
        }
    }

    // With g the derivative by a piece's sum, yₙ = (g + B yₙ₊₁)/n, and the derivative by B is Σ xₙ₋₁ᵀ yₙ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Span<Lanes> all, int used, Lanes sum)
    {
        var (list, ends, states) = (departures, departureEnds, size);
        var scratch = adjoints.Reserve((MostTerms + 3) * states);
        var pull = scratch[..states];
        var ys = scratch[states..];
        pull.Clear();
        pull[passage.To] = Vector512.GreaterThan(sum, Vector512.Create(1e-300)) & (Lanes.One / sum);
        for (var piece = pieces - 1; piece >= 0; piece--)
        {
            var last = termCounts[piece];
            var own = all.Slice(piece * width, width);
            ref var matrix = ref own[0];
            ref var y = ref ys[(last + 1) * states];
            ys.Slice((last + 1) * states, states).Clear();
            for (var n = last; n >= (piece > 0 ? 0 : 1); n--)
            {
                var factor = n > 0 ? Vector512.Create(Inverses[n]) : all[(piece * width) - 2];
                ref var earlier = ref Unsafe.Subtract(ref y, states);
                for (int state = 0, entry = 0; state < states; state++)
                {
                    var stays = Vector512.MultiplyAddEstimate(Unsafe.Add(ref y, state), Unsafe.Add(ref matrix, state), pull[state]);
                    Unsafe.Add(ref earlier, state) = factor * Add(stays, ref y, ref matrix, list, ref entry, ends[state]);
                }

                y = ref earlier;
            }

            used -= (last + 1) * states;
            Score(own, terms.Reserve(0)[used..], ys[states..], last);
            ys[..states].CopyTo(pull);
        }
    }

    // A move's exposure stands in B once as itself, and once with a minus on the diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(Span<Lanes> piece, Span<Lanes> xs, Span<Lanes> ys, int count)
    {
        var (moves, states) = (passage.Moves, size);
        for (var state = 0; state < states; state++)
        {
            piece[state] = Dot(ref xs[state], ref ys[state], count, states);
        }

        for (var m = 0; m < moves.Length; m++)
        {
            var (from, to) = moves[m];
            var exposure = piece[states + m];
            var onward = to == states || exposure == Lanes.Zero ? Lanes.Zero : Dot(ref xs[from], ref ys[to], count, states);
            piece[states + m] = exposure * (onward - piece[from]);
        }
    }

    // An entry of B beside its diagonal, as offsets in bytes: of a state in a term, and of its value in a piece.
    private readonly record struct Entry(nint State, nint Value);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>One way from a hidden state at one visit to one at the next. Its weight is a transition probability times a share.</summary>
/// <param name="From">A node of its segment. Node 0 is what the segment starts from.</param>
/// <param name="To">Another.</param>
/// <param name="Cell">The probability's place in <see cref="TransitionCells"/>.</param>
/// <param name="Share">The share's place in <see cref="ShareLayout"/>.</param>
internal readonly record struct Edge(int From, int To, int Cell, int Share);

/// <summary>The edges into one visit, and its nodes, as ranges.</summary>
internal readonly record struct Layer(int FirstEdge, int EndEdge, int FirstNode, int EndNode);

/// <summary>The layers of a part of a history, and the place of its first node's state.</summary>
internal readonly record struct Segment(int FirstLayer, int EndLayer, int NodeOffset);

/// <summary>One occurrence of a segment. Its last layers are the ends of these pairs; a layer before those is the start of a history.</summary>
internal readonly record struct SegmentUse(int Segment, int FirstPair, int LastPair);

/// <summary>
/// Every hidden history that some pairs allow, as a graph. A visit whose state is certain cuts a history into segments that are
/// independent, and identical segments are kept once, so the work grows with the variety of the data and not their size.
/// </summary>
internal sealed class Trellis
{
    private readonly ulong[] reach;
    private readonly Groups spans;
    private readonly List<Edge> edges = [];
    private readonly List<Layer> layers = [];
    private readonly List<Segment> segments = [];
    private readonly List<int> states = [];
    private readonly List<TransitionCell> cells = [];
    private readonly Dictionary<long, int> cellNumbers = [];

    public Trellis(RatingLayout layout, PairSet set)
    {
        (Layout, Set, reach) = (layout, set, layout.Rates.Plan.Reach());
        spans = Groups.Find(set.Pairs.Length, [Array.ConvertAll(set.Pairs, pair => pair.Interval), .. set.Columns]);
        FindSegments();
        Cells = new TransitionCells(layout, set, cells);
        (Edges, Layers, Segments, States) = ([.. edges], [.. layers], [.. segments], [.. states]);
        foreach (ref var edge in Edges.AsSpan())
        {
            edge = edge with { Cell = Cells.Place(edge.Cell) };
        }

        Weights = new double[Segments.Length];
        Uses.ForEach(use => Weights[use.Segment]++);
    }

    public RatingLayout Layout { get; }

    public PairSet Set { get; }

    public TransitionCells Cells { get; }

    /// <summary>Within a layer, in order of <see cref="Edge.To"/>.</summary>
    public Edge[] Edges { get; }

    public Layer[] Layers { get; }

    public Segment[] Segments { get; }

    /// <summary>Each node's hidden state.</summary>
    public int[] States { get; }

    /// <summary>How often each segment occurs.</summary>
    public double[] Weights { get; }

    public List<SegmentUse> Uses { get; } = [];

    /// <summary>The error for a history whose first rating is old, where a fit has no shares for it.</summary>
    public static DeteriorationException UnknownStart(Archive archive, Data.Visit visit) => new(
        $"The history of asset {archive.AssetNames[visit.Asset]} starts at {archive.When(visit)} with {archive.Label(visit)}, and this fit does not know " +
        "which new ratings lie behind such a start. Give build dates, or state it with the model's WithStart.");

    /// <summary>Each asset's uses of segments. A pair with no asset stands for one.</summary>
    public IEnumerable<IGrouping<int, SegmentUse>> ByAsset() =>
        Uses.GroupBy(use => Set.Pairs[use.FirstPair].Asset is >= 0 and var asset ? asset : ~use.FirstPair);

    // Numbers keys in order of first appearance.
    private static int Number<TKey>(Dictionary<TKey, int> numbers, TKey key)
        where TKey : notnull
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var seen);
        return seen ? number : number = numbers.Count - 1;
    }

    // A segment is named by its layers, one at a time. Negative names are those of what it starts from.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSegments()
    {
        var (prefixes, known) = (new Dictionary<Prefix, int>(), new Dictionary<int, int>());
        for (var (pair, first, prefix) = (0, 0, 0); pair < Set.Pairs.Length; pair++)
        {
            if (pair == first)
            {
                var start = new Prefix(-100, -1, Set.Pairs[pair].From, Set.Before(pair));
                prefix = HasStartLayer(pair) ? Number(prefixes, start) : ~BitOperations.TrailingZeroCount(Set.Before(pair));
            }

            prefix = Number(prefixes, new Prefix(prefix, spans.Of[pair], Set.Pairs[pair].To, Set.After(pair)));
            if (BitOperations.IsPow2(Set.After(pair)) || !Set.GoesOn(pair))
            {
                Uses.Add(new(Number(known, prefix), first, pair));
                if (known.Count > segments.Count)
                {
                    Add(first, pair);
                }

                first = pair + 1;
            }
        }
    }

    // The first record of a history is taken as given, so it has a layer only if it leaves the state in doubt.
    private bool HasStartLayer(int pair) =>
        Set.OpeningOf(pair) == Opening.Fresh && Layout.Readings.Start[Set.Pairs[pair].From + Set.CodeShift].Columns.Length > 1;

    private void Add(int first, int last)
    {
        var (offset, firstLayer) = (states.Count, layers.Count);
        states.Add(BitOperations.TrailingZeroCount(Set.Before(first)));
        var before = HasStartLayer(first) ? AddStart(first) : new Layer(0, 0, 0, 1);
        for (var pair = first; pair <= last; pair++)
        {
            before = AddLayer(pair, before, offset);
        }

        segments.Add(new Segment(firstLayer, layers.Count, offset));
    }

    private Layer AddStart(int pair)
    {
        var (code, firstEdge) = (Set.Pairs[pair].From + Set.CodeShift, edges.Count);
        foreach (var state in HiddenStates.In(Set.Before(pair)))
        {
            var share = Layout.Shares.Place(RowKind.Start, code, state);
            edges.Add(new Edge(0, edges.Count - firstEdge + 1, -1, share >= 0 ? share : throw UnknownStart(Set.Archive, Set.Archive.Visits[Set.Ends![pair] - 1])));
            states.Add(state);
        }

        layers.Add(new Layer(firstEdge, edges.Count, 1, edges.Count - firstEdge + 1));
        return layers[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Layer AddLayer(int pair, Layer before, int offset)
    {
        var (firstEdge, timePasses) = (edges.Count, Set.Pairs[pair].Interval > 0);
        for (var rest = Set.After(pair); rest != 0; rest &= rest - 1)
        {
            var to = BitOperations.TrailingZeroCount(rest);
            var share = Layout.Shares.Recorded(Set.Pairs[pair].To + Set.CodeShift, Layout.States.RatingOf[to]);
            for (var node = before.FirstNode; node < before.EndNode; node++)
            {
                var from = states[offset + node];
                if (timePasses ? ((reach[from] >> to) & 1) == 1 : from == to)
                {
                    edges.Add(new Edge(node, states.Count - offset, timePasses ? CellOf(pair, from, to) : -1, share));
                }
            }

            states.Add(to);
        }

        layers.Add(new Layer(firstEdge, edges.Count, before.EndNode, states.Count - offset));
        return layers[^1];
    }

    private int CellOf(int pair, int from, int to)
    {
        var number = Number(cellNumbers, ((long)spans.Of[pair] * 4099) + (from * 64) + to);
        if (number == cells.Count)
        {
            cells.Add(new(pair, from, to));
        }

        return number;
    }

    private readonly record struct Prefix(int Earlier, int Span, int Code, ulong Possible);
}

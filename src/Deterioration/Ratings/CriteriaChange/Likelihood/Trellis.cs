using System.Numerics;
using System.Runtime.InteropServices;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>One way from a hidden rating at one visit to one at the next. Its weight is a transition probability times a share.</summary>
/// <param name="From">A node of its segment. Node 0 is what the segment starts from.</param>
/// <param name="To">Another.</param>
/// <param name="Cell">The probability's place in <see cref="TransitionCells"/>.</param>
/// <param name="Share">The share's place in <see cref="ShareLayout"/>.</param>
internal readonly record struct Edge(int From, int To, int Cell, int Share);

/// <summary>The edges into one visit, and its nodes, as ranges.</summary>
internal readonly record struct Layer(int FirstEdge, int EndEdge, int FirstNode, int EndNode);

/// <summary>The layers of a part of a history, and the place of its first node's rating.</summary>
internal readonly record struct Segment(int FirstLayer, int EndLayer, int NodeOffset);

/// <summary>
/// Every hidden history that some visits allow, as a graph. A visit whose rating is certain cuts a history into segments
/// that are independent, and identical segments are kept once, so the work grows with the variety of the data and not their size.
/// </summary>
internal sealed class Trellis
{
    private readonly HistorySet set;
    private readonly List<Edge> edges = [];
    private readonly List<Layer> layers = [];
    private readonly List<Segment> segments = [];
    private readonly List<int> ratings = [];
    private readonly Dictionary<(int Span, int From, int To), int> cells = [];

    /// <param name="set">The histories.</param>
    /// <param name="layout">The shares.</param>
    /// <param name="visits">The visits of some whole assets, in order. Default: all.</param>
    public Trellis(HistorySet set, ShareLayout layout, IEnumerable<int>? visits = null)
    {
        (this.set, Layout) = (set, layout);
        var (prefixes, known) = (new Dictionary<(int Prefix, int Span, int Rating, ulong Possible), int>(), new Dictionary<int, int>());
        var (first, prefix) = (-1, 0);
        foreach (var visit in (visits ?? Enumerable.Range(0, set.Visits.Length)).Where(HasLayer))
        {
            // A segment is named by its layers, one at a time. Negative names are those of what it starts from.
            var step = set.StepOf[visit];
            (first, prefix) = first >= 0 ? (first, prefix) : (visit, step < 0 ? -100 : -1 - BitOperations.TrailingZeroCount(set.Possible[visit - 1]));
            prefix = Number(prefixes, (prefix, step < 0 ? -1 : set.Spans.Of[step], set.Visits[visit].Rating, set.Possible[visit]));
            if (BitOperations.IsPow2(set.Possible[visit]) || !Continues(visit))
            {
                Uses.Add((Number(known, prefix), first));
                if (known.Count > segments.Count)
                {
                    Add(first, visit);
                }

                first = -1;
            }
        }

        Cells = new TransitionCells(set, [.. cells.Keys]);
        (Edges, Layers, Segments, Ratings) = ([.. edges.Select(edge => edge with { Cell = Cells.Place(edge.Cell) })], [.. layers], [.. segments], [.. ratings]);
        Weights = new double[Segments.Length];
        Uses.ForEach(use => Weights[use.Segment]++);
    }

    public ShareLayout Layout { get; }

    public TransitionCells Cells { get; }

    /// <summary>Within a layer, in order of <see cref="Edge.To"/>.</summary>
    public Edge[] Edges { get; }

    public Layer[] Layers { get; }

    public Segment[] Segments { get; }

    /// <summary>Each node's hidden rating.</summary>
    public int[] Ratings { get; }

    /// <summary>How often each segment occurs.</summary>
    public double[] Weights { get; }

    /// <summary>Each occurrence of a segment, with the visit of its first layer. Its other layers are the visits that follow.</summary>
    public List<(int Segment, int Visit)> Uses { get; } = [];

    /// <summary>Each asset's segments.</summary>
    public IEnumerable<IGrouping<int, int>> ByAsset() => Uses.GroupBy(use => set.Visits[use.Visit].Asset, use => use.Segment);

    // Numbers keys in order of first appearance.
    private static int Number<TKey>(Dictionary<TKey, int> numbers, TKey key)
        where TKey : notnull
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var seen);
        return seen ? number : number = numbers.Count - 1;
    }

    private bool Continues(int visit) => visit + 1 < set.Visits.Length && set.StepOf[visit + 1] >= 0;

    // The first rating of a history is taken as given, so it has a layer only if it is an old one.
    private bool HasLayer(int visit) => set.StepOf[visit] >= 0 || (set.Source.IsOld(set.Visits[visit]) && Continues(visit));

    private void Add(int first, int last)
    {
        var offset = ratings.Count;
        segments.Add(new Segment(layers.Count, layers.Count + last - first + 1, offset));
        ratings.Add(set.StepOf[first] < 0 ? 0 : BitOperations.TrailingZeroCount(set.Possible[first - 1]));
        var before = new Layer(0, 0, 0, 1);
        for (var visit = first; visit <= last; visit++)
        {
            var (step, firstEdge) = (set.StepOf[visit], edges.Count);
            foreach (var rating in HistorySet.Ratings(set.Possible[visit]))
            {
                var (share, timePasses) = (ShareOf(visit, rating), step >= 0 && set.Interval(visit) > 0);
                for (var node = before.FirstNode; node < before.EndNode; node++)
                {
                    var from = ratings[offset + node];
                    if (step < 0 || from == rating || (timePasses && from < rating))
                    {
                        edges.Add(new Edge(node, ratings.Count - offset, timePasses ? Number(cells, (set.Spans.Of[step], from, rating)) : -1, share));
                    }
                }

                ratings.Add(rating);
            }

            layers.Add(before = new Layer(firstEdge, edges.Count, before.EndNode, ratings.Count - offset));
        }
    }

    private int ShareOf(int visit, int rating)
    {
        var seen = set.Visits[visit];
        return !set.Source.IsOld(seen) ? ShareLayout.One
            : set.StepOf[visit] >= 0 ? Layout.Conversion(rating, seen.Rating)
            : Layout.HasStart(seen.Rating) ? Layout.Start(seen.Rating, rating)
            : throw HistorySet.UnknownStart(set.Source, seen);
    }
}

/// <summary>The distinct transitions of a <see cref="Trellis"/>, in the Markov model's blocks, each with its place in one array.</summary>
internal sealed class TransitionCells
{
    private readonly int[] places;

    public TransitionCells(HistorySet set, (int Span, int From, int To)[] cells)
    {
        var pairs = Array.ConvertAll(cells, cell => set.PairOf(set.Steps[set.Spans.First[cell.Span]], cell.From, cell.To));
        var columns = Array.ConvertAll(set.Columns, column => Array.ConvertAll(cells, cell => column[set.Spans.First[cell.Span]]));
        int[] each = [.. Enumerable.Range(0, cells.Length)];
        Pairs = new PairSet(set.Source.AsPairs(set.Pattern.Scale, pairs), pairs, columns, []);
        (Blocks, places) = (PairBlock.Of(Pairs, new Groups(each, each), joinStays: false), new int[cells.Length]);
        Offsets = new int[Blocks.Length + 1];
        foreach (var (number, block) in Blocks.Index())
        {
            Offsets[number + 1] = Offsets[number] + PairBlock.Lanes(block.Weights).Length;
            foreach (var (row, cell) in block.Groups.Index())
            {
                places[cell] = Offsets[number] + row;
            }
        }
    }

    public PairSet Pairs { get; }

    public PairBlock[] Blocks { get; }

    /// <summary>The place of each block's first row, and then that of a transition that is certain, as no time passes.</summary>
    public int[] Offsets { get; }

    public int Count => Offsets[^1] + 1;

    public int Place(int cell) => cell < 0 ? Offsets[^1] : places[cell];
}

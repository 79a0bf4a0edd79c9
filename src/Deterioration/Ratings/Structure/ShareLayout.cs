using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// Lays out the model's probability vectors in one array of shares, and maps coordinates to them by stick-breaking: each
/// share takes a part, given by its logit, of what the shares before it left. In an ordered matrix a row starts with
/// nothing and receives the row above as it goes, so mass can only move to worse old ratings.
/// </summary>
internal sealed class ShareLayout
{
    /// <summary>The place of a share that is always 1.</summary>
    public const int One = 0;

    /// <summary>A logit at which a part is exactly 0 or 1.</summary>
    public const double Bound = 800;

    private readonly List<Product> products = [];
    private readonly int[][] recorded;

    /// <param name="pattern">The pattern.</param>
    /// <param name="starts">The codes that start a history, whose hidden states are to be estimated.</param>
    /// <param name="first">The first coordinate, after the rates'.</param>
    public ShareLayout(ReadingPattern pattern, IReadOnlyCollection<int> starts, int first)
    {
        (Pattern, First, Dimension, Count) = (pattern, first, first, 1);
        var rows = new List<Placed>();
        var startRows = pattern.Start.Select(row => row.FreeCount == 0 || starts.Contains(row.Rating) ? row : AtFaceValue(row));
        foreach (var row in pattern.Conversion.Concat(pattern.Misreading).Concat(startRows.OfType<ShareRow>()))
        {
            var isOrdered = pattern.IsOrdered && row is { Kind: RowKind.Conversion, Rating: > 0 };
            rows.Add(new Placed(row, Count, Dimension, isOrdered ? rows[^1].Offset : null));
            Dimension += row.FreeCount;
            Count += row.Columns.Length;
        }

        Rows = [.. rows];
        Free = [.. rows.SelectMany(row => Enumerable.Range(0, row.Row.FreeCount).Select(k => new FreeShare(row, k)))];
        recorded = [.. pattern.Codes.Select(code => pattern.Scale.Labels.Select((_, rating) => PlaceRecord(code, rating)).ToArray())];
    }

    public ReadingPattern Pattern { get; }

    public int First { get; }

    /// <summary>The number of coordinates, the rates' included.</summary>
    public int Dimension { get; }

    /// <summary>The number of shares.</summary>
    public int Count { get; private set; }

    public Placed[] Rows { get; }

    /// <summary>The share that each coordinate from <see cref="First"/> decides.</summary>
    public FreeShare[] Free { get; }

    public IEnumerable<int> Coordinates => Enumerable.Range(First, Free.Length);

    /// <summary>The place of one share of a row, or -1 if there is none.</summary>
    public int Place(RowKind kind, int rating, int column) =>
        Find(kind, rating) is { } placed && Array.IndexOf(placed.Row.Columns, column) is >= 0 and var index ? placed.Offset + index : -1;

    /// <summary>The place of the chance that a true rating is recorded with a code, or -1 if it cannot be.</summary>
    public int Recorded(int code, int rating) => recorded[code][rating];

    public Placed? Find(RowKind kind, int rating) => Array.Find(Rows, placed => placed.Row.Kind == kind && placed.Row.Rating == rating);

    public ShareRow RowOf(int coordinate) => Free[coordinate - First].Row.Row;

    /// <summary>Whether a coordinate is the chance of a wrong record under the present criteria, at the start of a history or later.</summary>
    public bool IsMisreading(int coordinate)
    {
        var ((row, _, _, _), index) = Free[coordinate - First];
        var startsWrongly = row.IsStart && row.Rating >= Pattern.Olds && Pattern.States.RatingOf[row.Columns[index]] != row.Rating - Pattern.Olds;
        return row.Kind == RowKind.Misreading || startsWrongly;
    }

    public string Name(int coordinate) => Name(RowOf(coordinate), Free[coordinate - First].Index);

    public string Name(ShareRow row, int index) => row.Kind switch
    {
        RowKind.Start => $"first {Pattern.Label(row.Rating)} is {Pattern.States.Label(row.Columns[index])}",
        RowKind.Misreading => $"{Pattern.Scale.Labels[row.Rating]} read as {Pattern.Scale.Labels[row.Columns[index]]}",
        _ => $"{Pattern.Scale.Labels[row.Rating]} as {Pattern.Label(row.Columns[index])}",
    };

    /// <summary>False for a coordinate that was held at an arbitrary value, as nothing depends on it, though its share could have been otherwise.</summary>
    public bool IsKnown(double[] point, double[][]? covariance, int coordinate) =>
        covariance?[coordinate][coordinate] != 0 || Math.Abs(point[coordinate]) >= Bound || Room(point, coordinate) == 0;

    public bool IsKnown(Estimation estimation, int coordinate) => IsKnown(estimation.Point, estimation.Covariance, coordinate);

    /// <summary>Whether an estimation says what a row of shares is.</summary>
    public bool IsKnown(Estimation estimation, Placed row) =>
        Enumerable.Range(row.Coordinate, row.Row.FreeCount).All(coordinate => IsKnown(estimation, coordinate));

    /// <summary>The probabilities of the hidden states behind a code that starts a history; null if the layout has none.</summary>
    public double[]? StartStates(int code, ReadOnlySpan<double> shares)
    {
        if (Find(RowKind.Start, code) is not { } placed)
        {
            return null;
        }

        var chances = new double[Pattern.States.Count];
        for (var k = 0; k < placed.Row.Columns.Length; k++)
        {
            chances[placed.Row.Columns[k]] = shares[placed.Offset + k];
        }

        return chances;
    }

    /// <summary>The chance that a hidden state is recorded with a code.</summary>
    public double Chance(int code, int state, ReadOnlySpan<double> shares) =>
        Recorded(code, Pattern.States.RatingOf[state]) is >= 0 and var place ? shares[place] : 0;

    /// <summary>The chance that each true rating is recorded as each, under the present criteria.</summary>
    public double[][] Misreadings(double[] point)
    {
        var (shares, states) = (Shares(point), Pattern.States);
        return Matrices.Create(Pattern.Scale.Count, Pattern.Scale.Count, (rating, read) => Chance(Pattern.Olds + read, states.First(rating), shares));
    }

    /// <summary>Whether another layout has the same patterns and stated shares.</summary>
    public bool HasRowsOf(ShareLayout other) => Rows.Length == other.Rows.Length && Rows.Zip(other.Rows, (mine, theirs) =>
        mine.Row.Columns.SequenceEqual(theirs.Row.Columns) && (mine.Row.Stated ?? []).SequenceEqual(theirs.Row.Stated ?? [])).All(isSame => isSame);

    /// <summary>A share as a parameter. The rest of its row is summed, not subtracted, to keep the digits of a share near 1.</summary>
    public ParameterDefinition Definition(int coordinate) => new(Name(coordinate), Link.Logit, point =>
    {
        var (row, k) = Free[coordinate - First];
        var shares = Shares(point).AsSpan(row.Offset, row.Row.Columns.Length);
        return Math.Log(shares[k]) - Math.Log(Vectors.Sum(shares[..k]) + Vectors.Sum(shares[(k + 1)..]));
    });

    public double[] Shares(ReadOnlySpan<double> point)
    {
        var shares = new double[Count];
        Fill(point, shares);
        return shares;
    }

    /// <summary>The most that a coordinate's share could be, given the shares before it.</summary>
    public double Room(double[] point, int coordinate)
    {
        var (row, k) = Free[coordinate - First];
        return Shares([.. point.Select((value, i) => i == coordinate ? Bound : value)])[row.Offset + k];
    }

    public void Fill(ReadOnlySpan<double> point, Span<double> shares)
    {
        shares[One] = 1;
        foreach (var (row, offset, coordinate, above) in Rows)
        {
            if (row.Stated is { } stated)
            {
                stated.CopyTo(shares[offset..]);
                continue;
            }

            var left = above is null ? 1.0 : 0;
            for (var k = 0; k < row.Columns.Length; k++)
            {
                left += above is { } from ? shares[from + k] : 0;
                var logit = k < row.FreeCount ? point[coordinate + k] : Bound;
                (shares[offset + k], left) = (left * Part(logit), left * Part(-logit));
            }
        }

        foreach (var product in products)
        {
            shares[product.Sum] = 0;
        }

        foreach (var (sum, read, converted) in products)
        {
            shares[sum] += shares[read] * shares[converted];
        }
    }

    /// <summary>Writes the coordinates of these shares. False if they break the ordering.</summary>
    public bool TryPlace(ReadOnlySpan<double> shares, Span<double> point)
    {
        foreach (var (row, offset, coordinate, above) in Rows)
        {
            for (var k = 0; k < row.FreeCount; k++)
            {
                var left = Vectors.Sum(shares.Slice(offset + k + 1, row.FreeCount - k)) - (above is { } from ? Vectors.Sum(shares.Slice(from + k + 1, row.FreeCount - k)) : 0);
                if (left < -1e-12)
                {
                    return false;
                }

                point[coordinate + k] = shares[offset + k] > 0 ? Math.Clamp(Math.Log(shares[offset + k]) - Math.Log(Math.Max(0, left)), -Bound, Bound) : -Bound;
            }
        }

        return true;
    }

    /// <summary>Turns the shares that a user stated, each row without its last, into their coordinates.</summary>
    public void PlaceStated(double[] point)
    {
        var shares = Shares(point);
        foreach (var (row, offset, coordinate, _) in Rows.Where(placed => placed.Row.FreeCount > 0))
        {
            var given = point[coordinate..(coordinate + row.FreeCount)];
            if (given.Min() < 0 || given.Sum() > 1 + 1e-12)
            {
                var what = row.Kind == RowKind.Conversion ? "conversion" : "misreading";
                throw new DeteriorationException($"The {what} of {Pattern.Scale.Labels[row.Rating]} needs shares from 0 to 1 that add up to at most 1.");
            }

            given.CopyTo(shares, offset);
            shares[offset + given.Length] = Math.Max(0, Math.Round(1 - given.Sum(), 15));
        }

        if (!TryPlace(shares, point))
        {
            throw new DeteriorationException("An unknown correspondence is ordered: a worse new rating cannot be likelier to appear as a given old rating or better.");
        }
    }

    /// <summary>Turns derivatives by the shares, which this spoils, into derivatives by the coordinates, and adds those.</summary>
    public void AddGradient(ReadOnlySpan<double> point, ReadOnlySpan<double> shares, Span<double> byShare, Span<double> gradient)
    {
        foreach (var (sum, read, converted) in products)
        {
            byShare[read] += byShare[sum] * shares[converted];
            byShare[converted] += byShare[sum] * shares[read];
        }

        for (var r = Rows.Length - 1; r >= 0; r--)
        {
            var (row, offset, coordinate, above) = Rows[r];
            var byLeft = 0.0;
            for (var k = row.FreeCount; k >= 0; k--)
            {
                var logit = k < row.FreeCount ? point[coordinate + k] : Bound;
                if (k < row.FreeCount)
                {
                    gradient[coordinate + k] += (byShare[offset + k] - byLeft) * shares[offset + k] * Part(-logit);
                }

                byLeft = (byShare[offset + k] * Part(logit)) + (byLeft * Part(-logit));
                if (above is { } from)
                {
                    byShare[from + k] += byLeft;
                }
            }
        }
    }

    /// <summary>A multiple of the log Dirichlet density of the coordinates, Jacobian included. Adds its derivatives, unless there is no gradient.</summary>
    public double AddPrior(double multiple, ReadOnlySpan<double> point, ReadOnlySpan<double> shares, Span<double> byShare, Span<double> gradient)
    {
        var value = 0.0;
        foreach (var (row, offset, coordinate, _) in Rows)
        {
            for (var k = 0; k <= row.FreeCount && row.FreeCount > 0; k++)
            {
                var power = (row.Weights?[k] ?? 1) - (k < row.FreeCount ? 0 : 1);
                value += (power * Math.Log(shares[offset + k])) + (k < row.FreeCount ? Math.Log(Part(-point[coordinate + k])) : 0);
                byShare[offset + k] += multiple * power / shares[offset + k];
                if (k < row.FreeCount && !gradient.IsEmpty)
                {
                    gradient[coordinate + k] -= multiple * Part(point[coordinate + k]);
                }
            }
        }

        return multiple * value;
    }

    private static double Part(double logit) => 1 / (1 + Math.Exp(-logit));

    // With nothing to go by, a new record that starts a history is believed. An old one cannot be.
    private ShareRow? AtFaceValue(ShareRow row) =>
        row.Rating < Pattern.Olds ? null : row with { Stated = [.. new double[row.FreeCount], 1] };

    private int PlaceRecord(int code, int rating)
    {
        var misreads = Pattern.Misreading.Length > 0;
        if (code >= Pattern.Olds)
        {
            var right = code - Pattern.Olds == rating ? One : -1;
            return misreads ? Place(RowKind.Misreading, rating, code - Pattern.Olds) : right;
        }

        if (!misreads)
        {
            return Place(RowKind.Conversion, rating, code);
        }

        var before = products.Count;
        products.AddRange(Pattern.ReadAs(rating)
            .Select(read => new Product(Count, Place(RowKind.Misreading, rating, read), Place(RowKind.Conversion, read, code)))
            .Where(product => product.Converted >= 0));
        return products.Count == before ? -1 : Count++;
    }

    // One way in which a rating is misread and then converted, as the places of its sum and of its two factors.
    private sealed record Product(int Sum, int Read, int Converted);

    /// <summary>A row, with the places of its first share, its first coordinate, and the first share of the row that it is ordered after.</summary>
    internal sealed record Placed(ShareRow Row, int Offset, int Coordinate, int? Above);

    /// <summary>A share that has a coordinate, by its place in its row.</summary>
    internal sealed record FreeShare(Placed Row, int Index);
}

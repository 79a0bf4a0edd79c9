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

    private readonly Dictionary<(bool IsStart, int Rating, int Column), int> places = [];

    /// <param name="pattern">The pattern.</param>
    /// <param name="starts">The old ratings that start a history, whose hidden ratings are to be estimated.</param>
    /// <param name="first">The first coordinate, after the hazards' coefficients.</param>
    public ShareLayout(ConversionPattern pattern, IReadOnlyCollection<int> starts, int first)
    {
        (Pattern, First, Dimension, Count) = (pattern, first, first, 1);
        var rows = new List<Placed>();
        foreach (var row in pattern.Conversion.Concat(pattern.Start.Where(row => row.FreeCount == 0 || starts.Contains(row.Rating))))
        {
            rows.Add(new Placed(row, Count, Dimension, pattern.IsOrdered && !row.IsStart && row.Rating > 0 ? rows[^1].Offset : null));
            Dimension += row.FreeCount;
            foreach (var column in row.Columns)
            {
                places[(row.IsStart, row.Rating, column)] = Count++;
            }
        }

        Rows = [.. rows];
        Free = [.. rows.SelectMany(row => Enumerable.Range(0, row.Row.FreeCount).Select(k => (row, k)))];
    }

    public ConversionPattern Pattern { get; }

    public int First { get; }

    /// <summary>The number of coordinates, the hazards' included.</summary>
    public int Dimension { get; }

    /// <summary>The number of shares.</summary>
    public int Count { get; }

    public Placed[] Rows { get; }

    /// <summary>The share that each coordinate from <see cref="First"/> decides.</summary>
    public (Placed Row, int Index)[] Free { get; }

    /// <summary>The place of the chance that a new rating appears as an old one, or -1 if it cannot.</summary>
    public int Conversion(int rating, int old) => places.GetValueOrDefault((false, rating, old), -1);

    /// <summary>The place of the chance of a new rating behind an old one that starts a history, or -1 if there is none.</summary>
    public int Start(int old, int rating) => places.GetValueOrDefault((true, old, rating), -1);

    public bool HasStart(int old) => Start(old, Pattern.Start[old].Columns[0]) >= 0;

    public string Name(int coordinate) => Name(Free[coordinate - First].Row.Row, Free[coordinate - First].Index);

    public string Name(ShareRow row, int index) => row.IsStart
        ? $"first old {Pattern.OldScale.Labels[row.Rating]} is {Pattern.Scale.Labels[row.Columns[index]]}"
        : $"{Pattern.Scale.Labels[row.Rating]} as old {Pattern.OldScale.Labels[row.Columns[index]]}";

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

    /// <summary>Turns derivatives by the shares, which this spoils, into derivatives by the coordinates, and adds those.</summary>
    public void AddGradient(ReadOnlySpan<double> point, ReadOnlySpan<double> shares, Span<double> byShare, Span<double> gradient)
    {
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

    /// <summary>A row, with the places of its first share, its first coordinate, and the first share of the row that it is ordered after.</summary>
    internal sealed record Placed(ShareRow Row, int Offset, int Coordinate, int? Above);
}

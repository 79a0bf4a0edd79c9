namespace Deterioration.Lifetimes;

/// <summary>Compares covariates by value.</summary>
internal sealed class SameValues : IEqualityComparer<double[]>
{
    public static SameValues Instance { get; } = new();

    public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(double[] values)
    {
        var hash = 0;
        foreach (var value in values)
        {
            hash = HashCode.Combine(hash, value);
        }

        return hash;
    }
}

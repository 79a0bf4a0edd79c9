using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Deterioration.Numerics;

/// <summary>Parallel loops. A loop inside another runs on its own thread, so the outer one's thread limit holds.</summary>
internal static class Workers
{
    [ThreadStatic]
    private static bool inside;

    /// <summary>Runs the body for 0 to count - 1. A failure is thrown as itself, not wrapped.</summary>
    public static void For(int count, Action<int> body, int? threads = null)
    {
        var most = inside ? 1 : Math.Min(count, threads ?? Environment.ProcessorCount);
        if (most <= 1)
        {
            Run(0, count, body, limits: count > 1 || threads == 1);
        }
        else
        {
            Spread(count, body, most);
        }
    }

    public static T[] Map<T>(int count, Func<int, T> body, int? threads = null)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i), threads);
        return results;
    }

    /// <summary>Runs a computation with all its parallel loops on the calling thread, if one thread was asked for.</summary>
    public static T Within<T>(int? threads, Func<T> body) => Map(1, _ => body(), threads)[0];

    // Apart from For, whose single-threaded case must not allocate this closure.
    private static void Spread(int count, Action<int> body, int most)
    {
        try
        {
            var ranges = Partitioner.Create(0, count, Math.Max(1, count / (16 * most)));
            Parallel.ForEach(
                Partitioner.Create(ranges.GetDynamicPartitions(), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = most },
                range => Run(range.Item1, range.Item2, body, limits: true));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    private static void Run(int from, int to, Action<int> body, bool limits)
    {
        var wasInside = inside;
        inside |= limits;
        try
        {
            for (var i = from; i < to; i++)
            {
                body(i);
            }
        }
        finally
        {
            inside = wasInside;
        }
    }
}

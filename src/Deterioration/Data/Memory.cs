using System.Runtime.CompilerServices;

namespace Deterioration.Data;

/// <summary>Keeps the peak memory of very large data near what they need.</summary>
internal static class Memory
{
    private const int ManyRows = 2_000_000;

    /// <summary>Frees one stage's scratch arrays before the next allocates its own. With memory to spare the runtime would keep them all.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Reclaim(int rows)
    {
        if (rows >= ManyRows)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}

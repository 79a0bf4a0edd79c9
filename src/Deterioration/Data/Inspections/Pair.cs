using System.Runtime.CompilerServices;

namespace Deterioration.Data;

/// <summary>Two successive inspections of one asset.</summary>
/// <param name="From">The first rating, from 0.</param>
/// <param name="To">The second.</param>
/// <param name="Interval">The time between them.</param>
/// <param name="Asset">The asset's place among the names, or -1 if there are none.</param>
/// <param name="Row">The record that gives the covariates: the first inspection's, or the second's where the pair starts at the build date.</param>
/// <param name="EndRow">The second inspection's record.</param>
internal readonly record struct Pair(int From, int To, double Interval, int Asset, int Row, int EndRow)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pair Of(Visit first, Visit second) => new(first.Rating, second.Rating, second.Time - first.Time, first.Asset, first.Row, second.Row);
}

using System.Runtime.InteropServices;

namespace Deterioration.Data;

/// <summary>One inspection in an asset's history, or its build date.</summary>
/// <param name="Asset">The asset's place among the names.</param>
/// <param name="Time">When, on the axis of <see cref="Times"/>.</param>
/// <param name="Rating">The rating, from 0.</param>
/// <param name="Row">The record; for a build date, that of the first inspection.</param>
/// <param name="IsBuilt">Whether this is the build date or a recorded replacement, at which the asset has the best rating.</param>
[StructLayout(LayoutKind.Auto)] // A quarter smaller than in the order written.
internal readonly record struct Visit(int Asset, double Time, int Rating, int Row, bool IsBuilt);

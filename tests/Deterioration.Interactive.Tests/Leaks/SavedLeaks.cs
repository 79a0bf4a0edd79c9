using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Saving;

namespace Deterioration.Leaks;

/// <summary>The data of a <see cref="LeakFit"/>.</summary>
[SavedAs(LeakFit.Name)]
internal sealed record SavedLeaks(double[] Leaks, double[] Lengths, IReadOnlyList<LeftOutRows> LeftOut) : SavedModel
{
    public static SavedLeaks Of(LeakFit fit) => new(fit.Data.Leaks, fit.Data.Lengths, fit.LeftOut);

    public override Fit Restore(Estimation estimation) => new LeakFit(new(Leaks, Lengths, LeftOut), estimation);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Repairable;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="TrendRenewalFit"/>. A renewal distribution that was known, not estimated, has its parameters here.</summary>
internal sealed record SavedTrendRenewal(TrendFamily Trend, RenewalFamily Renewal, double[]? KnownRenewal, double ReferenceAge, SavedTrendRenewal.Log? Data) : SavedModel
{
    public static SavedTrendRenewal Of(TrendRenewalFit fit)
    {
        var (family, known) = fit.Model.Renewal is { } estimated ? (estimated, null) : fit.Model.FixedRenewal!.Recipe ?? throw new DeteriorationException(
            "A fit whose renewal distribution is a Math.NET object cannot be saved, since a file cannot hold its code. Use one of RenewalDistribution's named families.");
        var log = fit.Data is not { } data ? null
            : new Log([.. data.Systems.Select(system => new History(system.Name, system.Failures, system.End))], data.LeftOut, data.Warnings, data.IsSimulated);
        return new(fit.Model.Trend, family, known, fit.Coordinates.ReferenceAge, log);
    }

    public override Fit Restore(Estimation estimation)
    {
        var model = KnownRenewal is not { } known ? new TrendRenewalModel(Trend, Renewal) : new TrendRenewalModel(Trend).WithRenewal(Renewal switch
        {
            RenewalFamily.Gamma => RenewalDistribution.Gamma(known[0]),
            RenewalFamily.Weibull => RenewalDistribution.Weibull(known[0]),
            RenewalFamily.Lognormal => RenewalDistribution.Lognormal(known[0]),
            RenewalFamily.Hyperexponential => RenewalDistribution.Hyperexponential(known[0], known[1]),
            _ => RenewalDistribution.Exponential,
        });
        Sound.Require(ReferenceAge is > 0 and < double.PositiveInfinity, "reference age");
        Sound.Require(Data is null || (Data.Systems.Count > 0 && Data.Systems.All(system => system.IsInOrder())), "failure log");
        var log = Data is null ? null
            : new FailureLog([.. Data.Systems.Select(system => new SystemHistory(system.Name, system.Failures, system.End))], Data.LeftOut, Data.Warnings, Data.Simulated);
        return new TrendRenewalFit(estimation, new TrendRenewalCoordinates(model, ReferenceAge), log);
    }

    internal sealed record History(string Name, IReadOnlyList<double> Failures, double End)
    {
        public bool IsInOrder() => End is > 0 and < double.PositiveInfinity
            && Failures.Prepend(0).Zip(Failures).All(ages => ages.First < ages.Second && ages.Second <= End);
    }

    internal sealed record Log(IReadOnlyList<History> Systems, IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, bool Simulated);
}

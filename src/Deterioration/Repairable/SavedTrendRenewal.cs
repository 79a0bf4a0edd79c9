using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Saving;

namespace Deterioration.Repairable;

/// <summary>The model and data of a <see cref="TrendRenewalFit"/>. A renewal distribution that was known, not estimated, has its parameters here.</summary>
[SavedAs("trend-renewal")]
internal sealed record SavedTrendRenewal(
    TrendFamily Trend, RenewalFamily Renewal, double[]? KnownRenewal, double ReferenceAge, SavedTrendRenewal.Log? Data,
    string[]? Covariates = null, bool SystemFactors = false, double[]? At = null) : SavedModel
{
    public static SavedTrendRenewal Of(TrendRenewalFit fit)
    {
        var (family, known) = fit.Model.Renewal is { } estimated ? (estimated, null) : fit.Model.FixedRenewal!.Recipe ?? throw new DeteriorationException(
            "A fit whose renewal distribution is a Math.NET object cannot be saved, since a file cannot hold its code. Use one of RenewalDistribution's named families.");
        var log = fit.Data is { } data ? Log.Of(data) : null;
        return new(fit.Model.Trend, family, known, fit.Coordinates.ReferenceAge, log, [.. fit.Model.Covariates], fit.Model.HasSystemFactors, fit.ChosenTerms);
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
        model = (SystemFactors ? model.WithSystemFactors() : model).WithCovariates(Covariates ?? []);
        var log = Data?.Restore();
        var coordinates = new TrendRenewalCoordinates(model, ReferenceAge, log);
        Sound.Require(coordinates.Covariates.Count == model.Covariates.Count && Sound.AreAllGiven(model.Covariates), "covariates");
        Sound.Require(At is null || (At.Length == coordinates.Centre.Length && At.All(double.IsFinite)), "chosen covariates");
        Sound.Require(estimation.Point.Length == coordinates.Definitions.Count && (model.IsPoisson || log?.PartlyObserved is null), "model");
        return new TrendRenewalFit(estimation, coordinates, log).AtTerms(At ?? []);
    }

    /// <summary>A system. What is null is as in a plain log: single failures, observation from new, and no covariates.</summary>
    internal sealed record History(
        string Name, IReadOnlyList<double> Failures, double End, int[]? Counts = null, double[]? Spans = null, double[][]? Windows = null, double[]? Terms = null)
    {
        public static History Of(SystemHistory system)
        {
            var (groups, hasTies) = (system.Groups, system.Failures.Count > system.Groups.Length);
            return new(
                system.Name,
                Array.ConvertAll(groups, group => group.Age),
                system.End,
                hasTies ? Array.ConvertAll(groups, group => group.Count) : null,
                hasTies ? Array.ConvertAll(groups, group => group.Span) : null,
                system.IsObservedThroughout ? null : [.. system.Windows.Select(window => new[] { window.From, window.To })],
                system.Terms.Length > 0 ? system.Terms : null);
        }

        public SystemHistory Restore()
        {
            Sound.Require(Counts?.Length == Spans?.Length && (Counts is null || Counts.Length == Failures.Count), "counts");
            var windows = Array.ConvertAll(Windows ?? [[0, End]], window => new ObservationWindow(window[0], window[1]));
            double[] edges = [.. windows.SelectMany(window => new[] { window.From, window.To })];
            Sound.Require(edges[0] >= 0 && edges[^1] == End && double.IsFinite(End) && edges.Zip(edges.Skip(1)).All(two => two.First < two.Second), "windows");
            var system = new SystemHistory(Name, [.. Failures.Select((age, i) => new FailureGroup(age, Counts?[i] ?? 1, Spans?[i] ?? 0))], windows);
            var gaps = system.Gaps(0).Where(gap => gap.Count > 0).ToList();
            Sound.Require(gaps.Count == Failures.Count && gaps.TrueForAll(IsSound), "failure log");
            return system;

            static bool IsSound(Gap gap) => gap.From < gap.To && gap.End.Span <= gap.To - gap.From && (gap.Count == 1 ? gap.End.Span == 0 : gap.End.Span > 0);
        }
    }

    internal sealed record Log(
        IReadOnlyList<History> Systems, IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, bool Simulated,
        bool Counted = false, SavedCovariate[]? Covariates = null, bool AlwaysSpreadsTies = false)
    {
        public static Log Of(FailureLog log) => new(
            [.. log.Systems.Select(History.Of)], log.LeftOut, log.Warnings, log.IsSimulated,
            log.IsCounted, SavedCovariate.Of(log.Covariates), log.AlwaysSpreadsTies);

        public FailureLog Restore()
        {
            var covariates = SavedCovariate.Restore(Covariates ?? []);
            var terms = covariates.Sum(covariate => covariate.Terms.Count);
            Sound.Require(Systems.Count > 0 && Systems.All(system => (system.Terms ?? []).Count(double.IsFinite) == terms), "covariates");
            var log = new FailureLog([.. Systems.Select(system => system.Restore())], LeftOut, Warnings, Simulated)
            {
                IsCounted = Counted,
                AlwaysSpreadsTies = AlwaysSpreadsTies,
            };
            return log.WithTerms(covariates, place => Systems[place].Terms!);
        }
    }
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Saving;

namespace Deterioration.Lifetimes;

/// <summary>The model and data of a <see cref="WeibullFit"/>.</summary>
[SavedAs("weibull")]
internal sealed record SavedWeibull(
    string[] Covariates, Heterogeneity Heterogeneity, CopulaFamily Copula, double ReferenceTime, SavedWeibull.Devices? Data,
    LifeDistribution Distribution = LifeDistribution.Weibull) : SavedModel
{
    public static SavedWeibull Of(WeibullFit fit) => new(
        [.. fit.Model.Covariates], fit.Model.Heterogeneity, fit.Model.Copula, fit.Model.ReferenceTime,
        fit.Fleet is { } fleet ? Devices.Of(fleet) : null, fit.Model.Distribution);

    public override Fit Restore(Estimation estimation)
    {
        var model = new WeibullModel(Covariates, Heterogeneity, Copula, ReferenceTime, Distribution);
        var fleet = Data?.Restore(model);
        return new WeibullFit(model, fleet, model.Layout(fleet?.Terms ?? Covariates), estimation);
    }

    /// <summary>The devices as they were read, and the covariates and rows left out as the fit found them.</summary>
    internal sealed record Devices(
        IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<LeftOutRows> Unread, IReadOnlyList<string> Warnings, SavedCovariate[] Covariates, bool Grouped,
        IReadOnlyList<string> Types, int[] Type, double[] Entry, double[] Time, bool[] Failed, int[] Row, SavedRecords Table,
        int[]? Count = null, double[]? Survived = null, bool[]? Gone = null, string? Asset = null)
    {
        public static Devices Of(Fleet fleet)
        {
            var (data, devices) = (fleet.Data, fleet.Data.Devices);
            var kept = fleet.Covariates.Select(covariate => covariate.Name).Append(data.AssetColumn);
            return new(
                fleet.LeftOut, data.LeftOut, data.Warnings, SavedCovariate.Of(fleet.Covariates), data.IsGrouped, data.Types,
                [.. devices.Select(device => device.Type)], [.. devices.Select(device => device.Entry)], [.. devices.Select(device => device.Time)],
                [.. devices.Select(device => device.Failed)], data.Rows, SavedRecords.Of(data.Records, kept.OfType<string>(), data.Rows),
                data.HasCounts ? [.. devices.Select(device => device.Count)] : null,
                data.HasIntervals ? [.. devices.Select(device => device.Survived)] : null,
                devices.Any(device => device.IsGone) ? [.. devices.Select(device => device.IsGone)] : null,
                data.AssetColumn);
        }

        public Fleet Restore(WeibullModel model)
        {
            Sound.Require(Sound.AreEqual(Type.Length, Entry.Length, Time.Length, Failed.Length, Row.Length) && Type.Length > 0, "number of devices");
            Sound.Require(Sound.AreIndices(Type, Types.Count) && Sound.AreIndices(Row, Table.Rows) && Sound.AreAllGiven(Types), "devices");
            Sound.Require(Entry.Zip(Time).All(ages => ages.First >= 0 && ages.First < ages.Second && double.IsFinite(ages.Second)), "ages");
            Sound.Require(new Array?[] { Count, Survived, Gone }.All(given => given is null || given.Length == Type.Length), "number of devices");
            Device[] devices = [.. Type.Select((type, i) =>
                new Device(type, Entry[i], Time[i], Failed[i], []) { Count = Count?[i] ?? 1, Survived = Survived?[i] ?? Time[i], IsGone = Gone?[i] ?? false })];
            Sound.Require(devices.All(device => device.Count > 0), "counts");
            Sound.Require(devices.All(device => device.Survived == device.Time || (device.Failed && device.IsInterval && device.Survived >= device.Entry)), "intervals");
            var data = new LifetimeData(Table.Restore(), Unread, Warnings, [])
            {
                Devices = devices,
                Rows = Row,
                Types = Types,
                IsGrouped = Grouped,
                AssetColumn = Asset,
            };
            return new(model, data, SavedCovariate.Restore(Covariates)) { LeftOut = LeftOut };
        }
    }
}

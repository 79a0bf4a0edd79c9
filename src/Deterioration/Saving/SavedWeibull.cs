using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Lifetimes;
using Deterioration.Numerics;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="WeibullFit"/>.</summary>
internal sealed record SavedWeibull(string[] Covariates, Heterogeneity Heterogeneity, CopulaFamily Copula, double ReferenceTime, SavedWeibull.Devices? Data) : SavedModel
{
    public static SavedWeibull Of(WeibullFit fit) =>
        new([.. fit.Model.Covariates], fit.Model.Heterogeneity, fit.Model.Copula, fit.Model.ReferenceTime, fit.Fleet is { } fleet ? Devices.Of(fleet) : null);

    public override Fit Restore(Estimation estimation)
    {
        var model = new WeibullModel(Covariates, Heterogeneity, Copula, ReferenceTime);
        var fleet = Data?.Restore(model);
        return new WeibullFit(model, fleet, new WeibullLayout(Heterogeneity, Copula, fleet?.Terms ?? Covariates), estimation);
    }

    /// <summary>The devices as they were read, and the covariates and rows left out as the fit found them.</summary>
    internal sealed record Devices(
        IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<LeftOutRows> Unread, IReadOnlyList<string> Warnings, SavedCovariate[] Covariates, bool Grouped,
        IReadOnlyList<string> Types, int[] Type, double[] Entry, double[] Time, bool[] Failed, int[] Row, SavedRecords Table)
    {
        public static Devices Of(Fleet fleet)
        {
            var (data, devices) = (fleet.Data, fleet.Data.Devices);
            return new(
                fleet.LeftOut, data.LeftOut, data.Warnings, SavedCovariate.Of(fleet.Covariates), data.IsGrouped, data.Types,
                [.. devices.Select(device => device.Type)], [.. devices.Select(device => device.Entry)], [.. devices.Select(device => device.Time)],
                [.. devices.Select(device => device.Failed)], data.Rows, SavedRecords.Of(data.Records, fleet.Covariates.Select(covariate => covariate.Name), data.Rows));
        }

        public Fleet Restore(WeibullModel model)
        {
            Sound.Require(Sound.AreEqual(Type.Length, Entry.Length, Time.Length, Failed.Length, Row.Length) && Type.Length > 0, "number of devices");
            Sound.Require(Sound.AreIndices(Type, Types.Count) && Sound.AreIndices(Row, Table.Rows) && Sound.AreAllGiven(Types), "devices");
            Sound.Require(Entry.Zip(Time).All(ages => ages.First >= 0 && ages.First < ages.Second && double.IsFinite(ages.Second)), "ages");
            var data = new LifetimeData(Table.Restore(), Unread, Warnings, [])
            {
                Devices = [.. Type.Select((type, i) => new Device(type, Entry[i], Time[i], Failed[i], []))],
                Rows = Row,
                Types = Types,
                IsGrouped = Grouped,
            };
            return new(model, data, SavedCovariate.Restore(Covariates)) { LeftOut = LeftOut };
        }
    }
}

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
        var model = new WeibullModel(Covariates) { Heterogeneity = Heterogeneity, Copula = Copula, ReferenceTime = ReferenceTime };
        var fleet = Data?.Restore(ReferenceTime);
        return new WeibullFit(model, fleet, new WeibullLayout(Heterogeneity, Copula, fleet?.Terms ?? Covariates), estimation);
    }

    /// <summary>The devices that were fitted, type by type, with one array of values for each term.</summary>
    internal sealed record Devices(
        string Source, IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, SavedCovariate[] Covariates, IReadOnlyList<string> Types,
        int[] Type, double[] Entry, double[] Time, bool[] Failed, double[][] Terms)
    {
        public static Devices Of(Fleet fleet) => new(
            fleet.Source, fleet.LeftOut, fleet.Warnings, SavedCovariate.Of(fleet.Covariates), fleet.Names,
            [.. fleet.Types.SelectMany((devices, type) => devices.Select(_ => type))], [.. fleet.Devices.Select(device => device.Entry)],
            [.. fleet.Devices.Select(device => device.Time)], [.. fleet.Devices.Select(device => device.Failed)],
            [.. fleet.Terms.Select((_, term) => fleet.Devices.Select(device => device.Covariates[term]).ToArray())]);

        public Fleet Restore(double referenceTime) => new(
            Source, SavedCovariate.Restore(Covariates), Types,
            Type.Select((type, i) => new Device(type, Entry[i], Time[i], Failed[i], Array.ConvertAll(Terms, term => term[i]))), referenceTime, LeftOut, Warnings);
    }
}

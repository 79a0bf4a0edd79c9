using System.Collections;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>All the types of a fit, in the data's order.</summary>
public sealed class DeviceTypes : Result, IReadOnlyList<DeviceType>
{
    private readonly DeviceType[] types;

    internal DeviceTypes(WeibullFit fit, DeviceType[] types) => (Fit, this.types) = (fit, types);

    /// <summary>The number of types.</summary>
    public int Count => types.Length;

    internal WeibullFit Fit { get; }

    /// <summary>One type, by its place from 0.</summary>
    public DeviceType this[int index] => types[index];

    /// <summary>One type, by name.</summary>
    public DeviceType this[string name] => types[Fit.IndexOfType(name)];

    /// <inheritdoc/>
    public IEnumerator<DeviceType> GetEnumerator() => types.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static Report Describe(string title, DeviceType[] types)
    {
        var (first, fit) = (types[0], types[0].Fit);
        var (wearsOut, form) = (fit.Model.Distribution == LifeDistribution.Weibull, fit.Model.Distribution.Name());
        (string Header, bool Shown, Func<DeviceType, Cell> Cell)[] all =
        [
            ("type", true, type => type.Name),
            ("devices", first.Index is not null, type => type.DeviceCount),
            ("failures", first.Index is not null, type => type.FailureCount),
            ("speed ε", fit.Layout.SpeedVaries, type => Brief(type.Speed)),
            ("acceleration ρ", fit.Layout.AccelerationVaries, type => Brief(type.Acceleration)),
            ("shape", fit.Layout.HasShape, type => Brief(type.Shape)),
            ("P(wear-out)", wearsOut, type => Cell.Fixed(type.WearOutProbability, 2)),
            ("B10 life", true, type => Brief(type.B10Life)),
            ("mean life", true, type => Brief(type.MeanLife)),
            ("characteristic life", true, type => Brief(type.CharacteristicLife)),
        ];
        var columns = Array.FindAll(all, column => column.Shown);
        var covariates = fit.Layout.Terms.Count == 0 ? "" : types.Length > 1 ? " Each type is at its own mean covariates."
            : $" At {Format.List(fit.Layout.Terms.Select((term, j) => $"{term} = {Format.Significant(first.Covariates[j], 3)}"))}.";
        var unmixed = Workers.Map(types.Length, i => IsUnmixed(types[i]) ? types[i].Name : null).OfType<string>().ToList();
        return new Report(title, [
            .. unmixed.Count == 0 ? [] : new[] { new Warning($"The chains disagree about {Format.List(unmixed, 6)} (R-hat above 1.02). Run longer chains.") },
            new Table([.. columns.Select(column => column.Header)], Workers.Map(types.Length, i => Array.ConvertAll(columns, column => column.Cell(types[i])))),
            new Note($"{(wearsOut ? "Wear-out is a shape above 1. " : "")}B10 life is the age by which a tenth have failed, and the characteristic life 63.2%. " +
                $"Lives beyond the ages observed rest on the {(wearsOut ? form : form.ToLowerInvariant())} form.{covariates}"),
            .. first.Footnotes()]);
    }

    internal override Report Describe() => Describe("Lifetimes by type", types);

    internal static Cell Brief(Estimate estimate) => new(
        Format.Significant(estimate.Value, 3), estimate, estimate.IsExact ? null : $"{Format.Significant(estimate.Lower, 3)} to {Format.Significant(estimate.Upper, 3)}");

    // The limit is looser than for the shared parameters, since among hundreds of R-hats some pass 1.01 by chance.
    private static bool IsUnmixed(DeviceType type) => type is { Index: { } index, Fit.Estimation.Chains: { } chains }
        && new[] { type.Fit.Layout.SpeedOf(index), type.Fit.Layout.AccelerationOf(index) }
            .Any(place => place >= 0 && !(Convergence.Of(chains.Select(draw => draw[place]))?.RHat <= 1.02));
}

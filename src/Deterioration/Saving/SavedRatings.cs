using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="RatingModelFit"/>: its parts as they were asked for, and what the data then decided.</summary>
[SavedAs("ratings")]
internal sealed record SavedRatings(
    SavedHazards Hazards, SavedRatings.Parts Asked, SavedRatings.Shape Fitted, bool WithRepairs, IReadOnlyList<LeftOutRows> LeftOut,
    SavedInspections? Data, SavedCriteriaChange.Archive? TwoCriteria) : SavedModel
{
    public static SavedRatings Of(RatingModelFit fit) => new(
        SavedHazards.Of(fit), Parts.Of(fit), Shape.Of(fit.Bound), fit.Bound.WithRepairs, fit.LeftOut, SavedInspections.Of(fit), SavedCriteriaChange.Archive.Of(fit));

    public override Fit Restore(Estimation estimation)
    {
        var oldScale = Asked.Criteria?.OldScale.Restore();
        var data = (Observations?)Data?.Restore() ?? TwoCriteria?.Restore(oldScale!, Hazards.Scale.Restore());
        var parts = Asked.Restore(Hazards.Choice());
        var clocks = parts.Covariates.Clocks(Hazards.Scale.Restore(), text => Fitted.Steps[text]);
        var bound = Hazards.Bind(parts, data, LeftOut, Fitted.Moves, oldScale, clocks);
        Sound.Require(Fitted is { AgeWidth: > 0, LogWidth: > 0 }, "pieces of time");
        var layout = bound.Layout with { Mesh = new(Fitted.AgeWidth, Fitted.LogWidth) };
        bound = bound with { Layout = layout, Dropped = SavedMoves.Restore(Fitted.Dropped, layout.Scale), WithRepairs = WithRepairs };
        if (Fitted.Years is { } years)
        {
            Sound.Require(years is { Width: > 0, Count: > 0 and <= 1000 } && double.IsFinite(years.Origin + years.Width), "years");
            bound = bound.With(new YearSpan(years.Origin, years.Width, years.Count), data!);
            bound = bound with { Pairs = bound.Pairs! with { LeftOut = LeftOut } };
            Sound.Require(estimation.Point.Length == bound.Layout.Dimension, "years");
        }

        return new RatingModelFit(bound, estimation);
    }

    /// <summary>The parts, by label.</summary>
    internal sealed record Parts(
        IReadOnlyList<string> Shared, IReadOnlyList<string> RepairCovariates, IReadOnlyList<string> ReplacementCovariates,
        string[][] Jumps, bool JumpsSeen, string[][] Repairs, bool RepairsSeen, bool Replacement, double? FixedRate,
        IReadOnlyList<string> Phases, string[][] Misreadings, bool MisreadAdjacent, Change? Criteria, bool StartFirst, Factors? Factors = null)
    {
        public static Parts Of(RatingFit fit)
        {
            var (parts, covariates) = (fit.Bound.Parts, fit.Bound.Parts.Covariates);
            var change = parts.Conversion is not { } conversion ? null : new Change(
                SavedScale.Of(fit.Layout.Readings.OldScale!), SavedCriteriaChange.Row.Of(conversion), SavedCriteriaChange.Statement.Of(conversion));
            return new(
                covariates.Shared, covariates.Repair, covariates.Replacement,
                SavedMoves.Of(parts.Jumps.Named), parts.Jumps.Seen != SeenMoves.None, SavedMoves.Of(parts.Repairs.Named), parts.Repairs.Seen != SeenMoves.None,
                parts.HasReplacement, parts.FixedRate, parts.Phases, SavedMoves.Of(parts.Misreading.Named), parts.Misreading.Adjacent, change, parts.StartsAtFirst,
                covariates.Factors is { } factors ? new(factors.Column) : null);
        }

        public RatingParts Restore(CovariateChoice hazards) => new(hazards with
        {
            Shared = Shared,
            Repair = RepairCovariates,
            Replacement = ReplacementCovariates,
            Factors = Factors is null ? null : new(Factors.Column),
        })
        {
            Jumps = new(SavedMoves.Labels(Jumps), JumpsSeen ? SeenMoves.Needed : SeenMoves.None),
            Repairs = new(SavedMoves.Labels(Repairs), RepairsSeen ? SeenMoves.Needed : SeenMoves.None),
            HasReplacement = Replacement,
            FixedRate = FixedRate,
            Phases = Phases,
            Misreading = new(SavedMoves.Labels(Misreadings), MisreadAdjacent),
            Conversion = Criteria is null ? null : SavedCriteriaChange.Conversion(Criteria.Pattern, Criteria.Statements),
            StartsAtFirst = StartFirst,
            HoldsThinEffects = true,
        };
    }

    /// <summary>Factors by the groups of a column, or with none by asset.</summary>
    internal sealed record Factors(string? Column);

    /// <summary>The years that have effects: when the first begins, the length of one, and their number.</summary>
    internal sealed record Years(double Origin, double Width, int Count);

    internal sealed record Change(SavedScale OldScale, IReadOnlyList<SavedCriteriaChange.Row>? Pattern, IReadOnlyList<SavedCriteriaChange.Statement> Statements);

    /// <summary>The moves kept and dropped, the time of each step in time by how it was written, and the widths of the pieces for age.</summary>
    internal sealed record Shape(int[][] Moves, int[][] Dropped, Dictionary<string, double> Steps, double AgeWidth, double LogWidth, Years? Years = null)
    {
        public static Shape Of(BoundModel bound)
        {
            var (plan, mesh) = (bound.Layout.Rates.Plan, bound.Layout.Mesh);
            Move[] moves = [.. plan.Repairs, .. plan.Jumps, .. plan.HasReplacement ? [plan.Replacement] : Array.Empty<Move>()];
            var steps = bound.Layout.Design.Clocks.Where(clock => clock.Kind == ClockKind.Since).ToDictionary(clock => clock.WrittenOrigin, clock => clock.Origin);
            var years = bound.Layout.Design.Years is { } span ? new Years(span.Origin, span.Width, span.Count) : null;
            return new(SavedMoves.Of(moves), SavedMoves.Of(bound.Dropped), steps, mesh.AgeWidth, mesh.LogWidth, years);
        }
    }
}

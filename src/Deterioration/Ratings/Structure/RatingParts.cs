using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>What a model of ratings has, by label, before any data or scale is known. Every model of ratings is one of these.</summary>
internal sealed record RatingParts(CovariateChoice Covariates)
{
    public MoveChoice Jumps { get; init; } = MoveChoice.None;

    public MoveChoice Repairs { get; init; } = MoveChoice.None;

    /// <summary>Whether the replacement is asked for in so many words.</summary>
    public bool HasReplacement { get; init; }

    public double? FixedRate { get; init; }

    /// <summary>The ratings that have two phases.</summary>
    public IReadOnlyList<string> Phases { get; init; } = [];

    public ConversionChoice? Conversion { get; init; }

    public MisreadingChoice Misreading { get; init; } = MisreadingChoice.None;

    /// <summary>Whether build dates give only ages, so that a history starts at its first inspection.</summary>
    public bool StartsAtFirst { get; init; }

    public bool VariesByYear { get; init; }

    /// <summary>Whether a coefficient that the data do not determine is held, with a warning. The papers' models refuse the fit.</summary>
    public bool HoldsThinEffects { get; init; }

    public static double RequireRate(double rate) => rate is >= 0 and < 1e50
        ? rate
        : throw new DeteriorationException($"A replacement or repair rate must be zero or a positive number, not {Reporting.Format.Plain(rate)}.");

    /// <summary>The parts of a paper's model, whose covariates stay as they are between inspections.</summary>
    public static RatingParts OfPaper(CovariateChoice covariates) => covariates.All.Select(Clock.Spelt).FirstOrDefault(Clock.IsClock) is { } clock
        ? throw new DeteriorationException($"{clock} changes between inspections, which this model does not allow. Use RatingModel, or fit ratings.")
        : new(covariates);

    /// <summary>These parts, unless they contradict each other.</summary>
    public RatingParts Checked() => FixedRate is null || Covariates.Replacement.Count == 0
        ? this
        : throw new DeteriorationException("A fixed replacement rate takes no covariates. Fix the rate, or give it covariates, but not both.");

    public bool TakesMovesFromData => Repairs.Seen != SeenMoves.None || Jumps.Seen != SeenMoves.None;

    /// <summary>The moves that were named.</summary>
    public MovePlan Plan(RatingScale scale)
    {
        var states = new HiddenStates(scale, Phases.Count == 0 ? [] : [.. Phases.Select(Phased).Distinct().Order()]);
        var hasReplacement = HasReplacement || FixedRate is not null || Covariates.Replacement.Count > 0;
        var steps = new MovePlan(states, [], [], hasReplacement, FixedRate);
        return Jumps.Named.Count + Repairs.Named.Count == 0 ? steps : steps.With([.. Jumps.Named.Select(Jump), .. Repairs.Named.Select(Repair)]);

        int Phased(string label) => scale.IndexOf(label) is var rating && rating < scale.Count - 1
            ? rating
            : throw new DeteriorationException($"Rating {label} is the worst. It has no hazard, so it cannot have phases.");

        Move Jump(LabelPair pair) => On(pair) is var move && move.To > move.From + 1 ? move : throw new DeteriorationException(
            $"A jump must lead to a worse rating and skip at least one, which {pair} does not. The scale is {scale}, best first.");

        Move Repair(LabelPair pair) => On(pair) is var move && move.To < move.From ? move : throw new DeteriorationException(
            $"A repair must lead to a better rating, and {pair.To} is not better than {pair.From}. The scale is {scale}, best first.");

        Move On(LabelPair pair) => new(scale.IndexOf(pair.From), scale.IndexOf(pair.To));
    }

    /// <summary>How the states are recorded. The old scale is needed only with a conversion.</summary>
    public ReadingPattern Readings(HiddenStates states, RatingScale? oldScale) => (Conversion, oldScale) switch
    {
        (null, not null) => throw new DeteriorationException(
            "These inspections are under two criteria, and the model has no conversion between them. Add one (WithCriteriaChange, --conversion)."),
        (not null, null) => throw new DeteriorationException(
            "The model has a change of criteria, so it needs the old scale and the time of the change. Read the inspections with CriteriaInspections.Read."),
        _ => new(states, Conversion?.Bind(oldScale!, states.Scale), Misreading.Bind(states.Scale)),
    };

    /// <summary>The layout with no data, for stated parameters or a prior.</summary>
    public RatingLayout Layout(RatingScale scale, RatingScale? oldScale = null)
    {
        if (TakesMovesFromData)
        {
            var (moves, call) = Repairs.Seen != SeenMoves.None ? ("repairs", "WithRepair") : ("jumps", "WithJump");
            throw new DeteriorationException($"Without data no {moves} are seen. Name each with {call}.");
        }

        if (VariesByYear)
        {
            throw new DeteriorationException("Years that differ are learnt from inspections, and cannot be stated. Leave out VaryingByYear.");
        }

        var plan = Plan(scale);
        var clocks = Covariates.Clocks(scale, text => Changeover.TimeOf(text, ReadOptions.Default, areDates: false));
        return RatingLayout.Of(Covariates.Bind(scale, Covariates.Numbers(scale), clocks), plan, Readings(plan.States, oldScale), null);
    }
}

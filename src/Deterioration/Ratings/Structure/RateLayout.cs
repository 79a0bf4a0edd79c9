using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// The chain's moves, and where their rates lie in a point, all on the log scale. Saved fits rely on the order: each rating's
/// hazard, intercept first; the replacement and its coefficients; repairs; jumps; phases; shared coefficients; those of repairs;
/// the spread of any factors.
/// </summary>
internal sealed class RateLayout
{
    public const string ReplacementName = "replacement rate";

    private readonly List<ParameterDefinition> definitions = [];
    private readonly List<Effect> effects = [];

    /// <param name="design">The terms.</param>
    /// <param name="plan">The moves.</param>
    /// <param name="firstOfYears">If years differ, the coordinate at which their part of a point begins.</param>
    public RateLayout(HazardDesign design, MovePlan plan, int? firstOfYears = null)
    {
        (Design, Plan) = (design, plan);
        var labels = design.Scale.Labels;
        var hazards = design.TermsOf.Select((terms, rating) =>
            new Hazard(Add(HazardDesign.Name(labels[rating], "intercept"), Link.Identity), Add(labels[rating], terms))).ToList();
        var replacement = plan is { HasReplacement: true, FixedRate: null } ? Add(ReplacementName, Link.Log) : -1;
        var ofReplacement = Add(CovariateChoice.ReplacementWord, design.ReplacementTerms);
        var (repairs, jumps) = (AddRates(plan.Repairs), AddRates(plan.Jumps));
        var phases = Array.ConvertAll(States.Phased, rating =>
            new Phases(rating, Add($"phase rate {labels[rating]}", Link.Log), Add($"early rate {labels[rating]}", Link.Log)));
        var (down, up) = (Add(CovariateChoice.SharedWord, design.SharedTerms), Add(CovariateChoice.RepairWord, design.RepairTerms));
        OtherEffects = [.. ofReplacement, .. down, .. up];

        List<Rate> rates = [.. hazards.Select((hazard, rating) => Down(States.Last(rating), States.First(rating + 1), MoveKind.Step, hazard.Intercept))];
        if (plan.HasReplacement)
        {
            Effect[] own = replacement < 0 ? [] : [.. ofReplacement, .. up];
            rates.Add(new(new(States.Count - 1, 0), MoveKind.Replacement, replacement, own) { Fixed = plan.FixedRate ?? 0 });
        }

        rates.AddRange(repairs.SelectMany(repair => FromEachPhase(repair, MoveKind.Repair, up)));
        rates.AddRange(jumps.SelectMany(jump => FromEachPhase(jump, MoveKind.Jump, down)));
        foreach (var (rating, onward, early) in phases)
        {
            rates.Add(Down(States.First(rating), States.Last(rating), MoveKind.Phase, onward));
            rates.Add(Down(States.First(rating), States.First(rating + 1), MoveKind.EarlyStep, early));
        }

        Rates = [.. rates];
        Moves = Array.ConvertAll(Rates, rate => rate.Move);
        if (firstOfYears is { } first)
        {
            Years = new YearLayout(this, design.Years!, first);
            Rates = Array.ConvertAll(Rates, rate => rate with { Year = Years.LaneOf(rate) });
        }

        Optional = Array.FindAll(Rates, rate => rate.Kind != MoveKind.Step && rate.Intercept >= 0 && IsFirstWithItsIntercept(rate));
        IsPureBirth = rates.TrueForAll(rate => rate.Kind == MoveKind.Step || !rate.IsPossible);
        OnlyStepsDown = rates.TrueForAll(rate => rate.Kind == MoveKind.Step || rate.IsUp);
        Factor = design.Factors is { } choice ? new(choice, Add(choice.ParameterName, Link.Log), Worsening()) : null;

        bool IsFirstWithItsIntercept(Rate rate) => ReferenceEquals(rate, Array.Find(Rates, other => other.Intercept == rate.Intercept));

        int[] Worsening() => [.. rates.Where(rate => !rate.IsUp).Select(rate => rate.Intercept).Distinct()];

        Rate Down(int from, int to, MoveKind kind, int intercept) => new(new(from, to), kind, intercept, [.. hazards[States.RatingOf[from]].Effects, .. down]);
    }

    public HazardDesign Design { get; }

    public MovePlan Plan { get; }

    /// <summary>The years' effects, if years differ.</summary>
    public YearLayout? Years { get; }

    public HiddenStates States => Plan.States;

    /// <summary>Each rating's step, in order, and then the replacement if there is one, and the other moves.</summary>
    public Rate[] Rates { get; }

    public Move[] Moves { get; }

    /// <summary>The factors of groups or assets, if there are any. A chain ignores them, and needs a point in which one is given.</summary>
    public FactorLayout? Factor { get; }

    /// <summary>One rate for each parameter that may be 0: all but the steps.</summary>
    public Rate[] Optional { get; }

    /// <summary>Whether any parameter may be 0: an optional rate, or the spread of factors.</summary>
    public bool MayVanish => Optional.Length > 0 || Factor is not null;

    /// <summary>Whether steps are the only moves.</summary>
    public bool IsPureBirth { get; }

    /// <summary>Whether they are, once repairs stop.</summary>
    public bool OnlyStepsDown { get; }

    public IReadOnlyList<ParameterDefinition> Definitions => definitions;

    public int Dimension => definitions.Count;

    /// <summary>The worst rating, which is also the replacement's place among the rates.</summary>
    public int Worst => Design.TermsOf.Length;

    /// <summary>The replacement, if its rate is a parameter.</summary>
    public Rate? Replacement => Plan is { HasReplacement: true, FixedRate: null } ? Rates[Worst] : null;

    /// <summary>Every coefficient of a term, once.</summary>
    public IEnumerable<Effect> Effects => effects;

    /// <summary>The coefficients that are no rating's own.</summary>
    public Effect[] OtherEffects { get; }

    /// <summary>The coefficients of a rating's own terms.</summary>
    public Effect[] OwnEffects(int rating) => Rates[rating].Effects[..Design.TermsOf[rating].Length];

    public string NameOf(Rate rate) => definitions[rate.Intercept].Name;

    /// <summary>The name of the rate of a jump, a repair or the replacement.</summary>
    public string NameOf(Move move) => move == Plan.Replacement
        ? ReplacementName
        : $"{(move.To > move.From ? "jump" : "repair")} rate {Design.Scale.Labels[move.From]} to {Design.Scale.Labels[move.To]}";

    public Move RatingsOf(Rate rate) => new(States.RatingOf[rate.Move.From], States.RatingOf[rate.Move.To]);

    /// <summary>A point to forecast from, with a log factor in it. Any years to come are drawn once for all factors.</summary>
    public double[] Ahead(double[] point, double logFactor) => Factor?.Given(Years?.Continued(point) ?? point, logFactor) ?? point;

    /// <summary>Writes every rate, at the terms' values.</summary>
    public void Fill(Span<double> rates, ReadOnlySpan<double> point, ReadOnlySpan<double> values, bool withRepairs = true)
    {
        for (var move = 0; move < rates.Length; move++)
        {
            rates[move] = withRepairs || !Rates[move].IsUp ? Rates[move].At(point, values) : 0;
        }
    }

    /// <summary>The rates at the data's typical values. One that is 0 at a point stays so, and has no anchor.</summary>
    public IReadOnlyList<Anchor> Anchors(Typical[] terms, double interval, double[]? point = null) =>
    [
        .. Rates.Where(rate => rate.Intercept >= 0 && (point is null || !rate.IsZero(point)))
            .SelectMany(rate => Anchor.OfRate(NameOf(rate), interval, [.. rate.Effects.Select(effect => (definitions[effect.Coordinate].Name, terms[effect.Term]))]))
            .DistinctBy(anchor => anchor.Name),
    ];

    private IEnumerable<Rate> FromEachPhase(RatingMove move, MoveKind kind, Effect[] shared) =>
        States.Of(move.From).Select(state => new Rate(new(state, States.First(move.To)), kind, move.Intercept, shared));

    private List<RatingMove> AddRates(IReadOnlyList<Move> moves) =>
        moves.Count == 0 ? [] : [.. moves.Select(move => new RatingMove(move.From, move.To, Add(NameOf(move), Link.Log)))];

    private Effect[] Add(string owner, int[] terms)
    {
        var added = Array.ConvertAll(terms, term => new Effect(Add(HazardDesign.Name(owner, Design.Terms[term]), Link.Identity), term));
        effects.AddRange(added);
        return added;
    }

    private int Add(string name, Link link)
    {
        if (definitions.Exists(definition => definition.Name == name))
        {
            throw new DeteriorationException($"The model has {name} twice. Give each covariate once, and rename a column that is called intercept.");
        }

        definitions.Add(ParameterDefinition.At(definitions.Count, name, link));
        return definitions.Count - 1;
    }

    private sealed record Hazard(int Intercept, Effect[] Effects);

    private sealed record RatingMove(int From, int To, int Intercept);

    private sealed record Phases(int Rating, int Onward, int Early);
}

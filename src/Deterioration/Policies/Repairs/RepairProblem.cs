using Deterioration.Ratings;
using Deterioration.Reporting;

namespace Deterioration.Policies;

/// <summary>What is done on finding a rating. Doing nothing has no name, and leads to the same rating.</summary>
internal sealed record RepairAction(string? Name, int To, double Cost);

/// <summary>Costs bound to a fit's scale. Here ratings count from 0, and a rule is one action for each rating.</summary>
internal sealed class RepairProblem
{
    private readonly RepairAction[][] actions;
    private readonly double[][] faithful;

    public RepairProblem(RepairCosts costs, RatingFit fit)
    {
        (Costs, Fit, YearlyCosts) = (costs, fit, new double[fit.Scale.Count]);
        faithful = Numerics.Matrices.Identity(Size);
        var lists = Labels.Select((_, rating) => new List<RepairAction> { new(null, rating, 0) }).ToArray();
        foreach (var repair in costs.Repairs)
        {
            var (from, to) = (repair.From.On(fit.Scale), repair.To.On(fit.Scale));
            lists[from].RemoveAll(action => action.Name == repair.Name);
            lists[from].Add(to < from ? new(repair.Name, to, repair.Cost) : throw new DeteriorationException(
                $"'{repair.Name}' leads from rating {repair.From} to rating {repair.To}, which is no better. The ratings, best first, are {Format.List(Labels)}."));
        }

        actions = Array.ConvertAll(lists, list => list.ToArray());
        foreach (var (rating, cost) in costs.YearlyCosts)
        {
            YearlyCosts[rating.On(fit.Scale)] = cost;
        }
    }

    public RepairCosts Costs { get; }

    public RatingFit Fit { get; }

    public double[] YearlyCosts { get; }

    public int Size => YearlyCosts.Length;

    public HiddenStates States => Fit.Layout.States;

    public IReadOnlyList<string> Labels => Fit.Scale.Labels;

    /// <summary>The continuous discount rate ρ, with exp(-ρ t) = 1 / (1 + r)ᵗ.</summary>
    public double Force => Math.Log(1 + Costs.DiscountRate);

    /// <summary>The actions that an optimum chooses from. Were the worst rating free to stay, the cheapest policy would be to let everything fail.</summary>
    public RepairAction[][] Choices => field ??= actions[^1].Length > 1
        ? [.. actions[..^1], actions[^1][1..]]
        : throw new DeteriorationException($"An asset found in the worst rating, {Labels[^1]}, must be repaired, and no repair applies to it. Add one with WithRepair.");

    public string AverageHeader => $"long-run cost per {Fit.TimeUnit[..^1]}";

    public string WorstHeader => $"found in {Labels[^1]}, %";

    /// <summary>A policy in few words: where no rating has a choice of repairs, the ratings alone.</summary>
    public string Brief(RepairPolicy policy) =>
        Array.TrueForAll(actions, list => list.Length <= 2) ? "at " + string.Join(", ", policy.Repairs.Select(rule => rule.Rating)) : policy.Summary;

    public string Span(double time) => $"{Format.Plain(time)} {(time == 1 ? Fit.TimeUnit[..^1] : Fit.TimeUnit)}";

    public RepairAction[] Rule(RepairPolicy policy)
    {
        var rule = Array.ConvertAll(actions, list => list[0]);
        foreach (var (label, name) in policy.Repairs)
        {
            var rating = label.On(Fit.Scale);
            rule[rating] = rule[rating].Name is not null
                ? throw new DeteriorationException($"The policy '{policy.Name}' lists rating {Labels[rating]} twice.")
                : actions[rating].Skip(1).FirstOrDefault(action => action.Name == name) ?? throw new DeteriorationException(
                    $"The policy '{policy.Name}' asks for '{name}' at rating {label}, where the repairs are: {Format.List(actions[rating].Skip(1).Select(action => action.Name!))}.");
        }

        return rule;
    }

    public RepairPolicy Policy(string name, double interval, RepairAction[] rule) =>
        new(name, interval, rule.Index().Where(each => each.Item.Name is not null).Select(each => (new Rating(Labels[each.Index]), each.Item.Name!)));

    /// <summary>Every rule that can be made from the <see cref="Choices"/>.</summary>
    public IEnumerable<RepairAction[]> Rules() =>
        Choices.Aggregate((IEnumerable<RepairAction[]>)[[]], (rules, choices) => rules.SelectMany(rule => choices.Select(action => (RepairAction[])[.. rule, action])));

    /// <summary>How an asset deteriorates between inspections: by every part of the fit but its repairs, which the policy takes over.</summary>
    public RatingChain Chain(double[] point, double[] terms) => new(Fit.Layout.Rates, point, terms, withRepairs: false);

    /// <summary>For each true rating, the chance that an inspection finds each rating.</summary>
    public double[][] Readings(double[] point) => Fit.Layout.Readings.Misreading.Length == 0 ? faithful : Fit.Layout.Shares.Misreadings(point);

    /// <summary>The hidden state after an action. A repair to a rating that is no better than the true one, after a misreading, leaves the asset as it is.</summary>
    public int After(int state, RepairAction action) => action.Name is not null && action.To < States.RatingOf[state] ? States.First(action.To) : state;

    public RepairCycle Cycle(RatingForecast asset, double[] point, double interval) => Chain(point, asset.Terms) is { IsSteady: true } chain
        ? new(this, chain, Readings(point), interval)
        : throw new DeteriorationException(
            $"The rates change with {(Fit.Design.HasAge ? "age" : "the date")}, so no one rule is best for ever, and none has a long-run cost. " +
            "Compare policies over a span of years with RepairCosts.Forecast, or use a fit whose rates stay as they are.");

    public string Describe(CostCriterion criterion) => criterion == CostCriterion.Discounted ? "discounted cost" : AverageHeader;

    /// <summary>The small print of every result.</summary>
    public IEnumerable<Block> Footnotes(string costs, IEnumerable<Block> differences) => [
        new Note($"{costs} The discount rate is {Format.Plain(100 * Costs.DiscountRate)}% per {Fit.TimeUnit[..^1]}. "
            + "Assets deteriorate by the fit's hazards alone, and get no repairs but the policy's."
            + (Fit.Layout.Readings.Misreading.Length == 0 ? "" : " Repairs follow the rating found, which may be misread.")),
        .. differences,
        .. Fit.Footnotes(average: true)];

    public IEnumerable<Block> Footnotes() => Footnotes(
        $"Costs are for one asset, new unless a rating is given. \"Found in {Labels[^1]}\" is the long-run share of inspections that find the worst rating.",
        RepairLimits.OfAsset(Fit));

    public IEnumerable<Block> NeglectWarnings(IEnumerable<RepairPolicy> policies) => policies.Where(policy => YearlyCosts[^1] == 0 && Rule(policy)[^1].Name is null).Select(policy =>
        new Warning($"'{policy.Name}' leaves assets in the worst rating, which costs nothing here, so it looks cheap. Put a price on that rating with WithYearlyCost."));
}

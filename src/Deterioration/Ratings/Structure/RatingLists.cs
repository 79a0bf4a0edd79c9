using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>Two ratings, by label: a move, or a true rating and one that it can be recorded as.</summary>
internal sealed record LabelPair(string From, string To)
{
    public override string ToString() => $"{From} to {To}";
}

/// <summary>Which moves are added from the data.</summary>
internal enum SeenMoves
{
    None,

    /// <summary>Those that the likelihood supports.</summary>
    Needed,

    /// <summary>One for each kind of change in the data.</summary>
    Every,
}

/// <summary>Jumps or repairs: those that the user named, and the rule for adding others.</summary>
internal sealed record MoveChoice(IReadOnlyList<LabelPair> Named, SeenMoves Seen)
{
    public static MoveChoice None { get; } = new([], SeenMoves.None);

    public MoveChoice With(Rating from, Rating to) => this with { Named = [.. Named, new(from.ToString(), to.ToString())] };
}

/// <summary>Which ratings an inspector may mistake for which.</summary>
/// <param name="Named">Each true rating, with one that it can be recorded as.</param>
/// <param name="Adjacent">Whether every rating can be recorded as its neighbours.</param>
internal sealed record MisreadingChoice(IReadOnlyList<LabelPair> Named, bool Adjacent)
{
    // The prior expects a rating to be read rightly far more often than as any one other, which keeps the ratings' meaning.
    private const double RightWeight = 8;

    public static MisreadingChoice None { get; } = new([], false);

    public bool IsNone => Named.Count == 0 && !Adjacent;

    /// <summary>A row for each rating, with the right reading last; none if nothing is misread.</summary>
    public ShareRow[] Bind(RatingScale scale)
    {
        if (IsNone)
        {
            return [];
        }

        var named = Named.ToLookup(pair => scale.IndexOf(pair.From), pair => scale.IndexOf(pair.To));
        return [.. Enumerable.Range(0, scale.Count).Select(Row)];

        ShareRow Row(int rating)
        {
            var neighbours = Enumerable.Range(0, scale.Count).Where(other => Adjacent && Math.Abs(other - rating) == 1);
            int[] wrong = [.. neighbours.Union(named[rating]).Except([rating]).Order()];
            return new(RowKind.Misreading, rating, [.. wrong, rating]) { Weights = [.. wrong.Select(_ => 1.0), RightWeight] };
        }
    }
}

/// <summary>The notation "3=2;4=2,3", in which each rating is followed by those that it leads to.</summary>
internal static class RatingLists
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>The parts between semicolons.</summary>
    public static string[] Parts(string text) => text.Split(';', Tidy);

    /// <summary>One part as pairs, or null if it is not of that form. A label may itself hold an equals sign, as "&gt;=85" does.</summary>
    public static LabelPair[]? Pairs(string part)
    {
        var mark = Enumerable.Range(0, part.Length).FirstOrDefault(i => part[i] == '=' && i > 0 && part[i - 1] is not ('<' or '>'), -1);
        var targets = part[(mark + 1)..].Split(',', Tidy);
        return mark < 0 || targets.Length == 0 ? null : Array.ConvertAll(targets, to => new LabelPair(part[..mark].Trim(), to));
    }
}

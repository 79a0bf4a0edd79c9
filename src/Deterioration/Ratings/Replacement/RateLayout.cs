using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>
/// The moves of the cyclic chain, and where their rates lie in a point. The hazards come first, as <see cref="HazardDesign"/> has
/// them; then the replacement, from the worst rating to the best; then the repairs. Every rate is on the log scale.
/// </summary>
internal sealed class RateLayout
{
    public const string RateName = "replacement rate";

    /// <summary>The coordinate of a rate that is exactly 0. It is finite, so that it can be added to and saved.</summary>
    public const double Zero = -1000;

    // Far above any real rate, and low enough that a rate times a time stays finite.
    private const double LargestLog = 200;

    /// <param name="hazards">The hazards. Its terms include those of the replacement rate.</param>
    /// <param name="fixedRate">The replacement rate, unless it is a parameter.</param>
    /// <param name="rateTerms">The places of the replacement rate's terms.</param>
    /// <param name="repairs">The other moves to a better rating.</param>
    public RateLayout(HazardDesign hazards, double? fixedRate, int[] rateTerms, IReadOnlyList<Move> repairs)
    {
        (Hazards, FixedRate, Repairs) = (hazards, fixedRate, repairs);
        Moves = [.. Enumerable.Range(0, Worst).Select(rating => new Move(rating, rating + 1)), new(Worst, 0), .. repairs];
        TermsOf = [.. hazards.TermsOf, rateTerms, .. repairs.Select(_ => Array.Empty<int>())];
        List<ParameterDefinition> definitions = [.. hazards.Definitions];
        List<int> offsets = [.. hazards.Offsets[..^1], fixedRate is null ? definitions.Count : -1];
        if (fixedRate is null)
        {
            Add(RateName, Link.Log);
            Array.ForEach(rateTerms, term => Add(HazardDesign.Name("replacement", hazards.Terms[term]), Link.Identity));
        }

        foreach (var repair in repairs)
        {
            offsets.Add(definitions.Count);
            Add($"repair rate {hazards.Scale.Labels[repair.From]} to {hazards.Scale.Labels[repair.To]}", Link.Log);
        }

        (Offsets, Definitions) = ([.. offsets], definitions);

        void Add(string name, Link link) => definitions.Add(ParameterDefinition.At(definitions.Count, name, link));
    }

    public HazardDesign Hazards { get; }

    public double? FixedRate { get; }

    public IReadOnlyList<Move> Repairs { get; }

    public Move[] Moves { get; }

    /// <summary>For each move, the places of its terms.</summary>
    public int[][] TermsOf { get; }

    /// <summary>For each move, the coordinate of its intercept, which its terms' follow; -1 for a fixed rate.</summary>
    public int[] Offsets { get; }

    public IReadOnlyList<ParameterDefinition> Definitions { get; }

    public int Dimension => Definitions.Count;

    /// <summary>The worst rating, which is also the replacement's place among the moves.</summary>
    public int Worst => Hazards.TermsOf.Length;

    /// <summary>The moves to a better rating whose rates are parameters.</summary>
    public IEnumerable<int> Recoveries => Enumerable.Range(Worst, Moves.Length - Worst).Where(move => Offsets[move] >= 0);

    public IEnumerable<int> Coordinates(int move) => Offsets[move] < 0 ? [] : Enumerable.Range(Offsets[move], TermsOf[move].Length + 1);

    public string NameOf(int move) => Definitions[Offsets[move]].Name;

    public IReadOnlyList<Anchor> Anchors(PairSet set) => HazardDesign.Anchors(set, Definitions, Offsets.Zip(TermsOf).Where(rate => rate.First >= 0));

    public double LogRate(int move, ReadOnlySpan<double> point, ReadOnlySpan<double> terms)
    {
        var coordinate = Offsets[move];
        var sum = point[coordinate];
        foreach (var term in TermsOf[move])
        {
            sum += point[++coordinate] * terms[term];
        }

        return sum;
    }

    public void Fill(Span<double> rates, ReadOnlySpan<double> point, ReadOnlySpan<double> terms)
    {
        for (var move = 0; move < rates.Length; move++)
        {
            rates[move] = Offsets[move] < 0 ? FixedRate!.Value : Math.Exp(Math.Min(LargestLog, LogRate(move, point, terms)));
        }
    }

    public ReplacementChain Chain(double[] point, double[] terms)
    {
        var rates = new double[Moves.Length];
        Fill(rates, point, terms);
        return new(Worst, Moves, rates);
    }

    /// <summary>Adds to a gradient the derivative by one move's log rate.</summary>
    public void AddScore(Span<double> gradient, int move, double score, ReadOnlySpan<double> terms)
    {
        if (Offsets[move] is var coordinate and >= 0)
        {
            gradient[coordinate] += score;
            foreach (var term in TermsOf[move])
            {
                gradient[++coordinate] += score * terms[term];
            }
        }
    }

    /// <summary>Whether one rating can follow another. Any can get worse, so each move back can be reached from every better rating.</summary>
    public static bool Allows(int from, int to, bool replacement, IReadOnlyList<Move> repairs)
    {
        for (var best = from; best > to && !replacement;)
        {
            var better = repairs.Where(repair => repair.From >= best).Select(repair => repair.To).Append(best).Min();
            if (better == best)
            {
                return false;
            }

            best = better;
        }

        return true;
    }

    public Formula Describe()
    {
        var labels = Hazards.Scale.Labels;
        var effects = string.Join(" + ", TermsOf[Worst].Select(term => Hazards.Terms[term]).Select(term => $"β[replacement:{term}] × {Covariate.InFormula(term)}"));
        return new([
            .. Hazards.Describe().Lines,
            $"ν = {(FixedRate is { } rate ? $"{Format.Plain(rate)} (fixed)" : RateName)}{(effects == "" ? "" : $" × exp({effects})")}   from rating {labels[^1]} to rating {labels[0]}"]);
    }
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Finds the hazards and coefficients that the data cannot determine.</summary>
internal sealed class RatingEvidence
{
    /// <summary>An error of this size in a log rate means that the optimiser was following a ridge to infinity.</summary>
    public const double EndlessError = 100;

    // Beyond this, the 95% interval of a hazard spans a factor of 2,500.
    private const double WeakError = 2;

    private readonly RateLayout layout;
    private readonly CrudeRates crude;

    /// <summary>Where states are hidden, whatever could have happened counts as evidence.</summary>
    public RatingEvidence(RatingSearch search)
    {
        (layout, crude) = (search.Rates, search.Crude);
        if (search.Likelihood is HistoryLikelihood { Trellis.Cells.Pairs: var cells })
        {
            var ratingOf = layout.States.RatingOf;
            var pairs = Array.ConvertAll(cells.Pairs, cell => cell with { From = ratingOf[cell.From], To = ratingOf[cell.To] });
            crude = new CrudeRates(layout, pairs, cells.Values(layout.Design));
        }
    }

    private IEnumerable<int> Ratings => Enumerable.Range(0, layout.Worst);

    /// <summary>What can be seen before fitting. Where no pair ends in a rating the likelihood can have a slight bump, but it never falls away.</summary>
    public List<Unidentified> Faults() => [.. Ratings.Select(FaultOf).OfType<Unidentified>()];

    /// <summary>The ratings whose coefficients ran off to infinity in the search for this mode.</summary>
    public List<Unidentified> Faults(Mode mode) => [.. Ratings.Select(rating => EndlessIn(mode, rating)).OfType<Unidentified>()];

    /// <summary>The coefficients that were held as they ran off, by the rating whose hazard they belong to.</summary>
    public IEnumerable<Unidentified> Thin(IEnumerable<int> held) =>
        from coordinate in held
        group layout.Definitions[coordinate].Name by Ratings.FirstOrDefault(rating => Coordinates(rating).Contains(coordinate), -1) into names
        orderby names.Key
        select names.Key >= 0
            ? Separation(names.Key, [.. names])
            : new(Cause.Separation, -1, [.. held.Where(each => names.Contains(layout.Definitions[each].Name))]) { Names = [.. names] };

    /// <summary>The hazards' coefficients that are finite but say next to nothing.</summary>
    public List<string> Weak(Mode mode) => [.. Ratings.Select(rating => Vague(mode, rating, WeakError)).SelectMany(names => names)];

    /// <summary>Refuses terms that are constant or collinear in all the pairs, for which no part of the data could give an answer.</summary>
    /// <param name="withHazards">Whether to look at each rating's own terms too.</param>
    public void RequireDistinctTerms(bool withHazards)
    {
        var design = layout.Design;
        Check([.. design.ReplacementTerms, .. design.ReplacementTerms.Length > 0 ? design.RepairTerms.Except(design.ReplacementTerms) : []], "the pairs, for the replacement rate");
        Check(design.RepairTerms, "the pairs");
        Check(design.SharedTerms, "the pairs");
        foreach (var terms in design.TermsOf.Where(_ => withHazards).DistinctBy(terms => string.Join(' ', terms)))
        {
            Check([.. terms.Union(design.SharedTerms)], "the pairs");
        }

        var inEveryRating = design.SharedTerms.Where(term => layout.Plan.Jumps.Count == 0 && design.TermsOf.All(terms => terms.Contains(term)));
        var inEveryRepair = design.RepairTerms.Where(term => layout.Plan.Repairs.Count == 0 && design.ReplacementTerms.Contains(term));
        if (inEveryRating.Concat(inEveryRepair).Select(term => design.Terms[term]).FirstOrDefault() is { } twice)
        {
            throw new DeteriorationException(
                $"{twice} has a shared effect, and one of its own on every move that shares it, so the two cannot be told apart. Remove one of them.");
        }

        void Check(int[] terms, string where)
        {
            if (terms.Length > 0)
            {
                Design.CheckIdentified(Array.ConvertAll(terms, term => design.Terms[term]), Array.ConvertAll(terms, term => crude.Values[term]), where);
            }
        }
    }

    private int[] Coordinates(int rating) => [layout.Rates[rating].Intercept, .. layout.OwnEffects(rating).Select(effect => effect.Coordinate)];

    private Unidentified? FaultOf(int rating)
    {
        var own = crude.In[rating];
        if (own.Exits == 0 || own.Exits == own.Pairs)
        {
            return new(own.Pairs == 0 ? Cause.NeverVisited : own.Exits == 0 ? Cause.NeverLeft : Cause.NeverStayed, rating, Coordinates(rating));
        }

        return own.LookCollinear(layout.Design.TermsOf[rating]) && Collinearity(rating) is { } detail
            ? new(Cause.Collinear, rating, Coordinates(rating)) { Detail = detail }
            : null;
    }

    private Unidentified Separation(int rating, List<string> names)
    {
        return new(Cause.Separation, rating, Coordinates(rating))
        {
            Names = names,
            Unleft = Absent(pair => pair.From <= rating && rating < pair.To),
            Unstayed = Absent(pair => pair.To == rating),
        };

        AbsentLevels? Absent(Func<Pair, bool> counts) => AbsentLevels.From(
            layout.Design.Covariates,
            Enumerable.Range(0, crude.Pairs.Length).Where(i => counts(crude.Pairs[i])).Select(i => Array.ConvertAll(crude.Values, column => column[i])),
            layout.Design.TermsOf[rating]);
    }

    private Unidentified? EndlessIn(Mode mode, int rating) => Vague(mode, rating, EndlessError) is not [_, ..] names ? null
        : layout.OwnEffects(rating).Length == 0 ? new(Cause.EndlessHazard, rating, Coordinates(rating))
        : Separation(rating, names);

    // Errors are measured on the log hazard, whatever the units: over a term's spread, or for the intercept at the terms' means.
    private List<string> Vague(Mode mode, int rating, double limit)
    {
        var (own, rate) = (crude.In[rating], layout.Rates[rating]);
        var vague = layout.OwnEffects(rating)
            .Where(effect => !(mode.Covariance[effect.Coordinate][effect.Coordinate] * own.Covariance(effect.Term, effect.Term) < limit * limit))
            .Select(effect => layout.Definitions[effect.Coordinate].Name).ToList();
        var means = new double[mode.Point.Length];
        means[rate.Intercept] = 1;
        Array.ForEach(rate.Effects, effect => means[effect.Coordinate] = own.Mean(effect.Term));
        if (vague.Count == 0 && !(Vectors.Dot(means, Matrices.Times(mode.Covariance, means)) < limit * limit))
        {
            vague.Add(layout.NameOf(rate));
        }

        return vague;
    }

    private string? Collinearity(int rating)
    {
        var (pairs, terms) = (crude.Pairs, layout.Design.TermsOf[rating]);
        var rows = Enumerable.Range(0, pairs.Length).Where(i => Involves(pairs[i])).ToArray();
        try
        {
            Design.CheckIdentified(
                Array.ConvertAll(terms, term => layout.Design.Terms[term]),
                Array.ConvertAll(terms, term => Array.ConvertAll(rows, row => crude.Values[term][row])),
                $"the pairs that involve rating {layout.Design.Scale.Labels[rating]}");
            return null;
        }
        catch (DeteriorationException fault)
        {
            return fault.Message;
        }

        bool Involves(Pair pair) => pair.From <= pair.To ? pair.From <= rating && rating <= pair.To : rating == pair.From || rating == pair.To;
    }
}

using Deterioration.Inference;

namespace Deterioration.Ratings;

/// <summary>The likelihood group by group, which is the smallest unit that a factor leaves independent.</summary>
internal static class FactorPointwise
{
    private const int UnitsInBlock = 256;

    /// <summary>The one unit on which some fits can all be judged; null if none has factors.</summary>
    public static FactorChoice? CommonUnit(IEnumerable<Fit> fits)
    {
        var choices = fits.OfType<RatingFit>().Select(fit => fit.Design.Factors).OfType<FactorChoice>().Distinct().ToList();
        return choices.FindAll(choice => !choice.IsByAsset) switch
        {
            [] => choices.FirstOrDefault(),
            [var only] => only,
            var several => throw new DeteriorationException(
                $"Posteriors with factors by {several[0].Owner} and by {several[1].Owner} have no common unit to leave out. Compare maximum-likelihood fits."),
        };
    }

    /// <param name="layout">The model, with or without factors.</param>
    /// <param name="set">Its pairs.</param>
    /// <param name="unit">What is left out at a time.</param>
    public static PointwiseLikelihood Of(RatingLayout layout, PairSet set, FactorChoice unit)
    {
        var units = new FactorGroups(set, unit);
        var own = layout.Design.Factors is { } choice && choice != unit ? new FactorGroups(set, choice) : units;
        if (Array.FindIndex(own.Pairs, pairs => Array.Exists(pairs, pair => units.Of[pair] != units.Of[pairs[0]])) is >= 0 and var split)
        {
            throw new DeteriorationException(
                $"Asset {own.Names[split]} is in more than one {unit.Owner}, so these posteriors have no common unit to leave out. Compare maximum-likelihood fits.");
        }

        int[] all = [.. Enumerable.Range(0, units.Count)];
        return new(all, [.. all.Chunk(UnitsInBlock).Select(block => new PointwiseBlock(block, () => Evaluator(block)))]);

        Action<double[], double[]> Evaluator(int[] block)
        {
            int[] pairs = [.. block.SelectMany(each => units.Pairs[each]).Order()];
            int[] groups = [.. pairs.Select(pair => own.Of[pair]).Distinct().Order()];
            var quadrature = FactorQuadrature.Of(layout, set.Select(pairs), Array.ConvertAll(pairs, pair => Array.BinarySearch(groups, own.Of[pair])));
            var places = Array.ConvertAll(groups, group => units.Of[own.Pairs[group][0]] - block[0]);
            return (point, values) =>
            {
                quadrature.MoveTo(point);
                Array.Clear(values);
                for (var i = 0; i < places.Length; i++)
                {
                    values[places[i]] += quadrature.LogLikelihood(quadrature.Groups.Kinds.Of[i]);
                }
            };
        }
    }
}

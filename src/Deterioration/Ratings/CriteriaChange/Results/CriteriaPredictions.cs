using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Predicts what each inspection records from the asset's history until then, at a fit's estimates.</summary>
internal static class CriteriaPredictions
{
    /// <summary>The steps as pairs on one scale, the old ratings and then the new. A build date counts as the best new rating.</summary>
    public static PairPredictions Of(CriteriaChangeFit fit, HistorySet set)
    {
        using var supervision = new Supervision("Predicting", 0, null, default);
        var (layout, point, olds) = (fit.Layout, fit.Estimation.Point, fit.OldScale.Count);
        var shares = layout.Shares(point);
        var conversion = Matrices.Create(fit.Scale.Count, olds, (rating, old) => Share(layout.Conversion(rating, old)));
        var (rows, belief) = (new double[set.Steps.Length][], Array.Empty<double>());
        foreach (var (step, index) in set.Steps.Index())
        {
            supervision.Token.ThrowIfCancellationRequested();
            var (before, visit) = (set.Visits[index - 1], set.Visits[index]);
            belief = set.StepOf[index - 1] >= 0 && set.Source.IsOld(before) ? belief : First(before);
            belief = Matrices.Times(belief, fit.Chain(point, set.TermsOf(step)).Transition(set.Interval(index)));
            rows[step] = set.Source.IsOld(visit) ? [.. Matrices.Times(belief, conversion), .. new double[belief.Length]] : [.. new double[olds], .. belief];
            if (set.Source.IsOld(visit))
            {
                // After a rating that the parameters rule out, all that is known is what the pattern allows.
                var chance = rows[step][visit.Rating];
                belief = [.. belief.Select((prior, rating) => chance > 0 ? prior * conversion[rating][visit.Rating] / chance
                    : (double)((set.Possible[index] >> rating) & 1) / System.Numerics.BitOperations.PopCount(set.Possible[index]))];
            }
        }

        var scale = new RatingScale([.. Prefixed("old ", fit.OldScale), .. Prefixed("new ", fit.Scale)]);
        var pairs = Array.ConvertAll(set.Steps, index => set.PairOf(index, set.Visits[index - 1].Rating, set.Visits[index].Rating));
        return new PairPredictions(new PairSet(set.Source.AsPairs(scale, pairs), pairs, set.Columns, set == fit.Histories ? [] : set.LeftOut), rows);

        double Share(int place) => place < 0 ? 0 : shares[place];

        double[] First(Visit visit) => !set.Source.IsOld(visit) ? [.. fit.Scale.Labels.Select((_, rating) => rating == visit.Rating - olds ? 1.0 : 0)]
            : layout.HasStart(visit.Rating) ? [.. fit.Scale.Labels.Select((_, rating) => Share(layout.Start(visit.Rating, rating)))]
            : throw HistorySet.UnknownStart(set.Source, visit);
    }

    private static IEnumerable<string> Prefixed(string prefix, RatingScale scale) => scale.Labels.Select(label => prefix + label.Replace("|", "|" + prefix, StringComparison.Ordinal));
}

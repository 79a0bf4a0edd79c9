using Deterioration.Reporting;

namespace Deterioration.Data;

public sealed partial class Inspections
{
    /// <summary>
    /// These pairs and more, pooled. Covariates and assets are matched by name. No pair is formed between the two sets:
    /// to continue histories with a later file, read the files together.
    /// </summary>
    public Inspections Append(Inspections more)
    {
        ArgumentNullException.ThrowIfNull(more);
        var scale = Scale.Labels.SequenceEqual(more.Scale.Labels) ? Scale
            : Scale.IsInferred && more.Scale.IsInferred ? RatingScale.Cover(Scale, more.Scale)
            : throw new DeteriorationException($"Inspections on the scale {more.Scale} cannot be pooled with those on {Scale}. Read both with one scale.");

        // Without an asset for every pair, no error can be clustered.
        var names = AssetNames.Count > 0 && more.AssetNames.Count > 0 ? AssetNames.Union(more.AssetNames).ToList() : [];
        var places = names.Index().ToDictionary(name => name.Item, name => name.Index);
        var (mine, theirs) = (Moved(this, scale, places, 0), Moved(more, scale, places, Records.Count));
        var separate = Visits.Length > 0 && more.Visits.Length > 0 && names.Count == AssetNames.Count + more.AssetNames.Count;
        return new Inspections(Records.Join([Records, more.Records]), scale, Tally.Sum(LeftOut, more.LeftOut), [.. Warnings.Union(more.Warnings)])
        {
            Pairs = [.. Pairs.Select(mine.Pair), .. more.Pairs.Select(theirs.Pair)],
            Improvements = [.. Improvements.Select(mine.Pair), .. more.Improvements.Select(theirs.Pair)],
            Visits = separate ? [.. Visits.Select(mine.Visit), .. more.Visits.Select(theirs.Visit)] : [],
            AssetNames = names,
            AreDates = AreDates && more.AreDates,
            UsedColumns = [.. UsedColumns.Union(more.UsedColumns)],
        };
    }

    /// <summary>Pairs drawn at random without replacement. For one seed, a smaller sample lies inside a larger one.</summary>
    /// <remarks>The same share of the pairs that improve comes along, for the models that use them.</remarks>
    public Inspections Subsample(int count, int seed)
    {
        if (count < 1 || count > Count)
        {
            throw new DeteriorationException($"A subsample takes from 1 to {Format.Count(Count)} pairs, not {Format.Count(count)}.");
        }

        // The first steps of a Fisher-Yates shuffle, keeping only the places that were swapped.
        var random = new Random(seed);
        var swapped = new Dictionary<int, int>(count);
        var chosen = new int[count];
        for (var i = 0; i < count; i++)
        {
            var j = random.Next(i, Count);
            (chosen[i], swapped[j]) = (swapped.GetValueOrDefault(j, j), swapped.GetValueOrDefault(i, i));
        }

        Array.Sort(chosen);
        var chance = new Random(~seed);
        var improvements = Array.FindAll(Improvements, _ => chance.NextDouble() * Count < count);
        var tally = new Tally(Records, strict: false);
        Array.ForEach(improvements, pair => tally.AddHarmless(Improves, pair.EndRow));
        return new Inspections(Records, Scale, tally.LeftOut, Warnings)
        {
            Improvements = improvements,
            Pairs = Array.ConvertAll(chosen, i => Pairs[i]),
            AssetNames = AssetNames,
            AreDates = AreDates,
            UsedColumns = UsedColumns,
        };
    }

    private static (Func<Pair, Pair> Pair, Func<Visit, Visit> Visit) Moved(Inspections part, RatingScale scale, Dictionary<string, int> places, int rows)
    {
        var shift = scale.IndexOf(part.Scale.Labels[0]);
        return (
            pair => new(pair.From + shift, pair.To + shift, pair.Interval, Asset(pair.Asset), pair.Row + rows, pair.EndRow + rows),
            visit => visit with { Asset = Asset(visit.Asset), Rating = visit.Rating + shift, Row = visit.Row + rows });

        int Asset(int asset) => places.Count == 0 ? -1 : places[part.AssetNames[asset]];
    }
}

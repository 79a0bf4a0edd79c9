using Deterioration.Inference;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Finds what histories cannot tell about the hidden ratings and the shares.</summary>
internal sealed class ShareEvidence
{
    // A share that could be anything has an error of 0.29.
    private const double WeakError = 0.2;

    // With this error of its logit, a share's upper limit has 50 times the odds of its estimate.
    private const double VagueLogit = 2;

    private readonly ShareLayout layout;
    private readonly bool seesAny;

    public ShareEvidence(RatingLayout model, PairSet set)
    {
        layout = model.Shares;
        var (seen, olds) = (new bool[model.Scale.Count], set.Archive.Olds);
        for (var i = 0; i < set.Pairs.Length && olds > 0; i++)
        {
            See(set.Pairs[i].To, set.After(i));
            if (set.OpeningOf(i) != Opening.Built)
            {
                See(set.Pairs[i].From, set.Before(i));
            }
        }

        seesAny = olds == 0 || seen.Contains(true);
        Unseen = [.. Enumerable.Range(0, olds > 0 ? model.Rates.Worst : 0).Where(rating => !seen[rating])];

        void See(int code, ulong states)
        {
            var best = model.States.RatingOf[System.Numerics.BitOperations.TrailingZeroCount(states)];
            var worst = model.States.RatingOf[System.Numerics.BitOperations.Log2(states)];
            seen[code >= olds ? code - olds : best] |= code >= olds || best == worst;
        }
    }

    /// <summary>The ratings with a hazard that only old inspections, which may hide another rating, speak of.</summary>
    public List<int> Unseen { get; }

    /// <summary>Whether the data fix what each hidden rating means, so that one maximum is all that is to be expected.</summary>
    public bool IsAnchored => !layout.Pattern.IsOrdered && Unseen.Count == 0;

    // How a history starts under the present criteria is no one's question, so its shares earn no warnings.
    private IEnumerable<int> OfInterest => layout.Coordinates.Where(coordinate => IsOfInterest(layout.RowOf(coordinate)));

    /// <summary>Refuses data with which no estimator could do anything.</summary>
    public static void RequirePairs(PairSet set)
    {
        if (set.Pairs.Length == 0)
        {
            throw new DeteriorationException($"{set.Archive.Records.Source} gives no usable pair of inspections." +
                string.Concat(set.LeftOut.Select(rows => $" {Format.Count(rows.Count)} left out: {rows.Reason} ({rows.Example}).")));
        }
    }

    public void RequireMeaning()
    {
        if (layout.Pattern.IsOrdered && !seesAny)
        {
            throw new DeteriorationException("An unknown correspondence cannot be learnt from old inspections alone: nothing says what the new ratings mean. " +
                "Add inspections under the new criteria, or state the conversion.");
        }
    }

    /// <summary>Neighbours that are never seen and appear alike: their hazards can be swapped, and the likelihood stays the same.</summary>
    public IEnumerable<Unidentified> Exchangeable(double[] point)
    {
        if (Unseen.Count < 2)
        {
            return [];
        }

        var shares = layout.Shares(point);
        return Unseen.Where(rating => Unseen.Contains(rating + 1) && AppearAlike(rating)).Select(rating => new Unidentified(Cause.Exchangeable, rating, []));

        bool AppearAlike(int rating) => Enumerable.Range(0, layout.Pattern.Olds).All(old => Math.Abs(Share(rating, old) - Share(rating + 1, old)) < 1e-9);

        double Share(int rating, int old) => layout.Place(RowKind.Conversion, rating, old) is >= 0 and var place ? shares[place] : 0;
    }

    /// <summary>The shares that nothing depends on.</summary>
    public List<string> Silent(Mode mode) => [.. OfInterest.Where(coordinate => !layout.IsKnown(mode.Point, mode.Covariance, coordinate)).Select(layout.Name)];

    /// <summary>The shares that could be almost anything.</summary>
    public List<string> Weak(Mode mode) => [.. OfInterest.Where(coordinate => Error(mode, coordinate) > WeakError).Select(layout.Name)];

    /// <summary>The misreadings that are small, and so near their bound that an interval on the logit's scale reaches far beyond the data.</summary>
    public List<string> NearZero(Mode mode) =>
    [
        .. layout.Coordinates.Where(layout.IsMisreading)
            .Where(i => mode.Covariance[i][i] > VagueLogit * VagueLogit && Error(mode, i) <= WeakError).Select(layout.Name),
    ];

    /// <summary>Says which shares are 0, or held by the ordering.</summary>
    public IEnumerable<string> OnBounds(double[] point)
    {
        var shares = layout.Shares(point);
        foreach (var (row, offset, coordinate, above) in layout.Rows.Where(placed => placed.Row.FreeCount > 0 && IsOfInterest(placed.Row)))
        {
            for (var k = 0; k < row.Columns.Length; k++)
            {
                var isHeld = above is not null && k < row.FreeCount && point[coordinate + k] == ShareLayout.Bound
                    && shares.AsSpan(offset + k + 1, row.FreeCount - k).ContainsAnyExcept(0);
                if (shares[offset + k] == 0 || isHeld)
                {
                    yield return $"'{layout.Name(row, k)}' is {(shares[offset + k] == 0 ? "0" : "held by the ordering")}";
                }
            }
        }
    }

    private bool IsOfInterest(ShareRow row) => !row.IsStart || row.Rating < layout.Pattern.Olds;

    private double Error(Mode mode, int coordinate) =>
        layout.Room(mode.Point, coordinate) * Link.Logit.Slope(mode.Point[coordinate]) * Math.Sqrt(mode.Covariance[coordinate][coordinate]);
}

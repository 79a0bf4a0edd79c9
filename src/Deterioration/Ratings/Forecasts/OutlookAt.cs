using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>An <see cref="Outlook"/> at one point. Assets that are alike share their work. It is scratch space, for one thread.</summary>
internal sealed class OutlookAt(Outlook outlook, double[] point, bool withRepairs, double[][]? hidden)
{
    private readonly RatingLayout layout = outlook.Fit.Layout;
    private readonly RatingChain?[] chains = new RatingChain?[outlook.Kinds.Length];
    private readonly Dictionary<(int Kind, int State, double Elapsed), double[]> rows = [];

    /// <summary>The probability of each hidden state at an asset's latest inspection. The array is not to be changed.</summary>
    public double[] Present(int asset) => hidden?[asset] ?? layout.States.Entering(outlook.Assets[asset].Rating);

    /// <summary>How the asset moves from that inspection on.</summary>
    public RatingChain ChainOf(int asset)
    {
        var kind = outlook.Assets[asset].Kind;
        return chains[kind] ??= new(layout.Rates, point, outlook.Kinds[kind], withRepairs);
    }

    /// <summary>
    /// The probability of each true rating at a time that is no earlier than the asset's latest inspection. For loose pairs, time
    /// counts from there. The array is not to be changed.
    /// </summary>
    public double[] Ratings(int asset, double time)
    {
        var elapsed = TransitionMatrix.RequireTime(time - (outlook.Assets[asset].Time ?? 0));
        if (hidden is null)
        {
            return Row(asset, outlook.Assets[asset].Rating, elapsed);
        }

        var chances = new double[layout.Scale.Count];
        for (var state = 0; state < layout.States.Count; state++)
        {
            if (hidden[asset][state] > 0)
            {
                Vectors.AddScaled(chances, hidden[asset][state], Row(asset, state, elapsed));
            }
        }

        return chances;
    }

    /// <summary>The probability of each rating that an inspection at that time would record, under the present criteria.</summary>
    public double[] Recorded(int asset, double time) => Misreading is { } matrix ? Matrices.Times(Ratings(asset, time), matrix) : Ratings(asset, time);

    private double[][]? Misreading => layout.Readings.Misreading.Length == 0 ? null : field ??= layout.Shares.Misreadings(point);

    private double[] Row(int asset, int state, double elapsed)
    {
        var key = (outlook.Assets[asset].Kind, state, elapsed);
        if (!rows.TryGetValue(key, out var row))
        {
            var start = new double[layout.States.Count];
            start[state] = 1;
            rows[key] = row = layout.States.ByRating(ChainOf(asset).Carry(start, elapsed));
        }

        return row;
    }
}

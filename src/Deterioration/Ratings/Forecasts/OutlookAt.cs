using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>An <see cref="Outlook"/> at one point. Assets that are alike share their work. It is scratch space, for one thread.</summary>
internal sealed class OutlookAt(Outlook outlook, double[] point, bool withRepairs, double[][]? hidden)
{
    private readonly RatingLayout layout = outlook.Fit.Layout;
    private readonly Dictionary<(int Kind, double LogFactor), RatingChain> chains = [];
    private readonly Dictionary<(int Kind, double LogFactor, int State, double Elapsed), double[]> rows = [];
    private readonly Dictionary<(int Kind, double LogFactor, int State), (double Elapsed, double[] States)> reached = [];

    /// <summary>The assets' factors, if the model has any.</summary>
    public FactorWorld? World { get; init; }

    /// <summary>With factors, this gives any hidden states.</summary>
    public FactorStates? HiddenByFactor { get; init; }

    /// <summary>
    /// The probability of each true rating at a time that is no earlier than the asset's latest inspection. For loose pairs, time
    /// counts from there. The array is not to be changed.
    /// </summary>
    public double[] Ratings(int asset, double time)
    {
        var elapsed = TransitionMatrix.RequireTime(time - (outlook.Assets[asset].Time ?? 0));
        if (World is null)
        {
            return Given(asset, 0, hidden?[asset], elapsed);
        }

        var chances = new double[layout.Scale.Count];
        foreach (var (logFactor, weight) in World.Nodes(asset))
        {
            Vectors.AddScaled(chances, weight, Given(asset, logFactor, HiddenByFactor?.Of(asset, logFactor), elapsed));
        }

        return chances;
    }

    /// <summary>The probability of each rating that an inspection at that time would record, under the present criteria.</summary>
    public double[] Recorded(int asset, double time) => Misreading is { } matrix ? Matrices.Times(Ratings(asset, time), matrix) : Ratings(asset, time);

    private double[][]? Misreading => layout.Readings.Misreading.Length == 0 ? null : field ??= layout.Shares.Misreadings(point);

    private double[] Given(int asset, double logFactor, double[]? states, double elapsed)
    {
        if (states is null)
        {
            return Row(asset, logFactor, outlook.Assets[asset].Rating, elapsed);
        }

        var chances = new double[layout.Scale.Count];
        for (var state = 0; state < layout.States.Count; state++)
        {
            if (states[state] > 0)
            {
                Vectors.AddScaled(chances, states[state], Row(asset, logFactor, state, elapsed));
            }
        }

        return chances;
    }

    private RatingChain ChainOf(int kind, double logFactor)
    {
        if (!chains.TryGetValue((kind, logFactor), out var chain))
        {
            chains[(kind, logFactor)] = chain = new(layout.Rates, layout.Rates.Ahead(point, logFactor), outlook.Kinds[kind], withRepairs);
        }

        return chain;
    }

    private double[] Row(int asset, double logFactor, int state, double elapsed)
    {
        var key = (outlook.Assets[asset].Kind, logFactor, state, elapsed);
        if (!rows.TryGetValue(key, out var row))
        {
            // Where rates change, going on from the time last asked about saves repeating every piece before it.
            var course = (key.Kind, logFactor, state);
            if (!reached.TryGetValue(course, out var from) || from.Elapsed > elapsed)
            {
                from = (0, new double[layout.States.Count]);
                from.States[state] = 1;
            }

            var states = ChainOf(key.Kind, logFactor).Carry(from.States, elapsed - from.Elapsed, from.Elapsed);
            reached[course] = (elapsed, states);
            rows[key] = row = layout.States.ByRating(states);
        }

        return row;
    }
}

using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>
/// How one asset moves from a moment on, at one parameter vector: what every forecast is computed from. It knows the age and the
/// date, through its terms. A rating stands for having just entered it. It is scratch space, for one thread.
/// </summary>
internal class RatingChain
{
    // The most that age may change a log rate within a piece. The error in a probability is then about 0.1% of it, or less.
    private const double PieceChange = 0.02;

    private readonly double[] point, terms;
    private readonly bool withRepairs;
    private Generator? generator;
    private List<double>? ends;
    private Mesh? mesh;

    public RatingChain(RateLayout layout, double[] point, double[] terms, bool withRepairs = true)
        : this(layout, point, terms, withRepairs, isFrozen: false)
    {
    }

    private RatingChain(RateLayout layout, double[] point, double[] terms, bool withRepairs, bool isFrozen)
    {
        point = !isFrozen && layout.Years is { } years && terms[^1] != Clock.Undated ? years.Continued(point) : point;
        (Layout, this.point, this.terms, this.withRepairs) = (layout, point, terms, withRepairs);
        var hasValues = isFrozen || layout.Design.Clocks.Length == 0;
        IsSteady = hasValues || (!layout.Design.HasAge && double.IsInfinity(Mesh.Whole.End(layout.Design, terms, 0)));
        Rates = new double[layout.Rates.Length];
        layout.Fill(Rates, point, hasValues ? terms : ValuesOver(0, 0), withRepairs);
        if (IsSteady && (layout.IsPureBirth || (layout.OnlyStepsDown && !withRepairs)))
        {
            StepsAlone = Rates.Length == layout.Worst ? Rates : Rates[..layout.Worst];
        }
    }

    public RateLayout Layout { get; }

    public HiddenStates States => Layout.States;

    /// <summary>Each move's rate, now.</summary>
    public double[] Rates { get; }

    /// <summary>Whether the rates stay as they are.</summary>
    public bool IsSteady { get; }

    /// <summary>The hazards, if the chain only steps down and they stay as they are; otherwise null.</summary>
    public double[]? StepsAlone { get; }

    /// <summary>The same if that holds until the worst rating is reached, as it does with replacement, which only comes after.</summary>
    public double[]? StepsBeforeWorst => IsSteady && Layout.OnlyStepsDown && (!withRepairs || Layout.Plan.Repairs.Count == 0) ? Rates : null;

    /// <summary>The expected stay in each rating but the worst, for an asset that enters it now and is not repaired.</summary>
    public double[] Lives
    {
        get
        {
            if (IsSteady && Layout.OnlyStepsDown)
            {
                return Array.ConvertAll(Rates[..Layout.Worst], hazard => 1 / hazard);
            }

            var alone = withRepairs ? new RatingChain(Layout, point, terms, withRepairs: false) : this;
            return [.. Enumerable.Range(0, Layout.Worst).Select(rating => alone.MeanTime(rating, rating + 1))];
        }
    }

    /// <summary>The rate at which each rating but the worst is left for a worse one: over a whole stay, if that changes.</summary>
    public double[] Hazards => IsSteady && Layout.OnlyStepsDown ? Rates[..Layout.Worst] : Array.ConvertAll(Lives, life => 1 / life);

    /// <summary>A chain whose terms keep these values.</summary>
    public static RatingChain Steady(RateLayout layout, double[] point, double[] values, bool withRepairs) =>
        new(layout, point, values, withRepairs, isFrozen: true);

    /// <summary>The steady chain that stands for this one over a short stretch.</summary>
    public RatingChain Over(double start, double length) => IsSteady ? this : Steady(Layout, point, ValuesOver(start, length), withRepairs);

    /// <summary>The end of the stretch, from a time on, over which no log rate changes by more than so much.</summary>
    public double SteadyUntil(double start, double change) =>
        IsSteady ? double.PositiveInfinity : Mesh.Within(change, Layout, point).End(Layout.Design, terms, start);

    /// <summary>The probability of each hidden state after a time.</summary>
    /// <param name="states">That of each at the start.</param>
    /// <param name="time">The time that passes.</param>
    /// <param name="start">When it begins, counted from now.</param>
    /// <param name="stopAt">A rating in which, and in any worse one, an asset is to stay once it is there.</param>
    public double[] Carry(double[] states, double time, double start = 0, int? stopAt = null)
    {
        if (StepsAlone is not null && stopAt is null)
        {
            return CarrySteps(states, time);
        }

        var barrier = States.First(stopAt ?? Layout.Worst + 1);
        if (IsSteady)
        {
            return GeneratorOf(Rates, barrier).Carry(states, time);
        }

        (mesh ??= Mesh.Within(PieceChange, Layout, point)).Cut(Layout.Design, terms, start, start + time, ends ??= []);
        Span<double> rates = stackalloc double[Rates.Length];
        Span<double> values = stackalloc double[terms.Length];
        foreach (var end in ends)
        {
            Layout.Design.ValuesOver(terms, start, end - start, values);
            Layout.Fill(rates, point, values, withRepairs);
            (states, start) = (GeneratorOf(rates, barrier).Carry(states, end - start), end);
        }

        return states;
    }

    /// <summary>The matrix between hidden states, of a steady chain.</summary>
    public double[][] StateTransition(double time) =>
        StepsAlone is { } hazards ? PureBirth.Transition(hazards, time) : GeneratorOf(Rates, States.Count).Transition(time);

    /// <summary>The matrix between ratings.</summary>
    public double[][] Transition(double time) => IsSteady && States.Phased.Length == 0
        ? StateTransition(time)
        : [.. Enumerable.Range(0, Layout.Worst + 1).Select(from => Row(from, time))];

    /// <summary>One row of <see cref="Transition"/>.</summary>
    public double[] Row(int from, double time)
    {
        if (StepsAlone is not { } hazards)
        {
            return States.ByRating(Carry(States.Entering(from), time));
        }

        var row = new double[hazards.Length + 1];
        PureBirth.Row(hazards, time, from, row);
        return row;
    }

    /// <summary>The probability of having been in a rating, or a worse one, by a time, from a hidden state.</summary>
    public double Reached(int state, int target, double time)
    {
        if (States.RatingOf[state] >= target)
        {
            return 1;
        }

        if (StepsBeforeWorst is { } hazards)
        {
            Span<double> row = stackalloc double[target + 1];
            PureBirth.Row(hazards[..target], time, state, row);
            return Math.Min(1, row[target]);
        }

        var start = new double[States.Count];
        start[state] = 1;
        return Math.Min(1, Vectors.Sum(Carry(start, time, 0, target).AsSpan(States.First(target))));
    }

    /// <summary>The mean time until a rating, or a worse one, is first reached.</summary>
    public double MeanTime(int from, int target) => from < target ? new FirstPassage(this, from, target).Mean() : 0;

    /// <summary>The terms' values over a stretch, counted from now.</summary>
    public double[] ValuesOver(double start, double length)
    {
        var values = new double[terms.Length];
        Layout.Design.ValuesOver(terms, start, length, values);
        return values;
    }

    /// <summary>A rate that a move does not exceed within a stretch, since each term only rises with time.</summary>
    public double Ceiling(int move, double start, double end)
    {
        var rate = Layout.Rates[move];
        var (values, later) = (ValuesOver(start, 0), ValuesOver(end, 0));
        foreach (var term in rate.Effects.Select(effect => effect.Term))
        {
            var slope = rate.Effects.Where(effect => effect.Term == term).Sum(effect => point[effect.Coordinate]);
            values[term] = slope > 0 ? later[term] : values[term];
        }

        return withRepairs || !rate.IsUp ? rate.At(point, values) : 0;
    }

    private double[] CarrySteps(double[] states, double time)
    {
        var next = new double[states.Length];
        for (var from = 0; from < states.Length; from++)
        {
            if (states[from] > 0)
            {
                Vectors.AddScaled(next, states[from], Row(from, time));
            }
        }

        return next;
    }

    private Generator GeneratorOf(ReadOnlySpan<double> rates, int barrier)
    {
        Span<double> open = stackalloc double[rates.Length];
        for (var move = 0; move < open.Length; move++)
        {
            open[move] = Layout.Moves[move].From < barrier ? rates[move] : 0;
        }

        (generator ??= new(States.Count, Layout.Moves)).Series.SetRates(open);
        return generator;
    }
}

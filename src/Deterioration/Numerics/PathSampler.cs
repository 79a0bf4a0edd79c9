using System.Runtime.CompilerServices;

namespace Deterioration.Numerics;

/// <summary>
/// Exact draws of a chain's path between two known states. It draws the number of events of the uniformised chain, then the
/// states from the last backwards, then the events' times, which are uniform. It is scratch space, for one thread.
/// </summary>
internal sealed class PathSampler(Generator generator, RandomStream random)
{
    /// <summary>The largest Λt: a draw takes about that many steps.</summary>
    public const double MostEvents = 1e6;

    private readonly Uniformization series = generator.Series;
    private readonly int[][] arrivals = [.. Enumerable.Range(0, generator.Series.Size)
        .Select(state => Enumerable.Range(0, generator.Series.Moves.Length).Where(m => generator.Series.Moves[m].To == state).ToArray())];

    private readonly List<(double Time, int Move)> path = [];
    private double[] cumulative = [];

    /// <summary>Draws paths from one state to another, which must be possible.</summary>
    /// <param name="from">The state at time 0.</param>
    /// <param name="to">The state at the end.</param>
    /// <param name="time">The end.</param>
    /// <param name="count">How many paths.</param>
    /// <param name="take">Receives each: its moves with their times, the latest first. The list is reused.</param>
    public void Draw(int from, int to, double time, int count, Action<List<(double Time, int Move)>> take)
    {
        var isShort = generator.IsShort(time);
        if (isShort)
        {
            Prepare(from, to, time);
        }

        for (var i = 0; i < count; i++)
        {
            path.Clear();
            if (isShort)
            {
                AddPrepared(to, 0, time);
            }
            else
            {
                AddHalves(from, to, 0, time);
            }

            take(path);
        }
    }

    // Too long for the series: draw the state half-way, and then each half.
    private void AddHalves(int from, int to, double start, double time)
    {
        if (generator.IsShort(time))
        {
            Prepare(from, to, time);
            AddPrepared(to, start, time);
            return;
        }

        var half = generator.Transition(time / 2);
        var middle = random.Choose([.. half[from].Select((first, state) => first * half[state][to])]);
        AddHalves(middle, to, start + (time / 2), time / 2);
        AddHalves(from, middle, start, time / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(int from, int to, double time)
    {
        series.Begin(from, time);
        series.Weigh(time);
        var weights = series.Weights;
        cumulative = cumulative.Length < weights.Length ? new double[2 * weights.Length] : cumulative;
        for (var (n, sum) = (0, 0.0); n < weights.Length; n++)
        {
            cumulative[n] = sum += weights[n] * series.After(n)[to];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPrepared(int state, double start, double time)
    {
        var (events, share) = (0, random.Uniform() * cumulative[series.Weights.Length - 1]);
        while (cumulative[events] < share)
        {
            events++;
        }

        // Of n uniform times the k-th is the later one's time × Beta(k, n - k + 1), so events that change nothing need no time drawn.
        var (latest, among) = (time, events);
        for (var n = events; n > 0; n--)
        {
            var before = series.After(n - 1);
            var (left, chosen) = ((random.Uniform() * series.After(n)[state]) - (before[state] * series.Stay[state]), -1);
            foreach (var m in arrivals[state])
            {
                if (left >= 0 && before[series.Moves[m].From] * series.Step[m] is > 0 and var weight)
                {
                    (left, chosen) = (left - weight, m);
                }
            }

            if (chosen >= 0)
            {
                latest *= Beta(n, among - n + 1);
                path.Add((start + latest, chosen));
                (state, among) = (series.Moves[chosen].From, n - 1);
            }
        }
    }

    private double Beta(int a, int b)
    {
        var first = Erlang(a);
        return first / (first + Erlang(b));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Erlang(int shape)
    {
        if (shape > 16)
        {
            return random.Gamma(shape);
        }

        var product = 1.0;
        for (var i = 0; i < shape; i++)
        {
            product *= random.Uniform();
        }

        return -Math.Log(product);
    }
}

using System.Diagnostics;
using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>What Fit and Sample do alike in every model: the defaults, the limit on threads, the timing, and refusing.</summary>
internal static class Estimating
{
    /// <summary>Gives a model's estimator for its data, and the way to make a fit of what that finds.</summary>
    public delegate (IEstimator Estimator, Func<Estimation, T> ToFit) Binding<T>();

    public static T Maximize<T>(Observations data, Binding<T> bind) => Explained(data, () => Maximize(bind));

    public static T Sample<T>(Observations data, Binding<T> bind, Prior? prior, SamplerOptions? options) =>
        Explained(data, () => Sample(bind, prior, options));

    /// <summary>For data that the library did not read, and so has no warnings of.</summary>
    public static T Maximize<T>(Binding<T> bind) => Timed(bind, estimator => estimator.Maximize());

    public static T Sample<T>(Binding<T> bind, Prior? prior, SamplerOptions? options) =>
        Workers.Within(options?.Threads, () => Timed(bind, estimator => estimator.Sample(prior ?? Prior.Vague, options ?? new SamplerOptions())));

    private static T Timed<T>(Binding<T> bind, Func<IEstimator, Estimation> method)
    {
        var start = Stopwatch.GetTimestamp();
        var (estimator, toFit) = bind();
        return toFit(method(estimator) with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds });
    }

    private static T Explained<T>(Observations data, Func<T> estimate)
    {
        ArgumentNullException.ThrowIfNull(data);
        try
        {
            return estimate();
        }
        catch (DeteriorationException refusal) when (data.Warnings.Count > 0)
        {
            // A slip in the data is the likelier cause, so it comes first.
            throw new DeteriorationException(string.Join(' ', data.Warnings.Append(refusal.Message)), refusal);
        }
    }
}

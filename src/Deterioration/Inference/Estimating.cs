using System.Diagnostics;
using Deterioration.Data;
using Deterioration.Numerics;

namespace Deterioration.Inference;

/// <summary>What Fit and Sample do alike in every model: the defaults, the limit on threads, the timing, and refusing.</summary>
internal static class Estimating
{
    /// <summary>Gives a model's estimator for its data, and the way to make a fit of what that finds.</summary>
    public delegate (IEstimator Estimator, Func<Estimation, T> ToFit) Binding<T>();

    public static T Maximize<T>(Observations data, Binding<T> bind) => Timed(data, bind, estimator => estimator.Maximize());

    public static T Sample<T>(Observations data, Binding<T> bind, Prior? prior, SamplerOptions? options) =>
        Workers.Within(options?.Threads, () => Timed(data, bind, estimator => estimator.Sample(prior ?? Prior.Vague, options ?? new SamplerOptions())));

    private static T Timed<T>(Observations data, Binding<T> bind, Func<IEstimator, Estimation> method)
    {
        ArgumentNullException.ThrowIfNull(data);
        var start = Stopwatch.GetTimestamp();
        try
        {
            var (estimator, toFit) = bind();
            return toFit(method(estimator) with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds });
        }
        catch (DeteriorationException refusal) when (data.Warnings.Count > 0)
        {
            // A slip in the data is the likelier cause, so it comes first.
            throw new DeteriorationException(string.Join(' ', [.. data.Warnings, refusal.Message]), refusal);
        }
    }
}

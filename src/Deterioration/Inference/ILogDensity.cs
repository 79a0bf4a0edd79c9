namespace Deterioration.Inference;

/// <summary>A log-likelihood or log posterior on unconstrained coordinates: all that an estimator knows of a model.</summary>
internal interface ILogDensity
{
    int Dimension { get; }

    /// <summary>Returns the value and overwrites the gradient. A value that is not finite marks a point to stay away from.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>The value alone, where a model can give it more cheaply.</summary>
    double Value(ReadOnlySpan<double> point) => Evaluate(point, stackalloc double[Dimension]);

    /// <summary>The same density with its own scratch space, for another thread.</summary>
    ILogDensity Fork();
}

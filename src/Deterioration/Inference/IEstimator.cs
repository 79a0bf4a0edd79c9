namespace Deterioration.Inference;

/// <summary>One model, bound to one set of observations.</summary>
internal interface IEstimator
{
    Estimation Maximize();

    Estimation Sample(Prior prior, SamplerOptions options);
}

namespace Deterioration.Lifetimes;

/// <summary>One device's record.</summary>
/// <param name="Type">The index of its type.</param>
/// <param name="Entry">Its age when observation began.</param>
/// <param name="Time">Its age at failure, or when observation ended.</param>
/// <param name="Failed">Whether it failed then.</param>
/// <param name="Covariates">The values of the model's covariates.</param>
internal readonly record struct Device(int Type, double Entry, double Time, bool Failed, double[] Covariates);

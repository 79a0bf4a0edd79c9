using Deterioration.Data;
using Deterioration.Lifetimes;
using Deterioration.Ratings;
using Deterioration.Repairable;

namespace Deterioration.Tests;

/// <summary>What a user has learnt of one model holds for the other four.</summary>
public sealed class SharedVerbsTests
{
    [Theory]
    [InlineData(typeof(MarkovHazardModel), typeof(MarkovHazardFit), typeof(Inspections))]
    [InlineData(typeof(CriteriaChangeModel), typeof(CriteriaChangeFit), typeof(CriteriaInspections))]
    [InlineData(typeof(ReplacementModel), typeof(ReplacementFit), typeof(Inspections))]
    [InlineData(typeof(WeibullModel), typeof(WeibullFit), typeof(LifetimeData))]
    [InlineData(typeof(TrendRenewalModel), typeof(TrendRenewalFit), typeof(FailureLog))]
    public void Model_ItsFitAndItsData_HaveTheCommonVerbs(Type model, Type fit, Type data)
    {
        Assert.Equal($"{fit.Name}({data.Name} data, CancellationToken cancellationToken)", Signature(model, "Fit"));
        Assert.Equal($"{fit.Name}({data.Name} data, Prior prior, SamplerOptions options, CancellationToken cancellationToken)", Signature(model, "Sample"));
        Assert.Equal(fit, model.GetMethod("WithParameters")?.ReturnType);
        Assert.Equal($"{fit.Name}({data.Name} more, CancellationToken cancellationToken)", Signature(fit, "Update"));
        Assert.Equal($"Double({data.Name} data)", Signature(fit, "LogLikelihoodOf"));
        Assert.Equal(model, fit.GetProperty("Model")?.PropertyType);
        Assert.Contains(fit.GetMethods(), method => method.Name == "Simulate" && method.ReturnType == data && method.GetParameters()[^1].Name == "seed");
        Assert.Equal($"{data.Name}({data.Name} more)", Signature(data, "Append"));
        Assert.Contains(data.GetMethods(), method => method.Name == "Read" && method.GetParameters()[^1].ParameterType == typeof(ReadOptions));
        Assert.All([model, fit, data], type => Assert.True(type.IsSealed && type.IsSubclassOf(typeof(Result))));
    }

    private static string? Signature(Type type, string name) => type.GetMethod(name) is { } method
        ? $"{method.ReturnType.Name}({string.Join(", ", method.GetParameters().Select(parameter => $"{parameter.ParameterType.Name} {parameter.Name}"))})"
        : null;
}

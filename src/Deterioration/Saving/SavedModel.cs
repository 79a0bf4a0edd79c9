using Deterioration.Inference;

namespace Deterioration.Saving;

/// <summary>
/// What a fit holds beside its <see cref="Estimation"/>: its model and its observations. A model's record derives from this, is marked
/// with <see cref="SavedAsAttribute"/>, and has a public static method <c>Of</c> that makes it from the model's fit.
/// </summary>
internal abstract record SavedModel
{
    public abstract Fit Restore(Estimation estimation);
}

/// <summary>Gives a <see cref="SavedModel"/> its name in a saved file, which is the model's name on the command line.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SavedAsAttribute(string name) : Attribute
{
    public string Name => name;
}

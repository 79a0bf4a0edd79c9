using System.Text.Json.Serialization;
using Deterioration.Inference;

namespace Deterioration.Saving;

/// <summary>A <see cref="Prior"/> in a saved fit.</summary>
internal sealed record SavedPrior(double Mean, double Sd, SavedPrior.Multivariate? Joint, IReadOnlyList<SavedPrior.Statement> Statements)
{
    public static SavedPrior Of(Prior prior) => new(
        prior.Mean,
        prior.Deviation,
        prior.Joint is { } joint ? new(joint.Names, joint.Mean, joint.Covariance) : null,
        [.. prior.Statements.Select<PriorStatement, Statement>(statement => statement switch
        {
            NormalStatement normal => new Normal(normal.Name, normal.Mean, normal.Deviation, [.. normal.Plus.Select(term => new Term(term.Name, term.Weight))], normal.Meaning),
            GammaStatement gamma => new Gamma(gamma.Name, gamma.Shape, gamma.Scale),
            _ => throw new ArgumentOutOfRangeException(nameof(prior)),
        })]);

    public Prior Restore() => new(Mean, Sd, Joint is null ? null : new(Joint.Names, Joint.Mean, Joint.Covariance), [.. Statements.Select(statement => statement.Restore())]);

    internal sealed record Multivariate(IReadOnlyList<string> Names, double[] Mean, double[][] Covariance);

    internal sealed record Term(string Name, double Weight);

    [JsonPolymorphic(TypeDiscriminatorPropertyName = "distribution")]
    [JsonDerivedType(typeof(Normal), "normal")]
    [JsonDerivedType(typeof(Gamma), "gamma")]
    internal abstract record Statement
    {
        public abstract PriorStatement Restore();
    }

    internal sealed record Normal(string Name, double Mean, double Sd, IReadOnlyList<Term> Plus, string? Meaning) : Statement
    {
        public override PriorStatement Restore() => new NormalStatement(Name, Mean, Sd, [.. Plus.Select(term => (term.Name, term.Weight))], Meaning);
    }

    internal sealed record Gamma(string Name, double Shape, double Scale) : Statement
    {
        public override PriorStatement Restore() => new GammaStatement(Name, Shape, Scale);
    }
}

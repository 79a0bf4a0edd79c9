using System.Text.Json.Serialization;
using Deterioration.Inference;

namespace Deterioration.Saving;

/// <summary>A <see cref="Prior"/> in a saved fit.</summary>
internal sealed record SavedPrior(double Mean, double Sd, SavedPrior.Multivariate? Joint, IReadOnlyList<SavedPrior.Statement> Statements, bool? AtTypicalValues = null)
{
    public static SavedPrior Of(Prior prior) => new(
        prior.Mean,
        prior.Deviation,
        prior.Joint is { } joint ? Multivariate.Of(joint) : null,
        [.. prior.Statements.Select<PriorStatement, Statement>(statement => statement switch
        {
            NormalStatement normal => new Normal(
                normal.Name, normal.Mean, normal.Deviation, [.. normal.Plus.Select(term => new Term(term.Name, term.Weight))], normal.Meaning, normal.IsAtTypicalValues),
            GammaStatement gamma => new Gamma(gamma.Name, gamma.Shape, gamma.Scale),
            _ => throw new ArgumentOutOfRangeException(nameof(prior)),
        })],
        prior.IsAtTypicalValues);

    // A file that does not say where its prior applies held the default if it held the default's numbers.
    public Prior Restore() => new(Mean, Sd, Joint?.Restore(), [.. Statements.Select(statement => statement.Restore())])
    {
        IsAtTypicalValues = AtTypicalValues ?? (Mean, Sd) == (Prior.Vague.Mean, Prior.Vague.Deviation),
    };

    internal sealed record Multivariate(IReadOnlyList<string> Names, double[] Mean, double[][] Covariance, Term[][]? Plus = null)
    {
        public static Multivariate Of(JointPrior joint) => new(
            joint.Names, joint.Mean, joint.Covariance, [.. joint.Terms.Select(terms => terms.Select(term => new Term(term.Name, term.Weight, term.IsPower)).ToArray())]);

        public JointPrior Restore() => new(
            Names, Mean, Covariance, [.. Names.Select((_, i) => Array.ConvertAll(Plus?[i] ?? [], term => new AnchorTerm(term.Name, term.Weight, term.Power)))]);
    }

    internal sealed record Term(string Name, double Weight, bool Power = false);

    [JsonPolymorphic(TypeDiscriminatorPropertyName = "distribution")]
    [JsonDerivedType(typeof(Normal), "normal")]
    [JsonDerivedType(typeof(Gamma), "gamma")]
    internal abstract record Statement
    {
        public abstract PriorStatement Restore();
    }

    internal sealed record Normal(string Name, double Mean, double Sd, IReadOnlyList<Term> Plus, string? Meaning, bool AtTypicalValues = false) : Statement
    {
        public override PriorStatement Restore() =>
            new NormalStatement(Name, Mean, Sd, [.. Plus.Select(term => (term.Name, term.Weight))], Meaning) { IsAtTypicalValues = AtTypicalValues };
    }

    internal sealed record Gamma(string Name, double Shape, double Scale) : Statement
    {
        public override PriorStatement Restore() => new GammaStatement(Name, Shape, Scale);
    }
}

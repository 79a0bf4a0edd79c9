using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>A <see cref="CustomModel{TRow}"/> with estimates or draws.</summary>
internal sealed class CustomFit<TRow>(CustomLikelihood<TRow> likelihood, Estimation estimation) : Fit(estimation, likelihood.Parameters.Definitions)
{
    public override int ObservationCount => likelihood.Count;

    public override IReadOnlyList<LeftOutRows> LeftOut => [];

    internal override string ModelName => "custom";

    internal override string Title => likelihood.Parts.Name;

    internal override string ObservationNoun => "row";

    internal override PriorDensity? PriorDensity =>
        Estimation.Prior is { } prior ? new PriorDensity(prior, Definitions, likelihood.Parameters.Defaults()) : null;

    internal override ILogDensity? Likelihood() =>
        Estimation.Covariance is { } covariance && Matrices.Cholesky(covariance) is { } root ? likelihood.Along(root) : null;

    internal override PointwiseLikelihood? Pointwise() => likelihood.Count > 1 ? likelihood.Pointwise() : null;

    // Names prove nothing of a user's function. So it must give the smaller fit's likelihood at that fit's estimates, with
    // each added parameter at its neutral value: 0, or 1 if it is positive, or a half if it is a share.
    internal override bool Nests(Fit smaller)
    {
        var theirs = smaller.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Estimate);
        double[] point = [.. Definitions.Select(each => theirs.TryGetValue(each.Name, out var value) ? CustomParameters.ToCoordinate(each.Link, value) : 0)];
        return point.All(double.IsFinite) && Math.Abs(likelihood.Value(point) - smaller.LogLikelihood!.Value) < 1e-4;
    }

    internal override IEnumerable<Block> DescribeModel() => [];

    internal override IEnumerable<Block> DescribeMore()
    {
        if (likelihood.Count == 1)
        {
            yield return new Note("The data are a single row, so BIC means nothing, and there is no WAIC or LOO.");
        }

        if (Method != FitMethod.Posterior)
        {
            yield break;
        }

        if (Estimation.Prior is not { } prior)
        {
            yield return new Note("Prior: the model's own.");
            yield break;
        }

        // The prior's own summary gives only names, and N(2, 0.5²) for a shape is easily read as a shape near 2.
        var transformed = prior.Statements.OfType<NormalStatement>()
            .Where(statement => Definitions[IndexOf(statement.Name)].Link != Link.Identity).Select(Coordinate).ToList();
        if (transformed.Count > 0)
        {
            yield return new Note($"The normal priors describe {Format.List(transformed)}.");
        }

        var named = prior.Statements.Select(statement => statement.Name).Concat(prior.Joint?.Names ?? []);
        var defaults = likelihood.Parameters.Defaults().Statements.ExceptBy(named, statement => statement.Name)
            .Select(statement => $"{Coordinate(statement)} {statement.Words}").ToList();
        if (defaults.Count > 0)
        {
            yield return new Note($"Default priors: {string.Join("; ", defaults)}.");
        }
    }

    private string Coordinate(PriorStatement statement) => Definitions[IndexOf(statement.Name)].Link.Apply(statement.Name);
}

using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Lifetimes;

/// <summary>A <see cref="WeibullModel"/> with parameters. They are named "rate:intercept", "rate:COVARIATE", "shape", "phi", "psi" and "a".</summary>
public sealed partial class WeibullFit : Fit
{
    internal WeibullFit(WeibullModel model, Fleet? fleet, WeibullLayout layout, Estimation estimation)
        : base(estimation, layout.Definitions) => (Model, Fleet, Layout) = (model, fleet, layout);

    /// <summary>The model.</summary>
    public WeibullModel Model { get; }

    /// <inheritdoc/>
    public override int ObservationCount => Fleet?.Count ?? 0;

    /// <inheritdoc/>
    public override IReadOnlyList<LeftOutRows> LeftOut => Fleet?.LeftOut ?? [];

    /// <summary>Kendall's τ between speed and acceleration: 0 without a copula.</summary>
    public Estimate KendallTau => Map(point => [Layout.KendallTauOf(Layout.DependenceAt(point))])[0];

    /// <summary>The data, or null for stated parameters.</summary>
    internal Fleet? Fleet { get; }

    internal WeibullLayout Layout { get; }

    internal IReadOnlyList<Covariate> Covariates => Fleet?.Covariates ?? [.. Model.Covariates.Select(name => new Covariate(name, null))];

    internal override string ModelName => "weibull";

    internal override string Title => Model.Title;

    internal override string ObservationNoun => "device";

    internal override int FreeParameters => Layout.Count;

    internal override long? DataFingerprint => Fleet?.Fingerprint;

    internal override PriorDensity? PriorDensity =>
        Estimation.Prior is { } prior ? new PriorDensity(prior, Definitions, Model.Defaults(), WeibullAnchors.Of(Layout, Data)) : null;

    internal override IReadOnlyList<Anchor> Anchors => Fleet is null ? []
        : Estimation.Chains is { } chains ? WeibullAnchors.Of(Layout, Fleet, chains) : WeibullAnchors.Of(Layout, Fleet, Maximum);

    internal override Chart Chart => IsSmallSample && Model.Distribution == LifeDistribution.Weibull
        ? new ExposureChart(Layout, Data, Estimation.Point) : base.Chart;

    // Survivors say little, however many they are. Where types differ, each value of the likelihood is a quadrature,
    // and only a Weibull likelihood can be summed without visiting every record.
    internal override bool IsSmallSample =>
        Layout.PerType == 0 && Fleet?.Failures < 1000 && (Model.Distribution.IsWeibull() || Fleet.Distinct.Length <= 5000);

    private Mode Maximum => new(Estimation.Point, LogLikelihood!.Value, Estimation.Covariance!, Converged: true);

    /// <summary>The benchmark type, with ε = ρ = 1: without heterogeneity, any device. Covariates not given at all are at their means.</summary>
    public DeviceType At(params (string Name, object Value)[] covariates) =>
        new(this, Model.Heterogeneity == Heterogeneity.None ? "any device" : "benchmark type", Encode(covariates, Fleet?.Centre), new TypeDraws(this).Benchmark());

    /// <summary>A type that is not in the data: its intervals include how much types vary. Covariates not given at all are at their means.</summary>
    public DeviceType NewType(params (string Name, object Value)[] covariates) => new(this, "new type", Encode(covariates, Fleet?.Centre), new TypeDraws(this).NewType());

    /// <summary>One type in the data, by name. Covariates not given at all are at that type's means.</summary>
    public DeviceType Type(string name, params (string Name, object Value)[] covariates) => Type(IndexOfType(name), new TypeDraws(this), covariates);

    /// <summary>Every type in the data, each at its own mean covariates.</summary>
    public DeviceTypes Types()
    {
        using var supervision = new Supervision("Describing types", Data.Names.Count, null, default);
        var draws = new TypeDraws(this);
        return new DeviceTypes(this, Workers.Map(Data.Names.Count, index =>
        {
            supervision.Step();
            return Type(index, draws, []);
        }));
    }

    /// <summary>The highest log-likelihood with the copula's parameter held at each value. Those within 1.92 of the maximum form a 95% interval.</summary>
    public IReadOnlyList<double> ProfileDependence(params double[] values)
    {
        if (Method != FitMethod.MaximumLikelihood || !Layout.HasCopula)
        {
            throw new DeteriorationException("A profile needs a maximum-likelihood fit with a copula.");
        }

        if (values.Any(a => Math.Abs(new Copula(Model.Copula, a).KendallTau) > FoldedLikelihood.StrongestTau + 1e-9))
        {
            throw new DeteriorationException($"A profile reaches as far as a Kendall's τ of ±{Format.Plain(FoldedLikelihood.StrongestTau)}.");
        }

        return Workers.Map(values.Length, i => new WeibullSearch(Model, Data, default).Profile(Maximum, values[i]));
    }

    /// <summary>
    /// A fleet of new types at the estimated or stated parameters, in the columns type, time, event and the covariates.
    /// A numeric covariate is uniform from 0 to 1, and a category's levels are equally likely.
    /// </summary>
    /// <param name="devices">The number of devices of each type.</param>
    /// <param name="observedFor">Each device is watched from new for a time drawn uniformly from this range.</param>
    /// <param name="seed">The seed of the random numbers.</param>
    public LifetimeData Simulate(IEnumerable<int> devices, (double Least, double Most) observedFor, int seed = 1) =>
        FleetSimulation.Run(this, [.. devices], observedFor, seed);

    /// <summary>The fit after more lifetimes: the data, pooled as by <see cref="LifetimeData.Append"/>, fitted again by the same method under the first prior.</summary>
    public WeibullFit Update(LifetimeData more, CancellationToken cancellationToken = default)
    {
        var pooled = Fleet?.Data.Append(more) ?? more;
        return this.Again(() => Model.Fit(pooled, cancellationToken), (prior, options) => Model.Sample(pooled, prior, options, cancellationToken));
    }

    /// <summary>
    /// The log-likelihood of lifetimes at this fit's shared parameters (for a posterior, the mean coefficients and logs).
    /// Every type is taken as new: its ε and ρ are integrated out.
    /// </summary>
    public double LogLikelihoodOf(LifetimeData data) =>
        new Fleet(Model, data, Covariates).Likelihood(Layout).Value(Estimation.Point.AsSpan(..Layout.Count));

    internal Fleet Data => Fleet ?? throw new DeteriorationException("Stated parameters come with no data, so there are no types. Use NewType() or At().");

    internal int IndexOfType(string name) => CellText.Find(Data.Names, name) is >= 0 and var index ? index
        : throw new DeteriorationException($"There is no type {CellText.Quote(name)}. The types are {Format.List(Data.Names)}.");

    // Independence lies inside Frank's family, and on the boundary of the others. The reference time matters only where ρ varies.
    internal override bool Nests(Fit smaller) => smaller is WeibullFit { Model: var other } && other.Heterogeneity == Model.Heterogeneity
        && (other.Copula == Model.Copula || (other.Copula, Model.Copula) is (CopulaFamily.Independent, CopulaFamily.Frank))
        && (other.ReferenceTime == Model.ReferenceTime || !Layout.AccelerationVaries)
        && (Layout.PerType == 0 || ((WeibullFit)smaller).TypeSizes().SequenceEqual(TypeSizes()))
        && (other.Distribution == Model.Distribution ? base.Nests(smaller) : AddsShapeTo((WeibullFit)smaller));

    /// <summary>The lives that engineers quote, for the benchmark type at the mean covariates. None if no data give those.</summary>
    internal IReadOnlyList<(string Name, Estimate Value)> Lives()
    {
        if (Fleet is null && Layout.Terms.Count > 0)
        {
            return [];
        }

        var type = At();
        List<(string, Estimate)> lives = [("characteristic life", type.CharacteristicLife), ("B10 life", type.B10Life), ("mean life", type.MeanLife)];
        if (!Model.Distribution.IsWeibull())
        {
            lives.Add(("median life", type.Life(0.5)));
        }

        return lives;
    }

    internal override ILogDensity? Likelihood() => Fleet?.Likelihood(Layout);

    internal override PointwiseLikelihood? Pointwise() => Fleet is null ? null : DeviceLikelihood.Pointwise(Layout, Fleet.Devices, Model.ReferenceTime);

    internal override IEnumerable<Block> DescribeModel() => [Model.Formula(Layout.Terms)];

    internal override IEnumerable<Block> DescribeMore()
    {
        List<Block> blocks = [.. DescribeLives()];
        if (string.Join(' ', Facts()) is [_, ..] facts)
        {
            blocks.Add(new Paragraph(facts));
        }

        if (Estimation.Prior is { } prior && OwnPriors(prior) is [_, ..] defaults)
        {
            blocks.Add(new Note($"The model's own priors: {string.Join("; ", defaults)}."));
        }

        if (Layout.AccelerationVaries)
        {
            blocks.Add(new Note($"The reference time is {Format.Plain(Model.ReferenceTime)}. " +
                "Where ρ varies, another reference time is another model, with another likelihood."));
        }

        return blocks;
    }

    private IEnumerable<string> Facts()
    {
        if (Fleet is not null)
        {
            var types = Layout.PerType == 0 ? "" : $" in {Format.Count(Fleet.Types.Length, "type")}";
            yield return $"{Format.Count(Fleet.Failures, "failure")}{types}.";
        }

        if (Layout.HasCopula)
        {
            yield return $"Kendall's τ is {Cell.Of(KendallTau, 2)}.";
        }
    }

    private List<string> OwnPriors(Prior prior) =>
    [
        .. from own in Model.Defaults().Statements
           where Definitions.Any(definition => definition.Name == own.Name) && !prior.Names(own.Name)
           let subject = own.Name == WeibullLayout.A && Layout.Family.Independence() == 1 ? "a − 1" : own.Name
           select $"{subject} {own.Words}",
    ];

    private IEnumerable<Block> DescribeLives()
    {
        if (Lives() is not [_, ..] lives)
        {
            yield break;
        }

        var whose = Layout.PerType == 0 ? "" : " of the benchmark type, with ε = ρ = 1";
        var where = Layout.Terms.Count == 0 ? "" : ", at the mean covariates";
        yield return new Table(["life", "age"], [.. lives.Select(life => new Cell[] { life.Name, life.Value })], $"Lives{whose}{where}");
        yield return new Note("The characteristic life is the age by which 63.2% have failed, and the B10 life the age by which 10% have."
            + (Region is null ? "" : " Their limits come from the profile likelihood."));
    }

    private IEnumerable<int> TypeSizes() => Data.Types.Select(type => type.Sum(device => device.Count)).Order();

    private bool AddsShapeTo(WeibullFit smaller) =>
        (smaller.Model.Distribution, Model.Distribution) is (LifeDistribution.Exponential, LifeDistribution.Weibull)
        && smaller.Layout.Terms.All(Layout.Terms.Contains);

    private DeviceType Type(int index, TypeDraws draws, (string Name, object Value)[] covariates) =>
        new(this, Data.Names[index], Encode(covariates, Data.Sums[index].Centre), draws.Known(index), index);

    private double[] Encode((string Name, object Value)[] covariates, double[]? usual) =>
        covariates.Length == 0 && usual is not null ? usual : Design.Encode(Covariates, covariates);
}

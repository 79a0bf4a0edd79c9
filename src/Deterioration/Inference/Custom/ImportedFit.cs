using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>Draws that were made outside the library. Nothing is known of their model, data or prior.</summary>
internal sealed class ImportedFit : Fit
{
    private const int FewestDraws = 12;

    // What this library, R's posterior package and ArviZ call the columns that only number the draws.
    private static readonly string[] ChainColumns = ["chain", ".chain"];
    private static readonly string[] CountingColumns = ["draw", ".draw", "iteration", ".iteration"];

    private ImportedFit(string[] names, Chains chains)
        : base(Estimation.Sampled(chains, null, ShapeOf(chains)), [.. names.Select((name, i) => ParameterDefinition.At(i, name))])
    {
    }

    public override int ObservationCount => 0;

    public override IReadOnlyList<LeftOutRows> LeftOut => [];

    internal override string ModelName => "imported";

    internal override string Title => "Your own draws";

    internal override string ObservationNoun => "observation";

    internal override IEnumerable<ParameterDefinition> PriorParameters => throw new DeteriorationException(
        "Your own draws cannot make a prior, since a prior is on the logarithm of a positive parameter and the draws do not say which are. " +
        "Name each parameter with Prior.Vague.With.");

    public static ImportedFit Of(string[] names, double[][][] chains)
    {
        if (names.Length == 0 || names.Any(string.IsNullOrWhiteSpace) || names.Distinct().Count() < names.Length)
        {
            throw new DeteriorationException("The draws need at least one parameter, and each parameter a name of its own.");
        }

        if (chains.Length == 0 || chains.Any(chain => chain.Length < FewestDraws || chain.Length != chains[0].Length))
        {
            throw new DeteriorationException(
                $"Give one or more chains of equal length, with at least {FewestDraws} draws in each. " +
                $"Their lengths are: {Format.List(chains.Select(chain => Format.Count(chain.Length)).DefaultIfEmpty("none"))}.");
        }

        foreach (var (number, chain) in chains.Index())
        {
            var faulty = Array.FindIndex(chain, draw => draw.Length != names.Length || !draw.All(double.IsFinite));
            if (faulty >= 0)
            {
                throw new DeteriorationException(
                    $"Draw {Format.Count(faulty + 1)} of chain {Format.Count(number + 1)} must hold a finite number for each of {Format.List(names)}, " +
                    $"and it holds {Format.List(chain[faulty].Select(Format.Plain).DefaultIfEmpty("nothing"))}.");
            }
        }

        return new ImportedFit(names, new Chains("imported", chains, Divergences: 0));
    }

    public static ImportedFit Of(Records records)
    {
        if (records.LeftOut is [var lost, ..])
        {
            throw new DeteriorationException($"Every draw is needed, and some rows cannot be read: {lost.Reason} ({lost.Example}).");
        }

        var chain = records.Columns.FirstOrDefault(column => ChainColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase));
        Column[] parameters = [.. records.Columns.Where(column => column != chain && !CountingColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase))];
        var chains = Enumerable.Range(0, records.Count).GroupBy(row => chain?.Text(row), Draw);
        return Of(Array.ConvertAll(parameters, column => column.Name), [.. chains.Select(draws => draws.ToArray())]);

        double[] Draw(int row) => Array.ConvertAll(parameters, column => column.Number(row) is var value && double.IsFinite(value)
            ? value
            : throw new DeteriorationException($"A draw must be a number: {records.Quote(row, column)}."));
    }

    internal override IEnumerable<Block> DescribeModel() => [];

    // The warm-up and the seed are unknown, and an export must write some number for them.
    private static SamplerOptions ShapeOf(Chains chains) => new() { Chains = chains.Draws.Length, Draws = chains.Draws[0].Length, Warmup = 0, Seed = 0 };
}

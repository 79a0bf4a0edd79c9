using Deterioration.Numerics;
using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration.Inference;

/// <summary>
/// A computation repeated with different seeds, such as simulating data and fitting them. Against stated truths it
/// shows bias, interval width and coverage, each with its Monte Carlo error.
/// </summary>
public sealed class SimulationStudy : Result
{
    private const int MostReplicates = 10_000_000;

    internal SimulationStudy(int seed, IReadOnlyList<ReplicateOutcome> outcomes, IReadOnlyDictionary<string, double> truths)
    {
        (Seed, Outcomes, Truths) = (seed, outcomes, truths);
        Failures = [.. outcomes.SelectMany(outcome => outcome.Failures.Select(message => (outcome.Number, message)))];

        // The fullest replicates go first, so that a failure in an early one does not change the order of the quantities.
        Quantities = [.. outcomes.OrderByDescending(outcome => outcome.Measurements.Count)
            .SelectMany(outcome => outcome.Measurements.Select(measurement => (outcome.Number, Measurement: measurement)))
            .GroupBy(row => row.Measurement.Name)
            .Select(rows => new StudyQuantity(rows.Key, [.. rows.OrderBy(row => row.Number)], truths.TryGetValue(rows.Key, out var truth) ? truth : null))];
    }

    /// <summary>The study's seed.</summary>
    public int Seed { get; }

    /// <summary>The number of replicates that were run, failed ones included.</summary>
    public int Count => Outcomes.Count;

    /// <summary>The quantities, in the order that they were recorded.</summary>
    public IReadOnlyList<StudyQuantity> Quantities { get; }

    /// <summary>Every replicate, or part of one, that threw a <see cref="DeteriorationException"/>.</summary>
    public IReadOnlyList<(int Replicate, string Message)> Failures { get; }

    internal IReadOnlyList<ReplicateOutcome> Outcomes { get; }

    internal IReadOnlyDictionary<string, double> Truths { get; }

    /// <summary>One quantity, by name.</summary>
    public StudyQuantity this[string name] => Quantities.FirstOrDefault(quantity => quantity.Name == name) ?? throw Unknown(name);

    /// <summary>Runs replicates in parallel. The results depend on the seed, and not on the number of threads.</summary>
    /// <param name="replicates">How many.</param>
    /// <param name="replicate">
    /// One replicate, called from several threads. A <see cref="DeteriorationException"/> is counted as its failure; any other stops the study.
    /// </param>
    /// <param name="options">The seed, the first replicate's number, and the threads.</param>
    /// <param name="cancellationToken">Stops the study and the fits inside it. In a notebook, interrupting the cell does too.</param>
    public static SimulationStudy Run(int replicates, Action<Replicate> replicate, StudyOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(replicate);
        options ??= new StudyOptions();
        if (replicates is < 1 or > MostReplicates || options.First < 1 || options.First > int.MaxValue - replicates || options.Threads < 1)
        {
            throw new DeteriorationException($"A study needs 1 to {Format.Count(MostReplicates)} replicates, numbered from 1 or later, and at least one thread.");
        }

        using var supervision = new Supervision("Simulation study", replicates, options.Progress, cancellationToken);
        var host = Supervision.Ambient;

        // The fits inside stop with the study, and show no progress of their own.
        Supervision.Ambient = new Supervision.Host(null, supervision.Token);
        try
        {
            return new SimulationStudy(options.Seed, Workers.Map(replicates, RunOne, options.Threads), new Dictionary<string, double>());
        }
        finally
        {
            Supervision.Ambient = host;
        }

        ReplicateOutcome RunOne(int index)
        {
            supervision.Token.ThrowIfCancellationRequested();
            var outcome = Replicate.Run(options.Seed, options.First + index, replicate);
            supervision.Step();
            return outcome;
        }
    }

    /// <summary>Joins parts that were run with one seed and different <see cref="StudyOptions.First"/>. The result is that of one whole run.</summary>
    public static SimulationStudy Combine(params IEnumerable<SimulationStudy> parts)
    {
        var all = parts.ToList();
        if (all.Select(part => part.Seed).Distinct().ToList() is not [var seed])
        {
            throw new DeteriorationException(
                $"The parts of a study share one seed, and differ in First. The seeds given are: {Format.List(all.Select(part => Data.Frames.Text(part.Seed)).Distinct())}.");
        }

        var outcomes = all.SelectMany(part => part.Outcomes).OrderBy(outcome => outcome.Number).ToList();
        if (outcomes.Where((outcome, i) => i > 0 && outcome.Number == outcomes[i - 1].Number).FirstOrDefault() is { } twice)
        {
            throw new DeteriorationException($"Replicate {Format.Count(twice.Number)} is in two parts. Give each part its own range with First.");
        }

        var truths = all.SelectMany(part => part.Truths).Distinct().GroupBy(truth => truth.Key).ToList();
        return truths.Find(group => group.Count() > 1) is { } disputed
            ? throw new DeteriorationException($"The parts state different truths for '{disputed.Key}'.")
            : new SimulationStudy(seed, outcomes, truths.ToDictionary(group => group.Key, group => group.First().Value));
    }

    /// <summary>Reads a study that <see cref="Save"/> wrote, or combines several.</summary>
    public static SimulationStudy Load(params IEnumerable<string> files) => Combine(files.Select(StudyFile.Read));

    /// <summary>Writes every replicate's results and the truths to a JSON file, exactly.</summary>
    public void Save(string file) => StudyFile.Write(this, file);

    /// <summary>The study with true values for some quantities: <c>study.WithTruth(("life", 33))</c>.</summary>
    public SimulationStudy WithTruth(params IEnumerable<(string Name, double Value)> truths)
    {
        var all = new Dictionary<string, double>(Truths);
        foreach (var (name, value) in truths)
        {
            // A quantity may be absent because its replicates failed, which the study shows.
            all[Failures.Count > 0 ? name : this[name].Name] = double.IsFinite(value) ? value : throw new DeteriorationException($"The truth of '{name}' must be a finite number.");
        }

        return new SimulationStudy(Seed, Outcomes, all);
    }

    /// <summary>The study with a fit's parameters as the truth of the quantities that have their names.</summary>
    public SimulationStudy WithTruth(Fit truth)
    {
        var recorded = truth.Parameters.Where(parameter => Quantities.Any(quantity => quantity.Name == parameter.Name)).ToList();
        return recorded.Count > 0 || Failures.Count > 0
            ? WithTruth(recorded.Select(parameter => (parameter.Name, parameter.Estimate)))
            : throw Unknown(truth.Parameters[0].Name);
    }

    /// <summary>A row for each replicate and quantity, with its value and limits.</summary>
    public DataFrame ByReplicate()
    {
        var rows = Outcomes.SelectMany(outcome => outcome.Measurements.Select(measurement => (outcome.Number, Measurement: measurement))).ToList();
        return new DataFrame(
            new Int32DataFrameColumn("replicate", rows.Select(row => row.Number)),
            new StringDataFrameColumn("quantity", rows.Select(row => row.Measurement.Name)),
            new DoubleDataFrameColumn("value", rows.Select(row => row.Measurement.Value)),
            new DoubleDataFrameColumn("lower", rows.Select(row => row.Measurement.Lower)),
            new DoubleDataFrameColumn("upper", rows.Select(row => row.Measurement.Upper)));
    }

    /// <summary>The summary, unrounded, with a column for each Monte Carlo error.</summary>
    public override DataFrame ToDataFrame() => StudyReport.Summary(this, errorsApart: true).ToDataFrame();

    internal override Report Describe() => StudyReport.Of(this);

    private DeteriorationException Unknown(string name) => new(
        $"No replicate recorded '{name}'. The quantities are: {Format.List(Quantities.Select(quantity => quantity.Name))}."
        + (Failures.Count == 0 ? "" : $" Replicate {Format.Count(Failures[0].Replicate)} failed: {Failures[0].Message}"));
}

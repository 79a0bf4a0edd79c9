using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>How a <see cref="SimulationStudy"/> shows itself.</summary>
internal static class StudyReport
{
    private const int MostCauses = 10;

    public static Report Of(SimulationStudy study) => new(
        $"Simulation study: {Format.Count(study.Count, "replicate")}",
        [
            .. Warnings(study).Select(text => new Warning(text)),
            Summary(study, errorsApart: false),
            new Note($"± is the Monte Carlo standard error, and sd the spread of the values between replicates. Seed {Data.Frames.Text(study.Seed)}, replicates {Ranges(study)}."),
            .. Causes(study),
        ]);

    public static Table Summary(SimulationStudy study, bool errorsApart)
    {
        (string Header, Func<StudyQuantity, Cell> Cell)[] columns =
        [
            ("quantity", quantity => quantity.Name),
            ("replicates", quantity => quantity.Values.Count),
            ("truth", quantity => quantity.Truth),
            .. WithError("mean", quantity => quantity.Mean),
            .. WithError("bias", quantity => quantity.Bias),
            ("sd", quantity => quantity.StandardDeviation),
            .. WithError("interval width", quantity => quantity.Width),
            .. WithError("coverage", quantity => quantity.Coverage),
        ];

        // On a page, a column that is empty or only repeats the title gives way to the rest.
        var shown = columns.Where((column, i) => errorsApart || i == 0
            || study.Quantities.Any(quantity => i == 1 ? quantity.Values.Count < study.Count : column.Cell(quantity).Value is not null)).ToList();
        return new Table([.. shown.Select(column => column.Header)], [.. study.Quantities.Select(quantity => shown.Select(column => column.Cell(quantity)).ToArray())]);

        (string, Func<StudyQuantity, Cell>)[] WithError(string header, Func<StudyQuantity, MonteCarloMean?> mean) => errorsApart
            ? [(header, quantity => mean(quantity)?.Value), (header + " error", quantity => mean(quantity)?.Error)]
            : [(header, quantity => mean(quantity) is { } known ? new Cell(Rounded(known), known.Value) : Cell.Empty)];
    }

    // To the error's first digit, or its second after a 1: further digits are noise.
    private static string Rounded(MonteCarloMean mean) => mean.Error is > 1e-6 and { } error && Math.Max(0, -(int)Math.Floor(Math.Log10(error / 2))) is var decimals
        ? $"{Format.Fixed(mean.Value, decimals)} ± {Format.Fixed(error, decimals)}"
        : mean.ToString();

    private static IEnumerable<string> Warnings(SimulationStudy study)
    {
        if (study.Outcomes.Count(outcome => outcome.Failures.Count > 0) is > 0 and var failed)
        {
            yield return $"{Format.Count(failed)} of {Format.Count(study.Count, "replicate")} failed, in whole or in part. " +
                "The figures describe only what succeeded, which can flatter a method.";
        }

        var partial = study.Quantities.Select(quantity => (quantity.Name, quantity.Values.Count, Without: quantity.Intervals.Count(interval => interval is null)))
            .Where(quantity => quantity.Without > 0 && quantity.Without < quantity.Count).ToList();
        if (partial.Count > 0)
        {
            yield return "Width and coverage leave out the replicates that gave no interval: " +
                $"{Format.List(partial.Select(quantity => $"{Format.Count(quantity.Without)} for {quantity.Name}"))}.";
        }

        if (study.Truths.Keys.Except(study.Quantities.Select(quantity => quantity.Name)).ToList() is [_, ..] absent)
        {
            yield return $"A truth is stated for {Format.List(absent)}, which no replicate recorded.";
        }

        if (study.Outcomes[^1].Number - study.Outcomes[0].Number + 1 - study.Count is > 0 and var missing)
        {
            yield return $"The study lacks {Format.Count(missing, "replicate")} between its first and its last: a part may be missing.";
        }
    }

    private static IEnumerable<Block> Causes(SimulationStudy study)
    {
        var causes = study.Failures.GroupBy(failure => failure.Message).OrderByDescending(group => group.Count()).ToList();
        if (causes.Count > 0)
        {
            yield return new Table(
                ["failures", "first in replicate", "cause"],
                [.. causes.Take(MostCauses).Select(group => new Cell[] { group.Count(), group.First().Replicate, group.Key })],
                causes.Count > MostCauses ? $"The {MostCauses} commonest of {Format.Count(causes.Count)} causes. Failures has them all." : "Failures");
        }
    }

    // In a run of consecutive numbers, the number less its position is constant.
    private static string Ranges(SimulationStudy study) => Format.List(study.Outcomes.Select((outcome, i) => (outcome.Number, Run: outcome.Number - i))
        .GroupBy(each => each.Run, each => each.Number)
        .Select(run => run.Count() == 1 ? Format.Count(run.First()) : $"{Format.Count(run.First())} to {Format.Count(run.Last())}"));
}

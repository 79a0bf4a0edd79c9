using Deterioration.Data;
using Deterioration.Ratings;
using Deterioration.Reporting;
using Deterioration.Views;

namespace Deterioration.Interactive.Commands;

/// <summary><c>deterioration backtest</c> and <c>#!backtest</c>.</summary>
internal sealed class BacktestCommand(IReadOnlyList<string> line) : StockCommand(line, "backtest", Own)
{
    private static readonly Option Origins = new("--origins", "TIMES", "the times to forecast from, such as \"2006,2008\" (default: up to three)");
    private static readonly Option Horizons = new("--horizons", "YEARS", "how far ahead, such as \"2,4,8\" (default: one, two and four usual intervals)");
    private static readonly Option[] Own = [Origins, Horizons];

    public static Verb Verb { get; } = Describe(
        "backtest", "Forecasts from earlier years, and compares with what was found later.", "[options]", Own, line => new BacktestCommand(line));

    public override Backtest Run(object source, CancellationToken token)
    {
        var report = Report(source);
        var data = Read(source);
        var options = new BacktestOptions
        {
            Origins = Arguments.List(Origins)?.Select(text => TimeOf(Origins, text, data)).ToList(),
            Horizons = Arguments.List(Horizons)?.Select(Horizon).ToList(),
            Level = Level() ?? new BacktestOptions().Level,
            Forecasters = [Forecaster(data, token)],
        };
        RefuseUnused(source);

        var test = data.Backtest(options, token);
        report?.Write(
            BacktestReport.Title(test),
            new("The verdict", () => [.. data.Warnings.Select(text => new Warning(text)), .. Checks(test)]),
            new("Scores", () => [test.ScorePlot(), BacktestReport.Scores(test), .. BacktestReport.Notes(test)]),
            new("The worst rating", () => [BacktestReport.WorstCounts(test), test.CalibrationPlot()]),
            new("The data", () => [data]));
        return test;
    }

    public override string Json(Result result) => JsonResult.Render(json =>
    {
        var test = (Backtest)result;
        json.Number("level", test.Level);
        json.WriteString("verdict", test.Verdict);
        json.Caveats(test.LeftOut, test);
        json.Objects("results", test.Results, each =>
        {
            json.Number("origin", each.Origin);
            json.Number("horizon", each.Horizon);
            json.WriteString("model", each.Model);
            json.WriteNumber("assets", each.Assets);
            json.Number("rps", each.RankedProbabilityScore);
            json.Number("logScore", each.LogScore);
            json.Number("intervalScore", each.IntervalScore);
            json.Number("riskiestShare", each.RiskiestShare);
            json.WriteStartObject("againstBaseline");
            json.Limits("estimate", each.AgainstBaseline);
            json.WriteEndObject();
            json.Objects("counts", each.Counts, count =>
            {
                json.WriteString("rating", count.Rating);
                json.Limits("expected", count.Forecast);
                json.WriteNumber("actual", count.Actual);
            });
        });
    });

    private double Horizon(string text) => NumberText.Parse(text) is > 0 and var horizon
        ? horizon
        : throw new DeteriorationException($"{Horizons.Name} must be positive numbers with commas between them, not '{Arguments.Text(Horizons)}'.");
}

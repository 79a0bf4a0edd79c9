using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Leaks;

namespace Deterioration.Interactive.Commands;

/// <summary><c>fit leaks</c>.</summary>
internal sealed class LeakCommand : ModelCommand<LeakCounts, LeakFit>
{
    private static readonly Option Leaks = Option.Column("--leaks", "the number of leaks found");
    private static readonly Option Length = Option.Column("--length", "the length of the pipe");

    public override string Name => LeakFit.Name;

    public override string Summary => "a rate of leaks for each unit of length";

    public override IReadOnlyList<string> Layouts => ["--leaks --length"];

    public override IReadOnlyList<Option> OwnOptions => [Leaks, Length];

    protected override LeakCounts Read(Records records, FitArguments arguments) => LeakCounts.Read(records, arguments.Required(Leaks), arguments.Required(Length));

    protected override Func<LeakFit> Prepare(LeakCounts data, FitArguments arguments, FitRequest request)
    {
        Estimating.Binding<LeakFit> bind = () => (new LeakEstimator(data, request.Token), estimation => new(data, estimation));
        return () => request.Sampling is null ? Estimating.Maximize(data, bind) : Estimating.Sample(data, bind, request.Prior, request.Sampling);
    }

    protected override IEnumerable<object> Report(LeakCounts data, LeakFit fit) => [fit.Expected(0, data.Lengths.Max())];
}

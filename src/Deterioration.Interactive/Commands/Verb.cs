namespace Deterioration.Interactive.Commands;

/// <summary>A command of the tool that is also a magic.</summary>
/// <param name="Name">Its first word, and the variable that takes its result in a notebook.</param>
/// <param name="Summary">What it does, in a line.</param>
/// <param name="Options">Every option that it can take.</param>
/// <param name="Parse">Makes the command from the arguments after the name.</param>
/// <param name="Help">Gives the help for those arguments, and for a notebook or not.</param>
internal sealed record Verb(
    string Name, string Summary, IReadOnlyList<Option> Options, Func<IReadOnlyList<string>, DataCommand> Parse, Func<IReadOnlyList<string>, bool, string> Help)
{
    public static IReadOnlyList<Verb> All(IReadOnlyList<ModelCommand> models) => [ForecastCommand.Verb, BacktestCommand.Verb, FitCommand.Verb(models)];
}

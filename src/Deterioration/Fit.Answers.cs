using Deterioration.Reporting;

namespace Deterioration;

// What a command's options ask of a fit, such as a forecast. The answers are shown under it.
public abstract partial class Fit
{
    private Func<Fit, Result>[] questions = [];
    private Result[]? answers;

    /// <summary>The answers to what <see cref="Asked"/> was given, at this fit's level.</summary>
    internal IReadOnlyList<Result> Answers => answers ??= Array.ConvertAll(questions, question => question(this));

    /// <summary>A copy that answers these questions when it is shown.</summary>
    internal T Asked<T>(IEnumerable<Func<T, Result>> asked)
        where T : Fit
    {
        var copy = With<T>();
        copy.questions = [.. asked.Select(question => (Func<Fit, Result>)(fit => question((T)fit)))];
        return copy;
    }

    /// <summary>The answers' blocks, each table under its title, without the footnotes and warnings that the fit shows itself.</summary>
    internal IEnumerable<Block> DescribeAnswers()
    {
        foreach (var report in Answers.Select(answer => answer.Describe()))
        {
            foreach (var block in report.Blocks.Except([.. Footnotes(), .. Warnings.Select(text => new Warning(text))]))
            {
                yield return block is Table { Caption: null } table ? table with { Caption = report.Title } : block;
            }
        }
    }
}

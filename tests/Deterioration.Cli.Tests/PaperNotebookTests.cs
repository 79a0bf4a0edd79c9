namespace Deterioration.Cli.Tests;

/// <summary>The notebooks outside the course, executed. They are a class apart so as to run beside the lessons.</summary>
public sealed class PaperNotebookTests(NotebookRuns runs) : IClassFixture<NotebookRuns>
{
    public static TheoryData<string> Files { get; } = [.. NotebookRuns.Files.Where(file => !file.StartsWith(LessonTests.Folder, StringComparison.Ordinal))];

    [LongTheory]
    [MemberData(nameof(Files))]
    public Task Notebook_Executed_SucceedsWithoutWarnings(string file) => runs.CheckRunAsync(file);

    [BrowserTheory]
    [MemberData(nameof(Files))]
    public Task Page_Offline_DrawsTheChartsAndMaths(string file) => runs.CheckPageAsync(file);
}

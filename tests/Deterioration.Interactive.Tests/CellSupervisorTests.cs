using Deterioration.Inference;
using Microsoft.DotNet.Interactive.Events;

namespace Deterioration.Interactive.Tests;

public sealed class CellSupervisorTests : IDisposable
{
    private readonly TestKernel kernel = new();

    public void Dispose() => kernel.Dispose();

    [Fact]
    public async Task Cell_ManyComputations_ShareOneBarThatEndsEmpty()
    {
        await kernel.SetAsync<Action>("work", () => Work(steps: 10));
        var events = await kernel.SubmitAsync("for (var i = 0; i < 60; i++) work();");

        var bar = Assert.Single(events.OfType<DisplayedValueProduced>());
        var updates = events.OfType<DisplayedValueUpdated>().ToList();
        Assert.Contains("<progress", bar.FormattedValues.Single().Value, StringComparison.Ordinal);
        Assert.All(updates, update => Assert.Equal(bar.ValueId, update.ValueId));
        Assert.InRange(updates.Count, 2, 300); // of 600 reports
        Assert.Equal("", updates[^1].FormattedValues.Single().Value);
    }

    [Fact]
    public async Task Cell_ComputationOfOneStep_ShowsNoBar()
    {
        await kernel.SetAsync<Action>("work", () => Work(steps: 1));
        var events = await kernel.SubmitAsync("work();");

        Assert.IsType<CommandSucceeded>(events[^1]);
        Assert.Empty(events.OfType<DisplayEvent>());
    }

    [Fact]
    public async Task Cell_FailingAfterItsBarShows_EmptiesTheBar()
    {
        await kernel.SetAsync<Action>("work", () => Work(steps: 400));
        var events = await kernel.SubmitAsync("work(); throw new InvalidOperationException();");

        Assert.Equal("", events.OfType<DisplayedValueUpdated>().Last().FormattedValues.Single().Value);
    }

    [Fact]
    public async Task Cell_Cancelled_StopsTheComputationAndKeepsVariables()
    {
        using var cancellation = new CancellationTokenSource();
        var stopped = new TaskCompletionSource<Exception?>();
        await kernel.SubmitAsync("var kept = 42;");
        await kernel.SetAsync<Action>("work", () =>
        {
            _ = cancellation.CancelAsync();
            stopped.SetResult(Record.Exception(() => Work(steps: 20_000)));
        });

        await Record.ExceptionAsync(() => kernel.SubmitAsync("work();", cancellation.Token));

        Assert.IsType<OperationCanceledException>(await stopped.Task);
        Assert.Equal("42", await kernel.ShowAsync("kept.ToString()", "text/plain"));
    }

    [Theory]
    [InlineData("refuse();")]
    [InlineData("Task.Run(refuse).Wait();")]
    [InlineData("#!csharp\nrefuse();")]
    public async Task Cell_Refused_FailsWithTheMessageAlone(string code)
    {
        await kernel.SetAsync<Action>("refuse", () => throw new DeteriorationException("Row 3 has no rating."));
        var failure = await kernel.FailAsync(code);

        Assert.Equal("Row 3 has no rating.", failure.Message);
        Assert.Null(failure.Exception);
        Assert.Contains("CS0103", (await kernel.FailAsync("unknown")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cell_WithAnotherException_KeepsItsStackTrace() =>
        Assert.IsType<FormatException>((await kernel.FailAsync("int.Parse(\"x\")")).Exception);

    private static void Work(int steps)
    {
        using var supervision = new Supervision("Sampling", steps, null, CancellationToken.None);
        for (var step = 0; step < steps; step++)
        {
            Thread.Sleep(1);
            supervision.Step();
        }
    }
}

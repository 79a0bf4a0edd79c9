namespace Deterioration.Inference;

/// <summary>Cancellation and progress for one computation: the caller's own, and those of the host it runs in.</summary>
internal sealed class Supervision : IDisposable
{
    private static readonly AsyncLocal<Host?> CurrentHost = new();

    private readonly CancellationTokenSource? linked;
    private readonly IProgress<FitProgress>? progress;
    private readonly Lock gate = new();
    private readonly string task;
    private readonly long total;
    private long done;

    public Supervision(string task, long total, IProgress<FitProgress>? progress, CancellationToken token)
    {
        var host = Ambient;
        this.task = task;
        this.total = total;
        this.progress = progress ?? host?.NewProgress?.Invoke();
        linked = host is null ? null : CancellationTokenSource.CreateLinkedTokenSource(token, host.Token);
        Token = linked?.Token ?? token;
    }

    /// <summary>The host of the current flow of control. A notebook sets it around each cell, so that users wire nothing.</summary>
    public static Host? Ambient
    {
        get => CurrentHost.Value;
        set => CurrentHost.Value = value;
    }

    public CancellationToken Token { get; }

    /// <summary>Counts one step, from any thread, and stops if cancelled. Reports are in order, at most about 100, and end with the total.</summary>
    public void Step()
    {
        Token.ThrowIfCancellationRequested();
        if (progress is null)
        {
            return;
        }

        lock (gate)
        {
            done++;
            if (done == total || done % Math.Max(1, total / 100) == 0)
            {
                progress.Report(new FitProgress(task, done, total));
            }
        }
    }

    public void Dispose() => linked?.Dispose();

    /// <summary>What a host gives to every computation run in it.</summary>
    /// <param name="NewProgress">Makes one computation's progress display; null to show none.</param>
    /// <param name="Token">The host's cancellation.</param>
    internal sealed record Host(Func<IProgress<FitProgress>>? NewProgress, CancellationToken Token);
}

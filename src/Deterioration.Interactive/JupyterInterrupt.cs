using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Deterioration.Interactive;

/// <summary>
/// Turns Jupyter's interrupt into a cancellation. Jupyter sends SIGINT, which the kernel takes as an order to exit, and
/// the kernel ignores the protocol's interrupt message. The only way in is to remove its handlers from the runtime's
/// private table. So this is done only under our own kernelspec, and not at all if the table is not as expected.
/// </summary>
internal static class JupyterInterrupt
{
    /// <summary>The environment variable by which our kernelspec asks for this.</summary>
    public const string Switch = "DETERIORATION_HANDLE_INTERRUPT";

    // The same on Linux and macOS.
    private const int Interrupt = 2;
    private const int Terminate = 15;
    private const nint Ignored = 1;

    private static CancellationTokenSource next = new();

    // Held, since a registration that is collected stops working.
    private static PosixSignalRegistration? registration;

    /// <summary>Cancelled by the next interrupt.</summary>
    public static CancellationToken Token => Volatile.Read(ref next).Token;

    public static void Listen()
    {
        if (registration is not null || OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable(Switch) != "1")
        {
            return;
        }

        var field = typeof(PosixSignalRegistration).GetField("s_registrations", BindingFlags.NonPublic | BindingFlags.Static);
        if (field?.GetValue(null) is not IDictionary table || table[Interrupt] is not IList handlers)
        {
            return;
        }

        lock (table)
        {
            handlers.Clear();
        }

        registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = true;
            Interlocked.Exchange(ref next, new CancellationTokenSource()).Cancel();
        });
        StopIgnoring();
    }

    // A shell's background job inherits SIGINT as ignored, and the runtime then never installs its handler for it.
    // It has one handler for all signals, so the one that it has installed for SIGTERM is put on SIGINT too.
    private static void StopIgnoring()
    {
        // Larger than any system's struct sigaction, which starts with the handler.
        var action = new nint[64];
        if (SignalAction(Interrupt, null, action) == 0 && action[0] == Ignored && SignalAction(Terminate, null, action) == 0 && action[0] is not (0 or Ignored))
        {
            _ = SignalAction(Interrupt, action, null);
        }
    }

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SignalAction(int signal, [In] nint[]? replacement, [Out] nint[]? current);
}

using System.Runtime.InteropServices;

namespace CovFlow.Cli;

/// <summary>
/// Turns SIGINT and SIGTERM into cancellation. A further signal, some seconds on, ends the process at once; the ledger survives that too.
/// </summary>
internal sealed partial class StopSignals : IDisposable
{
    /// <summary>A wrapper such as `dotnet run` or `timeout` passes on a signal that its whole group has had already.</summary>
    private const long EchoMilliseconds = 2000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public StopSignals()
    {
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];
        if (Driver.IsPresent)
            Driver.OnStop(source.Cancel);
    }

    public CancellationToken Token => source.Token;

    /// <summary>
    /// A script starts its background jobs deaf to SIGINT, and the runtime keeps that unless it is undone before the console is first used.
    /// </summary>
    public static void HearInterrupts()
    {
        const int Interrupt = 2, DefaultAction = 0;
        if (!OperatingSystem.IsWindows())
            SetAction(Interrupt, DefaultAction);
    }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetAction(int signal, nint action);

    private void Handle(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref firstSignal, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - firstSignal < EchoMilliseconds;
        source.Cancel();
    }
}

using System.Runtime.InteropServices;

namespace Morozov.Cli.Frame;

/// <summary>The first Ctrl-C or SIGTERM asks the command to stop in good order. Another, or a time limit, ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    // A launcher such as `dotnet run` or `timeout` may pass on a signal that the whole process group has already had.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstAt;

    public Interruption() =>
        _registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    /// <summary>How long a command may take to stop.</summary>
    public static TimeSpan Limit { get; set; } = TimeSpan.FromSeconds(10);

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        // A thread of its own, since what hangs may have taken the pool's.
        if (Interlocked.CompareExchange(ref _firstAt, Environment.TickCount64, 0) == 0)
            new Thread(EndAtLimit) { IsBackground = true }.Start();
        signal.Cancel = Environment.TickCount64 - _firstAt < EchoMilliseconds;
        _ = _source.CancelAsync();
    }

    private static void EndAtLimit()
    {
        Thread.Sleep(Limit);
        CommandContext.Say($"Gave up stopping in good order after {Limit.TotalSeconds} s. What was stored is kept.");
        Environment.Exit(ExitCode.Interrupted);
    }
}

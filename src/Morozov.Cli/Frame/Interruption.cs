using System.Runtime.InteropServices;

namespace Morozov.Cli.Frame;

/// <summary>The first Ctrl-C or SIGTERM asks the command to stop in good order; another ends the process.</summary>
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

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref _firstAt, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - _firstAt < EchoMilliseconds;
        _ = _source.CancelAsync();
    }
}

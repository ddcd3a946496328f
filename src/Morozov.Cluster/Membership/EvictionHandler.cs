namespace Morozov.Cluster.Membership;

/// <summary>Orleans ends the process when it finds itself declared dead. This has the supervisor start a new silo instead.</summary>
internal sealed class EvictionHandler(SiloHealth health) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        health.Evict(exception?.Message ?? "Orleans found it declared dead");
}

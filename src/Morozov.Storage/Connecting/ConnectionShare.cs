using System.Data;
using System.Diagnostics.CodeAnalysis;
using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>A share of the pool, which callers take in turn. Npgsql's own queue is one for all, and gives up in seconds.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle to free.")]
public sealed class ConnectionShare
{
    private readonly DatabaseLink _link;
    private readonly int _size;
    private readonly SemaphoreSlim _places;

    internal ConnectionShare(DatabaseLink link, int size) => (_link, _size, _places) = (link, size, new SemaphoreSlim(size));

    /// <summary>The place is held until the connection is closed, so never wait for a second while holding one.</summary>
    /// <exception cref="DatabaseBusyException">No place came free in time, here or on the server.</exception>
    public async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellation)
    {
        if (!await _places.WaitAsync(ConnectionBudget.Patience, cancellation))
        {
            throw new DatabaseBusyException(
                $"This process has had all {_size} of its database connections for such work in use for minutes. Try again later.");
        }

        try
        {
            var connection = await _link.Vacancy.AwaitAsync(() => _link.Pool.OpenConnectionAsync(cancellation).AsTask(), cancellation);
            connection.StateChange += Release;
            return connection;
        }
        catch
        {
            _places.Release();
            throw;
        }
    }

    private void Release(object connection, StateChangeEventArgs change)
    {
        if (change.CurrentState != ConnectionState.Closed)
            return;
        ((NpgsqlConnection)connection).StateChange -= Release;
        _places.Release();
    }
}

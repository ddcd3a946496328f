using Npgsql;

namespace Morozov.Storage.Connecting;

/// <summary>No connection came free in time. The message is fit to show, and trying again may help.</summary>
public sealed class DatabaseBusyException(string message, Exception? cause = null) : NpgsqlException(message, cause)
{
    public override bool IsTransient => true;
}

/// <summary>Waits for a server that has no connection to spare, and says so.</summary>
/// <param name="place">The database, as messages name it.</param>
internal sealed class Vacancy(string place, Action<string>? notify, TimeProvider time)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private DateTimeOffset _toldAt;
    private volatile PostgresException? _lastRefusal;

    public async Task<NpgsqlConnection> AwaitAsync(Func<Task<NpgsqlConnection>> open, CancellationToken cancellation)
    {
        // The pauses differ, so that processes which were refused together do not come back together.
        for (var start = time.GetTimestamp(); ; await Task.Delay(Pause * (0.5 + Random.Shared.NextDouble()), time, cancellation))
        {
            try
            {
                return await open();
            }
            catch (NpgsqlException fault) when (Refusal(fault) is { } refusal)
            {
                var full = $"{place} has no free connection ({refusal.MessageText}).";
                if (time.GetElapsedTime(start) > ConnectionBudget.Patience)
                {
                    throw new DatabaseBusyException(
                        $"{full} Try again later, stop other programs that use it, or have its administrator raise max_connections "
                        + "or the CONNECTION LIMIT.",
                        fault);
                }

                if (IsNews())
                    notify?.Invoke($"{full} Waiting for one.");
            }
        }
    }

    /// <summary>With several hosts, Npgsql gathers the answer of each, and then for some seconds refuses without asking them.</summary>
    private PostgresException? Refusal(NpgsqlException fault) => fault.Message.StartsWith("No suitable host", StringComparison.Ordinal)
        ? _lastRefusal
        : _lastRefusal = ((fault.InnerException as AggregateException)?.InnerExceptions.ToArray() ?? [fault]).OfType<PostgresException>()
            .FirstOrDefault(answer => answer.SqlState == PostgresErrorCodes.TooManyConnections);

    private bool IsNews()
    {
        lock (_gate)
        {
            var isNews = time.GetUtcNow() - _toldAt > ConnectionBudget.Patience;
            if (isNews)
                _toldAt = time.GetUtcNow();
            return isNews;
        }
    }
}

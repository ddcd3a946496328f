namespace Morozov.Storage.Connecting;

/// <summary>
/// The connections that one process may hold, by what they are for. Each use has a share of its own, so that none can starve another.
/// Besides these, a silo has its session and the <see cref="StatementWatch"/> one connection. docs/database.md lists the same figures.
/// </summary>
public static class ConnectionBudget
{
    /// <summary>For the catalogue: commands, and the routes of the API.</summary>
    public const int Requests = 4;

    /// <summary>Those of the requests that may last for as long as a reader takes. One is left for the quick ones.</summary>
    public const int Streams = Requests - 1;

    /// <summary>For users' SQL, under its own login.</summary>
    public const int Queries = 2;

    /// <summary>For the guards of all those queries.</summary>
    public const int Guards = 1;

    /// <summary>For a silo's claims, schedules and membership, which must go on while its writers wait for a lock.</summary>
    public const int Bookkeeping = 2;

    /// <summary>Seconds after which a connection that is not needed goes back to the server.</summary>
    internal const int IdleSeconds = 10;

    /// <summary>How long a caller waits for its turn, and then for a full server.</summary>
    internal static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private const int WorkersPerWriter = 4;
    private const int MaxWriters = 4;

    /// <summary>For storing the results of a silo with this many workers.</summary>
    public static int Writers(int workers) => Math.Clamp(workers / WorkersPerWriter, 1, MaxWriters);
}

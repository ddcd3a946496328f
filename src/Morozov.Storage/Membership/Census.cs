using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Membership;

/// <summary>A silo that is not marked dead.</summary>
/// <param name="Machine">Equal for silos that share their loopback addresses.</param>
/// <param name="HasCertificates">Whether it has the user's, in place of the cluster's key.</param>
/// <param name="IsActive">Whether it has finished joining, and has not begun to leave.</param>
/// <param name="HoldsLock">False once its process has ended, and for a moment after its connection broke.</param>
/// <param name="IsSilent">Whether its reports have stopped. A frozen process, or one whose machine has vanished, keeps its lock.</param>
public sealed record Peer(
    string Address, string Host, string Machine, bool HasCertificates, bool IsActive = false, bool HoldsLock = true,
    bool IsSilent = false)
{
    public bool IsPresent => HoldsLock && !IsSilent;
}

/// <summary>The cluster at one moment of the database's clock.</summary>
/// <param name="Version">That of the membership table.</param>
public sealed record Census(int Version, DateTime Now, IReadOnlyList<Peer> Silos)
{
    internal const string IsSilent = "coalesce(reported_at < now() - interval '8 seconds', true)";

    internal const string LockKey = "('x' || left(md5(address), 15))::bit(60)::bigint";

    internal const string HoldsLock = $"""
        {LockKey} IN (
            SELECT classid::bigint << 32 | objid::bigint FROM pg_locks
            WHERE locktype = 'advisory' AND objsubid = 1 AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
        """;

    // A silo that is alone is spared the scan of pg_locks.
    private const string Select = $"""
        SELECT version, now(), address, host, coalesce(machine, ''), coalesce(has_certificates, false), status = 'Active',
               address = $1 OR {HoldsLock}, {IsSilent}
        FROM morozov_data.membership_version LEFT JOIN morozov_data.silos ON status <> 'Dead'
        """;

    internal static async Task<Census> ReadAsync(
        NpgsqlBatch batch, string own, Func<NpgsqlBatch, Func<NpgsqlDataReader, Census>, Task<List<Census>>> run)
    {
        var rows = await run(batch.With(Select, own), row => new(row.GetInt32(0), row.GetDateTime(1), row.IsDBNull(2) ? [] : [Read(row)]));
        return rows[0] with { Silos = [.. rows.SelectMany(row => row.Silos)] };
    }

    private static Peer Read(NpgsqlDataReader row) => new(
        row.GetString(2), row.GetString(3), row.GetString(4), row.GetBoolean(5), row.GetBoolean(6), row.GetBoolean(7), row.GetBoolean(8));
}

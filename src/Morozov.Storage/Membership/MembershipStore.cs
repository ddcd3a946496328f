using Morozov.Storage.Connecting;
using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Membership;

/// <param name="Suspicions">JSON that only the cluster reads.</param>
public sealed record MemberRow(
    string Address, string Name, string Host, string Status, string Suspicions, DateTime StartedAt, DateTime AliveAt, int Etag);

public sealed record MemberList(int Version, IReadOnlyList<MemberRow> Members);

/// <summary>
/// The membership table. Every change is one statement that compares and raises the table's version. A row with a negative etag
/// is that of a silo that has been admitted, and that Orleans does not see until it inserts the row itself.
/// </summary>
public sealed class MembershipStore(ConnectionShare source)
{
    public async Task<MemberList> ReadAsync(CancellationToken cancellation)
    {
        var rows = await new NpgsqlBatch()
            .With("""
                SELECT v.version, s.address, s.name, s.host, s.status, s.suspicions::text, s.started_at, s.alive_at, s.etag
                FROM morozov_data.membership_version v LEFT JOIN morozov_data.silos s ON s.etag >= 0
                """)
            .ReadAsync(source, row => (Version: row.GetInt32(0), Member: row.IsDBNull(1) ? null : ReadMember(row)), cancellation);
        return new MemberList(rows[0].Version, [.. rows.Select(row => row.Member).OfType<MemberRow>()]);
    }

    public Task<Census> TakeCensusAsync(CancellationToken cancellation) =>
        Census.ReadAsync(new NpgsqlBatch(), "", (batch, read) => batch.ReadAsync(source, read, cancellation));

    /// <summary>The highest generation that has had this endpoint, or zero.</summary>
    public async Task<int> LastGenerationAsync(string endpoint, CancellationToken cancellation) => (await new NpgsqlBatch()
        .With(
            "SELECT coalesce(max(split_part(address, '@', 2)::integer), 0) FROM morozov_data.silos WHERE starts_with(address, $1)",
            endpoint + "@")
        .ReadAsync(source, row => row.GetInt32(0), cancellation))[0];

    /// <summary>The 32 secret bytes by which silos know each other. They stay the same for as long as any silo is a member.</summary>
    public async Task<byte[]> ReadClusterKeyAsync(CancellationToken cancellation) => (await new NpgsqlBatch()
        .With("SELECT cluster_key FROM morozov_data.membership_version")
        .ReadAsync(source, row => row.GetFieldValue<byte[]>(0), cancellation))[0];

    /// <summary>
    /// Adds the newcomer's row, unless the table has changed since the census that it was judged by. A cluster's first silo gets
    /// a new key, so that an old dump of the database opens no later cluster.
    /// </summary>
    public async Task<bool> TryAdmitAsync(Peer newcomer, int tableVersion, CancellationToken cancellation) => (await new NpgsqlBatch()
        .WithEffect(SiloSession.StateRelease)
        .With(
            """
            WITH raised AS (
                UPDATE morozov_data.membership_version SET version = version + 1, cluster_key = CASE
                    WHEN EXISTS (SELECT FROM morozov_data.silos WHERE status <> 'Dead') THEN cluster_key
                    ELSE morozov_data.new_cluster_key() END
                WHERE version = $5 RETURNING version)
            INSERT INTO morozov_data.silos
                (address, name, host, status, suspicions, started_at, alive_at, etag, reported_at, machine, has_certificates)
            SELECT $1, '', $2, 'Joining', '{}', now(), now(), -1, now(), $3, $4 FROM raised RETURNING true
            """,
            newcomer.Address, newcomer.Host, newcomer.Machine, newcomer.HasCertificates, tableVersion)
        .ReadAsync(source, row => row.GetBoolean(0), cancellation)).Count > 0;

    public Task<bool> TryInsertAsync(MemberRow member, int tableVersion, CancellationToken cancellation) =>
        TryUpdateAsync(member with { Etag = -1 }, tableVersion, cancellation);

    public async Task<bool> TryUpdateAsync(MemberRow member, int tableVersion, CancellationToken cancellation) => (await new NpgsqlBatch()
        .With(
            """
            WITH raised AS (
                UPDATE morozov_data.membership_version SET version = version + 1
                WHERE version = $9 AND EXISTS (SELECT FROM morozov_data.silos WHERE address = $1 AND etag = $8) RETURNING version)
            UPDATE morozov_data.silos SET name = $2, host = $3, status = $4, suspicions = $5::jsonb, started_at = $6,
                alive_at = greatest(alive_at, $7), etag = etag + 1
            FROM raised WHERE address = $1 RETURNING true
            """,
            member.Address, member.Name, member.Host, member.Status, member.Suspicions, member.StartedAt, member.AliveAt, member.Etag,
            tableVersion)
        .ReadAsync(source, row => row.GetBoolean(0), cancellation)).Count > 0;

    public Task TouchAsync(string address, DateTime aliveAt, CancellationToken cancellation) => new NpgsqlBatch()
        .With("UPDATE morozov_data.silos SET alive_at = greatest(alive_at, $2) WHERE address = $1", address, aliveAt)
        .RunAsync(source, cancellation);

    /// <summary>
    /// Marks silos as dead, and ends the connections that they have left open. The claims of those that <paramref name="crashed"/>
    /// become deaths of their scenarios; all others of dead silos are dropped.
    /// </summary>
    public Task BuryAsync(string[] addresses, string[] crashed, CancellationToken cancellation) => new NpgsqlBatch()
        .With(
            $"""
            SELECT pg_terminate_backend(a.pid) FROM pg_stat_activity a, unnest($1) address
            WHERE a.usename = session_user AND a.datname = current_database()
              AND a.application_name IN ('{WorkSql.WriterPrefix}' || md5(address), '{SiloSession.NamePrefix}' || md5(address))
            """,
            (object)addresses)
        .With(
            """
            WITH raised AS (UPDATE morozov_data.membership_version SET version = version + 1 RETURNING version),
            dead AS (
                UPDATE morozov_data.silos SET status = 'Dead', etag = etag + 1 FROM raised
                WHERE address = ANY($1) AND status <> 'Dead' RETURNING address)
            INSERT INTO morozov_data.deaths
            SELECT scenario_id, attempt, silo FROM morozov_data.claims JOIN dead ON address = silo WHERE silo = ANY($2) ORDER BY 1, 2
            ON CONFLICT DO NOTHING
            """,
            addresses, crashed)
        .With("DELETE FROM morozov_data.claims WHERE silo NOT IN (SELECT address FROM morozov_data.silos WHERE status <> 'Dead')")
        .RunAsync(source, cancellation);

    public Task ForgetDeadAsync(DateTime aliveBefore, CancellationToken cancellation) => new NpgsqlBatch()
        .With("DELETE FROM morozov_data.silos WHERE status = 'Dead' AND greatest(alive_at, reported_at) < $1", aliveBefore)
        .RunAsync(source, cancellation);

    public Task ClearAsync(CancellationToken cancellation) => new NpgsqlBatch()
        .With("UPDATE morozov_data.membership_version SET version = version + 1")
        .With("DELETE FROM morozov_data.silos")
        .RunAsync(source, cancellation);

    /// <summary>Refuses to upgrade the schema under silos that are at work, and ends the writing of those that are suspended.</summary>
    internal static async Task RequireNoSilosAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (!await connection.Statement("SELECT to_regclass('morozov_data.silos') IS NOT NULL").ValueAsync<bool>(cancellation))
            return;
        var live = await connection
            .Statement($"""
                SELECT host || ' (' || split_part(address, '@', 1) || ')' FROM morozov_data.silos
                WHERE status <> 'Dead' AND NOT ({Census.IsSilent}) AND {Census.HoldsLock} ORDER BY 1
                """)
            .RowsAsync(row => row.GetString(0), cancellation);
        if (live.Count > 0)
        {
            throw new DatabaseException(
                $"Silos of an earlier release of Morozov are running on the database '{connection.Database}': {string.Join(", ", live)}. "
                + "This release has to upgrade it, and they could not go on. Stop them first; their studies go on under the new release.");
        }

        await connection
            .Statement($"""
                SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                WHERE usename = session_user AND datname = current_database() AND starts_with(application_name, '{WorkSql.WriterPrefix}')
                """)
            .RunAsync(cancellation);
    }

    private static MemberRow ReadMember(NpgsqlDataReader row) => new(
        row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5), row.GetDateTime(6), row.GetDateTime(7),
        row.GetInt32(8));
}

using Morozov.Storage.Work;
using Npgsql;

namespace Morozov.Storage.Membership;

/// <param name="Suspicions">JSON that only the cluster reads.</param>
public sealed record MemberRow(
    string Address, string Name, string Host, string Status, string Suspicions, DateTime StartedAt, DateTime AliveAt, int Etag);

public sealed record MemberList(int Version, IReadOnlyList<MemberRow> Members);

/// <summary>The membership table. Every change is one statement that compares and raises the table's version.</summary>
public sealed class MembershipStore(NpgsqlDataSource source)
{
    public async Task<MemberList> ReadAsync(CancellationToken cancellation)
    {
        var rows = await source.CreateBatch()
            .With("""
                SELECT v.version, s.address, s.name, s.host, s.status, s.suspicions::text, s.started_at, s.alive_at, s.etag
                FROM morozov_data.membership_version v LEFT JOIN morozov_data.silos s ON true
                """)
            .ReadAsync(row => (Version: row.GetInt32(0), Member: row.IsDBNull(1) ? null : ReadMember(row)), cancellation);
        return new MemberList(rows[0].Version, [.. rows.Select(row => row.Member).OfType<MemberRow>()]);
    }

    public Task<bool> TryInsertAsync(MemberRow member, int tableVersion, CancellationToken cancellation) => TryChangeAsync(
        """
        WITH raised AS (
            UPDATE morozov_data.membership_version SET version = version + 1
            WHERE version = $9 AND NOT EXISTS (SELECT FROM morozov_data.silos WHERE address = $1) RETURNING version)
        INSERT INTO morozov_data.silos (address, name, host, status, suspicions, started_at, alive_at, etag, reported_at)
        SELECT $1, $2, $3, $4, $5::jsonb, $6, $7, $8, now() FROM raised RETURNING true
        """,
        member, tableVersion, cancellation);

    public Task<bool> TryUpdateAsync(MemberRow member, int tableVersion, CancellationToken cancellation) => TryChangeAsync(
        """
        WITH raised AS (
            UPDATE morozov_data.membership_version SET version = version + 1
            WHERE version = $9 AND EXISTS (SELECT FROM morozov_data.silos WHERE address = $1 AND etag = $8) RETURNING version)
        UPDATE morozov_data.silos SET name = $2, host = $3, status = $4, suspicions = $5::jsonb, started_at = $6,
            alive_at = greatest(alive_at, $7), etag = etag + 1
        FROM raised WHERE address = $1 RETURNING true
        """,
        member, tableVersion, cancellation);

    public Task TouchAsync(string address, DateTime aliveAt, CancellationToken cancellation) => source.CreateBatch()
        .With("UPDATE morozov_data.silos SET alive_at = greatest(alive_at, $2) WHERE address = $1", address, aliveAt)
        .RunAsync(cancellation);

    public Task MarkDeadAsync(string[] addresses, CancellationToken cancellation) => source.CreateBatch()
        .With(
            """
            WITH raised AS (UPDATE morozov_data.membership_version SET version = version + 1 RETURNING version)
            UPDATE morozov_data.silos SET status = 'Dead', etag = etag + 1 FROM raised WHERE address = ANY($1) AND status <> 'Dead'
            """,
            (object)addresses)
        .RunAsync(cancellation);

    public Task ForgetDeadAsync(DateTime aliveBefore, CancellationToken cancellation) => source.CreateBatch()
        .With("DELETE FROM morozov_data.silos WHERE status = 'Dead' AND greatest(alive_at, reported_at) < $1", aliveBefore)
        .RunAsync(cancellation);

    public Task ClearAsync(CancellationToken cancellation) => source.CreateBatch()
        .With("UPDATE morozov_data.membership_version SET version = version + 1")
        .With("DELETE FROM morozov_data.silos")
        .RunAsync(cancellation);

    private async Task<bool> TryChangeAsync(string sql, MemberRow member, int tableVersion, CancellationToken cancellation)
    {
        var changed = await source.CreateBatch()
            .With(
                sql, member.Address, member.Name, member.Host, member.Status, member.Suspicions, member.StartedAt, member.AliveAt,
                member.Etag, tableVersion)
            .ReadAsync(row => row.GetBoolean(0), cancellation);
        return changed.Count > 0;
    }

    private static MemberRow ReadMember(NpgsqlDataReader row) => new(
        row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5), row.GetDateTime(6), row.GetDateTime(7),
        row.GetInt32(8));
}

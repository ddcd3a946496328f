using System.Globalization;
using System.Text.Json;
using Morozov.Storage.Membership;

namespace Morozov.Cluster.Membership;

/// <summary>Orleans membership in the product's own schema. A database holds one cluster, so the cluster id is not stored.</summary>
internal sealed class PostgresMembershipTable(MembershipStore store, DatabaseClock clock) : IMembershipTable
{
    // The migrations create the table.
    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public Task DeleteMembershipTableEntries(string clusterId) => store.ClearAsync(CancellationToken.None);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        store.ForgetDeadAsync(clock.ToDatabase(beforeDate.UtcDateTime), CancellationToken.None);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync(row => row.Address == key.ToParsableString());

    public Task<MembershipTableData> ReadAll() => ReadAsync(_ => true);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        store.TryInsertAsync(ToRow(entry, 0), FromEtag(tableVersion.VersionEtag), CancellationToken.None);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        store.TryUpdateAsync(ToRow(entry, FromEtag(etag)), FromEtag(tableVersion.VersionEtag), CancellationToken.None);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        store.TouchAsync(entry.SiloAddress.ToParsableString(), clock.ToDatabase(entry.IAmAliveTime), CancellationToken.None);

    private async Task<MembershipTableData> ReadAsync(Func<MemberRow, bool> wanted)
    {
        var table = await store.ReadAsync(CancellationToken.None);
        var entries = table.Members.Where(wanted).Select(row => Tuple.Create(ToEntry(row), ToEtag(row.Etag)));
        return new MembershipTableData([.. entries], new TableVersion(table.Version, ToEtag(table.Version)));
    }

    private MemberRow ToRow(MembershipEntry entry, int etag)
    {
        var suspicions = new Dictionary<string, DateTime>();
        foreach (var (accuser, time) in entry.SuspectTimes ?? [])
            suspicions[accuser.ToParsableString()] = clock.ToDatabase(time);
        return new MemberRow(
            entry.SiloAddress.ToParsableString(), entry.SiloName ?? "", entry.HostName ?? "", entry.Status.ToString(),
            suspicions.Count == 0 ? "{}" : JsonSerializer.Serialize(suspicions),
            clock.ToDatabase(entry.StartTime), clock.ToDatabase(entry.IAmAliveTime), etag);
    }

    private MembershipEntry ToEntry(MemberRow row) => new()
    {
        SiloAddress = SiloAddress.FromParsableString(row.Address),
        SiloName = row.Name,
        HostName = row.Host,
        Status = Enum.Parse<SiloStatus>(row.Status),
        StartTime = clock.ToLocal(row.StartedAt),
        IAmAliveTime = clock.ToLocal(row.AliveAt),
        SuspectTimes = row.Suspicions == "{}"
            ? []
            : [.. JsonSerializer.Deserialize<Dictionary<string, DateTime>>(row.Suspicions)!
                .Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.Key), clock.ToLocal(vote.Value)))],
    };

    private static string ToEtag(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static int FromEtag(string etag) => int.Parse(etag, CultureInfo.InvariantCulture);
}

using System.Net;
using Morozov.Storage;
using Npgsql;

namespace Morozov.Web.Tests;

public sealed class OutageTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task A_database_outage_is_503_until_it_ends()
    {
        await AllowConnectionsAsync(false);
        await StatusBecomesAsync("readyz", HttpStatusCode.ServiceUnavailable);
        await server.Http.GetAsync("api/cluster").ProblemAsync(HttpStatusCode.ServiceUnavailable, "database");
        await Assert.ThrowsAsync<DatabaseException>(() => server.Remote.ListAsync(default));
        Assert.Equal("ok\n", await server.Http.GetStringAsync("healthz"));

        await AllowConnectionsAsync(true);
        await StatusBecomesAsync("readyz", HttpStatusCode.OK);
        await StatusBecomesAsync("api/studies", HttpStatusCode.OK);
    }

    // Unlike a restart, this outage lasts until the test has seen it, however slow the machine.
    private async Task AllowConnectionsAsync(bool allowed)
    {
        var name = new NpgsqlConnectionStringBuilder(server.Storage.ConnectionString).Database;
        await using var other = NpgsqlDataSource.Create($"{server.Storage.ConnectionString};Database=postgres");
        await other.CreateCommand($"ALTER DATABASE {name} ALLOW_CONNECTIONS {allowed}").ExecuteNonQueryAsync();
        if (!allowed)
            await other.CreateCommand($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'")
                .ExecuteNonQueryAsync();
    }

    private Task StatusBecomesAsync(string url, HttpStatusCode status) => Eventually.HoldsAsync(
        async () =>
        {
            try
            {
                return (await server.Http.GetAsync(url)).StatusCode == status;
            }
            catch (HttpRequestException)
            {
                // A silo that the outage evicted closes its port until its successor has joined.
                return false;
            }
        },
        () => $"{url} never gave {status}.");
}

using System.Net;
using Morozov.Storage;

namespace Morozov.Web.Tests;

public sealed class OutageTests
{
    [Fact]
    public async Task A_database_outage_is_503_until_it_ends()
    {
        using var server = new TestServer { CanRestartDatabase = true };
        await server.InitializeAsync();
        try
        {
            var restart = server.Storage.RestartAsync(TimeSpan.FromSeconds(5));
            await StatusBecomesAsync("api/studies", HttpStatusCode.ServiceUnavailable);
            await server.Http.GetAsync("api/cluster").ProblemAsync(HttpStatusCode.ServiceUnavailable, "database");
            await Assert.ThrowsAsync<DatabaseException>(() => server.Remote.ListAsync(default));
            await StatusBecomesAsync("readyz", HttpStatusCode.ServiceUnavailable);
            Assert.Equal("ok\n", await server.Http.GetStringAsync("healthz"));

            await restart;
            await StatusBecomesAsync("readyz", HttpStatusCode.OK);
            await StatusBecomesAsync("api/studies", HttpStatusCode.OK);
        }
        finally
        {
            await server.DisposeAsync();
        }

        Task StatusBecomesAsync(string url, HttpStatusCode status) =>
            Eventually.HoldsAsync(async () => (await server.Http.GetAsync(url)).StatusCode == status, () => $"{url} never gave {status}.");
    }
}

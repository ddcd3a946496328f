using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using Morozov.Web.Client;

namespace Morozov.Web.Tests;

[Collection(SharedServers.Name)]
public sealed class SecurityTests(TestServer open, GuardedServer guarded)
{
    [Theory]
    [InlineData("/")]
    [InlineData("/metrics")]
    [InlineData("/orleans/")]
    [InlineData("/orleans/DashboardCounters")]
    [InlineData("/openapi/v1.json")]
    [InlineData("/assets/scripts/main.js")]
    [InlineData("/API/Studies")]
    public async Task The_token_guards_everything(string url)
    {
        await guarded.Http.GetAsync(url).ProblemAsync(HttpStatusCode.Unauthorized, "Bearer");
        await guarded.Http.GetAsync($"{url}?token={guarded.Token}").ProblemAsync(HttpStatusCode.Unauthorized, "Bearer");
        await SendAsync(guarded, "GET", url, ("Authorization", $"Bearer {guarded.Token}x"))
            .ProblemAsync(HttpStatusCode.Unauthorized, "Bearer");
        Assert.Equal(HttpStatusCode.OK, (await SendAsync(guarded, "GET", url, ("Authorization", $"bearer {guarded.Token}"))).StatusCode);
    }

    [Fact]
    public async Task Of_the_described_routes_only_the_probes_are_open()
    {
        var answering = new List<string>();
        foreach (var path in (await open.GetAsync("openapi/v1.json")).GetProperty("paths").EnumerateObject())
        {
            foreach (var method in path.Value.EnumerateObject())
            {
                using var response = await SendAsync(guarded, method.Name, Regex.Replace(path.Name, "{.*?}", "x"));
                if (response.StatusCode != HttpStatusCode.Unauthorized)
                    answering.Add(path.Name);
            }
        }

        Assert.Equal(["/healthz", "/readyz"], answering.Order());
    }

    [Fact]
    public async Task The_token_buys_a_cookie_that_scripts_cannot_read()
    {
        await guarded.Http.PostAsJsonAsync("session", new { token = "guess" })
            .ProblemAsync(HttpStatusCode.Unauthorized, "not this server's");

        using var response = await guarded.Http.PostAsJsonAsync("session", new { token = guarded.Token });

        var cookie = Assert.Single(response.Headers.GetValues("Set-Cookie"));
        Assert.Contains("httponly", cookie);
        Assert.Contains("samesite=lax", cookie);
        Assert.DoesNotContain(guarded.Token!, cookie);
        await SendAsync(guarded, "GET", "api/studies", ("Cookie", cookie.Split(';')[0])).JsonAsync();
    }

    [Theory]
    [InlineData(null, "needs a token")]
    [InlineData("a-wrong-secret", "refused the token")]
    public async Task The_client_says_what_is_wrong_with_its_token(string? token, string words)
    {
        using var catalog = new RemoteCatalog(guarded.Address, token);

        var error = await Assert.ThrowsAsync<ServerException>(() => catalog.SubmitAsync(Samples.Parse(Samples.Grid()), default));

        Assert.Contains(words, error.Message);
        Assert.DoesNotContain("a-wrong-secret", error.ToString());
        Assert.Empty(await guarded.Remote.ListAsync(default));
    }

    [Theory]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "localhost.rebound.example")]
    [InlineData("Host", "127.0.0.1.rebound.example")]
    [InlineData("Origin", "https://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_cannot_drive_a_local_server(string header, string value)
    {
        await SendAsync(open, "POST", "api/studies/grid/cancel", (header, value)).JsonAsync(HttpStatusCode.Forbidden);
        await SendAsync(open, "GET", "api/studies", (header, value)).JsonAsync(HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task Its_own_pages_tunnels_and_links_are_let_in()
    {
        await SendAsync(open, "GET", "api/studies", ("Host", "localhost:9000"), ("Origin", "http://localhost:9000")).JsonAsync();
        await SendAsync(open, "GET", "api/studies", ("Host", "[::1]:9000")).JsonAsync();
        await SendAsync(guarded, "GET", "api/studies", ("Host", "lab.example"), ("Authorization", $"Bearer {guarded.Token}")).JsonAsync();

        using var page = await SendAsync(open, "GET", "/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Mode", "navigate"));

        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        var policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));
        Assert.Contains("default-src 'self'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    private static Task<HttpResponseMessage> SendAsync(
        TestServer server, string method, string url, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(HttpMethod.Parse(method), url);
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        return server.Http.SendAsync(request);
    }
}

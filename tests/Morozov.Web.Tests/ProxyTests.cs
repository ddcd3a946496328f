using System.Net;
using System.Net.Http.Json;
using Microsoft.Playwright;
using Morozov.Numerics;
using Morozov.Web.Hosting;
using Morozov.Web.Security;
using Morozov.Web.Tests.Browser;
using static Microsoft.Playwright.Assertions;

namespace Morozov.Web.Tests;

public sealed class ProxiedServer : TestServer
{
    public ProxiedServer() => (Token, BasePath) = ("correct-horse-battery-staple", "/lab/morozov");
}

[Collection(SharedServers.Name)]
public sealed class ProxyTests(ProxiedServer server, Chromium chromium) : IClassFixture<ProxiedServer>
{
    // The visit fails if any request leaves the base path.
    [SkippableFact]
    public async Task The_dashboard_works_under_a_path()
    {
        var name = await server.RunAsync(Samples.Grid());
        await using var visit = await chromium.VisitAsync(server, "./");
        visit.ExpectedStatus = 401;

        await visit.Field("Token").FillAsync(server.Token!);
        await visit.Button("Sign in").ClickAsync();
        await visit.Link(name).ClickAsync();
        var download = await visit.Page.RunAndWaitForResponseAsync(
            () => visit.Link("↓ CSV").ClickAsync(), response => response.Url.Contains("format=csv", StringComparison.Ordinal));
        await visit.Link("Cluster").ClickAsync();

        Assert.StartsWith($"{server.Address}api/", download.Url);
        Assert.Equal(200, download.Status);
        await Expect(visit.Link("Metrics")).ToHaveAttributeAsync("href", $"{server.Address}metrics");
        Assert.Equal(server.BasePath, Assert.Single(await visit.Page.Context.CookiesAsync()).Path);
    }

    [Fact]
    public async Task The_path_may_come_with_the_request_or_have_been_stripped()
    {
        using var stripped = new HttpRequestMessage(HttpMethod.Get, "/") { Headers = { { "Accept", "text/html" } } };
        using var page = await server.Http.SendAsync(stripped);
        using var bare = await server.Http.GetAsync(server.BasePath);

        Assert.Contains("src=\"/lab/morozov/assets/", await page.Content.ReadAsStringAsync());
        Assert.Equal(server.Address, bare.RequestMessage!.RequestUri);
        Assert.NotNull(await server.Remote.ListAsync(default));
        Assert.Throws<InputException>(() => new WebSettings([], null) { BasePath = "/a\"b" });
    }

    [SkippableFact]
    public async Task The_printed_link_signs_one_browser_in()
    {
        var link = server.BasePath + server.Link.Path;
        await using var first = await chromium.VisitAsync(server, link);
        await Expect(first.Button("Sign out")).ToBeVisibleAsync();
        Assert.DoesNotContain("sign-in", first.Page.Url);
        await first.Page.GotoAsync(link);
        await Expect(first.Button("Sign out")).ToBeVisibleAsync();

        await using var second = await chromium.VisitAsync(server, link);
        second.ExpectedStatus = 401;
        await Expect(second.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("signs in once");
        await second.Field("Token").FillAsync(server.Token!);
        await second.Button("Sign in").ClickAsync();
        await Expect(second.Button("Sign out")).ToBeVisibleAsync();
    }

    [Fact]
    public void Guessing_is_slowed_down_for_its_address_alone_and_repeating_a_token_is_not_guessing()
    {
        var (time, token, guesser) = (new HastyTime(), new AccessToken("secret"), IPAddress.Loopback);
        using var attempts = new TokenAttempts(time);

        for (var guess = 0; guess < 100; guess++)
            Assert.Equal(TokenVerdict.Wrong, attempts.Check(token, "outdated", guesser));
        for (var guess = 1; guess < TokenAttempts.FreeGuesses; guess++)
            Assert.Equal(TokenVerdict.Wrong, attempts.Check(token, $"{guess}", guesser));
        Assert.Equal(TokenVerdict.TooSoon, attempts.Check(token, "secret", guesser));
        Assert.Equal(TokenVerdict.Right, attempts.Check(token, "secret", IPAddress.IPv6Loopback));

        time.Advance(TokenAttempts.Interval);
        Assert.Equal(TokenVerdict.Right, attempts.Check(token, "secret", guesser));
        Assert.Equal(TokenVerdict.Wrong, attempts.Check(token, "one more", guesser));
        Assert.Equal(TokenVerdict.TooSoon, attempts.Check(token, "and another", guesser));
    }
}

/// <summary>On a server of its own, since it shuts this machine out for a while.</summary>
public sealed class GuessingTests(GuardedServer server) : IClassFixture<GuardedServer>
{
    [Fact]
    public async Task Wrong_tokens_end_in_429_by_either_way_in()
    {
        var guesses = 0;
        Func<Task<HttpResponseMessage>>[] ways =
        [
            () => server.Http.PostAsJsonAsync("session", new { token = $"{guesses++}" }),
            () => server.Http.SendAsync(new(HttpMethod.Get, "api/studies") { Headers = { { "Authorization", $"Bearer {guesses++}" } } }),
        ];

        foreach (var guess in ways)
        {
            await Eventually.HoldsAsync(
                async () => await guess() is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null },
                () => $"{guesses} guesses were answered.");
        }

        Assert.True(guesses > TokenAttempts.FreeGuesses);
        Assert.Equal("ok\n", await server.Http.GetStringAsync("healthz"));
    }
}

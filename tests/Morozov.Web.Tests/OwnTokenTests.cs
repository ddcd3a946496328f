using System.Net;
using System.Runtime.Versioning;
using Morozov.Numerics;
using Morozov.Web.Client;
using Morozov.Web.Hosting;
using Morozov.Web.Security;

namespace Morozov.Web.Tests;

[Collection(SharedServers.Name)]
[UnsupportedOSPlatform("windows")]
public sealed class OwnTokenTests(GuardedServer server) : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _home = Directory.CreateTempSubdirectory("morozov-home-").FullName;

    public void Dispose() => Directory.Delete(_home, recursive: true);

    [Fact]
    public async Task Servers_that_start_together_make_one_token_that_only_its_owner_can_read()
    {
        var own = new OwnToken(Path.Combine(_home, "new"));

        var tokens = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => own.ReadAsync(default))));

        Assert.Matches("^[0-9a-f]{64}$", Assert.Single(tokens.Distinct()));
        Assert.NotEqual(tokens[0], await new OwnToken(_home).ReadAsync(default));
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(own.FileName));

        File.SetUnixFileMode(own.FileName, OwnerOnly | UnixFileMode.GroupRead);
        Assert.Contains("chmod 600", (await Assert.ThrowsAsync<InputException>(() => own.ReadAsync(default))).Message);
    }

    [Fact]
    public async Task A_home_that_cannot_be_made_is_explained()
    {
        File.WriteAllText(Path.Combine(_home, "file"), "");

        var refusal = await Assert.ThrowsAsync<InputException>(() => new OwnToken(Path.Combine(_home, "file")).ReadAsync(default));

        Assert.Contains("set MOROZOV_TOKEN", refusal.Message);
    }

    [Theory]
    [InlineData("127.0.0.1", "127.0.0.1")]
    [InlineData("127.0.0.1", "localhost")]
    [InlineData("*", "127.0.0.1")]
    [InlineData("0.0.0.0", "0.0.0.0")]
    public async Task Commands_show_the_token_only_while_their_owners_server_has_that_address(string recorded, string asked)
    {
        var (own, address) = (new OwnToken(_home), new Uri($"http://{asked}:{server.Address.Port}"));
        await own.ReadAsync(default);
        File.WriteAllText(own.FileName, server.Token);
        var record = await RecordAsync($"http://{recorded}:{address.Port}");

        using var atOnce = await RemoteCatalog.OpenAsOwnerAsync(address, _home, default);
        using var late = await RemoteCatalog.OpenAsOwnerAsync(address, _home, default);
        Assert.Empty(await atOnce.ListAsync(default));

        // From here on, the server stands for another user's on the same port.
        record.Dispose();
        using var elsewhere = await RecordAsync($"http://127.0.0.2:{address.Port}");
        using var afterwards = await RemoteCatalog.OpenAsOwnerAsync(server.Address, _home, default);
        Assert.Contains("has stopped", (await Assert.ThrowsAsync<ServerException>(() => late.ListAsync(default))).Message);
        Assert.Contains("needs a token", (await Assert.ThrowsAsync<ServerException>(() => afterwards.ListAsync(default))).Message);
    }

    [Fact]
    public async Task A_server_on_every_interface_does_not_vouch_for_another_machine()
    {
        using var record = await RecordAsync("http://*:5080");

        Assert.Null(await new OwnServers(_home).FindAsync(new Uri("http://192.0.2.1:5080"), default));
    }

    [Fact]
    public void A_link_signs_in_once_and_only_for_a_while()
    {
        var time = new HastyTime();
        SignInLink early = new(time), late = new(time);
        static string Code(SignInLink link) => link.Path.Split('#')[1];

        Assert.False(early.TryUse(Code(late)));
        Assert.True(early.TryUse(Code(early)));
        Assert.False(early.TryUse(Code(early)));
        time.Advance(SignInLink.Lifetime);
        Assert.False(late.TryUse(Code(late)));
    }

    [Fact]
    public async Task Wrong_tokens_from_another_user_of_the_machine_do_not_shut_the_owner_out()
    {
        var text = await new OwnToken(_home).ReadAsync(default);
        var token = new AccessToken(text);
        using var attempts = new TokenAttempts(new HastyTime());

        for (var guess = 0; guess < 2 * TokenAttempts.FreeGuesses; guess++)
            Assert.Equal(TokenVerdict.Wrong, attempts.Check(token, $"{guess}", IPAddress.Loopback));
        Assert.Equal(TokenVerdict.Right, attempts.Check(token, text, IPAddress.Loopback));
    }

    private Task<IDisposable> RecordAsync(string url) => new OwnServers(_home).RecordAsync(ListenAddress.ParseAll(url)[0], default);
}

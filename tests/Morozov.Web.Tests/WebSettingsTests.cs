using System.Text;
using Morozov.Numerics;
using Morozov.Web.Hosting;
using Morozov.Web.Security;

namespace Morozov.Web.Tests;

/// <summary>Nothing here opens a socket.</summary>
public sealed class WebSettingsTests
{
    private const string Secret = "correct-horse-battery-staple";

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://+:5080")]
    [InlineData("http://192.0.2.1:5080")]
    [InlineData("http://lab.example:5080")]
    [InlineData("http://localhost.lab.example:5080")]
    [InlineData("http://127.0.0.1:5080; http://0.0.0.0:5081")]
    public void An_address_beyond_loopback_needs_a_token(string urls)
    {
        var addresses = ListenAddress.ParseAll(urls);

        Assert.Contains("--no-token", Assert.Throws<InputException>(() => new WebSettings(addresses, null)).Message);
        Assert.Contains("not encrypted", Assert.Single(new WebSettings(addresses, new AccessToken(Secret)).Warnings()));
    }

    [Theory]
    [InlineData(null, "127.0.0.1", 5080)]
    [InlineData("http://LocalHost:0/", "127.0.0.1", 0)]
    [InlineData("http://127.0.0.2", "127.0.0.2", 80)]
    [InlineData("http://[::1]:7000", "::1", 7000)]
    public void Loopback_may_go_without(string? urls, string bound, int port)
    {
        var address = Assert.Single(new WebSettings(ListenAddress.ParseAll(urls), null).Addresses);

        Assert.Equal((bound, port), (address.Interface?.ToString(), address.Port));
    }

    [Theory]
    [InlineData("localhost:5080", "scheme")]
    [InlineData("http://localhost:99999", "scheme")]
    [InlineData("http://localhost:5080/morozov", "scheme")]
    [InlineData("https://localhost:5080", "--https-certificate")]
    public void A_bad_address_is_explained(string urls, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => new WebSettings(ListenAddress.ParseAll(urls), null)).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_token_file_wins_and_may_be_saved_in_any_way(string encoding)
    {
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, $"{Secret}\r\n", Encoding.GetEncoding(encoding));
            Assert.True(AccessToken.Find(file, "another")!.Matches(Secret));

            File.WriteAllText(file, "\n");
            Assert.Equal(file, Assert.Throws<InputException>(() => AccessToken.Find(file, "another")).File);
        }
        finally
        {
            File.Delete(file);
        }
    }

    [Fact]
    public void A_blank_variable_is_no_token() => Assert.Null(AccessToken.Find(null, " "));

    [Fact]
    public void A_session_holds_for_its_token_until_it_expires()
    {
        var expiry = DateTimeOffset.FromUnixTimeSeconds(2_000_000_000);
        var (token, before) = (new AccessToken(Secret), expiry.AddSeconds(-1));
        var session = token.CreateSession(expiry);

        Assert.True(new AccessToken(Secret).AcceptsSession(session, before));
        Assert.False(token.AcceptsSession(session, expiry));
        Assert.False(token.AcceptsSession("3" + session[1..], before));
        Assert.False(token.AcceptsSession("", before));
        Assert.False(new AccessToken("another").AcceptsSession(session, before));
    }
}

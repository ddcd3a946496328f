using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Morozov.Testing;

namespace Morozov.EndToEnd.Tests;

public sealed class ServeTests
{
    private const string Token = "correct-horse-battery-staple";

    private const string Study = """
        name: remote/one 5%
        domain: {shape: disk, fraction: [1/5, 2/5], h: 1/10}
        solution: cubic
        noise: {level: 5%, replicates: 3}
        """;

    [Fact]
    public async Task Every_command_gives_through_a_server_what_it_gives_on_the_database()
    {
        const string Name = "remote/one 5%";
        await using var host = await Workspace.CreateAsync();
        await using var client = new Workspace();
        var serve = host.Start(
            "serve", "--urls", "http://localhost:0", "--workers", "1", "--token-file", host.Write("token", Token + "\n"));
        var url = await AddressOfAsync(serve);

        var refused = await client.RunAsync("list", "--server", url);
        Assert.Equal((1, true), (refused.ExitCode, refused.Error.Contains("needs a token", StringComparison.Ordinal)));
        client.Variables["MOROZOV_TOKEN"] = Token;
        var run = await client.RunAsync("run", client.Write("study.yaml", Study), "--server", url);
        Assert.Contains("2/5", run.Succeeded().Output);

        string[][] commands =
        [
            ["list"], ["status", Name], ["cancel", Name], ["resume", Name, "--detach"], ["table", Name, "--format", "latex"],
            ["export", Name, "--format", "json"], ["query", "SELECT study, count(*) FROM results GROUP BY 1"],
            ["plot", Name], ["field", Name, "--where", "fraction=2/5", "--format", "csv"], ["status", "absent"],
        ];
        foreach (var command in commands)
        {
            var results = await Task.WhenAll(host.RunAsync(command), client.RunAsync([.. command, "--server", url]));
            Assert.True(results[0].ExitCode == (command[^1] == "absent" ? 2 : 0), results[0].Error);
            Assert.Equal((results[0].ExitCode, results[0].Output), (results[1].ExitCode, results[1].Output));
        }

        (await client.RunAsync("delete", Name, "--server", url)).Succeeded();
        Assert.Empty((await host.RunAsync("list", "--format", "json")).Rows());
        Assert.False(Directory.Exists(client.Home), "The client started a database of its own.");

        serve.Signal("TERM");
        var served = (await serve.WaitAsync()).Succeeded();
        Assert.DoesNotContain(Token, served.Error);
        Assert.Empty(served.Output);
    }

    [Fact]
    public async Task With_no_token_given_only_its_owner_gets_in()
    {
        await using var owner = await Workspace.CreateAsync();
        await using var other = new Workspace();
        var serve = owner.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "0");
        var link = await serve.WaitForErrorAsync(@"once: (\S+)/sign-in#(\w+)");
        var url = link.Groups[1].Value;

        var results = await Task.WhenAll(
            owner.RunAsync("list", "--format", "json", "--server", url), other.RunAsync("list", "--server", url), owner.RunAsync("token"));

        Assert.Empty(results[0].Rows());
        Assert.Equal((1, true), (results[1].ExitCode, results[1].Error.Contains("needs a token", StringComparison.Ordinal)));
        Assert.Equal(owner.Token, results[2].Output.Trim());
        Assert.DoesNotContain(owner.Token, serve.Error);
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("metrics")).StatusCode);
        await browser.PostAsJsonAsync("session", new { link = link.Groups[2].Value });
        Assert.Equal("[]", await browser.GetStringAsync("api/studies"));
    }

    [Fact]
    public async Task The_link_stays_out_of_a_file_that_others_can_read()
    {
        await using var workspace = await Workspace.CreateAsync();
        workspace.Launcher = ["/bin/sh", "-c", "umask 022; exec \"$@\" 2>>log", "sh"];
        workspace.Start("serve", "--urls", "http://127.0.0.1:0", "--workers", "0");

        var log = "";
        await Eventually.HoldsAsync(
            () => File.Exists(workspace.PathTo("log")) && (log = File.ReadAllText(workspace.PathTo("log"))).Contains("link"), () => log);

        Assert.Contains("holds no link", log);
    }

    // The address is reserved for documentation, so that not even a broken guard could listen on it.
    [Theory]
    [InlineData("", "--urls=http://192.0.2.1:5080")]
    [InlineData("http://192.0.2.1:5080", "--workers=1")]
    public async Task It_refuses_to_leave_loopback_without_a_token(string variable, string flag)
    {
        await using var workspace = new Workspace();
        workspace.Variables["ASPNETCORE_URLS"] = variable;

        (await workspace.RunAsync("serve", "--no-token", flag)).Refused("192.0.2.1", "Leave out --no-token");

        Assert.False(Directory.Exists(workspace.Home));
    }

    [Fact]
    public async Task A_taken_port_is_named()
    {
        await using var workspace = new Workspace();
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();

        (await workspace.RunAsync("serve", "--urls", $"http://{other.LocalEndpoint}")).Refused($"{other.LocalEndpoint}", "already in use");
    }

    [Fact]
    public async Task It_serves_https_beside_a_silo_of_run_and_ignores_settings_files()
    {
        await using var workspace = await Workspace.CreateAsync();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        workspace.Write("appsettings.json", "not JSON");
        workspace.Start("run", workspace.Write("study.yaml", Study), "--workers", "0");
        await workspace.WaitUntilAsync("SELECT count(*) = 1 FROM silos WHERE live");

        var serve = workspace.Start(
            "serve", "--urls", "https://127.0.0.1:0", "--workers", "0", "--no-token",
            "--https-certificate", workspace.Write("chain.pem", certificate.ExportCertificatePem()),
            "--https-key", workspace.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));

        using var handler = new HttpClientHandler { UseProxy = false };
        handler.ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown);
        using var http = new HttpClient(handler) { BaseAddress = new Uri(await AddressOfAsync(serve)) };

        // Orleans' dashboard answers with empty counters until it has taken its first sample.
        var counters = "";
        await Eventually.HoldsAsync(
            async () => (counters = await http.GetStringAsync("orleans/DashboardCounters")).Contains("\"totalActiveHostCount\":2"),
            () => counters);
    }

    private static async Task<string> AddressOfAsync(MorozovProcess serve) =>
        (await serve.WaitForErrorAsync(@"Listening on (\S+)")).Groups[1].Value;
}

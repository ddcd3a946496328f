using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Morozov.EndToEnd.Tests.Deployment;

/// <summary>A real Prometheus on loopback, with the compose file's configuration pointed at one silo.</summary>
internal sealed class Prometheus : IDisposable
{
    private readonly ToolProcess _process;
    private readonly HttpClient _http;

    public Prometheus(string program, Workspace workspace, Uri silo, string token)
    {
        workspace.Write("alerts.yaml", File.ReadAllText(Repository.PathTo("dashboards", "prometheus", "alerts.yaml")));
        var configuration = File.ReadAllText(Repository.PathTo("deploy", "compose", "prometheus.yaml"))
            .Replace("15s", "1s").Replace("/tmp/morozov-token", workspace.Write("token", token));
        configuration = configuration[..configuration.IndexOf("dns_sd_configs:", StringComparison.Ordinal)]
            + $"static_configs: [{{targets: ['{silo.Authority}']}}]\n";

        var address = FreeAddress();
        _http = new HttpClient { BaseAddress = new Uri($"http://{address}/api/v1/") };
        _process = new ToolProcess(program,
        [
            $"--config.file={workspace.PathTo(workspace.Write("prometheus.yaml", configuration))}",
            $"--storage.tsdb.path={workspace.PathTo("samples")}",
            $"--web.listen-address={address}",
        ]);
    }

    /// <summary>Waits until a query gives at least one number.</summary>
    public Task WaitForDataAsync(string query) => Eventually.HoldsAsync(
        async () => (await GetAsync($"query?query={Uri.EscapeDataString(query)}"))?["result"]!.AsArray()
            .Any(series => (string?)series!["value"]![1] is not ("NaN" or "+Inf")) == true,
        () => $"No data for {query}\n{_process.Log}");

    public async Task<JsonArray> RulesAsync() => (await GetAsync("rules"))!["groups"]![0]!["rules"]!.AsArray();

    public void Dispose()
    {
        _http.Dispose();
        _process.Dispose();
    }

    /// <summary>The data of an answer, or null while the server is starting.</summary>
    private async Task<JsonNode?> GetAsync(string path)
    {
        Assert.False(_process.HasExited, _process.Log);
        try
        {
            using var response = await _http.GetAsync(path);
            var body = await response.Content.ReadAsStringAsync();
            Assert.True(response.StatusCode is HttpStatusCode.OK or HttpStatusCode.ServiceUnavailable, $"{path}: {body}");
            return response.IsSuccessStatusCode ? JsonNode.Parse(body)!["data"] : null;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener.LocalEndpoint.ToString()!;
    }
}

using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Morozov.EndToEnd.Tests;

public class OtlpTests
{
    [Theory]
    [InlineData("run")]
    [InlineData("serve")]
    public async Task A_silo_sends_its_traces_and_metrics_where_the_standard_variables_say(string command)
    {
        var received = new ConcurrentDictionary<string, string>();
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var collector = builder.Build();
        collector.Run(async (HttpContext request) =>
        {
            // Names are plain text inside the protocol buffers.
            var (sent, isPacked) = (request.Request.Body, request.Request.Headers.ContentEncoding == "gzip");
            using var reader = new StreamReader(isPacked ? new GZipStream(sent, CompressionMode.Decompress) : sent, Encoding.Latin1);
            var body = (isPacked ? "packed" : "plain") + await reader.ReadToEndAsync();
            received.AddOrUpdate(request.Request.Path, body, (_, earlier) => earlier + body);
            if (request.Request.Path == "/refusing")
                request.Response.StatusCode = StatusCodes.Status403Forbidden;
        });
        await collector.StartAsync();
        await using var workspace = await Workspace.CreateAsync();
        var (url, traces, metrics) = (collector.Urls.Single(), "/v1/traces", "/v1/metrics");
        workspace.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "HTTP/Protobuf";
        workspace.Variables["OTEL_SERVICE_NAME"] = "my-laptop";
        var study = workspace.Write("s.yaml", "domain: {shape: disk, h: 1/8}");

        if (command == "run")
        {
            (traces, metrics) = ("/own/spans", "/refusing");
            workspace.Variables["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = url + traces;
            workspace.Variables["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = $"{url}{metrics}?key=hunter2";
            workspace.Variables["OTEL_EXPORTER_OTLP_TRACES_COMPRESSION"] = "gzip";
            workspace.Variables["OTEL_EXPORTER_OTLP_TRACES_TIMEOUT"] = "0";
            workspace.Variables["OTEL_LOGS_EXPORTER"] = "console";
            var error = (await workspace.RunAsync("run", study)).Succeeded().Error;
            Assert.Matches($"warning: Telemetry could not be sent to {url}: .*403", error);
            Assert.Single(error.Split('\n'), line => line.StartsWith("warning: OTEL_LOGS_EXPORTER", StringComparison.Ordinal));
            Assert.DoesNotContain("hunter2", error);
            Assert.Equal([traces, metrics], received.Keys.Order());
        }
        else
        {
            workspace.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = url;
            workspace.Variables["OTEL_EXPORTER_OTLP_COMPRESSION"] = "gzip";
            workspace.Variables["OTEL_EXPORTER_OTLP_METRICS_COMPRESSION"] = "none";
            var serve = workspace.Start("serve", "--urls", "http://127.0.0.1:0");
            (await workspace.RunAsync("run", study, "--detach")).Succeeded();
            await workspace.WaitUntilAsync("SELECT state = 'completed' FROM studies");
            serve.Signal("TERM");
            await serve.WaitAsync();
            Assert.Contains("joined the cluster", received["/v1/logs"]);
        }

        Assert.All(
            ["my-laptop", "submit", "scenario grain", "factorise", "solve", "write"], name => Assert.Contains(name, received[traces]));
        Assert.StartsWith("packed", received[traces]);
        Assert.StartsWith("plain", received[metrics]);
        Assert.Contains("morozov.realisations", received[metrics]);
    }
}

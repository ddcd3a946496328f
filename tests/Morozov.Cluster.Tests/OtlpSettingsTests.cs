using Morozov.Cluster.Telemetry;
using OpenTelemetry.Exporter;

namespace Morozov.Cluster.Tests;

/// <summary>The expected values are those of OpenTelemetry's specification of environment variables. Nothing here is sent.</summary>
public class OtlpSettingsTests
{
    private const string Endpoint = "~ENDPOINT=http://127.0.0.1:4317";

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "", Endpoint)]
    [InlineData(true, "", Endpoint, "OTEL_METRICS_EXPORTER=")]
    [InlineData(true, "", "OTEL_METRICS_EXPORTER=OTLP")]
    [InlineData(true, "", "OTEL_METRICS_EXPORTER=Prometheus, otlp")]
    [InlineData(false, "", Endpoint, "OTEL_METRICS_EXPORTER=None")]
    [InlineData(false, "", Endpoint, "OTEL_METRICS_EXPORTER=prometheus")]
    [InlineData(false, "'console'", Endpoint, "OTEL_METRICS_EXPORTER=console")]
    [InlineData(true, "'oltp'", Endpoint, "OTEL_METRICS_EXPORTER=oltp")]
    [InlineData(false, "not a URL", "~ENDPOINT=collector:4317")]
    [InlineData(true, "'http/json'", Endpoint, "~PROTOCOL=http/json")]
    [InlineData(true, "'-1'", Endpoint, "~TIMEOUT=-1")]
    [InlineData(true, "for all signals", Endpoint, "~METRICS_CERTIFICATE=ca.pem")]
    public void A_signal_is_pushed_only_where_the_variables_ask_for_it(bool isExported, string warning, params string[] variables)
    {
        var settings = Read(variables);

        Assert.Equal((isExported, warning == "" ? 0 : 1), (settings.IsExported, settings.Warnings.Count));
        Assert.Contains(warning, string.Concat(settings.Warnings));
    }

    [Fact]
    public void A_signals_own_setting_wins_unless_it_cannot_be_used()
    {
        var options = new OtlpExporterOptions();

        Read(
            Endpoint, "~COMPRESSION=none", "~METRICS_COMPRESSION=GZip", "~PROTOCOL=HTTP/Protobuf", "~METRICS_PROTOCOL=pigeon", "~TIMEOUT=5",
            "~METRICS_TIMEOUT=0").Configure(options);

        Assert.Equal(
            (OtlpExportCompression.GZip, OtlpExportProtocol.HttpProtobuf, int.MaxValue),
            (options.Compression, options.Protocol, options.TimeoutMilliseconds));
    }

    private static OtlpSettings Read(params string[] variables) => new(
        "METRICS",
        variables.Select(text => text.Replace("~", "OTEL_EXPORTER_OTLP_").Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1])
            .GetValueOrDefault);
}

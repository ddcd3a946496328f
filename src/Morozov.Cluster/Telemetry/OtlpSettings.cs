using System.Globalization;
using Morozov.Numerics;
using OpenTelemetry.Exporter;

namespace Morozov.Cluster.Telemetry;

/// <summary>
/// The OTEL_* variables of one signal, such as TRACES. The SDK reads a signal's own only when all three signals are exported
/// together, which would leave no way to turn one off.
/// </summary>
internal sealed class OtlpSettings(string signal)
{
    public bool IsExported => Variable($"OTEL_{signal}_EXPORTER") switch
    {
        "none" => false,
        "otlp" => true,
        _ => (Variable("OTEL_EXPORTER_OTLP_ENDPOINT") ?? Own("ENDPOINT")) is not null,
    };

    /// <summary>Overrides the general settings, which the SDK has read.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        if (Own("ENDPOINT") is { } text)
        {
            options.Endpoint = Uri.TryCreate(text, UriKind.Absolute, out var endpoint) && endpoint.Scheme is "http" or "https"
                ? endpoint
                : throw new InputException($"{NameOf("ENDPOINT")} is not a URL. Write one such as http://localhost:4317.");
        }

        options.Protocol = Own("PROTOCOL") switch
        {
            null => options.Protocol,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            var other => throw new InputException($"{NameOf("PROTOCOL")} is '{other}'. Give grpc or http/protobuf."),
        };
        options.Headers = Own("HEADERS") ?? options.Headers;
        if (int.TryParse(Own("TIMEOUT"), CultureInfo.InvariantCulture, out var milliseconds))
            options.TimeoutMilliseconds = milliseconds;
    }

    private string NameOf(string setting) => $"OTEL_EXPORTER_OTLP_{signal}_{setting}";

    private string? Own(string setting) => Variable(NameOf(setting));

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}

using System.Globalization;
using OpenTelemetry.Exporter;

namespace Morozov.Cluster.Telemetry;

/// <summary>
/// The OTEL_* variables of one signal, such as TRACES. The SDK reads a signal's own only when all three signals are exported
/// together, which would leave no way to turn one off. As the specification has it, words match in either case, and a value
/// that cannot be used is ignored with a warning.
/// </summary>
internal sealed class OtlpSettings
{
    private const string General = "OTEL_EXPORTER_OTLP_";
    private const int DefaultTimeout = 10_000;

    private static readonly string[] Exporters = ["otlp", "none", "prometheus", "console", "logging", "zipkin", "otlp/stdout"];
    private static readonly string[] OnlyGeneral = ["CERTIFICATE", "CLIENT_CERTIFICATE", "CLIENT_KEY"];

    private readonly string _own;
    private readonly Func<string, string?> _environment;
    private readonly Uri? _endpoint;
    private readonly OtlpExportProtocol? _protocol;
    private readonly OtlpExportCompression? _compression;
    private readonly int? _timeout;

    public OtlpSettings(string signal, Func<string, string?> environment)
    {
        (_own, _environment) = ($"{General}{signal}_", environment);
        var source = Variable(_own + "ENDPOINT") is null ? General + "ENDPOINT" : _own + "ENDPOINT";
        if (!(IsChosen(signal) ?? Variable(source) is not null))
            return;
        if (Variable(source) is { } text
            && !(Uri.TryCreate(text, UriKind.Absolute, out _endpoint) && _endpoint.Scheme is "http" or "https"))
        {
            // Not quoted, since it may hold a collector's key.
            Warnings.Add($"{source} is not a URL, so nothing is sent there. Write one such as http://localhost:4317.");
            return;
        }

        IsExported = true;
        _protocol = Choose("PROTOCOL", ("grpc", OtlpExportProtocol.Grpc), ("http/protobuf", OtlpExportProtocol.HttpProtobuf));
        _compression = Choose("COMPRESSION", ("gzip", OtlpExportCompression.GZip), ("none", OtlpExportCompression.None));
        _timeout = Read("TIMEOUT", "a number of milliseconds", ParseTimeout);
        foreach (var setting in OnlyGeneral.Where(name => Variable(_own + name) is not null))
            Warnings.Add($"{_own}{setting} is ignored. Set {General}{setting}, which is for all signals.");
    }

    public bool IsExported { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Overrides the general settings, which the SDK has read.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        // The SDK adds a signal's path only to an endpoint that it has read itself.
        if (Variable(_own + "ENDPOINT") is not null)
            options.Endpoint = _endpoint!;
        options.Protocol = _protocol ?? options.Protocol;
        options.Compression = _compression ?? options.Compression;
        options.Headers = Variable(_own + "HEADERS") ?? options.Headers;
        options.TimeoutMilliseconds = _timeout ?? DefaultTimeout;
    }

    // Zero stands for no limit.
    private static int? ParseTimeout(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var time) ? time == 0 ? int.MaxValue : time : null;

    /// <summary>Whether OTLP is among the exporters named; null if none is named that the specification knows.</summary>
    private bool? IsChosen(string signal)
    {
        var name = $"OTEL_{signal}_EXPORTER";
        var named = Variable(name)?.ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

        // Prometheus pulls, from the /metrics that `serve` always has.
        foreach (var absent in named.Where(one => one is not ("otlp" or "none") && (one, signal) is not ("prometheus", "METRICS")))
            Warnings.Add($"{name} names '{absent}', which Morozov does not have. Give otlp or none.");
        return named.Any(Exporters.Contains) ? named.Contains("otlp") && !named.Contains("none") : null;
    }

    private T? Choose<T>(string setting, params (string Word, T Value)[] choices) where T : struct => Read(
        setting, string.Join(" or ", choices.Select(choice => choice.Word)),
        text => choices.Where(choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)).Select(choice => (T?)choice.Value)
            .FirstOrDefault());

    /// <summary>The signal's own value, else the general one.</summary>
    private T? Read<T>(string setting, string expected, Func<string, T?> parse) where T : struct
    {
        foreach (var name in new[] { _own + setting, General + setting })
        {
            if (Variable(name) is not { } text)
                continue;
            if (parse(text) is { } value)
                return value;
            Warnings.Add($"{name} is '{text}', which is ignored. Give {expected}.");
        }

        return null;
    }

    private string? Variable(string name) => _environment(name)?.Trim() is { Length: > 0 } value ? value : null;
}

using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Text.Json;

namespace Morozov.Cluster.Telemetry;

/// <summary>
/// Tells of exports that fail, which OpenTelemetry reports only as events. It writes past the logger, whose own export may be the
/// one that failed, and which is gone by the time of the last.
/// </summary>
internal sealed class ExportFailures : EventListener
{
    private const long QuietMilliseconds = 10 * 60 * 1000;

    private static readonly Lazy<ExportFailures> Listener = new(() => new ExportFailures());

    private readonly ConcurrentDictionary<string, long> _toldAt = new();
    private bool _asJson;

    public static void Watch(bool asJson) => Listener.Value._asJson |= asJson;

    public static void Warn(string message, bool asJson) => Console.Error.WriteLine(asJson
        ? JsonSerializer.Serialize(new { Timestamp = DateTime.UtcNow, LogLevel = "Warning", Message = message })
        : $"warning: {message}");

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
            EnableEvents(eventSource, EventLevel.Warning);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        var parts = (eventData.Payload ?? []).Select(part => $"{part}".Split('\n')[0].Trim().TrimEnd('.')).ToList();
        if (parts.Find(part => part.StartsWith("http", StringComparison.Ordinal)) is not { } url
            || !Uri.TryCreate(url, UriKind.Absolute, out var endpoint))
        {
            return;
        }

        // Without the user, the path and the query, where a collector's key may be.
        var (place, now) = ($"{endpoint.Scheme}://{endpoint.Authority}", Environment.TickCount64);
        if (_toldAt.TryGetValue(place, out var last) && now - last < QuietMilliseconds)
            return;
        _toldAt[place] = now;

        var reason = parts[^1] == url ? eventData.EventName : parts[^1].Split("Exception: ")[^1];
        Warn($"Telemetry could not be sent to {place}: {reason}. Check the collector, and OTEL_EXPORTER_OTLP_PROTOCOL.", _asJson);
    }
}

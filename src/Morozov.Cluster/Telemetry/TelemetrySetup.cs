using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Grains;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Morozov.Cluster.Telemetry;

/// <summary>Logs to standard error, and OTLP for each signal that the standard OTEL_* variables give an endpoint.</summary>
public static class TelemetrySetup
{
    private static readonly OtlpSettings Traces = new("TRACES", Environment.GetEnvironmentVariable);
    private static readonly OtlpSettings Metrics = new("METRICS", Environment.GetEnvironmentVariable);
    private static readonly OtlpSettings Logs = new("LOGS", Environment.GetEnvironmentVariable);

    private static int _hasWarned;

    internal static bool IsExported => Traces.IsExported || Metrics.IsExported || Logs.IsExported;

    /// <summary>Exports the traces of a process that has no silo yet; null when no endpoint is set.</summary>
    public static IDisposable? ExportTraces()
    {
        if (!Traces.IsExported)
            return null;
        WarnOnce(asJson: false);
        ExportFailures.Watch(asJson: false);
        return AddTraces(Sdk.CreateTracerProviderBuilder().ConfigureResource(Describe)).Build();
    }

    /// <summary>Keeps database spans to those inside a study's trace; the silos' reports would otherwise bury them.</summary>
    public static void TraceDatabase(NpgsqlDataSourceBuilder builder) => builder.ConfigureTracing(tracing => tracing
        .ConfigureCommandFilter(_ => InsideTrace).ConfigureBatchFilter(_ => InsideTrace).ConfigureCopyOperationFilter(_ => InsideTrace)
        .EnablePhysicalOpenTracing(false));

    private static bool InsideTrace => Activity.Current?.Source == Tracing.Source;

    internal static void AddTelemetry(this IHostApplicationBuilder builder, SiloSettings settings)
    {
        builder.Configuration.AddInMemoryCollection(TelemetryVariables());
        WarnOnce(settings.LogAsJson);
        AddLogs(builder.Logging, settings);
        builder.Services.AddSingleton<SiloMetrics>();
        if (IsExported)
            ExportFailures.Watch(settings.LogAsJson);
        else if (settings.Studies is not null)
            return;

        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe);
        if (Traces.IsExported)
            telemetry.WithTracing(traces => AddTraces(traces));
        if (Logs.IsExported)
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", Logs.Configure), options => options.IncludeFormattedMessage = true);

        // A command that runs a study has no /metrics, and need not pay for a pipeline that nothing reads.
        if (Metrics.IsExported || settings.Studies is null)
            telemetry.WithMetrics(metrics => metrics.AddMeter(SiloMetrics.MeterName).AddRuntimeInstrumentation());
        if (Metrics.IsExported)
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", Metrics.Configure));
    }

    private static void WarnOnce(bool asJson)
    {
        if (Interlocked.Exchange(ref _hasWarned, 1) != 0)
            return;
        foreach (var warning in Traces.Warnings.Union(Metrics.Warnings).Union(Logs.Warnings))
            ExportFailures.Warn(warning, asJson);
    }

    // OpenTelemetry reads its variables through the host's configuration, and our hosts start with an empty one.
    private static IEnumerable<KeyValuePair<string, string?>> TelemetryVariables() =>
        Environment.GetEnvironmentVariables().Keys.Cast<string>()
        .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
        .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name)));

    private static void AddLogs(ILoggingBuilder logging, SiloSettings settings)
    {
        logging.ClearProviders().AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (settings.LogAsJson)
            logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));
        else
            logging.AddSimpleConsole(text => (text.SingleLine, text.TimestampFormat) = (true, "HH:mm:ss "));

        // Orleans reports the ordinary loss of a silo with pages of errors. Our own lines say what happened and what follows.
        var libraries = settings.LogLevel <= LogLevel.Debug ? LogLevel.Information : LogLevel.None;
        logging.SetMinimumLevel(libraries).AddFilter("Morozov", settings.LogLevel)
            .AddFilter(typeof(SolverService).FullName, libraries)
            .AddFilter("Microsoft.AspNetCore", settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning);
    }

    private static TracerProviderBuilder AddTraces(TracerProviderBuilder traces) =>
        traces.AddSource(Tracing.SourceName).AddNpgsql().AddOtlpExporter("traces", Traces.Configure);

    // The detector comes last, so that OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES win.
    private static void Describe(ResourceBuilder resource) =>
        resource.AddService("morozov", serviceVersion: ProductVersion.Current).AddEnvironmentVariableDetector();
}

using System.Diagnostics;

namespace Morozov.Cluster.Telemetry;

/// <summary>The spans of a study's one trace: submit, then for each block scenario grain, factorise, solve and write.</summary>
public static class Tracing
{
    public const string SourceName = "Morozov";

    public static ActivitySource Source { get; } = new(SourceName, ProductVersion.Current);

    /// <summary>Starts the trace. The catalogue stores the current span with the study, and silos continue from it.</summary>
    public static Activity? StartSubmission(string study) => Source.StartActivity("submit")?.SetTag("morozov.study", study);

    /// <summary>Starts a span under a parent from another thread or process; with no parent there is no trace to join.</summary>
    internal static Activity? Continue(string name, string? traceParent) =>
        Source.HasListeners() && ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent)
            ? Source.StartActivity(name, ActivityKind.Internal, parent)
            : null;
}

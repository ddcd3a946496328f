using System.Collections.Concurrent;
using System.Diagnostics;
using Morozov.Cluster.Telemetry;

namespace Morozov.Cluster.Tests;

public class TracingTests
{
    [Fact]
    public async Task One_trace_runs_from_submission_to_the_write()
    {
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Tracing.SourceName,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        await using var cluster = await TestCluster.CreateAsync();
        var silo = await cluster.StartSiloAsync();
        ActivityTraceId trace;
        using (var submission = Tracing.StartSubmission("study")!)
        {
            trace = submission.TraceId;
            await cluster.SubmitAsync(TestCluster.Small("study", seeds: 1, replicates: 1));
        }

        await cluster.WaitForEndAsync("study");
        await silo.DisposeAsync();

        var ours = spans.Where(span => span.TraceId == trace).ToDictionary(span => span.SpanId);
        Assert.Equal(
            ["scenario grain > factorise", "scenario grain > solve", "scenario grain > write", "submit > scenario grain"],
            ours.Values.Where(span => span.ParentSpanId != default)
                .Select(span => $"{ours[span.ParentSpanId].OperationName} > {span.OperationName}").Order());
    }
}

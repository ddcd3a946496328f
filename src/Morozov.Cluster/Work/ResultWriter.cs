using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Membership;
using Morozov.Cluster.Telemetry;
using Morozov.Storage;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>
/// Commits finished blocks while the workers go on. Whatever has gathered during one commit goes into the next, so small blocks
/// share a transaction. Results outlast a database outage in memory, and the silo takes no new work while many are waiting.
/// </summary>
internal sealed class ResultWriter(
    ResultStore results, Database database, ComputePool pool, SiloIdentity silo, SiloHealth health, SiloSettings settings,
    DatabaseClock clock, SiloMetrics metrics, TimeProvider time, ILogger<ResultWriter> logger)
{
    private const long BatchBytes = 12L << 20;
    private const long BacklogBytes = 3 * BatchBytes;
    private const int OutcomeBytes = 300;
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan BusyGathering = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    private readonly Channel<Entry> _queue = Channel.CreateUnbounded<Entry>();
    private long _waitingBytes;

    public bool IsBacklogged => Volatile.Read(ref _waitingBytes) > BacklogBytes;

    public int Waiting => _queue.Reader.Count;

    private bool IsWorthACommit => Volatile.Read(ref _waitingBytes) >= BatchBytes / 16;

    /// <summary>Completes when the block is durable.</summary>
    public Task StoreAsync(FinishedBlock finished, string? traceParent)
    {
        var block = finished.Block;
        var bytes = ((long)block.Count * OutcomeBytes) + (8L * ((block.CurveDiscrepancy?.Length ?? 0) + (block.CurveError?.Length ?? 0)));
        var entry = new Entry(finished, bytes, traceParent);
        Interlocked.Add(ref _waitingBytes, bytes);
        return _queue.Writer.TryWrite(entry) ? entry.Done.Task : Task.FromException(new OperationCanceledException());
    }

    /// <summary>Writes on several connections until <paramref name="stop"/>, then gives up what is left.</summary>
    public async Task RunAsync(int connections, CancellationToken stop)
    {
        await Task.WhenAll(Enumerable.Range(0, connections).Select(_ => Task.Run(() => WriteAsync(stop), CancellationToken.None)));
        _queue.Writer.Complete();
        while (_queue.Reader.TryRead(out var entry))
            entry.Done.SetCanceled(stop);
    }

    private async Task WriteAsync(CancellationToken stop)
    {
        var (batch, gathering) = (new List<Entry>(), Task.CompletedTask);
        try
        {
            while (await _queue.Reader.WaitToReadAsync(stop))
            {
                await GatherAsync(gathering, stop);
                var bytes = 0L;
                for (; bytes < BatchBytes && _queue.Reader.TryRead(out var entry); bytes += entry.Bytes)
                    batch.Add(entry);
                await CommitPatientlyAsync(batch, stop);
                Interlocked.Add(ref _waitingBytes, -bytes);
                batch.ForEach(entry => entry.Done.SetResult());
                batch.Clear();
                gathering = Task.Delay(Gathering, time, stop);
            }
        }
        catch (OperationCanceledException)
        {
            batch.ForEach(entry => entry.Done.SetCanceled(stop));
        }
    }

    /// <summary>A commit costs milliseconds however little it holds, and while no worker is idle they come out of the solving.</summary>
    /// <param name="gathering">Ends a short while after the last commit.</param>
    private async Task GatherAsync(Task gathering, CancellationToken stop)
    {
        if (IsWorthACommit)
            return;
        await gathering;
        var enough = Task.Delay(BusyGathering, time, stop);
        for (var changed = pool.Changed; pool.IsSaturated && !IsWorthACommit && !enough.IsCompleted; changed = pool.Changed)
            await Task.WhenAny(changed, enough);
    }

    private async Task CommitPatientlyAsync(List<Entry> batch, CancellationToken stop)
    {
        for (string? lastReason = null; ; await Task.Delay(RetryPause, time, stop))
        {
            try
            {
                await CommitAsync(batch, stop);
                return;
            }
            catch (Exception error)
            {
                stop.ThrowIfCancellationRequested();
                metrics.Retried(RetryReason.Write);

                // A server on a shared database waits for its administrator. Anywhere else, the one who must act is at this command.
                if (database.ExplainFullDisk(error) is { } full && (database.IsPrivate || settings.Studies is not null))
                    health.Fail(full);
                else if (error.Message != lastReason)
                    logger.WriteFailed(lastReason = error.Message);
            }
        }
    }

    private async Task CommitAsync(List<Entry> batch, CancellationToken stop)
    {
        var blocks = batch.ConvertAll(entry => entry.Finished);
        if (blocks.Count == 0)
            return;

        // Every block's trace shows the write that it shared. Spans nest as they start, so they end in reverse.
        var spans = batch.Select(entry => Tracing.Continue("write", entry.TraceParent)?.SetTag("morozov.blocks", blocks.Count)).ToList();
        try
        {
            var (start, provenance) = (time.GetTimestamp(), new Provenance(silo.Address, ProductVersion.Current, clock.Lead));
            foreach (var (status, count) in await results.CommitAsync(blocks, provenance, stop))
                metrics.Stored(status, count);
            metrics.WriteTime.Record(time.GetElapsedTime(start).TotalSeconds);
        }
        finally
        {
            spans.Reverse();
            spans.ForEach(span => span?.Dispose());
        }
    }

    private sealed record Entry(FinishedBlock Finished, long Bytes, string? TraceParent)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

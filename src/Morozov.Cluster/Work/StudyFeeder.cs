using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>Offers this silo's room to a study's grain, and orders each block that comes back from its scenario's grain.</summary>
internal sealed class StudyFeeder(
    IGrainFactory grains, ComputePool pool, OperatorCache cache, ResultWriter writer, SiloIdentity silo, SiloHealth health,
    ActiveStudies studies, SiloSettings settings, TimeProvider time, ILogger<StudyFeeder> logger)
{
    private const int OperatorsOffered = 32;

    // Orders that are slow to start leave the pool empty, and the silo would go on taking blocks until it held the whole study.
    private const int MaxUnstarted = 1024;

    private static readonly TimeSpan ShortPause = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan LongPause = TimeSpan.FromMilliseconds(250);

    // Starting waits on the grain directory, of which a frozen silo may hold a part. The other blocks need not wait with it.
    private static readonly TimeSpan StartWait = TimeSpan.FromSeconds(2);

    // A message can be lost with its connection, and Orleans would wait half a minute for the answer.
    private static readonly TimeSpan AnswerWait = TimeSpan.FromSeconds(5);

    private int _unstarted;

    public async Task FeedAsync(RunningStudy study, CancellationToken stop)
    {
        var grain = grains.GetGrain<IStudyGrain>(study.Id);
        while (!stop.IsCancellationRequested)
        {
            var changed = pool.Changed;
            var room = pool.RoomFor(study.Id);
            if (writer.IsBacklogged || Volatile.Read(ref _unstarted) > MaxUnstarted || !health.DatabaseAnswers)
                await PauseAsync(health.DatabaseAnswers ? ShortPause : LongPause, stop);
            else if (!room.IsEmpty && await TryFeedAsync(study, grain, room, stop))
                continue;
            else if (room.Slots > 0)
                await PauseAsync(ShortPause, stop);
            else
                await changed.WaitAsync(LongPause, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<bool> TryFeedAsync(RunningStudy study, IStudyGrain grain, Room room, CancellationToken stop)
    {
        try
        {
            var offer = new Offer(study.Generation, room.Slots, room.Seconds, settings.MemoryBudget, cache.RecentKeys(OperatorsOffered));
            var (blocks, outOfReach) = await grain.Claim(offer).WaitAsync(AnswerWait, time, stop);
            studies.SetOutOfReach(study, outOfReach);
            if (blocks.Length == 0)
                return false;

            var orders = blocks.Select(block => OrderAsync(new(study.Id, study.Generation, block, silo.SiloAddress, study.TraceParent)));
            if ((await Task.WhenAll(orders).WaitAsync(StartWait, time, stop)).Contains(false))
                await PauseAsync(LongPause, stop);
            return true;
        }
        catch (Exception error)
        {
            // Blocks that were handed out and never started are found by the study grain, like any other that is lost.
            logger.Setback(error, "Taking work");
            await PauseAsync(LongPause, stop);
            return false;
        }
    }

    private async Task<bool> OrderAsync(BlockOrder order)
    {
        Interlocked.Increment(ref _unstarted);
        try
        {
            return await grains.GetGrain<IScenarioGrain>(order.Block.ScenarioId).Order(order);
        }
        finally
        {
            Interlocked.Decrement(ref _unstarted);
        }
    }

    private async Task PauseAsync(TimeSpan pause, CancellationToken stop) =>
        await Task.Delay(pause, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}

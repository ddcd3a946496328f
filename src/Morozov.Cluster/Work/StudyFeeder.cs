using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Work;

namespace Morozov.Cluster.Work;

/// <summary>Offers this silo's room to a study's grain, and starts a scenario grain here for each block that comes back.</summary>
internal sealed class StudyFeeder(
    IGrainFactory grains, ComputePool pool, OperatorCache cache, ResultWriter writer, WorkStore store, SiloIdentity silo,
    ActiveStudies studies, SiloSettings settings, TimeProvider time, ILogger<StudyFeeder> logger)
{
    private const int OperatorsOffered = 32;
    private static readonly TimeSpan ShortPause = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan LongPause = TimeSpan.FromMilliseconds(250);

    // Starting waits on the grain directory, of which a frozen silo may hold a part. The other blocks need not wait with it.
    private static readonly TimeSpan StartWait = TimeSpan.FromSeconds(2);

    public async Task FeedAsync(RunningStudy study, CancellationToken stop)
    {
        var grain = grains.GetGrain<IStudyGrain>(study.Id);
        var pause = ShortPause;
        while (!stop.IsCancellationRequested)
        {
            var changed = pool.Changed;
            var room = pool.RoomFor(study.Id);
            if (writer.IsBacklogged)
            {
                await PauseAsync(ShortPause, stop);
            }
            else if (!room.IsEmpty && await TryFeedAsync(study, grain, room, stop))
            {
                pause = ShortPause;
            }
            else if (room.Slots > 0)
            {
                // There was nothing to have, even for an idle worker: the study is nearly done, or out of this silo's reach.
                await PauseAsync(pause, stop);
                pause = pause * 2 < LongPause ? pause * 2 : LongPause;
            }
            else
            {
                await changed.WaitAsync(LongPause, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task<bool> TryFeedAsync(RunningStudy study, IStudyGrain grain, Room room, CancellationToken stop)
    {
        try
        {
            var offer = new Offer(study.Generation, room.Slots, room.Seconds, settings.MemoryBudget, cache.RecentKeys(OperatorsOffered));
            var (blocks, outOfReach) = await grain.Claim(offer).WaitAsync(stop);
            studies.SetOutOfReach(study, outOfReach);
            if (blocks.Length == 0)
                return false;

            // A scenario under suspicion makes its own claim when its turn comes.
            BlockStart[] claims =
                [.. blocks.Where(block => block.Deaths == 0).Select(block => new BlockStart(block.ScenarioId, block.First))];
            var specs = await store.ClaimAsync(silo.Address, claims, [.. blocks.Select(block => block.ScenarioId)], CancellationToken.None);
            var starts = blocks.Where(block => specs.ContainsKey(block.ScenarioId)).Select(block => grains
                .ScenarioGrain(study.Id, study.Generation, block)
                .Start(new BlockOrder(study.Id, study.Generation, block, specs[block.ScenarioId], study.TraceParent)));
            await Task.WhenAll(starts).WaitAsync(StartWait, time, stop);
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

    private async Task PauseAsync(TimeSpan pause, CancellationToken stop) =>
        await Task.Delay(pause, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}

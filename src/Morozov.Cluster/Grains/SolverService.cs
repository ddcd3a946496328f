using Microsoft.Extensions.Logging;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Work;
using Orleans.Services;

namespace Morozov.Cluster.Grains;

/// <summary>A silo's workers, as the scenario grains of other silos reach them.</summary>
[Alias("morozov.solver")]
internal interface ISolverService : IGrainService
{
    /// <summary>Queues the attempt and returns.</summary>
    [Alias("start")]
    Task Start(Guid ticket, Attempt attempt);

    /// <summary>Null if it has not ended within some seconds. Asking again, where one long call would do, outlasts a lost answer.</summary>
    [Alias("wait")]
    Task<Ending?> Wait(Guid ticket);
}

internal sealed class SolverService(GrainId id, Silo silo, ILoggerFactory logs, BlockRunner runner, TimeProvider time)
    : GrainService(id, silo, logs), ISolverService
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Remembered = TimeSpan.FromMinutes(1);

    private readonly Dictionary<Guid, Task<Ending>> _attempts = [];

    public Task Start(Guid ticket, Attempt attempt)
    {
        _ = ForgetAsync(ticket, _attempts[ticket] = runner.RunAsync(attempt));
        return Task.CompletedTask;
    }

    public async Task<Ending?> Wait(Guid ticket)
    {
        if (!_attempts.TryGetValue(ticket, out var ending))
            return Ending.Returned;
        await Task.WhenAny(ending.WaitAsync(LongestWait, time));
        return ending.IsCompleted ? await ending : null;
    }

    private async Task ForgetAsync(Guid ticket, Task ending)
    {
        await ending;
        await Task.Delay(Remembered, time);
        _attempts.Remove(ticket);
    }
}

using System.Collections.Concurrent;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Telemetry;
using Morozov.Storage.Membership;
using Morozov.Storage.Work;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Cluster.Work;

/// <summary>
/// Keeps the workers of a lone silo busy while Orleans starts. A new study's first orders are known beforehand: the first replicate of
/// its first scenarios. Their results wait here until the grains order them, and are then stored like any other.
/// </summary>
internal sealed class HeadStart(
    WorkStore store, MembershipStore members, ComputePool pool, ScenarioSolver solver, InputFileCache files, SiloSettings settings)
    : IDisposable
{
    private readonly ConcurrentDictionary<string, Task<(RealisationBlock, Ending)>> _bySpec = new();
    private readonly CancellationTokenSource _ended = new();

    /// <summary>Queues the solves before it returns.</summary>
    public async Task BeginAsync(CancellationToken cancellation)
    {
        // Telemetry starts with the host, and would miss these solves.
        if (settings.Loaded is not [var study, ..] || TelemetrySetup.IsExported)
            return;
        var running = (await store.ListRunningAsync(ResultVersions.Current, cancellation)).Find(other => other.Name == study.Name);
        if (running is not { HasResults: false } || (await members.TakeCensusAsync(cancellation)).Silos.Count > 0)
            return;

        var ended = _ended.Token;
        foreach (var point in study.Points.Take(settings.Workers).Where(point => point.MemoryBytes <= settings.MemoryBudget))
        {
            var (spec, bytes) = (point.Scenario.ToJson(), point.MemoryBytes);
            _bySpec[spec] = pool.RunAsync(new JobTraits(running.Id, CostModel.UnknownSeconds, IsSmall: false), Solve, ended);

            (RealisationBlock, Ending) Solve()
            {
                var scenario = ScenarioIdentity.FromJson(spec);
                var input = new SolverInput(scenario, files.For(scenario, ended), scenario.OperatorKey(), bytes, TraceParent: null);
                return solver.Solve(input, first: 0, count: 1, ended);
            }
        }
    }

    /// <summary>The solve that was begun for this attempt, if any. It is given once, so a second attempt solves anew.</summary>
    public async Task<(RealisationBlock, Ending)?> TakeAsync(Attempt attempt, CancellationToken ended)
    {
        if (attempt is not { Order.Block: { First: 0, Count: 1 }, RunsAlone: false } || !_bySpec.TryRemove(attempt.Spec, out var begun))
            return null;
        await using var registration = ended.Register(_ended.Cancel).ConfigureAwait(false);
        return await begun.ConfigureAwait(false);
    }

    public void Dispose() => _ended.Cancel();
}

using Microsoft.Extensions.Logging;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;
using Morozov.Numerics;
using Morozov.Storage.Work;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Work;

/// <summary>
/// An unfinished study of an earlier release goes on only if this one gives the results that it has stored. Where a correction
/// may have changed those, they are solved again and compared.
/// </summary>
internal sealed class UpgradeCheck(
    UpgradeStore upgrades, WorkStore store, ComputePool pool, ScenarioSolver solver, InputFileCache files,
    SiloSettings settings, TimeProvider time, ILogger<UpgradeCheck> logger)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    /// <summary>Whether this silo may work on the study. One whose results differ is failed, with the reason. Never throws.</summary>
    public async Task<bool> PassesAsync(RunningStudy study, CancellationToken ended)
    {
        while (!ended.IsCancellationRequested)
        {
            try
            {
                return study.NumericsVersion == ResultVersions.Current || await CheckAsync(study, ended);
            }
            catch (Exception error)
            {
                logger.Setback(error, "Checking a study of an earlier release");
                await Task.Delay(RetryPause, time, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return false;
    }

    private async Task<bool> CheckAsync(RunningStudy study, CancellationToken ended)
    {
        var superseded = await upgrades.ReadSupersededAsync(study.Id, ended);
        if (superseded.Exists(scenario => scenario.MemoryBytes > settings.MemoryBudget))
        {
            await store.FailStudyAsync(
                study.Id, study.Generation,
                "An earlier release began this study, and checking its results needs more than this silo's memory budget. "
                + "Resume it with a larger --memory.",
                ended);
            return false;
        }

        string? reason = null;
        await Parallel.ForEachAsync(
            superseded, new ParallelOptions { MaxDegreeOfParallelism = settings.Workers, CancellationToken = ended },
            async (scenario, cancellation) =>
            {
                if (reason is null && await DifferenceAsync(study, scenario, cancellation) is { } difference)
                    reason = $"in the scenario {scenario.Hash[..8]}, {difference}";
            });
        await (reason is null
            ? upgrades.TakeOverAsync(study.Id, ended)
            : store.FailStudyAsync(
                study.Id, study.Generation,
                $"An earlier release began this study, and this one would go on with other results: {reason}. {StoredResult.RunAgain}",
                ended));
        return reason is null;
    }

    private async Task<string?> DifferenceAsync(RunningStudy study, SupersededScenario stored, CancellationToken ended)
    {
        var scenario = stored.Scenario;
        var traits = new JobTraits(study.Id, 0, stored.MemoryBytes <= ScenarioSolver.SmallOperatorBytes);
        SolverInput Input() => new(scenario, files.For(scenario, ended), scenario.OperatorKey(), stored.MemoryBytes, study.TraceParent);

        // One draw of noise stands for the others, but any one frame may have been misread.
        foreach (var (replicate, result) in await upgrades.ReadResultsAsync(stored.Id, scenario.DataFile is null ? 1 : int.MaxValue, ended))
        {
            try
            {
                var block = await pool.RunAsync(traits, () => solver.Solve(Input(), replicate, 1, ended).Block, ended);
                if (result.DifferenceFrom(block) is { } difference)
                    return difference;
            }
            catch (Exception error) when (error is InputException or ArithmeticException)
            {
                return $"it refuses what was solved then ({error.Message.TrimEnd('.')})";
            }
        }

        return null;
    }
}

using Morozov.Cluster.Compute;
using Morozov.Numerics;
using Morozov.Studies.Catalog;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Cluster;

/// <summary>Recomputes a realisation's fields on this silo, sharing its workers and its memory budget with the studies.</summary>
public sealed class FieldService
{
    // Study ids start at 1.
    private const long Tenant = 0;

    private readonly ComputePool _pool;
    private readonly ScenarioSolver _solver;
    private readonly SiloSettings _settings;

    internal FieldService(ComputePool pool, ScenarioSolver solver, SiloSettings settings) =>
        (_pool, _solver, _settings) = (pool, solver, settings);

    public async Task<T> RunAsync<T>(StoredScenario stored, Func<ScenarioOperator, T> compute, CancellationToken cancellation)
    {
        var (scenario, files) = (stored.Scenario, stored.Files);
        var size = await _pool.RunAsync(
            new JobTraits(Tenant, 0, IsSmall: true), () => DomainBuilder.SizeOf(scenario, files), cancellation);
        var bytes = ScenarioCost.EstimateBytes(scenario, size);
        if (bytes > _settings.MemoryBudget)
        {
            throw new InputException(
                $"This field needs about {bytes >> 20} MB, and the server's budget is {_settings.MemoryBudget >> 20} MB. " +
                "Compute it on a larger machine with `morozov field`.");
        }

        var input = new SolverInput(scenario, files, scenario.OperatorKey(), bytes, null);
        return await _pool.RunAsync(
            new JobTraits(Tenant, 0, bytes <= ScenarioSolver.SmallOperatorBytes),
            () => _solver.Use(input, compute, cancellation),
            cancellation);
    }
}

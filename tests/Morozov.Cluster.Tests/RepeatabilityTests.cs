using Morozov.Studies;

namespace Morozov.Cluster.Tests;

public class RepeatabilityTests
{
    private const string Twin = """
        name: twin
        problem: heat
        domain: {box: {x: 1}, h: 1/10, sensors: [{x: [0.1, 0.2, 0.3, 0.4]}, {x: 0.7}]}
        boundary: {right: {transfer: 2, ambient: 0}}
        time: {end: 1, steps: 24, initial: 0}
        truth: {boundary: {left: {flux: sin(3*t)}}}
        noise: {sigma: 0.01, replicates: 12}
        tolerance: 10%
        probes: {heat: {flux: left}, peak: {max: part}}
        """;

    /// <summary>Every number that is stored, as text that keeps its bits.</summary>
    private const string Rows = """
        SELECT ARRAY(
            SELECT (scenario, replicate, status, formulation, sigma, log_evidence, epsilon, morozov_epsilon, curve_discrepancy)::text
            FROM results
            UNION ALL SELECT probes::text FROM probes
            UNION ALL SELECT budget::text FROM budget
            UNION ALL SELECT unknowns::text FROM unknowns ORDER BY 1)
        """;

    [Fact]
    public async Task Two_silos_store_the_same_bits_of_the_unknown_inputs_as_one()
    {
        var (alone, shared) = (await RunAsync(silos: 1, workers: 2), await RunAsync(silos: 2, workers: 1));

        // A result, two probes at 25 levels, their shares of five causes, and an unknown.
        Assert.Equal(4 * 12 * (1 + (2 * 25) + (2 * 5) + 1), alone.Length);
        Assert.Equal(alone, shared);
    }

    private static async Task<string[]> RunAsync(int silos, int workers)
    {
        await using var cluster = await TestCluster.CreateAsync();
        for (var started = 0; started < silos; started++)
            await cluster.StartSiloAsync(TestCluster.OneWorker with { Workers = workers });
        await cluster.SubmitAsync(StudyLoader.Parse(Twin, "twin.yaml", []));
        await cluster.WaitForEndAsync("twin");

        Assert.Equal(silos, await cluster.SqlAsync<long>("SELECT count(DISTINCT silo) FROM results WHERE formulation = 'inputs'"));
        return await cluster.SqlAsync<string[]>(Rows);
    }
}

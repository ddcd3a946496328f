using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Scheduling;
using Morozov.Cluster.Work;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Tests;

public class HeadStartTests
{
    private const string Rows = "SELECT ARRAY(SELECT (scenario, replicate, epsilon, curve_error)::text FROM results ORDER BY 1)";

    private static readonly Study Study = TestCluster.Small("early", seeds: 3, replicates: 2);
    private static readonly SiloSettings Settings = TestCluster.OneWorker with { Workers = 2, Loaded = [Study] };

    [Fact]
    public async Task A_lone_silo_solves_a_first_replicate_for_each_worker_before_it_joins_and_gives_each_once()
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(Study);
        using var host = await BeginAsync(cluster);
        var headStart = host.Services.GetRequiredService<HeadStart>();

        Assert.Null(await headStart.TakeAsync(AttemptAt(0, count: 2), default));
        Assert.Equal(1, (await headStart.TakeAsync(AttemptAt(0), default))?.Item1.Count);
        Assert.Null(await headStart.TakeAsync(AttemptAt(0), default));
        Assert.NotNull(await headStart.TakeAsync(AttemptAt(1), default));
        Assert.Null(await headStart.TakeAsync(AttemptAt(2), default));
        Assert.Equal(0, await cluster.SqlAsync<long>("SELECT count(*) FROM morozov_data.silos"));

        // Beside another silo, the scenario may go to that one.
        await cluster.StartSiloAsync(TestCluster.OneWorker with { Workers = 0 });
        using var second = await BeginAsync(cluster);
        Assert.Null(await second.Services.GetRequiredService<HeadStart>().TakeAsync(AttemptAt(0), default));
        Assert.Equal(0, second.Services.GetRequiredService<OperatorCache>().Count);
    }

    [Fact]
    public async Task What_was_solved_ahead_is_stored_with_the_same_bits()
    {
        var ahead = await RunAsync(Settings);

        Assert.Equal(6, ahead.Length);
        Assert.Equal(await RunAsync(Settings with { Loaded = [] }), ahead);
    }

    private static async Task<string[]> RunAsync(SiloSettings settings)
    {
        await using var cluster = await TestCluster.CreateAsync();
        await cluster.SubmitAsync(Study);
        await cluster.StartSiloAsync(settings);
        await cluster.WaitForEndAsync(Study.Name);
        return await cluster.SqlAsync<string[]>(Rows);
    }

    private static async Task<IHost> BeginAsync(TestCluster cluster)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.AddMorozovSilo(cluster.Database, Settings);
        var host = builder.Build();
        await host.Services.GetRequiredService<HeadStart>().BeginAsync(default);
        return host;
    }

    private static Attempt AttemptAt(int point, int count = 1) => new(
        new BlockOrder(1, 1, new Block(point + 1, 0, count, "", 0, 0), SiloAddress.Zero, null), "", Study.Points[point].Scenario.ToJson(),
        RunsAlone: false, Verdict: null);
}

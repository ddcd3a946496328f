using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Morozov.Cluster;
using Morozov.Cluster.Grains;
using Morozov.Cluster.Scheduling;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>Many silos on one study of tiny scenarios, and the two things that they all share: its grain and its row.</summary>
internal static class ClusterBenchmarks
{
    private const int Silos = 8, Ping = 20, Scenarios = 200_000, Target = 20_000;

    /// <summary>Scenarios that a silo solves before its code is compiled, and those that are then measured.</summary>
    private const int WarmUp = 7_500, Window = 25_000;

    private const string Done = "SELECT sum(done)::float8 FROM morozov_data.studies";

    private const string Connections = """
        SELECT count(*)::float8 FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()
        """;

    /// <summary>The first silo works alone at first, so that it holds the study's grain and its loss is the worst.</summary>
    public static async Task NetworkAsync(Bench bench)
    {
        foreach (var isKilled in new[] { true, false })
        {
            using var network = await Network.StartAsync(bench, Silos, Ping);
            var study = await bench.SubmitAsync(Tiny(isKilled ? Scenarios : Scenarios / 2));
            List<Process> silos = [await network.JoinAsync(0)];
            await bench.SecondsUntilNewWorkAsync();
            if (isKilled)
                await MeasureAsync(bench, silos);
            silos.AddRange(await Task.WhenAll(Enumerable.Range(1, Silos - 1).Select(network.JoinAsync)));
            if (isKilled)
            {
                await MeasureAsync(bench, silos);
                silos[0].Kill();
            }
            else
            {
                await AwaitMoreAsync(bench, WarmUp);
                network.Unplug(0);
            }

            var clock = Stopwatch.StartNew();
            var dropped = await bench.SecondsUntilAsync($"SELECT count(*) < {Silos} FROM morozov_data.silos WHERE status = 'Active'");
            await bench.SecondsUntilNewWorkAsync();
            var fate = isKilled ? "killed" : "unplugged";
            Below($"Work goes on after the grain's silo is {fate}", $"dropped in {Seconds(dropped)}", clock.Elapsed.TotalSeconds, 20, "s");

            await bench.SecondsUntilAsync($"SELECT state = 'completed' FROM morozov_data.studies WHERE name = '{study.Name}'");
            await bench.RequireAsync($"SELECT count(*) = {study.Total} FROM results WHERE study = '{study.Name}' AND status <> 'failed'");
            await bench.RequireAsync($"SELECT count(*) = {Silos - 1} FROM morozov_data.silos WHERE status = 'Active'");
            silos.ForEach(silo => silo.Kill());
            await (await bench.CatalogAsync()).DeleteAsync(study.Name, CancellationToken.None);
            await bench.NumberAsync("WITH gone AS (DELETE FROM morozov_data.silos RETURNING 1) SELECT count(*)::float8 FROM gone");
        }
    }

    /// <summary>
    /// One silo holds the grain, and another asks for blocks and reports them at once, unsolved. Both are in this process, so its
    /// processor time counts the grain and both ends of its messages.
    /// </summary>
    public static async Task GrainAsync(Bench bench)
    {
        await bench.SubmitAsync(Tiny(Scenarios));
        var id = (long)await bench.NumberAsync("SELECT id::float8 FROM morozov_data.studies");
        using var stop = new CancellationTokenSource();
        var (holder, holding) = await StartIdleSiloAsync(bench, stop.Token);
        var (caller, calling) = await StartIdleSiloAsync(bench, stop.Token);
        await holder.GetGrain<IStudyGrain>(id).Report([]);
        await Task.Delay(TimeSpan.FromSeconds(1));

        var (grain, before) = (caller.GetGrain<IStudyGrain>(id), Environment.CpuUsage.TotalTime);
        var (offer, calls) = (new Offer(Generation: 1, Slots: 1, Seconds: 0.2, long.MaxValue, []), 0);
        for (var done = 0; done < Scenarios; calls++)
        {
            var blocks = (await grain.Claim(offer)).Blocks;
            await grain.Report(Array.ConvertAll(blocks, block => new BlockReport(1, block, 1, new(BlockEnd.Stored, 1, 1e-3, 1e-3))));
            (done, offer) = (done + blocks.Length, offer with { CachedOperators = [.. blocks.Take(1).Select(block => block.OperatorKey)] });
        }

        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Above("Scenarios for a CPU second of the study's grain", $"{Scenarios / calls} to a call", Scenarios / seconds, Target);
        await stop.CancelAsync();
        await Task.WhenAll(holding, calling);
    }

    private static string Tiny(int scenarios) => Bench.StudyText("tiny", Bench.TinyMesh, 1, seed: $"{{from: 1, to: {scenarios}}}");

    private static async Task MeasureAsync(Bench bench, List<Process> silos)
    {
        async Task<double[]> ReadAsync() =>
        [
            await bench.NumberAsync(Done), await bench.DatabaseSecondsAsync(),
            silos.Sum(silo => silo.TotalProcessorTime.TotalSeconds),
        ];

        await AwaitMoreAsync(bench, WarmUp * silos.Count);
        var (before, clock) = (await ReadAsync(), Stopwatch.StartNew());
        var connections = await AwaitMoreAsync(bench, Window);
        var used = (await ReadAsync()).Zip(before, (now, then) => now - then).ToArray();
        var (done, seconds, who) = (used[0], clock.Elapsed.TotalSeconds, silos.Count == 1 ? "One silo" : $"{silos.Count} silos");
        Note(
            $"{who}, {Ping} ms from each other and the database", $"they held {used[2] / seconds:F2} cores and {connections} connections",
            $"{done / seconds:N0} scenarios a second");
        Note("Scenarios for a CPU second of a silo", "", $"{done / used[2]:N0}");
        Above("The same of the database", "with its log and its vacuum", done / used[1], Target);
    }

    /// <summary>Waits for so many more scenarios, and gives the most connections that were seen meanwhile.</summary>
    private static async Task<double> AwaitMoreAsync(Bench bench, int scenarios)
    {
        var connections = 0.0;
        for (var goal = await bench.NumberAsync(Done) + scenarios; await bench.NumberAsync(Done) < goal; await Task.Delay(500))
        {
            await bench.RequireAsync("SELECT state = 'running' FROM morozov_data.studies");
            connections = Math.Max(connections, await bench.NumberAsync(Connections));
        }

        return connections;
    }

    private static async Task<(IGrainFactory Grains, Task Running)> StartIdleSiloAsync(Bench bench, CancellationToken stop)
    {
        var (database, started) = (await bench.DatabaseAsync(), new TaskCompletionSource<IGrainFactory>());
        var running = Task.Run(() => SiloSupervisor.RunAsync(Build, stop), stop);
        await await Task.WhenAny(started.Task, running);
        return (await started.Task, running);

        IHost Build()
        {
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.AddMorozovSilo(database, new SiloSettings { Workers = 0, LogLevel = LogLevel.Warning });
            var host = builder.Build();
            host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted
                .Register(() => Task.Run(() => started.TrySetResult(host.Services.GetRequiredService<IGrainFactory>())));
            return host;
        }
    }
}

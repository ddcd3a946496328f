using System.Globalization;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>What a realisation costs PostgreSQL, in long runs of replicates and as a scenario of its own.</summary>
internal static class StorageBenchmarks
{
    private const double TicksPerSecond = 100;

    public static async Task RunAsync(Bench bench)
    {
        await MeasureAsync(bench, "a replicate", 200_000, Bench.StudyText("deep", Bench.TinyMesh, 200_000));
        var wide = Bench.StudyText("wide", Bench.TinyMesh, 1, seed: "{from: 2, to: 50001}");
        await MeasureAsync(bench, "a one-replicate scenario", 50_000, wide);
    }

    private static async Task MeasureAsync(Bench bench, string what, int count, string study)
    {
        var before = await ReadAsync(bench);
        await bench.MorozovAsync("run", bench.Write(study));
        var each = (await ReadAsync(bench)).Zip(before, (now, then) => (now - then) / count).ToArray();
        Note($"PostgreSQL's cost of {what}", $"{each[0]:N0} bytes stored, {each[1]:N0} of log", $"{Number(1e6 * each[2])} µs of CPU");
    }

    /// <summary>The database's size, the log's position, and the CPU seconds of the connections that have closed.</summary>
    private static async Task<double[]> ReadAsync(Bench bench)
    {
        await using var command = (await bench.DatabaseAsync()).DataSource.CreateCommand(
            "SELECT pg_database_size(current_database())::float8, (pg_current_wal_lsn() - '0/0')::float8, pg_backend_pid()");
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        var postmaster = Stat(row.GetInt32(2))[1];
        var closedTicks = Stat(postmaster)[13..15].Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture));
        return [row.GetDouble(0), row.GetDouble(1), closedTicks / TicksPerSecond];
    }

    /// <summary>The fields of a process's stat file that follow its name: see proc(5).</summary>
    private static string[] Stat(object process) => File.ReadAllText($"/proc/{process}/stat").Split(") ")[1].Split(' ');
}

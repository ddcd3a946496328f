using System.Diagnostics;
using Npgsql;

namespace Morozov.Benchmarks;

/// <summary>Machines of their own for silos, as network namespaces with a delay between them and to the bench's database.</summary>
internal sealed class Network(Bench bench, Process script, string database, List<string> namespaces) : IDisposable
{
    // The script's first host is the database's.
    private const int FirstHost = 2;

    public static async Task<Network> StartAsync(Bench bench, int machines, int pingMilliseconds)
    {
        var address = new NpgsqlConnectionStringBuilder((await bench.DatabaseAsync()).ConnectionString) { Host = "10.0.0.1" };
        string[] arguments = [Bench.PeerFile("network.py"), $"{machines + 1}", $"{pingMilliseconds}", $"{address.Port}"];
        var script = Process.Start(
            new ProcessStartInfo("/usr/bin/python3", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        List<string> namespaces = [];
        while (namespaces.Count <= machines)
            namespaces.Add(await script.StandardOutput.ReadLineAsync() ?? throw new BenchmarkException("It needs root and /dev/net/tun."));
        return new Network(bench, script, address.ConnectionString, namespaces[1..]);
    }

    /// <summary>Starts a silo with one worker on a machine, counted from 0.</summary>
    public Task<Process> JoinAsync(int machine) => bench.JoinAsync(
        "nsenter", $"--net={namespaces[machine]}", "env", $"MOROZOV_DATABASE={database}",
        $"MOROZOV_ADVERTISED_ADDRESS=10.0.0.{FirstHost + machine}");

    /// <summary>From now on the machine's packets are lost, both ways.</summary>
    public void Unplug(int machine) => script.StandardInput.WriteLine($"{FirstHost + machine}");

    public void Dispose()
    {
        script.Kill();
        script.Dispose();
    }
}

using System.Globalization;
using Morozov.Testing.Soak;
using static Morozov.Benchmarks.Figures;

namespace Morozov.Benchmarks;

/// <summary>A thousand faults. MOROZOV_SOAK_SEED draws others, and MOROZOV_SOAK_MINUTES stops drawing after that time.</summary>
internal static class SoakBenchmark
{
    public static async Task RunAsync(Bench bench)
    {
        var plan = new SoakPlan(
            Setting("SEED") ?? 1, Faults: 1000, Replicates: 150, LongFaults: true, TimeSpan.FromMinutes(Setting("MINUTES") ?? 24 * 60))
        {
            Journal = line => Console.Error.WriteLine($"{DateTime.UtcNow:HH:mm:ss.f} load {Load()} {line}"),
        };
        SoakResult result;
        try
        {
            result = await SoakRun.RunAsync(plan, bench.Folder);
        }
        catch (SoakException error)
        {
            throw new BenchmarkException(error.Message);
        }

        var checkedWork = $"{result.Studies:N0} studies ({result.InputStudies:N0} of inputs) of {result.Realisations:N0} realisations "
            + "equal the calm run, none failed";
        Note($"Faults survived, seed {plan.Seed}", checkedWork, $"{result.Faults.Count:N0}");
        var longest = result.Pauses.MaxBy(pause => pause.Seconds)!;
        Note("The longest pause in progress", string.Join(", ", longest.Faults), Seconds(longest.Seconds));

        var afterKills = result.Pauses
            .Where(pause => pause.Faults.Contains(Fault.Kill) && pause.Faults.All(fault => fault is Fault.Kill or Fault.Terminate));
        if (afterKills.MaxBy(pause => pause.Seconds) is { } worst)
            Below("The longest after a kill", "with no other fault but a SIGTERM near it", worst.Seconds, 5, "s");
    }

    private static string Load() => File.ReadAllText("/proc/loadavg").Split(' ')[0];

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable($"MOROZOV_SOAK_{name}") is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}

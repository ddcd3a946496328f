using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace Morozov.Benchmarks;

internal sealed class BenchmarkException(string message) : Exception(message);

/// <summary>What a process cost, as GNU time reports it, and the end of what it printed.</summary>
internal sealed record Cost(double Seconds, double CpuSeconds, double Megabytes, string Output)
{
    /// <summary>The numbers that the pattern's groups find in the output.</summary>
    public double[] Find(string pattern) => Regex.Match(Output, pattern) is { Success: true } match
        ? [.. match.Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))]
        : throw new BenchmarkException($"'{pattern}' is not in the output: {Output}");
}

/// <summary>Starts and measures other programs.</summary>
internal static class Child
{
    private const int KeptCharacters = 4096;

    private static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string[] OnOneCore(params string[] command) => ["taskset", "-c", "0", .. command];

    public static string[] Dotnet(string assembly, params string[] arguments) =>
        [Host, Path.Combine(AppContext.BaseDirectory, assembly), .. arguments];

    /// <summary>This program again, on the precompiled assemblies that the tool runs on. Only the tool's manifest lists them.</summary>
    public static string[] Self(params string[] arguments) =>
    [
        Host, "exec", "--depsfile", Path.Combine(AppContext.BaseDirectory, "morozov.deps.json"), typeof(Child).Assembly.Location,
        .. arguments,
    ];

    public static Process Start(string folder, string[] command, bool isFed = false)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = isFed,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["MOROZOV_HOME"] = folder;
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";

        // The first three would lead the product away from its scratch folder; the others keep OpenBLAS from its best kernels.
        foreach (var name in new[] { "MOROZOV_DATABASE", "MOROZOV_SERVER", "MOROZOV_TOKEN", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE" })
            start.Environment.Remove(name);

        // OpenBLAS takes a processor that is newer than itself for an old one, and would leave its AVX-512 unused.
        if (Avx512F.IsSupported)
            start.Environment["OPENBLAS_CORETYPE"] = "SkylakeX";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BenchmarkException($"{command[0]} is not installed.");
        }
    }

    public static async Task<Cost> MeasureAsync(string folder, string[] command)
    {
        var report = Path.Combine(folder, $"{Guid.NewGuid():N}.time");
        using var process = Start(folder, ["/usr/bin/time", "-o", report, "-f", "%e %U %S %M", .. command]);
        var (output, error) = (TailAsync(process.StandardOutput), TailAsync(process.StandardError));
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new BenchmarkException($"{string.Join(' ', command)} ended with {process.ExitCode}: {await error}");
        var used =
            (await File.ReadAllTextAsync(report)).Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray();
        return new Cost(used[0], used[1] + used[2], used[3] / 1024, await output);
    }

    /// <summary>Drains a stream that may run to gigabytes.</summary>
    public static async Task<string> TailAsync(StreamReader reader)
    {
        var (buffer, tail) = (new char[1 << 16], "");
        while (await reader.ReadAsync(buffer) is > 0 and var count)
        {
            tail += new string(buffer, Math.Max(0, count - KeptCharacters), Math.Min(count, KeptCharacters));
            tail = tail[Math.Max(0, tail.Length - KeptCharacters)..];
        }

        return tail;
    }
}

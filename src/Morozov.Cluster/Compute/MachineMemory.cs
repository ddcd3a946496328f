using System.Globalization;

namespace Morozov.Cluster.Compute;

internal static class MachineMemory
{
    private const string Summary = "/proc/meminfo";

    /// <summary>
    /// 60% of the machine or the container. In a container .NET reports only its heap's limit, which is 75% of the container's;
    /// 80% of that is the same 60%, and also leaves room under a heap limit that was set by hand.
    /// </summary>
    public static long DefaultBudget { get; } = Math.Min(Installed / 10 * 6, Heap / 10 * 8);

    private static long Heap => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    private static long Installed => File.Exists(Summary)
        && File.ReadLines(Summary).First().Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["MemTotal:", var size, "kB"]
            ? 1024 * long.Parse(size, CultureInfo.InvariantCulture)
            : Heap;
}

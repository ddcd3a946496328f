using System.Runtime.InteropServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Asks Linux to back large blocks with huge pages. In a virtual machine, first touching a factor's memory in pages of 4 KB can
/// take longer than computing it.
/// </summary>
internal static unsafe partial class HugePages
{
    private const nint Size = 2 << 20;
    private const int HugePageAdvice = 14;

    /// <summary>An array of zeros, or of anything if <paramref name="isCleared"/> is false.</summary>
    public static double[] Array(int length, bool isCleared = true)
    {
        var array = isCleared ? new double[length] : GC.AllocateUninitializedArray<double>(length);
        fixed (double* start = array)
            Advise(start, length);
        return array;
    }

    public static void Advise(double* start, nint length)
    {
        nint first = ((nint)start + Size - 1) & -Size, end = (nint)(start + length) & -Size;
        // It is only advice, so a refusal changes nothing.
        if (end > first && OperatingSystem.IsLinux())
            _ = Advise(first, (nuint)(end - first), HugePageAdvice);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(nint start, nuint length, int advice);
}

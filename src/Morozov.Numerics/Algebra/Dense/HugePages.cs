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
    public static T[] Array<T>(int length, bool isCleared = true)
        where T : unmanaged
    {
        var array = isCleared ? new T[length] : GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
            Advise(start, start + length);
        return array;
    }

    public static void Advise(void* start, void* beyond)
    {
        nint first = ((nint)start + Size - 1) & -Size, end = (nint)beyond & -Size;
        // It is only advice, so a refusal changes nothing.
        if (end > first && OperatingSystem.IsLinux())
            _ = Advise(first, (nuint)(end - first), HugePageAdvice);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(nint start, nuint length, int advice);
}

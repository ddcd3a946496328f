namespace Morozov.Numerics.Hosting;

/// <summary>
/// The collector lets garbage grow in proportion to the heap, which for a large solve is gigabytes. So the last large factor is
/// given back before the next is made.
/// </summary>
internal static class Headroom
{
    /// <summary>Filling so many bytes takes far longer than a collection.</summary>
    private const double LargeBytes = 100e6;

    public static void MakeFor(double bytes)
    {
        if (bytes > LargeBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}

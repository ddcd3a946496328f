using Morozov.Numerics.Spectral;

namespace Morozov.Numerics;

/// <summary>The memory of a solver and one solve, from the sizes alone. The constants are fitted to meshes of a square.</summary>
internal static class MemoryModel
{
    public static long Peak(int nodes, int steps, int modes)
    {
        var (slices, isSteady) = (steps + 1.0, steps == 0);
        var unknowns = Math.Max(1, nodes) * slices;
        // Nested dissection fills a slab by its thickness, times a logarithm for its extent.
        var thickness = Math.Min(slices, Math.Sqrt(Math.Max(1, nodes)));
        var fill = 1.6 * (thickness + 1) * (Math.Log2(unknowns / Math.Pow(thickness, 3)) + 5);
        var factors = 9 * fill;
        var matrices = isSteady ? 400 : 900;
        var lanczos = 2 * Math.Min(unknowns, isSteady ? 200 : 1000);
        var projector = modes == 0 ? 0 : 14 * (modes + 16);

        var size = (int)Math.Min(int.MaxValue, unknowns);
        var plans = BasisPlan.For(size, kernel: (int)(4 * Math.Sqrt(nodes)), isClustered: isSteady);
        var basis = plans.Count == 0 ? 0 : 5 * plans[^1].Size;
        return (long)(sizeof(double) * unknowns * (factors + matrices + lanczos + projector + basis));
    }
}

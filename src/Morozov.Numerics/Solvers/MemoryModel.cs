using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Solvers;

/// <summary>
/// The memory of a solver and one solve, from the sizes alone. The constants are fitted to meshes of a square and of a cube.
/// </summary>
internal static class MemoryModel
{
    public static long Peak(ProblemSize size)
    {
        var (nodes, isSteady) = (Math.Max(1, size.Nodes), size.Steps == 0);
        var unknowns = nodes * (size.Steps + 1.0);
        // A mixed system has twice the unknowns, so four times the fill. M, V and the orthogonal part add about one more.
        var isNarrow = !size.IsPapers && PathChoice.HasNarrowBands(nodes, size.Dimension, size.Steps, size.IsSmooth);
        var mixedSystems = size.IsPapers ? 1 : isNarrow ? Band.Narrow.Length + 1 : 3;
        var factors = ((4 * mixedSystems) + 5) * Fill(nodes, size.Dimension, size.Steps, size.IsSmooth);
        var matrices = (isSteady ? 400 : 900) * (size.Dimension == 3 ? 2.2 : 1) * (size.IsSmooth ? 2 : 1);
        var lanczos = 2 * Math.Min(unknowns, isSteady || isNarrow ? 200 : 1000);
        var projector = size.Modes == 0 ? 0 : 14 * (size.Modes + 16);

        var boundary = 2 * size.Dimension * Math.Pow(nodes, 1 - (1.0 / size.Dimension));
        var plans = BasisPlan.For((int)Math.Min(int.MaxValue, unknowns), (int)boundary, isClustered: isSteady && size.IsPapers);
        var basis = plans.Count == 0 ? 0 : 5 * plans[^1].Size;
        return (long)(sizeof(double) * unknowns * (factors + matrices + lanczos + projector + basis));
    }

    public static double MixedFactorBytes(int nodes, int dimension, int steps, bool isSmooth) =>
        sizeof(double) * 4.0 * nodes * (steps + 1) * Fill(nodes, dimension, steps, isSmooth);

    /// <summary>The entries of a factor for each unknown. Nested dissection fills a slab by its thickness, and by its extent.</summary>
    private static double Fill(int nodes, int dimension, int steps, bool isSmooth)
    {
        var (side, slices) = (Math.Pow(nodes, 1.0 / dimension), steps + 1.0);
        var thickness = Math.Min(slices, side);
        var fill = dimension switch
        {
            1 => 3.2 * ((2 * Math.Log2(thickness)) + 2),
            2 => 1.6 * (thickness + 1) * (Math.Log2(nodes * slices / Math.Pow(thickness, 3)) + 5),
            _ => 9 * thickness * side,
        };
        // Bending links next neighbours too, which doubles each separator.
        return isSmooth ? 3 * fill : fill;
    }
}

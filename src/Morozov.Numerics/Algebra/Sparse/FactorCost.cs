namespace Morozov.Numerics.Algebra;

/// <summary>What the sparse factor of a mesh's matrix will take. The constants are fitted to meshes of a square and of a cube.</summary>
internal static class FactorCost
{
    /// <summary>
    /// Seconds with two unknowns at each node: for each node, to mesh and assemble; for each entry of <see cref="Fill"/> times that
    /// fill, to factorise; and for each such entry, to solve.
    /// </summary>
    public const double Assembly = 40e-6, Elimination = 1.5e-9, Substitution = 7e-9;

    /// <summary>The entries of a factor for each unknown. Nested dissection fills a slab by its thickness, and by its extent.</summary>
    public static double Fill(double nodes, int dimension, int steps = 0, bool isSmooth = false)
    {
        var (side, slices) = (Math.Pow(nodes, 1.0 / dimension), steps + 1.0);
        var thickness = Math.Min(slices, side);
        var fill = dimension switch
        {
            1 => 3.2 * ((2 * Math.Log2(thickness)) + 2),
            2 => 1.6 * (thickness + 1) * (Math.Log2(nodes * slices / Math.Pow(thickness, 3)) + 5),
            _ => 7.5 * thickness * side,
        };
        // Bending links next neighbours too, which doubles each separator.
        return isSmooth ? 3 * fill : fill;
    }
}

using Morozov.Numerics.Algebra;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// Where nearly all eigenvalues of A*A lie, so that a small basis can stand for it. A rough function inside a material has the
/// eigenvalue κ/κ₀. The others belong to the kernel of B, to smooth functions, and to the nodes between materials.
/// </summary>
/// <param name="Values">κ/κ₀ of each material. The first is the observed one's, to which rough noise belongs.</param>
/// <param name="InterfaceNodes">The nodes that touch two.</param>
internal sealed record Clusters(double[] Values, int InterfaceNodes)
{
    /// <summary>Each makes the search for a basis longer.</summary>
    private const int MostMaterials = 4;

    /// <summary>Damping one cluster amplifies the others by their ratio to it, so beyond this the search for a basis fails.</summary>
    private const double LargestContrast = 5;

    /// <summary>Null if there are too many, or they lie too far apart.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="ratios">κ/κ₀ in each cell.</param>
    /// <param name="observed">The nodes that are read.</param>
    public static Clusters? Of(SimplexMesh mesh, double[] ratios, int[] observed)
    {
        double[] values = [.. ratios.Distinct().Take(MostMaterials + 1)];
        if (values.Length == 1)
            return new Clusters(values, 0);
        if (values.Length > MostMaterials || values.Max() > LargestContrast * values.Min())
            return null;
        var (touched, counts, places) = (new int[mesh.NodeCount], new int[values.Length], Indices.Positions(observed, mesh.NodeCount));
        foreach (var (cell, ratio) in mesh.Cells.Zip(ratios))
        {
            var material = Array.IndexOf(values, ratio);
            foreach (var node in cell.ToArray())
                (touched[node], counts[material]) = (touched[node] | (1 << material), counts[material] + (places[node] >= 0 ? 1 : 0));
        }

        return new Clusters(
            [.. values.Index().OrderByDescending(value => counts[value.Index]).Select(value => value.Item)],
            touched.Count(set => !int.IsPow2(set)));
    }
}

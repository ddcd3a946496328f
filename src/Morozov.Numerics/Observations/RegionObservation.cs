using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>u on a region ω, as in the paper's (24) and (35).</summary>
/// <param name="cells">The indices of the region's cells.</param>
public sealed class RegionObservation(ImmutableArray<int> cells) : NodalObservation
{
    internal override ReadingRows Discretise(P1Space space, TimeGrid? time)
    {
        var mesh = space.Mesh;
        if (cells.IsEmpty)
            throw new InputException(
                $"The observed region has no {(mesh.Dimension == 2 ? "triangle" : "cell")}. Enlarge it, or refine the mesh.");
        var isInside = new bool[mesh.CellCount];
        foreach (var cell in cells)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)mesh.CellCount);
            isInside[cell] = true;
        }

        Simplex[] Side(bool inside) => Array.ConvertAll(Indices.Where(isInside, inside), cell => mesh.Cells[cell]);
        return On(Side(inside: true), space, time, Side(inside: false));
    }
}

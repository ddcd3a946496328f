namespace Morozov.Numerics.Meshes.Reading;

internal enum MeshFileFormat { Gmsh, Freefem, Medit, Vtk, Abaqus, Unv, Med, Xdmf }

/// <summary>A mesh, and what else its file told.</summary>
/// <param name="Format">The file's.</param>
/// <param name="Mesh">Its simplices.</param>
/// <param name="Splitting">Such as "32 hexahedra are split into 192 tetrahedra"; null if the file has straight simplices alone.</param>
internal sealed record MeshReading(MeshFileFormat Format, SimplexMesh Mesh, string? Splitting)
{
    /// <summary>The unit of the coordinates in metres, if the file states it.</summary>
    public double? Unit { get; init; }

    /// <summary>Whether some of the file's lines or faces are no side of a cell.</summary>
    public bool HasStrayFacets { get; init; }
}

using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Maps.Sections;

namespace Morozov.Reports.Maps;

/// <summary>How a 3D mesh is drawn. What is null is chosen to suit the mesh.</summary>
public sealed record SolidView(SlicePlane? Slice = null, Viewpoint? From = null)
{
    public void Check(SimplexMesh mesh)
    {
        var given = Slice is not null ? "slice" : From is not null ? "view" : null;
        if (mesh.Dimension < 3 && given is not null)
            throw new InputException($"A {given} is for 3D meshes, and this one is {mesh.Dimension}D. Leave it out.");
    }
}

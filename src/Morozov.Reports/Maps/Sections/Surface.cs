using Morozov.Numerics.Meshes;

namespace Morozov.Reports.Maps.Sections;

/// <summary>A triangle of a solid's outline. Its nodes run counter-clockwise when seen from outside.</summary>
public readonly record struct Face(int A, int B, int C, int Cell)
{
    public Simplex Facet => Simplex.Sorted(A, B, C);

    /// <summary>Outward, and twice as long as the face's area.</summary>
    public Position Normal(SimplexMesh mesh) => (mesh.Nodes[B] - mesh.Nodes[A]).Cross(mesh.Nodes[C] - mesh.Nodes[A]);
}

public static class Surface
{
    /// <summary>The faces of a mesh of tetrahedra.</summary>
    public static IEnumerable<Face> Of(SimplexMesh mesh)
    {
        var outline = mesh.Outline.ToHashSet();
        foreach (var (index, cell) in mesh.Cells.Index())
        {
            for (var apex = 0; apex < cell.Count; apex++)
            {
                if (cell.Without(apex) is var facet && !outline.Contains(facet))
                    continue;
                var face = new Face(facet[0], facet[1], facet[2], index);
                var isOutward = face.Normal(mesh).Dot(mesh.Nodes[cell[apex]] - mesh.Nodes[face.A]) < 0;
                yield return isOutward ? face : face with { B = face.C, C = face.B };
            }
        }
    }
}

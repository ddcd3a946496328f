using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tests.Domains;

public class MeshSummaryTests
{
    [Fact]
    public void A_corner_of_a_cube_has_its_known_volume_edges_and_dihedral_angles()
    {
        var summary = new MeshSummary(SimplexMesh.Create([default, new(2), new(0, 2), new(0, 0, 2)], [new Simplex(0, 1, 2, 3)]));

        Assert.Equal(8.0 / 6, summary.Measure, 1e-14);
        Assert.Equal((2, Math.Sqrt(8)), (summary.ShortestEdge, summary.LongestEdge));
        Assert.Equal(double.RadiansToDegrees(Math.Acos(1 / Math.Sqrt(3))), summary.SmallestAngle, 1e-12);
        Assert.Equal(90, summary.LargestAngle, 1e-12);
    }

    [Fact]
    public void Segments_that_touch_through_two_nodes_are_two_pieces()
    {
        var summary = new MeshSummary(SimplexMesh.Create([new(0), new(1), new(1), new(3)], [new Simplex(0, 1), new Simplex(2, 3)]));

        Assert.Equal((2, 1, 3), (summary.Pieces, summary.DuplicateNodes, summary.Measure));
    }
}

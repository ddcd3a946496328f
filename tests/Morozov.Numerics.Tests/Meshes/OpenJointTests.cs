using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Joints;

namespace Morozov.Numerics.Tests.Meshes;

public class OpenJointTests
{
    /// <summary>The first body is the unit box with cells of 1/2. Each case is also tried turned, with its coordinates rounded.</summary>
    [Theory]
    [InlineData(1, 0, 1, 0.5, "Unmerged")]
    [InlineData(1, 0, 1, 0.34, "Mismatched")]
    [InlineData(1, 0.97, 1, 0.5, "Mismatched")]
    [InlineData(1, 0.3, 0.01, 1, "Mismatched")]
    [InlineData(0.5, 0, 1, 0.5, "Overlapping")]
    [InlineData(0.99, 0.99, 1, 1, "Overlapping")]
    [InlineData(0.3, 0.3, 0.01, 1, "Overlapping")]
    [InlineData(0, 0, 1, 0.5, "Overlapping")]
    [InlineData(1.00002, 0, 1, 0.5, "")]
    [InlineData(1, 1, 1, 0.5, "")]
    public void Two_boxes_are_told_by_how_they_meet(double x, double across, double size, double h, string kind)
    {
        foreach (var dimension in new[] { 2, 3 })
        {
            var bodies = Join(Box(dimension, default, 1, 0.5), Box(dimension, new(x, across, across / 2), size, h));

            Assert.All([bodies, Turned(bodies)], mesh =>
                Assert.Equal(kind, OpenJoints.Find(mesh, []).Select(joint => $"{joint.Kind}").Order().LastOrDefault("")));
        }
    }

    [Theory]
    [InlineData(1, "Unmerged")]
    [InlineData(0.9, "Overlapping")]
    [InlineData(1.001, "")]
    public void So_are_two_walls(double x, string kind) => Assert.Equal(
        kind, string.Concat(OpenJoints.Find(Join(Box(1, default, 1, 0.5), Box(1, new(x), 1, 0.5)), []).Select(joint => joint.Kind)));

    [Fact]
    public void Bars_that_cross_with_no_node_in_each_other_are_found()
    {
        SimplexMesh Bar(Position at, Position sides) => Moved(MeshGenerator.Box(sides, 100), node => node + at);
        var lower = Bar(default, new(100, 1, 1));

        var joint = Assert.Single(OpenJoints.Find(Join(lower, Bar(new(7, -20, 1), new(1, 100, 1))), []));

        Assert.InRange((joint.Place - new Position(7.5, 0.5, 1)).Length, 0, 0.71);
        Assert.StartsWith("region \"body 1\" and region \"body 2\" touch at (7.", joint.Describe(3));
        Assert.Equal(JointKind.Overlapping, OpenJoints.Find(Join(lower, Bar(new(7, -20, 0.5), new(1, 100, 1))), []).Max(j => j.Kind));
    }

    [Fact]
    public void A_contact_passes_over_unmerged_nodes_between_its_regions_alone()
    {
        var mesh = Join(Box(3, default, 1, 0.5), Box(3, new(1), 1, 0.5), Box(3, new(2), 1, 0.5), Box(3, new(3), 1, 0.3));
        IEnumerable<int> Places(params (int, int)[] contacts) =>
            OpenJoints.Find(mesh, contacts).Select(joint => (int)Math.Round(joint.Place.X)).Distinct().Order();

        Assert.Equal([1, 2, 3], Places());
        Assert.Equal([2, 3], Places((2, 1)));
        Assert.Equal([3], Places((1, 2), (2, 3), (3, 4)));
    }

    [Theory]
    [InlineData("5 3 0\n0 0 0\n1 0 0\n-1 1 0\n-1 -1 0\n1 0 0\n1 2 3 1\n1 3 4 1\n1 4 5 1\n", "")]
    [InlineData("5 3 0\n0 0 0\n1 0 0\n-1 1 0\n-1 -1 0\n1 0 0\n1 2 3 1\n1 3 4 1\n1 4 5 2\n", "Unmerged")]
    [InlineData("5 2 0\n0 0 0\n1 0 0\n0 1 0\n0 -1 0\n1 0 0\n1 2 3 1\n1 4 5 1\n", "Unmerged")]
    [InlineData("5 3 0\n0 0 0\n2 0 0\n1 1 0\n1 -1 0\n1 0 0\n1 2 3 1\n1 4 5 1\n5 4 2 1\n", "Mismatched")]
    public void A_slit_in_one_region_is_meant_but_not_a_seam_that_some_nodes_bridge(string text, string kind) =>
        Assert.Equal(kind, string.Concat(OpenJoints.Find(MeshFacts.Parse(text), []).Select(joint => joint.Kind)));

    [Fact]
    public void A_foil_and_sound_meshes_have_none()
    {
        var foil = Moved(Box(3, default, 1, 0.2), node => node with { Z = 1e-7 * node.Z });
        var disks = MeshGenerator.UnitSquare(0.05, ObservedRegion.FiveDisks(0.6)).Simplices;
        SimplexMesh[] meshes = [foil, disks, MeshFacts.ReadAll("block-41.msh").Mesh];

        Assert.All(meshes, mesh => Assert.Empty(OpenJoints.Find(mesh, [])));
    }

    private static SimplexMesh Box(int dimension, Position at, double size, double h) =>
        Moved(MeshGenerator.Box(new Position(size, size, size).Within(dimension), h), node => node + at.Within(dimension));

    private static SimplexMesh Moved(SimplexMesh mesh, Func<Position, Position> move) =>
        SimplexMesh.Create(mesh.Nodes.Select(move), mesh.Cells, mesh.Regions);

    private static SimplexMesh Turned(SimplexMesh mesh) => Moved(mesh, node =>
    {
        var (x, y) = ((0.6 * node.X) - (0.8 * node.Y), (0.8 * node.X) + (0.6 * node.Y));
        var (c, s) = mesh.Dimension == 3 ? (0.28, 0.96) : (1, 0);
        return new Position((float)x, (float)((c * y) - (s * node.Z)), (float)((s * y) + (c * node.Z)));
    });

    private static SimplexMesh Join(params SimplexMesh[] bodies)
    {
        var (nodes, cells, regions) = (new List<Position>(), new List<Simplex>(), new List<CellGroup>());
        foreach (var body in bodies)
        {
            regions.Add(new CellGroup(regions.Count + 1, $"body {regions.Count + 1}", [.. Enumerable.Range(cells.Count, body.CellCount)]));
            cells.AddRange(body.Cells.Select(cell => new Simplex([.. cell.ToArray().Select(node => node + nodes.Count)])));
            nodes.AddRange(body.Nodes);
        }

        return SimplexMesh.Create(nodes, cells, regions);
    }
}

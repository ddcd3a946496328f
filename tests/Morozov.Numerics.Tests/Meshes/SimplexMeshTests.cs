using System.Security.Cryptography;
using System.Text;
using Morozov.Numerics.Meshes;
using static System.FormattableString;

namespace Morozov.Numerics.Tests.Meshes;

public class SimplexMeshTests
{
    private static readonly Position[] Nodes = [new(0, 0, 0), new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), new(1, 1, 1), new(0.2, 0.2, -1)];

    [Theory]
    [InlineData("block-22.msh")]
    [InlineData("block-22-binary.msh")]
    [InlineData("block-41-binary.msh")]
    [InlineData("block.mesh")]
    [InlineData("block-gmsh.unv")]
    [InlineData("block-gmsh.vtk")]
    [InlineData("block-meshio.vtk")]
    [InlineData("block-text.vtk")]
    [InlineData("block-42-binary.vtk")]
    [InlineData("block-meshio.vtu")]
    [InlineData("block-meshio-plain.vtu")]
    [InlineData("block-text.vtu")]
    [InlineData("block-appended.vtu")]
    [InlineData("block-raw.vtu")]
    public void A_solid_has_one_numbering_and_its_groups_in_every_format(string file)
    {
        var (expected, mesh) = (Read("block-41.msh"), Read(file));

        AssertSameGeometry(expected, mesh);
        Assert.Equal([(1, 6.0), (2, 2.0)],
            mesh.Regions.Select(group => (group.Number, Size(mesh, group.Cells.Select(c => mesh.Cells[c])))));
        Assert.Equal([(11, 8.0), (12, 2.0)], mesh.Boundaries.Select(group => (group.Number, Size(mesh, group.Facets))));
        Assert.Equal(28, Size(mesh, mesh.Outline));
        Assert.All(mesh.Cells, cell => Assert.True(Orientation(mesh, cell) > 0));
    }

    [Fact]
    public void Shuffling_nodes_cells_and_corners_changes_no_number()
    {
        var (expected, random) = (Read("block-41.msh"), new Random(5));
        for (var trial = 0; trial < 20; trial++)
        {
            int[] order = [.. Enumerable.Range(0, expected.NodeCount).OrderBy(_ => random.Next())];
            string Line(Simplex cell) => string.Join(' ', cell.ToArray().Select(n => order.IndexOf(n) + 1).OrderBy(_ => random.Next()));
            var text = $"{expected.NodeCount} {expected.CellCount} 0\n"
                + string.Concat(order.Select(node => expected.Nodes[node]).Select(node => Invariant($"{node.X} {node.Y} {node.Z} 0\n")))
                + string.Concat(expected.Cells.OrderBy(_ => random.Next()).Select(cell => $"{Line(cell)} 0\n"));

            AssertSameGeometry(expected, MeshReader.ReadSimplices(Encoding.UTF8.GetBytes(text), "a.msh"));
        }
    }

    [Theory]
    [InlineData("wall-22.msh")]
    [InlineData("wall-41.msh")]
    public void A_line_is_numbered_from_left_to_right(string file)
    {
        var mesh = Read(file);

        Assert.Equal([0, 0.5, 1, 1.5, 2, 2.5, 3], mesh.Nodes.Select(node => Math.Round(node.X, 9)));
        Assert.Equal(Enumerable.Range(0, 6).Select(cell => new Simplex(cell, cell + 1)), mesh.Cells);
        Assert.Equal([("brick", 4), ("plaster", 2)], mesh.Regions.Select(group => (group.Name, group.Cells.Length)));
        Assert.Equal([("outside", 6), ("inside", 0)], mesh.Boundaries.Select(group => (group.Name, group.Facets.Single()[0])));
    }

    [Theory]
    [InlineData("refused-surface.msh", "Physical Volume")]
    [InlineData("refused-outline-22.msh", "Physical Surface")]
    [InlineData("refused-outline-41.msh", "Physical Surface")]
    public void A_skin_or_an_outline_is_refused(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(file)).Problem);

    [Theory]
    [InlineData("0 1 2 3, 1 2 3 4, 0 1 2 5, 0 1 1 2", "Tetrahedron 3: the tetrahedron (0, 0, 0), (1, 0, 0), (1, 0, 0), (0, 1, 0) is deg")]
    [InlineData("0 1 2 3, 0 1 2 4, 1 2 4 5", "two tetrahedra overlap along the face (0, 0, 0), (1, 0, 0), (0, 1, 0)")]
    [InlineData("0 1 2 3, 3 2 1 0, 0 1 4 5", "two tetrahedra overlap")]
    [InlineData("0 1 2 3, 0 1 2 4, 0 1 2 5", "more than two tetrahedra share the face")]
    [InlineData("0 1 2 3, 1 2 3 4", "Node 5 is in no tetrahedron")]
    [InlineData("0 1 2 6", "Node 6 is not among the 6 nodes")]
    [InlineData("0 1 2 3, 3 4 5", "all tetrahedra")]
    [InlineData("0 1 2, 3 4 5", "beyond 2D must be 0")]
    public void Cells_that_form_no_mesh_are_refused(string cells, string cause)
    {
        var simplices = cells.Split(", ").Select(cell => new Simplex([.. cell.Split(' ').Select(node => node[0] - '0')]));

        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => SimplexMesh.Create(Nodes, simplices)).Message);
    }

    [Theory]
    [InlineData(0.01, 0, 0, 0.0005, 21, 20)]
    [InlineData(0.07, 0, 0, 0.01, 8, 7)]
    [InlineData(2, 1, 0, 0.4, 6 * 4, 2 * 5 * 3)]
    [InlineData(3, 2, 0.5, 1, 4 * 3 * 2, 6 * 3 * 2)]
    public void A_box_is_filled_without_gaps_and_has_named_sides(double x, double y, double z, double h, int nodes, int cells)
    {
        var sides = new Position(x, y, z);
        var mesh = MeshGenerator.Box(sides, h);
        var volume = Enumerable.Range(0, mesh.Dimension).Aggregate(1.0, (product, axis) => product * sides[axis]);
        (string Name, int Number, int Axis, double At)[] faces =
            [("bottom", 1, 1, 0), ("right", 2, 0, x), ("top", 3, 1, y), ("left", 4, 0, 0), ("front", 5, 2, 0), ("back", 6, 2, z)];

        Assert.Equal((nodes, nodes, cells, sides), (mesh.NodeCount, MeshGenerator.BoxNodes(sides, h), mesh.CellCount, mesh.High));
        Assert.Equal(volume, mesh.Regions.Single().Cells.Sum(cell => mesh.Measure(mesh.Cells[cell])), 1e-12);
        Assert.Equal(mesh.Cells.ToArray(), SimplexMesh.Create(mesh.Nodes, mesh.Cells, mesh.Regions, mesh.Boundaries).Cells.ToArray());
        Assert.Equal(mesh.Outline.Length, mesh.Boundaries.Sum(group => group.Facets.Length));
        Assert.All(faces.Where(face => face.Axis < mesh.Dimension), face =>
        {
            var group = mesh.Boundaries.Single(group => (group.Name, group.Number) == (face.Name, face.Number));
            Assert.Equal(volume / sides[face.Axis], group.Facets.Sum(mesh.Measure), 1e-12);
            Assert.All(group.Facets, facet => Assert.Equal(face.At, mesh.Centre(facet)[face.Axis], 1e-12));
        });
    }

    [Theory]
    [InlineData(1, 0, 1, 0.1, "side y is 0")]
    [InlineData(-1, 0, 0, 0.1, "side x is -1")]
    [InlineData(1, 0, 0, 0, "must be positive")]
    [InlineData(1, 1, 1, 0.01, "1030301 nodes, more than the limit of 500000 in 3D")]
    public void A_box_that_cannot_be_meshed_is_refused(double x, double y, double z, double h, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => MeshGenerator.Box(new Position(x, y, z), h)).Problem);

    /// <summary>Stored noise is drawn by node. The digests are those of the released library.</summary>
    [Fact]
    public void Plane_meshes_keep_their_released_numbering()
    {
        static string Digest(TriangleMesh mesh) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(
            string.Join(' ', mesh.Corners.Concat(mesh.Regions.SelectMany(region => region.Triangles)))
            + string.Join(' ', mesh.X.Concat(mesh.Y).Select(BitConverter.DoubleToInt64Bits))
            + string.Join(' ', mesh.Outline.Concat(mesh.Boundaries.SelectMany(boundary => boundary.Edges))))))[..16];

        Assert.Equal("1B0EA60C1BD606D1", Digest(MeshGenerator.UnitSquare(1.0 / 30, ObservedRegion.FiveDisks(0.4))));
        Assert.Equal("E0215B03E8E58FB7", Digest(MeshFacts.Read("plate-41.msh")));
        Assert.Equal("285C263B91D297B8", Digest(MeshFacts.Read("disc-freefem.msh")));
    }

    private static SimplexMesh Read(string file) => MeshReader.ReadSimplices(MeshFacts.FileBytes(file), file);

    private static double Size(SimplexMesh mesh, IEnumerable<Simplex> simplices) => Math.Round(simplices.Sum(mesh.Measure), 9);

    private static double Orientation(SimplexMesh mesh, Simplex cell)
    {
        Position Edge(int corner) => mesh.Nodes[cell[corner]] - mesh.Nodes[cell[0]];
        return Edge(1).Cross(Edge(2)).Dot(Edge(3));
    }

    private static void AssertSameGeometry(SimplexMesh expected, SimplexMesh actual)
    {
        Assert.Equal(expected.Cells.ToArray(), actual.Cells.ToArray());
        Assert.All(expected.Nodes.Zip(actual.Nodes), pair => Assert.InRange((pair.First - pair.Second).Length, 0, 1e-9));
    }
}

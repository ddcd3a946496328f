using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Joints;
using static System.FormattableString;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>Cells other than straight simplices. The outline has its true size only if the simplices conform.</summary>
public class CellSplittingTests
{
    private const string Layers = "steel 4800, copper 3200; cooled 800, heated 800, sides 1200";
    private const string Coated = "base 4800, coat 3000; cooled 600, heated 600";
    private const string Mixed = "bar 2000, tip 1500, heel 250; floor 375, wall 400";
    private const string Cube = "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n";

    /// <summary>The bar and the tip without the heel's end, and then the heel.</summary>
    private static readonly double MixedOutline = 1500 + 100 + (10 * Math.Sqrt(125));

    [Theory]
    [InlineData("hex-layers.msh", Layers, 2800, "32 hexahedra are split into 192 tetrahedra")]
    [InlineData("hex-layers.inp", Layers, 2800, "32 hexahedra are split into 192 tetrahedra")]
    [InlineData("hex-layers-meshio.inp", Layers, 2800, "32 hexahedra are split into 192 tetrahedra")]
    [InlineData("wedge-layers.msh", "steel 4320, copper 2880; cooled 720, heated 720, sides 1080", 2520, "560 wedges are split into 1,680")]
    [InlineData("pyramids.msh", "bar 2000, tip 1500; cooled 100, heated 100", 1600, "27 hexahedra, 231 tetrahedra and 9 pyramids are")]
    [InlineData("tet10.msh", Coated, 2500, "1,076 second-order tetrahedra are split at the middle nodes into 8,608 tetrahedra")]
    [InlineData("tet10.inp", Coated, 2500, "into 8,608 tetrahedra")]
    [InlineData("tet10.unv", Coated, 2500, "into 8,608 tetrahedra")]
    [InlineData("quads.msh", "wall 600, lining 350; cooled 50, heated 50", 138, "into 114 triangles")]
    public void A_mesh_has_the_sizes_of_its_geometry(string file, string groups, double outline, string splitting)
    {
        var (_, mesh, told) = MeshFacts.ReadAll(file);
        static IEnumerable<string> Unordered(string sizes) => sizes.Split([',', ';'], StringSplitOptions.TrimEntries).Order();

        Assert.Equal(Unordered(groups), Unordered(mesh.Sizes()));
        Assert.Equal(outline, mesh.Outline.Sum(mesh.Measure), 1e-8);
        Assert.Contains(splitting, told);
        Assert.Empty(OpenJoints.Find(mesh, []));
    }

    [Theory]
    [InlineData("mixed-8.msh", Mixed)]
    [InlineData("mixed-20.msh", Mixed)]
    [InlineData("mixed-27.msh", Mixed)]
    [InlineData("mixed-8.med", "bar 2000, heel 250, tip 1500, whole 3750; floor 375, wall 400")]
    [InlineData("mixed-20.med", "bar 2000, heel 250, tip 1500, whole 3750; floor 375, wall 400")]
    [InlineData("mixed-8.vtk")]
    [InlineData("mixed-20.vtk")]
    [InlineData("mixed-27.vtk")]
    [InlineData("mixed-8.vtu")]
    [InlineData("mixed-8.mesh")]
    [InlineData("mixed-8.xdmf")]
    [InlineData("mixed-8-text.xdmf")]
    public void All_shapes_conform_in_one_mesh(string file, string groups = "1 2000, 2 1500, 3 250; 4 375, 5 400")
    {
        var mesh = MeshFacts.ReadAll(file).Mesh;

        Assert.Equal(groups, mesh.Sizes());
        Assert.Equal(MixedOutline, mesh.Outline.Sum(mesh.Measure), 1e-8);
    }

    [Theory]
    [InlineData("shell-8.msh", "shell-8.inp shell-8.unv shell-8.vtk")]
    [InlineData("shell-20.msh", "shell-20.inp shell-20.unv shell-20.vtk shell-20.med")]
    [InlineData("shell-27.msh", "shell-27.inp shell-27.unv shell-27.vtk shell-27.med")]
    [InlineData("mixed-20.msh", "mixed-20.vtk mixed-20.med")]
    [InlineData("tet10.msh", "tet10.inp tet10.unv")]
    [InlineData("hex-layers.msh", "hex-layers.inp hex-layers-8.mesh")]
    [InlineData("hex-layers-20.mesh", "hex-layers-27.mesh")]
    [InlineData("plate-curved-41.msh", "plate-curved-22.msh plate-curved-medit.mesh")]
    [InlineData("plate-quadrilaterals-41.msh", "plate-quadrilaterals-22.msh plate-quadrilaterals-medit.mesh")]
    public void Every_format_gives_the_same_simplices(string original, string files)
    {
        var expected = MeshFacts.ReadAll(original).Mesh;

        Assert.All(files.Split(' ').Select(file => MeshFacts.ReadAll(file).Mesh), mesh =>
        {
            Assert.Equal(expected.Cells.ToArray(), mesh.Cells.ToArray());
            Assert.All(expected.Nodes.Zip(mesh.Nodes), pair => Assert.InRange((pair.First - pair.Second).Length, 0, 1e-9));
        });
    }

    [Theory]
    [InlineData("shell-20.msh")]
    [InlineData("shell-27.msh")]
    public void A_thin_curved_shell_has_every_node_on_its_curve(string file)
    {
        var mesh = MeshFacts.ReadAll(file).Mesh;
        var heights = mesh.Nodes.CountBy(node => Math.Round(node.Z - (((node.X * node.X) + (node.Y * node.Y)) / 100), 9) + 0);

        Assert.Equal([(0, 12), (0.005, 12), (0.01, 12)], heights.Select(layer => (layer.Key, layer.Value)).Order());
        Assert.StartsWith("bar 2, heel 0.25;", mesh.Sizes());
    }

    /// <summary>Its sides are chords of an eighth of the circle, and no longer of a quarter.</summary>
    [Theory]
    [InlineData("1, 1, 2, 3, 4, 5, 6, 7, 8")]
    [InlineData("1, 1, 2, 3, 4, 6, 8, 5, 7")]
    public void A_disk_of_one_cell_keeps_its_middle_nodes_in_whatever_order(string element)
    {
        var nodes = new[] { 0, 2, 4, 6, 1, 3, 5, 7 }
            .Select((k, i) => Invariant($"{i + 1}, {double.CosPi(k / 4.0)}, {double.SinPi(k / 4.0)}\n"));

        var mesh = MeshFacts.Parse($"*NODE\n{string.Concat(nodes)}*ELEMENT, TYPE=DC2D8\n{element}\n");

        Assert.Equal(2 * Math.Sqrt(2), mesh.Cells.Sum(mesh.Measure), 1e-12);
    }

    [Theory]
    [InlineData(Cube + "*ELEMENT, TYPE=C3D8\n1, 1, 2, 3, 3, 5, 6, 7, 7\n2, 1, 3, 4, 4, 5, 7, 8, 8\n", 1, 6)]
    [InlineData(Cube + "*ELEMENT, TYPE=C3D8\n1, 1, 2, 3, 4, 5, 5, 5, 5\n2, 2, 3, 7, 6, 5, 5, 5, 5\n3, 3, 4, 8, 7, 5, 5, 5, 5\n", 1, 6)]
    [InlineData(Cube + "*ELEMENT, TYPE=CPS4\n1, 1, 2, 3, 3\n2, 1, 3, 4, 1\n", 1, 4)]
    [InlineData("*NODE\n1,0,0\n2,4,0\n3,3,1\n4,3,4\n*ELEMENT, TYPE=CPS4\n1, 3, 4, 1, 2\n", 6.5, 12 + 1.4142135623730951)]
    [InlineData("*NODE\n1,0,0\n2,3,0\n3,6,0\n4,3,4\n*ELEMENT, TYPE=CPS4\n1, 1, 2, 3, 4\n", 12, 16)]
    [InlineData(Cube + "9,.5,0\n10,1,.5\n11,.5,.5\n*ELEMENT, TYPE=CPS6\n1, 1, 2, 3, 9, 10, 11\n*ELEMENT, TYPE=CPS3\n2, 1, 3, 4\n", 1, 4)]
    [InlineData(Cube + "9,0,0,2\n*ELEMENT, TYPE=C3D8\n1, 1, 2, 3, 4, 5, 6, 7, 8\n*ELEMENT, TYPE=C3D4\n2, 5, 6, 8, 9\n3, 6, 7, 8, 9\n",
        4.0 / 3, 6 + 1.4142135623730951)]
    public void Collapsed_concave_and_unlike_cells_conform(string text, double measure, double outline)
    {
        var mesh = MeshFacts.Parse(text);

        Assert.Equal(measure, mesh.Cells.Sum(mesh.Measure), 1e-12);
        Assert.Equal(outline, mesh.Outline.Sum(mesh.Measure), 1e-12);
    }

    /// <summary>Inner nodes are shaken, or a thin layer is warped. Neither changes the volume.</summary>
    [Theory]
    [InlineData(0.2, 1, 0)]
    [InlineData(0.4, 1, 0)]
    [InlineData(0.3, 0.001, 0.2)]
    public void Distorted_hexahedra_are_filled_exactly(double shake, double thickness, double warp)
    {
        const int Side = 5;
        for (var seed = 0; seed < 20; seed++)
        {
            var (random, text) = (new Random(seed), new StringBuilder("*NODE\n"));
            double Shaken(int at) => at + (at is 0 or Side ? 0 : shake * ((2 * random.NextDouble()) - 1));
            static int Node(int i, int j, int k) => 1 + i + ((Side + 1) * (j + ((Side + 1) * k)));
            var all = Enumerable.Range(0, Side + 1).ToList();
            foreach (var (i, j) in all.SelectMany(_ => all, (i, j) => (i, j)))
            {
                var (x, y, lift) = (Shaken(i), Shaken(j), warp * random.NextDouble());
                all.ForEach(k => text.Append(Invariant($"{Node(i, j, k)}, {x}, {y}, {lift + (thickness * (warp > 0 ? k : Shaken(k)))}\n")));
            }

            text.Append("*ELEMENT, TYPE=DC3D8\n");
            foreach (var (i, j, k) in from i in all[..^1] from j in all[..^1] from k in all[..^1] select (i, j, k))
            {
                int[] Ring(int level) => [Node(i, j, level), Node(i + 1, j, level), Node(i + 1, j + 1, level), Node(i, j + 1, level)];
                text.AppendJoin(", ", [Node(i, j, k), .. Ring(k), .. Ring(k + 1)]).Append('\n');
            }

            var mesh = MeshFacts.Parse(text.ToString());

            Assert.Equal(Side * Side * Side * thickness, mesh.Cells.Sum(mesh.Measure), 1e-9);
            Assert.Contains(mesh.Outline.Length, new[] { 12 * Side * Side, 24 * Side * Side });
            Assert.Empty(OpenJoints.Find(mesh, []));
        }
    }

    [Theory]
    [InlineData("refused-pyramids.inp")]
    [InlineData("refused-pyramids.unv")]
    [InlineData("refused-pyramids.mesh")]
    public void A_file_that_gmsh_wrote_without_its_pyramids_is_refused(string file) =>
        Assert.Contains("pyramids", Assert.Throws<InputException>(() => MeshFacts.ReadAll(file)).Problem);

    [Theory]
    [InlineData(Cube + "*ELEMENT, TYPE=C3D8\n1, 1, 2, 4, 3, 5, 6, 8, 7\n", 11, "hexahedron at (0.5, 0.5, 0.5) is flat, twisted")]
    [InlineData(Cube + "*ELEMENT, TYPE=CPS4\n1, 1, 2, 4, 3\n", 11, "overlap")]
    [InlineData(Cube + "9,.5,.9\n10,1,.5\n11,.5,.5\n*ELEMENT, TYPE=CPS6\n1, 1, 2, 3, 9, 10, 11\n", 14, "middle nodes may fold")]
    [InlineData(Cube + "*ELEMENT, TYPE=C3D20\n1, 1, 2, 3, 4, 5, 6, 7, 8,\n", 11, "8 nodes, but its type has 20")]
    [InlineData("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Elements\n1\n1 21 0 1 2 3 4 5 6 7 8 9 10\n", 6, "order 1 or 2")]
    public void A_cell_that_cannot_be_split_is_named_at_its_line(string text, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => MeshFacts.Parse(text));

        Assert.Contains(cause, error.Problem);
        Assert.Equal(line, error.Line);
    }
}

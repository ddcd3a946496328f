using System.Buffers.Binary;
using System.Text;
using Morozov.Numerics.Meshes;
using static System.FormattableString;

namespace Morozov.Numerics.Tests.Meshes;

public class MeshReaderTests
{
    private static readonly TriangleMesh Plate = MeshFacts.Read("plate-41-binary.msh");

    [Fact]
    public void The_plate_has_the_sizes_of_its_geometry()
    {
        Assert.Equal(2 - 0.08, Plate.RegionArea(30), 1e-12);
        Assert.Equal(0.6 * 0.5, Plate.RegionArea(20), 1e-12);
        Assert.Equal([2, 6, 2.2], Plate.Boundaries.Select(boundary => Math.Round(boundary.Edges.Sum(Plate.Length), 10)));
        Assert.Equal(["steel", "sensor patch", "plate"], Plate.Regions.Select(region => region.Name));
        Assert.All(Plate.AllTriangles(), triangle => Assert.True(Plate.Area(triangle) > 0));
    }

    [Theory]
    [InlineData("plate-22.msh")]
    [InlineData("plate-22-binary.msh")]
    [InlineData("plate-22-parametric.msh")]
    [InlineData("plate-22-parametric-binary.msh")]
    [InlineData("plate-22-partitioned.msh")]
    [InlineData("plate-41.msh")]
    [InlineData("plate-41-parametric.msh")]
    [InlineData("plate-41-parametric-binary.msh")]
    [InlineData("plate-41-partitioned.msh")]
    [InlineData("plate-41-partitioned-binary.msh")]
    [InlineData("plate-41-save-all.msh")]
    public void Every_Gmsh_form_gives_the_same_mesh_and_groups(string file)
    {
        var mesh = MeshFacts.Read(file);

        MeshFacts.AssertSameGeometry(Plate, mesh, 1e-15);
        Assert.Equal(Plate.Groups(), mesh.Groups());
        Assert.Equal(Plate.Regions.SelectMany(region => region.Triangles), mesh.Regions.SelectMany(region => region.Triangles));
        Assert.Equal(Plate.Boundaries.SelectMany(boundary => boundary.Edges), mesh.Boundaries.SelectMany(boundary => boundary.Edges));
    }

    [Theory]
    [InlineData("plate.mesh", 20)]
    [InlineData("plate-untagged.mesh", 2)]
    [InlineData("plate-22-untagged.msh", 2)]
    [InlineData("plate-41-untagged.msh", 2)]
    public void Without_names_the_patch_has_a_number(string file, int patch)
    {
        var mesh = MeshFacts.Read(file);

        MeshFacts.AssertSameGeometry(Plate, mesh, 1e-13);
        Assert.Equal(Plate.Regions[1].Triangles.ToArray(), mesh.Regions.Single(region => region.Number == patch).Triangles.ToArray());
    }

    [Fact]
    public void Groups_that_SaveAll_has_emptied_are_not_replaced_by_other_numbers() =>
        Assert.Equal([(10, 0), (20, 0), (30, 0)],
            MeshFacts.Read("plate-22-save-all.msh").Regions.Select(r => (r.Number, r.Triangles.Length)));

    [Fact]
    public void FreeFEMs_two_formats_agree()
    {
        var (native, medit) = (MeshFacts.Read("disc-freefem.msh"), MeshFacts.Read("disc-freefem.mesh"));

        Assert.Equal(7 * Math.Sin(Math.Tau / 14), native.AllTriangles().Sum(native.Area), 1e-10);
        MeshFacts.AssertSameGeometry(native, medit, 1e-6);
        Assert.Equal(native.Groups(), medit.Groups());
    }

    [Theory]
    [InlineData("plate-22.msh")]
    [InlineData("plate-41.msh")]
    [InlineData("plate.mesh")]
    [InlineData("disc-freefem.msh")]
    public void Encodings_and_line_ends_change_nothing(string file)
    {
        var (expected, text) = (MeshFacts.Read(file), Encoding.UTF8.GetString(MeshFacts.FileBytes(file)));
        byte[][] forms =
        [
            Encoding.UTF8.GetBytes("\uFEFF" + text.ReplaceLineEndings("\r\n")),
            Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r").TrimEnd()),
            Encoding.UTF8.GetBytes("\n" + text.ReplaceLineEndings(" \t\n\n")),
            Encoding.Unicode.GetBytes("\uFEFF" + text),
            Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
        ];

        foreach (var mesh in forms.Select(form => MeshReader.Read(form, "no-extension")))
        {
            MeshFacts.AssertSameGeometry(expected, mesh, 0);
            Assert.Equal(expected.Groups(), mesh.Groups());
        }
    }

    /// <summary>A lattice has many equal coordinates, which is the worst case for any order that rests on them.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_numbering_survives_shuffling_sparse_tags_unused_nodes_and_rounding(int seed)
    {
        var original = MeshGenerator.UnitSquare(0.05, ObservedRegion.Disk(0.3));
        var random = new Random(seed);
        var tags = Enumerable.Range(1, original.NodeCount).Select(i => i * 10_000_019L).OrderBy(_ => random.Next()).ToArray();
        double Jitter(double value) => value + (1e-6 * (random.NextDouble() - 0.5));
        string Shuffled(IEnumerable<string> lines, char separator) => string.Join(separator, lines.OrderBy(_ => random.Next()));
        var nodes = tags.Select((tag, node) => Invariant($"{tag} {Jitter(original.X[node])} {Jitter(original.Y[node])} 5"))
            .Append("7 -1 -1 0");
        var triangles = original.AllTriangles()
            .Select(t => $"{t + 1} 2 2 0 1 {Shuffled(original.Corners.Slice(3 * t, 3).Select(node => $"{tags[node]}"), ' ')}");
        var text = $"""
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Comments
            $Nodes in a comment
            $EndComments
            $Nodes
            {original.NodeCount + 1}
            {Shuffled(nodes, '\n')}
            $EndNodes
            $Elements
            {original.TriangleCount}
            {Shuffled(triangles, '\n')}
            $EndElements
            """;

        MeshFacts.AssertSameGeometry(original, MeshReader.Read(Encoding.UTF8.GetBytes(text), "a.msh"), 1e-6);
    }

    [Fact]
    public void Big_endian_binary_is_read()
    {
        static byte[] Integers(params int[] values) =>
            [.. values.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))];
        static byte[] Node(int tag, params double[] place) =>
            [.. Integers(tag), .. place.SelectMany(value => Enumerable.Reverse(BitConverter.GetBytes(value)))];
        byte[] content =
        [
            .. "$MeshFormat\n2.2 1 8\n"u8, .. Integers(1), .. "\n$EndMeshFormat\n$Nodes\n3\n"u8,
            .. Node(1, 0, 0, 0), .. Node(2, 3, 0, 0), .. Node(3, 0, 2, 0), .. "\n$EndNodes\n$Elements\n1\n"u8,
            .. Integers(2, 1, 2, 1, 7, 1, 1, 2, 3), .. "\n$EndElements\n"u8,
        ];

        Assert.Equal(3, MeshReader.Read(content, "a.msh").RegionArea(7));
    }

    [Theory]
    [InlineData("3 1 0\n0 0 1\n0.3D+01 0 1\n0 2.0E0 1\n1.0 3.0 2.0 7.0\n")]
    [InlineData("# made by hand\nmeshversionformatted 2\ndimension 2\nTriangles 1\n1 2 3 7 # one\nQuadrilaterals 0\n"
        + "Vertices 3\n0 0 0\n3 0 0\n0 2 0\nEnd")]
    [InlineData("Dimension 2\nVertices 3\n0 0 0\n3 0 0\n0 2 0\nCorners 1\n1\nEdges 0\nTriangles 1\n1 2 3 7\n")]
    public void Other_writers_spellings_are_read(string text) =>
        Assert.Equal(3, MeshReader.Read(Encoding.UTF8.GetBytes(text), "a").RegionArea(7));
}

using System.IO.Compression;
using System.Text;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>What is particular to VTK, Abaqus and UNV, and to the formats that are only recognised.</summary>
public class MeshFormatTests
{
    private const string Square = "*NODE\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n";
    private const string Triangles = Square + "*ELEMENT, TYPE=CPS3, ELSET=all\n1, 1, 2, 3\n2, 1, 3, 4\n";

    private const string Vtk =
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\n"
        + "CELLS 2 8\n3 0 1 2\n3 0 2 3\nCELL_TYPES 2\n5 5\nCELL_DATA 2\n";

    [Theory]
    [InlineData("plate-gmsh.inp", "plate-41.msh")]
    [InlineData("plate-gmsh.unv", "plate-41.msh")]
    [InlineData("block-gmsh.inp", "block-41.msh")]
    [InlineData("block-meshio.inp", "block-41.msh")]
    public void Named_groups_keep_their_members(string file, string original)
    {
        var (expected, mesh) = (Read(MeshFacts.FileBytes(original)), Read(MeshFacts.FileBytes(file)));
        static IEnumerable<string> Groups(SimplexMesh mesh) => mesh.Regions.Select(group => $"{group.Name}:{string.Join(',', group.Cells)}")
            .Concat(mesh.Boundaries.Select(group => $"{group.Name}:{string.Concat(group.Facets)}")).Select(text => text.Replace(' ', '_'));

        Assert.Equal(expected.Cells.ToArray(), mesh.Cells.ToArray());
        Assert.Equal(Groups(expected), Groups(mesh));
    }

    [Fact]
    public void The_sign_that_gmsh_gives_a_reversed_curve_makes_no_group() => Assert.Equal(
        [(10, 5), (20, 11), (40, 8)],
        Read(MeshFacts.FileBytes("plate-gmsh.vtk")).Boundaries.Select(group => (group.Number, group.Facets.Length)));

    [Fact]
    public void An_abaqus_instance_is_placed_and_has_its_sets_and_surfaces()
    {
        var mesh = Read(MeshFacts.FileBytes("block-cae.inp"));

        Assert.Equal((new Position(9, 0, -6), new Position(10, 2, 3)), (mesh.Low, mesh.High));
        Assert.Equal(
            [("Wedge-1.Set-1", 3.0), ("Set-1", 1), ("top, left", 1), ("Brass", 2)],
            mesh.Regions.Select(group => (group.Name, group.Cells.Sum(cell => mesh.Measure(mesh.Cells[cell])))));
        Assert.Equal(["Hot", "Skin"], mesh.Boundaries.Select(group => group.Name));

        // Both hot faces lie in the part's plane y = 0, which the quarter turn takes to x = 10.
        Assert.All(mesh.Boundaries[0].Facets, face => Assert.Equal(10, mesh.Centre(face).X));
        Assert.Equal(9, mesh.Boundaries[0].Facets.Sum(mesh.Measure));
        Assert.Equal(mesh.Outline.ToArray(), mesh.Boundaries[1].Facets.ToArray());
    }

    [Fact]
    public void An_abaqus_surface_in_the_plane_has_the_numbered_edges()
    {
        var mesh = Read(Encoding.UTF8.GetBytes(Triangles + "*surface, name=right\n1, S2\n*surface, name=left\n2, S3\n"));

        Assert.Equal([new(1, 0.5), new Position(0, 0.5)], mesh.Boundaries.Select(group => mesh.Centre(group.Facets.Single())));
    }

    [Theory]
    [InlineData("ccx-shell.inp", "PLATE 2; BOTTOM 2")]
    [InlineData("ccx-shell4.inp", "PLATE 2; RIGHT 1")]
    [InlineData("assembly.inp", "all 2; a 2, b 1, ab 3")]
    [InlineData("poly.vtk", "1 1, 2 1; 10 2, 11 1")]
    public void Groups_are_those_that_the_format_means(string file, string groups) =>
        Assert.Equal(groups, MeshFacts.ReadAll(file).Mesh.Sizes());

    [Theory]
    [InlineData("S4R", "*SURFACE, NAME=a\n1, S3\n1, S1\n*SURFACE, NAME=b\n1, S6\n*SURFACE, NAME=c\n1, E2\n1, SPOS", "a 4, b 2, c 2")]
    [InlineData("CPS4", "*SURFACE, NAME=a\n1, S1\n1, SP\n*SURFACE, NAME=b\n1, S4", "a 4, b 2")]
    [InlineData("CPS4", "*SURFACE, NAME=c, COMBINE=DIFFERENCE\na, b\n*SURFACE, NAME=a\n1,\n*SURFACE, NAME=b\n1, S2\n"
        + "*SURFACE, NAME=d, COMBINE=INTERSECTION\na\nb\n*SURFACE, NAME=n, TYPE=NODE\n1\n*SURFACE, NAME=m, COMBINE=UNION\nn, n",
        "c 10, a 12, b 2, d 2")]
    [InlineData("C3D8", "*SURFACE, NAME=a\n1, S2\n*SURFACE, NAME=b\n1, S3\n*SURFACE, NAME=c\n1, S6\n*SURFACE, NAME=d\n1,",
        "a 8, b 4, c 2, d 28")]
    public void A_surface_has_the_sides_that_its_solver_numbers(string type, string surfaces, string boundaries)
    {
        const string Nodes = "*NODE\n1,0,0\n2,4,0\n3,4,2\n4,0,2, ,0\n5,0,0,1\n6,4,0,1\n7,4,2,1\n8,0,2,1\n";
        var element = type == "C3D8" ? "1, 1, 2, 3, 4, 5, 6, 7, 8" : "1, 1, 2, 3, 4";

        Assert.Equal($"; {boundaries}", MeshFacts.Parse($"{Nodes}*ELEMENT, TYPE={type}\n{element}\n{surfaces}\n").Sizes());
    }

    [Fact]
    public void Cell_data_give_polygons_their_values_before_strips()
    {
        static string Cells(string section, string nodes, int end) =>
            $"<{section}><DataArray type='Int32' Name='connectivity'>{nodes}</DataArray>"
            + $"<DataArray type='Int32' Name='offsets'>{end}</DataArray></{section}>";

        var mesh = MeshFacts.Parse(
            "<VTKFile type='PolyData'><Piece NumberOfPoints='5' NumberOfStrips='1' NumberOfPolys='1'>"
            + "<Points><DataArray type='Float32'>0 0 0 2 0 0 0 1 0 2 1 0 0 2 0</DataArray></Points>"
            + $"{Cells("Strips", "0 1 2 3", 4)}{Cells("Polys", "2 3 4", 3)}"
            + "<CellData><DataArray type='Int32' Name='material'>7 8</DataArray></CellData></Piece></VTKFile>");

        Assert.Equal("7 1, 8 2; ", mesh.Sizes());
    }

    [Theory]
    [InlineData("SCALARS anything int\nLOOKUP_TABLE default\n4 7\n", "4 7")]
    [InlineData("SCALARS T float 1\nLOOKUP_TABLE default\n4 nan\nVECTORS q double\n1 2 3 4 5 6\n", "")]
    [InlineData("FIELD f 3\nsteps 1 2 int\n1 2\nvtkOriginalCellIds 1 2 vtkIdType\n0 1\nMaterial%20Id 1 2 double\n4 7\n", "4 7")]
    [InlineData("FIELD f 3\nkind 1 2 string\na\nb\norder 1 2 int\n1 1\nshell 1 2 int\n4 7\n", "4 7")]
    [InlineData("FIELD f 2\nzone 1 2 int\n1 2\nmaterial 1 2 int\n2 1\n", "material_1 material_2 zone_1 zone_2")]
    public void Regions_come_from_the_one_array_of_tags_or_else_from_each_by_name(string cellData, string regions)
    {
        var mesh = Read(Encoding.UTF8.GetBytes(Vtk + cellData));

        Assert.Equal(regions, string.Join(' ', mesh.Regions.Select(group => group.Name ?? $"{group.Number}").Order()));
        Assert.DoesNotContain(mesh.Regions, group => group.Name is not null && group.Number <= 1_000_000);
    }

    [Theory]
    [InlineData(Square + "*ELEMENT, TYPE=U1\n", 6, "\"U1\"")]
    [InlineData(Triangles + "*SURFACE, NAME=a\n1, S4\n", 10, "no face \"S4\"")]
    [InlineData(Triangles + "*SURFACE, NAME=a, COMBINE=UNION\nb, c\n", 10, "no surface \"b\"")]
    [InlineData(Square + "*ELEMENT, TYPE=DCAX3\n1, 1, 2, 3\n", 6, "axisymmetric")]
    [InlineData(Square + "*ELEMENT, TYPE=CPS3\n1, 1, 2", 7, "cut off")]
    [InlineData(Square + "5, 0,5, 0,5\n", 6, "decimal points")]
    [InlineData(Triangles + "*INCLUDE, INPUT=sets.inp\n", 9, "takes lines from another")]
    [InlineData(Triangles + "*ELSET, ELSET=a\n1, 3\n", 10, "element 3")]
    [InlineData(Triangles + "*ELSET, ELSET=a, GENERATE\n1, 99999999999\n", 10, "limit")]
    [InlineData("*Instance, name=a, part=p\n*End Instance\n*Instance, name=b, part=p\n", 3, "2 parts")]
    [InlineData("    -1\n  2412\n1 93 1 1 7 9\n1 2 3 4 5 6 7 8 9\n    -1\n", 3, "third or higher")]
    [InlineData("    -1\n  2411\n1 1 1 11\n0 0 0\n", 4, "cut off")]
    [InlineData("# vtk DataFile Version 3.0\nt\nASCII\nDATASET STRUCTURED_POINTS\n", null, "Clean to Grid")]
    [InlineData("<VTKFile type=\"vtkMultiBlockDataSet\"/>", null, "Merge Blocks")]
    [InlineData("<!DOCTYPE a [<!ENTITY e \"UnstructuredGrid\">]>\n<VTKFile type=\"&e;\"/>", null, "DOCTYPE")]
    [InlineData("<VTKFile type=\"UnstructuredGrid\">\n<Piece>\n", 3, "cut off")]
    public void A_fault_is_named_at_its_line(string text, int? line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text)));

        Assert.Contains(cause, error.Problem);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("$ Created by Gmsh\nGRID    1       0       0.00E+000.00E+000.00E+00\n", "a", "Nastran", "gmsh ")]
    [InlineData("SOL 101\nCEND\nBEGIN BULK\n", "a", "Nastran", "gmsh ")]
    [InlineData("solid a\r\n  facet normal 0 0 1\r\n", "a", "STL", "gmsh ")]
    [InlineData("ISO-10303-21;\nHEADER;\n", "a", "STEP", "gmsh ")]
    [InlineData("(0 \"grid\")\n(2 3)\n", "a.msh", "ANSYS", "meshio ")]
    [InlineData("/COM,ANSYS RELEASE\n/PREP7\n", "a", "ANSYS", "python ")]
    [InlineData("# Created by COMSOL Multiphysics.\n\n0 1\n1 # number of tags\n5 mesh1\n", "a", "COMSOL", "gmsh ")]
    [InlineData("PK\u0003\u0004", "a.mph", "COMSOL", "gmsh ")]
    [InlineData("3  2  0  1\n1 0 0 1\n2 1 0 1\n3 0 1 1\n", "a", "Triangle", "awk ")]
    [InlineData("1  3  0\n1 1 2 3\n", "a.1.ele", "Triangle", "awk ")]
    [InlineData("% a mesh\nNDIME= 2\nNELEM= 1\n", "a", "SU2", "meshio ")]
    [InlineData("# Generated by NETGEN\n\nmesh3d\ndimension\n3\n", "a", "Netgen", "meshio ")]
    public void Another_format_is_named_with_a_command_that_converts_it(string text, string file, string format, string tool)
    {
        var problem = Assert.Throws<InputException>(() => MeshReader.ReadSimplices(Encoding.UTF8.GetBytes(text), file)).Problem;

        Assert.Contains(format, problem);
        Assert.Contains(tool, problem);
    }

    [Fact]
    public void A_binary_stl_is_known_by_its_length()
    {
        var content = new byte[84 + (2 * 50)];
        content[80] = 2;

        Assert.Contains("STL", Assert.Throws<InputException>(() => Read(content)).Problem);
    }

    [Theory]
    [InlineData(700, "limit of 512 MiB")]
    [InlineData(400, "more than its compressed blocks can hold")]
    public void Arrays_that_claim_too_much_are_refused_before_they_are_unpacked(int mebibytes, string cause)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            zlib.Write(new byte[1 << 20]);
        int[] header = [1, mebibytes << 20, 0, (int)packed.Length];
        var text = $"""
            <VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><Piece NumberOfPoints="3"><Points>
            <DataArray type="Float64" format="binary">{Convert.ToBase64String([.. header.SelectMany(BitConverter.GetBytes)])}
            {Convert.ToBase64String(packed.ToArray())}</DataArray></Points></Piece></VTKFile>
            """;
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Problem);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData("block-text.vtu")]
    [InlineData("block-meshio.vtu")]
    [InlineData("block-text.vtk")]
    [InlineData("block-cae.inp")]
    [InlineData("block-gmsh.unv")]
    public void Text_reads_alike_however_an_editor_saves_it(string file)
    {
        var text = Encoding.UTF8.GetString(MeshFacts.FileBytes(file));
        static string Facts(SimplexMesh mesh) => string.Concat(mesh.Nodes) + string.Concat(mesh.Cells)
            + string.Concat(mesh.Boundaries.Select(group => $"{group.Number}{group.Name}{string.Concat(group.Facets)}"));
        byte[][] forms =
        [
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.Replace("\n", "\r\n"))],
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes("\n" + text.Replace("\n", " \r\n") + "\n\u001A")],
            Encoding.UTF8.GetBytes(text.Replace("\n", "\r\r\n")),
            Encoding.UTF8.GetBytes(text.Replace('\n', '\r').TrimEnd()),
        ];

        Assert.All(forms, form => Assert.Equal(Facts(Read(MeshFacts.FileBytes(file))), Facts(Read(form))));
    }

    private static SimplexMesh Read(byte[] content) => MeshReader.ReadSimplices(content, "a");
}

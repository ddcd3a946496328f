using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Reading.Hdf;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>What is particular to XDMF, and to the HDF5 files that it and MED rest on.</summary>
public class HdfMeshTests
{
    private const string Corners = "<Geometry Type='XY'><DataItem>0 0 2 0 2 1 0 1</DataItem></Geometry>";
    private const string Halves = "<Topology Type='Triangle'><DataItem>0 1 2 0 2 3</DataItem></Topology>";

    [Fact]
    public void The_grids_that_fenics_writes_are_one_mesh_with_its_tags()
    {
        var mesh = MeshFacts.ReadAll("block-fenics.xdmf").Mesh;

        Assert.Equal("1 6, 2 2; 11 8, 12 2", mesh.Sizes());
        Assert.Equal(MeshFacts.ReadAll("block-22.msh").Mesh.Nodes.ToArray(), mesh.Nodes.ToArray());
    }

    [Theory]
    [InlineData("<Grid>" + Corners + Halves + "<Set Name='low' SetType='Cell'><DataItem>0</DataItem></Set></Grid>", "low 1; ")]
    [InlineData("<Grid><Topology Type='Quadrilateral' BaseOffset='1'><DataItem>1 2 3 4</DataItem></Topology><Geometry Type='X_Y'>"
        + "<DataItem>0 2 2 0</DataItem><DataItem>0 0 1 1</DataItem></Geometry>"
        + "<Attribute Name='m' Center='Cell'><DataItem DataType='Int'>4</DataItem></Attribute></Grid>", "4 2; ")]
    [InlineData("<Grid>" + Corners + Halves + "</Grid><Grid><Geometry Reference='XML'>/Xdmf/Domain/Grid[1]/Geometry</Geometry>"
        + "<Topology Type='PolyLine' NodesPerElement='2'><DataItem>0 1 1 2</DataItem></Topology>"
        + "<Attribute Name='f' Center='Cell'><DataItem NumberType='UInt'>5 6</DataItem></Attribute></Grid>", "; 5 2, 6 1")]
    [InlineData("<Grid GridType='Collection' CollectionType='Temporal'><Grid>" + Corners + Halves
        + "<Attribute Name='material' Center='Cell'><DataItem>1 2</DataItem></Attribute></Grid><Grid><Topology Type='?'/></Grid></Grid>",
        "1 1, 2 1; ")]
    public void Other_writers_layouts_are_read(string grids, string groups)
    {
        var mesh = MeshFacts.Parse($"<Xdmf><Domain>{grids}</Domain></Xdmf>");

        Assert.Equal((groups, 2.0), (mesh.Sizes(), mesh.Cells.Sum(mesh.Measure)));
    }

    [Theory]
    [InlineData(Corners + "<Topology Type='3DCoRectMesh'><DataItem/></Topology>", "3DCORECTMESH")]
    [InlineData(Corners + "<Topology Type='Triangle'><DataItem>0 1 2 0 2</DataItem></Topology>", "ends within a cell")]
    [InlineData(Corners + "<Topology Type='Triangle'><DataItem Dimensions='2 3'>0 1 2</DataItem></Topology>", "announces 6")]
    [InlineData(Corners + "<Topology Type='Triangle'><DataItem>0 1 4</DataItem></Topology>", "node 4")]
    [InlineData(Corners + "<Topology Type='Triangle'><DataItem Format='HDF'>a.h5:/cells</DataItem></Topology>", "\"a.h5\"")]
    [InlineData(Halves + "<Geometry Reference='/Xdmf/Domain/Grid/Geometry'/>", "leads nowhere")]
    public void A_fault_is_named_at_its_line(string grid, string cause)
    {
        var error = Assert.Throws<InputException>(() => MeshFacts.Parse($"<Xdmf><Domain>\n<Grid>{grid}</Grid></Domain></Xdmf>"));

        Assert.Contains(cause, error.Problem);
        Assert.Equal(2, error.Line);
    }

    [Theory]
    [InlineData("block-fenics.h5", "XDMF file")]
    [InlineData("refused-cubes.exo", "Exodus")]
    [InlineData("refused-cubes-hdf.exo", "Exodus")]
    public void Another_container_is_named(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => MeshFacts.ReadAll(file)).Problem);

    [Theory]
    [InlineData("refused-links.h5", "/loop", "damaged")]
    [InlineData("refused-links-latest.h5", "/loop", "damaged")]
    [InlineData("refused-links.h5", "/huge", "limit of 512 MiB")]
    [InlineData("refused-links.h5", "/big-endian", "big-endian")]
    public void An_array_that_cannot_be_read_is_refused(string file, string path, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new HdfFile(MeshFacts.FileBytes(file), file).Numbers(path)).Problem);

    /// <summary>An upload must not make a server read its own files.</summary>
    [Theory]
    [InlineData("refused-links-latest.h5", "/link")]
    [InlineData("refused-links.h5", "/stored")]
    public void No_file_that_an_hdf5_file_names_is_read(string file, string path)
    {
        var other = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(other, MeshFacts.FileBytes("block-fenics.h5"));
            var (placeholder, folder) = ("/" + new string('x', 150), Path.GetDirectoryName(other)!);
            var padded = folder + Path.GetFileName(other).PadLeft(placeholder.Length - folder.Length, '/');
            var content = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(MeshFacts.FileBytes(file)).Replace(placeholder, padded));

            Assert.Contains("another file", Assert.Throws<InputException>(() => new HdfFile(content, "a.h5").Numbers(path)).Problem);

            // The library alone does follow the name.
            using var unguarded = PureHDF.H5File.Open(new MemoryStream(content));
            Assert.NotEmpty(((PureHDF.IH5Dataset)unguarded.Get(path)).Read<byte[]>());
        }
        finally
        {
            File.Delete(other);
        }
    }

    [Theory]
    [InlineData("mixed-20.med", "mixed-20.med")]
    [InlineData("mixed-8.xdmf", "mixed-8.h5")]
    [InlineData("block-fenics.xdmf", "block-fenics.h5")]
    [InlineData("block-fenics.xdmf", "block-fenics.xdmf")]
    public void A_damaged_file_gives_a_message_or_a_sound_mesh(string file, string damaged)
    {
        const int Trials = 300;
        var (random, refused) = (new Random(5), 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            byte[] Content(string name) => name == damaged ? BadMeshTests.Mutate(MeshFacts.FileBytes(name), random)
                : name is "mixed-8.xdmf" or "block-fenics.xdmf" or "block-fenics.h5" ? MeshFacts.FileBytes(name)
                : throw new InputException("There is no such file.");
            try
            {
                var mesh = MeshReader.ReadSimplices(MeshReader.SelfContained(Content(file), file, Content), file);
                Assert.True(mesh.Cells.SequenceEqual(SimplexMesh.Create(mesh.Nodes, mesh.Cells, mesh.Regions, mesh.Boundaries).Cells));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 3 * Trials / 10, Trials - 1);
    }
}

using System.Text;
using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.Domains;

/// <summary>What a study makes of its mesh file, beyond the cells.</summary>
public class MeshFileTests
{
    private const string Millimetres =
        "         5mm (milli-newton)            2\n  1.00000000000000000D+03  1.0D+03  1.0D+00\n  2.7315D+02";
    private const string Metres = "         1Meter (newton)               2\n  1.00000000000000000E+00  1.0E+00  1.0E+00\n  2.7315E+02";
    private const string Inches = "         7Inch (pound f)               2\n  3.93700787401574814D+01  2.248D-01  1.8D+00\n  4.5967D+02";
    private const string Salome = "         1  SI: Meter (newton)         2\n    1.0000000000000000E+0    1.0E+0    1.0E+0\n    2.7315E+2";

    private static readonly string Folder = Repository.PathTo("tests/Morozov.Numerics.Tests/Meshes/Files");

    [Theory]
    [InlineData(Millimetres, "", "mm")]
    [InlineData(Millimetres, ", unit: mm", "mm")]
    [InlineData(Inches, "", "in")]
    [InlineData(Salome, "", null)]
    [InlineData(Salome, ", unit: mm", "mm")]
    public void The_unit_that_a_unv_file_states_is_the_default(string units, string key, string? unit)
    {
        var study = Parse($"mesh: a.unv, observed: steel{key}", Unv(units));

        Assert.Equal(unit, Domain(study).Unit);
        Assert.Equal(unit is not null && key == "", study.Notices.Any(notice => notice.Contains($"coordinates are in {unit}")));
        var explicitly = unit is null ? study : Parse($"mesh: a.unv, observed: steel, unit: {unit}", Unv(units));
        Assert.Equal(explicitly.Points[0].Scenario, study.Points[0].Scenario);
    }

    [Theory]
    [InlineData(Metres, ", unit: mm", "are in m, but domain.unit is mm")]
    [InlineData("9 furlongs 2\n0.004971 1 1\n0", "", "unit is 201.167 m")]
    [InlineData(Metres, ", format: gmsh", "format is unv")]
    public void What_contradicts_the_file_is_refused(string units, string key, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse($"mesh: a.unv, observed: steel{key}", Unv(units))).Message);

    [Fact]
    public void A_notice_tells_of_cells_that_are_split()
    {
        Assert.Contains(
            Parse("mesh: hex-layers.msh, observed: steel", Fixture("hex-layers.msh")).Notices,
            notice => notice.Contains("In hex-layers.msh, 32 hexahedra are split into 192 tetrahedra"));
        Assert.DoesNotContain(
            Parse("mesh: block-41.msh, observed: 1", Fixture("block-41.msh")).Notices, notice => notice.Contains("split"));
    }

    [Theory]
    [InlineData("block-41.msh", 0)]
    [InlineData("block.mesh", 0)]
    [InlineData("block-gmsh.inp", 1)]
    [InlineData("block-gmsh.unv", 1)]
    [InlineData("block-gmsh.vtk", 1)]
    public void The_readers_version_covers_the_formats_that_were_corrected(string file, int readers)
    {
        var stored = ScenarioIdentity.FromJson(Parse($"mesh: {file}, observed: 1", Fixture(file)).Points[0].Scenario.ToJson());

        Assert.Equal(Formulation.Of(stored).Version + readers, ResultVersions.Of(stored));
        Assert.Equal(readers > 0, stored.ToJson().Contains("format"));
    }

    [Fact]
    public void The_arrays_of_an_xdmf_file_go_with_the_study()
    {
        const string Keys = "mesh: parts/block-fenics.xdmf, observed: 2";
        var (xdmf, arrays) = (Fixture("block-fenics.xdmf"), Fixture("block-fenics.h5"));
        var study = Parse(Keys, xdmf, arrays);

        // As a server gets it from the command line, and a silo from the database.
        var sent = Parse(Keys, [.. study.Files.Select(file => new InputFile(file.Name, file.Content))]);

        Assert.Equal(["parts/block-fenics.xdmf", "parts/block-fenics.h5"], study.Files.Single().Sources);
        Assert.Equal(study.Points[0].Scenario.Id(), sent.Points[0].Scenario.Id());
        var domain = Domain(sent);
        Assert.Equal(2, domain.Cells.Sum(cell => domain.Mesh.Measure(domain.Mesh.Cells[cell])), 1e-12);
        Assert.Equal(domain.Mesh.Nodes.ToArray(), MeshFile.Load(Path.Combine(Folder, xdmf.Name)).Mesh.Nodes.ToArray());
        Assert.Contains("\"block-fenics.h5\". No file of that name", Assert.Throws<InputException>(() => Parse(Keys, xdmf)).Message);
    }

    [Fact]
    public void Other_arrays_under_the_same_xdmf_file_are_another_scenario()
    {
        var (xdmf, arrays) = (Fixture("block-fenics.xdmf"), Fixture("block-fenics.h5"));
        var stretched = arrays.Content.ToArray();
        for (int at; (at = stretched.AsSpan().IndexOf(BitConverter.GetBytes(4.0))) >= 0;)
            BitConverter.GetBytes(4.5).CopyTo(stretched, at);
        Study Load(byte[] content) => Parse("mesh: block-fenics.xdmf, observed: 2", xdmf, new InputFile(arrays.Name, content));

        Assert.Equal(4.5, Domain(Load(stretched)).Mesh.High.X);
        Assert.NotEqual(Load(arrays.Content).Points[0].Scenario.Id(), Load(stretched).Points[0].Scenario.Id());
    }

    [Fact]
    public void Bodies_that_touch_are_refused_although_each_is_observed()
    {
        var mesh = new InputFile("a.msh", "6 2 0\n0 0 0\n2 0 0\n1 1 0\n0.5 0 0\n1.5 0 0\n1 -1 0\n1 2 3 1\n4 5 6 2\n"u8.ToArray());

        var error = Assert.Throws<InputException>(() => Parse("mesh: a.msh, observed: 1+2", mesh));

        Assert.Contains("a.msh: region 1 and region 2 touch at (1, 0) without sharing their nodes", error.Message);
        Assert.Contains("BooleanFragments", error.Message);
    }

    private static InputFile Fixture(string name) => new(name, File.ReadAllBytes(Path.Combine(Folder, name)));

    private static InputFile Unv(string units) =>
        new("a.unv", [.. Encoding.UTF8.GetBytes($"    -1\n   164\n{units}\n    -1\n"), .. Fixture("block-gmsh.unv").Content]);

    private static Study Parse(string domain, params InputFile[] files) => StudyLoader.Parse($"domain: {{{domain}}}", "study.yaml", files);

    private static ObservedMesh Domain(Study study) => DomainBuilder.Build(study.Points[0].Scenario, study.Files, default);
}

using System.Text;
using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.Domains;

public class DomainBuilderTests
{
    private static readonly InputFile Plate = Fixture("plate-41.msh");

    [Theory]
    [InlineData("sensor patch", 12)]
    [InlineData("Sensor Patch", 12)]
    [InlineData("20", 12)]
    [InlineData("steel + 20", 61)]
    [InlineData("plate+steel", 61)]
    public void Regions_are_chosen_by_name_or_number(string observed, int triangles) =>
        Assert.Equal(triangles, Build(ProblemKind.Laplace, Plate, observed).Cells.Length);

    [Theory]
    [InlineData("20", 16)]
    [InlineData("bottom", 5)]
    [InlineData("bottom+rim", 16)]
    public void The_cauchy_problem_reads_numbers_as_boundaries(string observed, int edges) =>
        Assert.Equal(edges, Build(ProblemKind.Cauchy, Plate, observed).Facets.Length);

    [Theory]
    [InlineData(ProblemKind.Laplace, "sensor",
        "there is no region \"sensor\". The regions are 10 \"steel\", 20 \"sensor patch\", 30 \"plate\".")]
    [InlineData(
        ProblemKind.Laplace, null, "domain.observed must name the observed region, or domain.sensors give sensors. The regions are 10")]
    [InlineData(ProblemKind.Laplace, "rim", "\"rim\" is a boundary, which only the cauchy problem and heat observe")]
    [InlineData(ProblemKind.Cauchy, "steel",
        "\"steel\" is a region, but the cauchy problem observes a boundary. The boundaries are 10 \"bottom\"")]
    [InlineData(ProblemKind.Cauchy, "seam", "8 of the 8 edges of boundary 40 \"seam\" lie inside the mesh")]
    public void A_wrong_choice_is_told_the_right_ones(ProblemKind problem, string? observed, string message) =>
        Assert.StartsWith(message, Refusal(problem, Plate, observed));

    [Fact]
    public void A_group_emptied_by_SaveAll_is_explained() =>
        Assert.Contains("Mesh.SaveAll", Refusal(ProblemKind.Laplace, Fixture("plate-22-save-all.msh"), "steel"));

    [Fact]
    public void Names_may_hold_a_plus_but_not_another_groups_number()
    {
        var text = Encoding.UTF8.GetString(Plate.Content).Replace("sensor patch", "n+ well").Replace("steel", "30");

        Assert.Equal(12, Build(ProblemKind.Laplace, Text(text), "n+ well").Cells.Length);
        Assert.StartsWith("\"30\" could be region 10 \"30\" or 30 \"plate\"", Refusal(ProblemKind.Laplace, Text(text), "30"));
    }

    [Fact]
    public void Every_piece_of_a_mesh_must_be_observed()
    {
        var islands = Text("6 2 0\n0 0 0\n1 0 0\n0 1 0\n5 5 0\n6 5 0\n5 6 0\n1 2 3 1\n4 5 6 2\n");

        Assert.Contains("nothing is observed in the one at (5, 5)", Refusal(ProblemKind.Laplace, islands, "1"));
        Assert.Equal(2, Build(ProblemKind.Laplace, islands, "1+2").Cells.Length);
    }

    [Fact]
    public void Duplicate_nodes_are_refused_on_an_open_seam_and_kept_on_a_slit()
    {
        var seam = Text("6 2 0\n0 0 0\n1 0 0\n0 1 0\n1 0 0\n1 1 0\n0 1 0\n1 2 3 1\n4 5 6 1\n");
        var slit = Text("5 3 0\n0 0 0\n1 0 0\n-1 1 0\n-1 -1 0\n1 0 0\n1 2 3 1\n1 3 4 1\n1 4 5 1\n");

        Assert.Contains("duplicate nodes", Refusal(ProblemKind.Laplace, seam, "1"));
        var summary = new MeshSummary(Build(ProblemKind.Laplace, slit, "1").Mesh);
        Assert.Equal((1, 1), (summary.Pieces, summary.DuplicateNodes));
    }

    [Fact]
    public void A_file_is_read_once_for_all_its_scenarios()
    {
        Assert.Same(Build(ProblemKind.Laplace, Plate, "steel"), Build(ProblemKind.Laplace, Plate, "steel"));
        Assert.Same(Build(ProblemKind.Laplace, Plate, "steel").Mesh, Build(ProblemKind.Cauchy, Plate, "rim").Mesh);
    }

    [Fact]
    public void The_squares_sides_are_joined_by_plus()
    {
        var domain = Variants.Domain("problem: cauchy\ndomain: {h: 0.1, observed: bottom+left}");
        var (mesh, edges) = (domain.Mesh, domain.Facets);

        Assert.Equal(20, edges.Length);
        Assert.All(edges, edge => Assert.True(mesh.Centre(edge) is { X: 0 } or { Y: 0 }));
        var error = Assert.Throws<InputException>(
            () => Variants.Domain("problem: cauchy\ndomain: {box: {x: 1, y: 1}, observed: bottom+up}"));
        Assert.Equal("there is no side \"up\". The sides are 1 \"bottom\", 2 \"right\", 3 \"top\", 4 \"left\".", error.Problem);
    }

    [Fact]
    public void Disks_and_rectangles_are_observed_together()
    {
        const string Study =
            "domain: {h: 0.02, disks: [{x: 0.25, y: 0.25, radius: 0.2}], rectangles: [{x: 0.75, y: 0.5, width: 0.2, height: 0.5}]}";

        var domain = Variants.Domain(Study);

        var observed = new MeshSummary(domain.Mesh).Regions[1];
        Assert.Equal(observed.Cells, domain.Cells.Length);
        Assert.Equal(0.1 + (0.04 * Math.PI), observed.Measure, 3e-4);
        Assert.InRange(StudyLoader.Parse(Study, "study.yaml", []).Points[0].Nodes / (double)domain.Mesh.NodeCount, 0.9, 1.1);
    }

    private static InputFile Fixture(string name) =>
        new(name, File.ReadAllBytes(Repository.PathTo("tests/Morozov.Numerics.Tests/Meshes/Files", name)));

    private static InputFile Text(string content) => new("mesh.msh", Encoding.UTF8.GetBytes(content));

    private static ObservedMesh Build(ProblemKind problem, InputFile file, string? observed) =>
        DomainBuilder.Build(Variants.OnMesh(problem, file, observed), [file], default);

    private static string Refusal(ProblemKind problem, InputFile file, string? observed) =>
        Assert.ThrowsAny<InputException>(() => Build(problem, file, observed)).Problem;
}

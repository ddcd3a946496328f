using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Morozov.Numerics.Meshes;
using static System.FormattableString;

namespace Morozov.EndToEnd.Tests;

/// <summary>A user's meshes and measurements, through the command line.</summary>
[Collection(nameof(RunningServer))]
public class OwnFilesTests(RunningServer server)
{
    private static readonly string[] Compared = ["delta", "epsilon", "data_norm", "perp_norm", "error_h1", "error_obs"];

    [Fact]
    public async Task One_mesh_in_every_format_gets_the_same_noise_and_results()
    {
        await using var workspace = server.CreateNeighbour();
        string[] saved =
            ["plate-22.msh", "plate-22-binary.msh", "plate-41.msh", "plate-41-binary.msh", "plate-41-save-all.msh", "plate.mesh"];
        foreach (var name in saved)
            File.Copy(Fixture(name), workspace.PathTo(name));
        workspace.Write("freefem.msh", AsFreeFem(MeshReader.Read(await File.ReadAllBytesAsync(Fixture(saved[0])), saved[0])));
        var study = workspace.Write("formats.yaml", $"domain:\n  mesh: [{string.Join(", ", saved)}, freefem.msh]\n  observed: 20\n");

        (await workspace.RunAsync("run", study, "--server", server.Url)).Succeeded();

        AssertAlike(saved.Length + 1, (await workspace.RunAsync("export", "formats", "--format", "json")).Rows());
    }

    [Fact]
    public async Task Other_cells_give_the_same_results_from_med_and_from_xdmf_whose_arrays_reach_the_silo()
    {
        await using var workspace = server.CreateNeighbour();
        foreach (var name in new[] { "mixed-8.msh", "mixed-8.med", "mixed-8.xdmf", "mixed-8.h5" })
            File.Copy(Fixture(name), workspace.PathTo(name));
        var study = workspace.Write(
            "cells.yaml", "domain:\n  mesh: [mixed-8.msh, mixed-8.med, mixed-8.xdmf]\n  observed: 1\nsolution: x\n");

        (await workspace.RunAsync("run", study, "--server", server.Url)).Succeeded();

        AssertAlike(3, (await workspace.RunAsync("export", "cells", "--format", "json")).Rows());
    }

    [Fact]
    public async Task One_table_however_saved_gives_the_same_results()
    {
        await using var workspace = server.CreateNeighbour();
        var folder = Repository.PathTo("tests", "reference", "laplace-disk");
        File.Copy(Path.Combine(folder, "mesh.msh"), workspace.PathTo("mesh.msh"));
        var clean = await File.ReadAllTextAsync(Path.Combine(folder, "data.csv"));
        var rows = clean.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(',')).ToList();
        string Lines(Func<string[], string> line) => string.Join("\r\n", rows.OrderBy(row => row[2], StringComparer.Ordinal).Select(line));
        static string Short(string number) => number.PadRight(6, '0')[..6];
        (string Text, Encoding Encoding)[] forms =
        [
            (clean, Encoding.ASCII),
            ("Run 7\r\n;;\r\nX;Y;Value\r\n" + Lines(row => string.Join(';', row).Replace('.', ',')), Encoding.UTF8),
            ("VALUE\tsensor\ty\tx\r\n" + Lines(row => $"{row[2]}\tT1\t{row[1]}\t{row[0]}"), Encoding.Unicode),
            ("x (m),y (m),value (°C)\r\n" + Lines(row => $"{Short(row[0])},{Short(row[1])},\"{row[2]}\""), Encoding.Latin1),
        ];
        foreach (var (index, (text, encoding)) in forms.Index())
            await File.WriteAllTextAsync(workspace.PathTo($"{index}.csv"), text, encoding);
        var study = workspace.Write("forms.yaml", """
            domain: {mesh: mesh.msh, observed: 1}
            data: {file: [0.csv, 1.csv, 2.csv, 3.csv], level: 5%}
            solution: cubic
            formulation: mixed
            """);

        var run = (await workspace.RunAsync("run", study, "--server", server.Url)).Succeeded();

        Assert.DoesNotContain("interpolated", run.Error);
        AssertAlike(forms.Length, (await workspace.RunAsync("export", "forms", "--format", "json")).Rows());
    }

    [Fact]
    public async Task Mesh_describes_and_draws_a_file_without_a_database()
    {
        await using var workspace = new Workspace();

        var text = (await workspace.RunAsync("mesh", Fixture("plate-41.msh"), "--out", "plate.svg")).Succeeded().Output;
        var json = (await workspace.RunAsync("mesh", Fixture("plate-41.msh"), "--format", "json")).Succeeded().Output;

        Assert.Matches(@"area +1\.92\n", text);
        Assert.Matches(@"20 +sensor patch +12 +0\.3\n", text);
        Assert.Matches(@"40 +seam +8 +2\.2 +inside\n", text);
        Assert.Equal(6, JsonElement.Parse(json).GetProperty("boundaries")[1].GetProperty("length").GetDouble(), 1e-12);
        Assert.Equal("svg", XDocument.Load(workspace.PathTo("plate.svg")).Root!.Name.LocalName);
        Assert.False(Directory.Exists(workspace.Home));
    }

    [Fact]
    public async Task Mesh_describes_a_solid_in_its_own_words()
    {
        await using var workspace = new Workspace();

        var run = await workspace.RunAsync("mesh", Fixture("block-gmsh.unv"), "--format", "json", "--slice", "x=3.5", "--out", "block.svg");

        var json = JsonElement.Parse(run.Succeeded().Output);
        Assert.Equal((3, 1.0), (json.GetProperty("dimension").GetInt32(), json.GetProperty("z_max").GetDouble()));
        Assert.Equal(6, json.GetProperty("regions")[0].GetProperty("volume").GetDouble(), 1e-12);
        Assert.Equal(8, json.GetProperty("boundaries")[0].GetProperty("area").GetDouble(), 1e-12);
        Assert.Contains("slice at x = 3.5", await File.ReadAllTextAsync(workspace.PathTo("block.svg")));
    }

    [Fact]
    public async Task Mesh_refuses_bad_input_by_its_cause()
    {
        await using var workspace = new Workspace();

        (await workspace.RunAsync("mesh", "absent.msh")).Refused("absent.msh", "does not exist");
        (await workspace.RunAsync("mesh", Fixture("refused-40.msh"))).Refused("line 2", "format 4.0");
        var seam = workspace.Write("seam.msh", "6 2 0\n0 0 0\n2 0 0\n1 1 0\n0.5 0 0\n1.5 0 0\n1 -1 0\n1 2 3 1\n4 5 6 2\n");
        var described = await workspace.RunAsync("mesh", seam);
        Assert.Equal(2, described.ExitCode);
        Assert.Contains("seam.msh: region 1 and region 2 touch at (1, 0)", described.Error);
        Assert.StartsWith("nodes", described.Output);
        (await workspace.RunAsync("mesh", Fixture("plate-41.msh"), "--out", "plate.jpg")).Refused(".svg", ".png");
    }

    private static string Fixture(string name) => Repository.PathTo("tests", "Morozov.Numerics.Tests", "Meshes", "Files", name);

    /// <summary>With FreeFEM's twelve digits, and with the nodes and triangles in reverse.</summary>
    private static string AsFreeFem(TriangleMesh mesh)
    {
        var patch = mesh.Regions.Single(region => region.Number == 20).Triangles;
        var nodes = mesh.X.Zip(mesh.Y, (x, y) => Invariant($"{x:G12} {y:G12} 0\n"));
        var triangles = mesh.Corners.Select(node => mesh.NodeCount - node).Chunk(3)
            .Select((corners, triangle) => $"{string.Join(' ', corners)} {(patch.Contains(triangle) ? 20 : 0)}\n");
        return $"{mesh.NodeCount} {mesh.TriangleCount} 0\n{string.Concat(nodes.Reverse())}{string.Concat(triangles.Reverse())}";
    }

    private static void AssertAlike(int count, JsonElement[] rows)
    {
        Assert.Equal(count, rows.Length);
        Assert.All(rows, row => Assert.Equal("solved", row.GetProperty("status").GetString()));
        foreach (var column in Compared)
        {
            var first = rows[0].GetProperty(column).GetDouble();
            Assert.All(rows, row => Assert.Equal(first, row.GetProperty(column).GetDouble(), 1e-6 * first));
        }
    }
}

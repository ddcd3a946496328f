using System.Diagnostics;
using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>Makes a file that is refused, runs the command in the refusal, and reads what that writes.</summary>
public partial class ConversionAdviceTests
{
    private const string Block = "gmsh -3 $FILES/block.geo -o ";
    private const string Bricks = "gmsh -3 $FILES/hex-layers.geo -o ";
    private const string Square =
        "printf '4 2 0 0\\n1 0 0\\n2 2 0\\n3 2 1\\n4 0 1\\n' > part.node; printf '2 3 1\\n1 1 2 3 5\\n2 1 3 4 6\\n' >";
    private const string Flat = "echo 'v 0 0 0,v 2 0 0,v 2 1 0,v 0 1 0,f 1 2 3 4' | tr , '\\n' > part.obj";

    [SkippableTheory]
    [InlineData("cp $FILES/refused-cubes.exo part.exo", "part.exo", 2, "10 1, 20 1; 7 1")]
    [InlineData("cp $FILES/refused-cubes-hdf.exo part.exo", "part.exo", 2, "10 1, 20 1; 7 1")]
    [InlineData(Bricks + "part.bdf", "part.bdf", 8000)]
    [InlineData(Block + "part.bdf -order 2", "part.bdf", 8, "1 6, 2 2; 6 6, 7 2, 11 2")]
    [InlineData(Bricks + "part.su2", "part.su2", 8000, "0 8000; 1 800, 2 800, 3 1200")]
    [InlineData("gmsh -2 $FILES/tetrahedron.geo -o part.stl", "part.stl", 1.0 / 6)]
    [InlineData("gmsh -0 $FILES/block.geo -o part.step", "part.step", 8)]
    [InlineData("cp $FILES/block.geo part.geo", "part.geo", 8, "steel 6, brass 2; lid 8, hot 2", 1)]
    [InlineData(Block + "part.msh -format msh40", "part.msh", 8, "steel 6, brass 2; lid 8, hot 2")]
    [InlineData("meshio convert $FILES/block-22.msh part.meshb", "part.meshb", 8, "1 6, 2 2; 11 8, 12 2")]
    [InlineData("meshio convert $FILES/block-22.msh part.vol", "part.vol", 8, "1 6, 2 2; 11 8, 12 2")]
    [InlineData("meshio convert $FILES/block-22.msh part.xml", "part.xml", 8, "1 6, 2 2; ")]
    [InlineData("meshio convert -o ansys $FILES/hex-layers.msh part.msh", "part.msh", 8000)]
    [InlineData("gmsh -3 $FILES/tetrahedron.geo -o a.mesh; meshio convert a.mesh part.ele", "part.ele", 1.0 / 6)]
    [InlineData(Square + "part.ele", "part.ele", 2, "5 1, 6 1; ", 1)]
    [InlineData(Flat + "; meshio convert part.obj part.ply", "part.ply", 2)]
    public async Task The_command_in_a_refusal_gives_a_mesh_that_is_read(
        string make, string file, double measure, string? groups = null, int command = 0)
    {
        ExternalTool.Require("gmsh");
        ExternalTool.Require("meshio");
        ExternalTool.RequirePython("vtkmodules");
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            SimplexMesh Read(string name) => MeshReader.ReadSimplices(File.ReadAllBytes(Path.Combine(folder.FullName, name)), name);
            await RunAsync(make, folder);
            var before = folder.GetFiles().Select(made => made.Name).ToList();

            await RunAsync(Command().Matches(Assert.Throws<InputException>(() => Read(file)).Problem)[command].Value, folder);

            var mesh = Read(folder.GetFiles().Select(made => made.Name).Except(before).Single(name => name != "part.geo"));
            Assert.Equal(measure, mesh.Cells.Sum(mesh.Measure), 1e-6 * measure);
            if (groups is not null)
                Assert.Equal(groups, mesh.Sizes());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task RunAsync(string script, DirectoryInfo folder)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-ec", $"exec 2>&1; {script}"])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            Environment = { ["FILES"] = MeshFacts.Folder, ["PATH"] = $"/usr/bin:{Environment.GetEnvironmentVariable("PATH")}" },
        };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{script}\n{output}");
    }

    [GeneratedRegex("(?<=: )(gmsh|meshio|python3|awk|echo) .*")]
    private static partial Regex Command();
}

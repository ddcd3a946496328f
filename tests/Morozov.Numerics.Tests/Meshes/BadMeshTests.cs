using System.Text;
using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

public partial class BadMeshTests
{
    private const string Nodes = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n2 0 0\n";

    public static TheoryData<string> Formats =>
    [
        "plate-22.msh", "plate-22-binary.msh", "plate-41.msh", "plate-41-binary.msh", "plate-41-partitioned-binary.msh",
        "plate.mesh", "disc-freefem.msh",
    ];

    public static TheoryData<string> FurtherFormats =>
    [
        "block-22.msh", "block-41-binary.msh", "block.mesh", "wall-41.msh", "block-text.vtu", "block-meshio.vtu", "block-appended.vtu",
        "block-raw.vtu", "block-text.vtk", "block-42-binary.vtk", "plate-gmsh.inp", "block-cae.inp", "plate-gmsh.unv",
        "mixed-27.msh", "mixed-20.vtk", "mixed-8.mesh", "mixed-8-text.xdmf", "shell-27.inp", "shell-20.unv", "assembly.inp", "poly.vtk",
    ];

    [Theory]
    [InlineData("refused-40.msh", "Gmsh format 4.0 is not supported")]
    [InlineData("refused-solid-22.msh", "3D elements")]
    [InlineData("refused-solid-41.msh", "3D elements")]
    [InlineData("refused-solid-medit.mesh", "3D elements")]
    [InlineData("refused-surface.msh", "3D surface")]
    [InlineData("refused-lzma.vtu", "only zlib")]
    [InlineData("plate.geo", "geometry, not a mesh")]
    public void What_is_not_supported_is_named(string file, string cause)
    {
        var error = Assert.Throws<InputException>(() => MeshFacts.Read(file));

        Assert.Equal(file, error.File);
        Assert.Contains(cause, error.Problem);
    }

    [Theory]
    [InlineData(" \n", null, "empty")]
    [InlineData("cube\n", null, "not a Gmsh, FreeFEM, Medit, VTK, Abaqus, UNV, MED or XDMF mesh: it starts with \"cube\"")]
    [InlineData("5 2 0\n" + Nodes + "1 2 3 0\n1 2 5 0\n", 8, "degenerate")]
    [InlineData("5 1 0\n" + Nodes + "1 2 2 0\n", 7, "degenerate")]
    [InlineData("5 2 0\n" + Nodes + "1 2 3 0\n1 2 4 0\n", 8, "two triangles overlap")]
    [InlineData("5 3 0\n" + Nodes + "1 2 3 0\n2 3 4 0\n2 3 5 0\n", 9, "more than two triangles share the edge")]
    [InlineData("5 1 0\n" + Nodes + "0 1 2 0\n", 7, "numbered from 1")]
    [InlineData("5 1 0\n" + Nodes + "1 2 9 0\n", 7, "node 9")]
    [InlineData("5 1 0\n" + Nodes + "1 2 3 0\n2 3 4 0\n", 8, "Correct the counts")]
    [InlineData("5 0 0\n" + Nodes, null, "no triangles")]
    [InlineData("3 1 0\n0 0 0\nnan 0 0\n0 1 0\n1 2 3 0\n", 3, "\"nan\"")]
    [InlineData("3 1 0\n0 0 0\n0,5 0 0\n0 1 0\n1 2 3 0\n", 3, "decimal point")]
    [InlineData("3 1 0\n0 0 0\n1e200 0 0\n0 1e200 0\n1 2 3 0\n", 5, "too large")]
    [InlineData("4 1 0\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 2 3 4 0\n", null, "3D elements")]
    [InlineData("2000000000 1 0\n" + Nodes, 1, "too short for the 2000000000 vertices")]
    [InlineData("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n1 1 0 0\n$EndNodes\n", 7, "node 1 is given twice")]
    [InlineData("Dimension 2\nVertices 4\n" + Nodes + "End\n", 7, "as the section's count says")]
    public void A_fault_is_reported_at_its_line(string text, int? line, string cause)
    {
        var error = Assert.Throws<InputException>(() => MeshReader.Read(Encoding.UTF8.GetBytes(text), "a.msh"));

        Assert.Contains(cause, error.Problem);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_cut_anywhere_is_said_to_be_cut_off(string file)
    {
        var content = MeshFacts.FileBytes(file);
        for (var length = 30; length < content.Length - 20; length += 13)
        {
            var error = Assert.Throws<InputException>(() => MeshReader.Read(content.AsSpan(0, length), file));

            Assert.Contains("cut off", error.Problem);
        }
    }

    [Fact]
    public void Sizes_past_the_limits_are_refused_before_they_are_read()
    {
        var manyNodes = Encoding.UTF8.GetBytes($"{MeshReader.MaxNodes + 1} 1 0\n" + new string(' ', 2 * MeshReader.MaxNodes));

        Assert.Contains("limit of 2000000 nodes", Assert.Throws<InputException>(() => MeshReader.Read(manyNodes, "a")).Problem);
        Assert.Contains("256 MiB", Assert.Throws<InputException>(() => MeshReader.Read(new byte[MeshReader.MaxBytes + 1], "a")).Problem);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    [MemberData(nameof(FurtherFormats))]
    public void A_damaged_file_gives_a_message_or_a_sound_mesh_in_little_memory(string file)
    {
        var (original, random, refused) = (MeshFacts.FileBytes(file), new Random(3), 0);
        var trials = FurtherFormats.Contains(file) ? 300 : 1000;
        for (var trial = 0; trial < trials; trial++)
        {
            var content = Mutate(original, random);
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var mesh = MeshReader.ReadSimplices(content, file);
                var checkedAgain = SimplexMesh.Create(mesh.Nodes, mesh.Cells, mesh.Regions, mesh.Boundaries);
                Assert.True(mesh.Cells.SequenceEqual(checkedAgain.Cells));
            }
            catch (InputException)
            {
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        }

        Assert.InRange(refused, 3 * trials / 10, trials - 1);
    }

    internal static byte[] Mutate(byte[] original, Random random)
    {
        string[] numbers = ["0", "-1", "1999999", "2147483647", "-2147483648", "9223372036854775807", "1e308", "nan", ""];
        int[] words = [0, -1, 1_999_999, int.MaxValue, int.MinValue];
        var at = random.Next(original.Length - 4);
        var end = Math.Min(original.Length, at + random.Next(1, 60));
        var number = Number().Match(Encoding.Latin1.GetString(original), at);
        var replacement = Encoding.ASCII.GetBytes(numbers[random.Next(numbers.Length)]);
        return random.Next(5) switch
        {
            0 => [.. original[..at], (byte)random.Next(256), .. original[(at + 1)..]],
            1 => [.. original[..at], .. original[end..]],
            2 => [.. original[..end], .. original[at..]],
            3 => [.. original[..at], .. BitConverter.GetBytes(words[random.Next(words.Length)]), .. original[(at + 4)..]],
            _ => [.. original[..number.Index], .. replacement, .. original[(number.Index + number.Length)..]],
        };
    }

    [GeneratedRegex("[0-9.]+")]
    private static partial Regex Number();
}

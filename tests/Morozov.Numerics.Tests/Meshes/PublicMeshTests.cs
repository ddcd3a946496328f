using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>Other projects' meshes, which are not ours to ship. They are read from ../shared/meshes where that exists.</summary>
public partial class PublicMeshTests
{
    private static readonly string Folder = Repository.PathTo("..", "shared", "meshes");

    [SkippableFact]
    public void Each_has_the_counts_area_and_groups_that_its_list_gives()
    {
        Skip.IfNot(Directory.Exists(Folder), $"{Folder} is absent.");
        var entries = Entry().Matches(File.ReadAllText(Path.Combine(Folder, "SOURCES.txt")));
        Assert.Equal(Directory.GetFiles(Folder, "*.m*sh").Length, entries.Count);

        Assert.All(entries, entry =>
        {
            double Listed(string name) => double.Parse(entry.Groups[name].Value, CultureInfo.InvariantCulture);
            var mesh = Read(entry.Groups["file"].Value);

            Assert.Equal((Listed("nodes"), Listed("triangles"), Listed("outline")),
                (mesh.NodeCount, mesh.TriangleCount, mesh.Outline.Length));
            Assert.Equal(Listed("area"), mesh.AllTriangles().Sum(mesh.Area), 1e-9 * Listed("area"));
            Assert.Equal(entry.Groups["groups"].Value.Split("; ").Where(group => group[0] != '0'), mesh.Groups());
        });
    }

    [SkippableFact]
    public void Twins_in_two_formats_are_numbered_alike()
    {
        Skip.IfNot(Directory.Exists(Folder), $"{Folder} is absent.");

        MeshFacts.AssertSameGeometry(Read("meshio_insulated-2.2.msh"), Read("meshio_insulated-4.1.msh"), 1e-12);
    }

    private static TriangleMesh Read(string name) => MeshReader.Read(File.ReadAllBytes(Path.Combine(Folder, name)), name);

    [GeneratedRegex(
        @"^(?<file>\S+\.me?sh)\n(.*\n)*? +counts: +(?<nodes>\d+) nodes, (?<triangles>\d+) triangles.*, (?<outline>\d+) boundary edges"
        + @".*area (?<area>\S+)\n +groups: +(?<groups>.*)",
        RegexOptions.Multiline)]
    private static partial Regex Entry();
}

using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Reading;
using static System.FormattableString;

namespace Morozov.Numerics.Tests.Meshes;

/// <summary>Measures of a mesh, computed apart from the code under test.</summary>
internal static class MeshFacts
{
    public static string Folder { get; } = Repository.PathTo("tests/Morozov.Numerics.Tests/Meshes/Files");

    public static byte[] FileBytes(string name) => File.ReadAllBytes(Path.Combine(Folder, name));

    public static MeshReading ReadAll(string name) => MeshReader.ReadAll(MeshReader.SelfContained(FileBytes(name), name, FileBytes), name);

    public static SimplexMesh Parse(string text) => MeshReader.ReadSimplices(Encoding.UTF8.GetBytes(text), "a");

    /// <summary>The regions and then the boundaries with their sizes, to nine digits, such as <c>steel 6, 2 2; lid 8</c>.</summary>
    public static string Sizes(this SimplexMesh mesh)
    {
        string Size(int number, string? name, IEnumerable<Simplex> parts) =>
            Invariant($"{name ?? $"{number}"} {parts.Sum(mesh.Measure):G9}");
        var regions = mesh.Regions.Select(group => Size(group.Number, group.Name, group.Cells.Select(cell => mesh.Cells[cell])));
        var boundaries = mesh.Boundaries.Select(group => Size(group.Number, group.Name, group.Facets));
        return $"{string.Join(", ", regions)}; {string.Join(", ", boundaries)}";
    }

    public static TriangleMesh Read(string name) => MeshReader.Read(FileBytes(name), name);

    public static IEnumerable<int> AllTriangles(this TriangleMesh mesh) => Enumerable.Range(0, mesh.TriangleCount);

    public static (double X, double Y) Corner(this TriangleMesh mesh, int triangle, int corner)
    {
        var node = mesh.Corners[(3 * triangle) + (corner % 3)];
        return (mesh.X[node], mesh.Y[node]);
    }

    public static double Area(this TriangleMesh mesh, int triangle)
    {
        var (a, b, c) = (mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2));
        return (((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X))) / 2;
    }

    public static double RegionArea(this TriangleMesh mesh, int number) =>
        mesh.Regions.Where(region => region.Number == number).SelectMany(region => region.Triangles).Sum(mesh.Area);

    public static double Length(this TriangleMesh mesh, Edge edge) =>
        double.Hypot(mesh.X[edge.A] - mesh.X[edge.B], mesh.Y[edge.A] - mesh.Y[edge.B]);

    /// <summary>The triangle's sides, ascending.</summary>
    public static double[] Sides(this TriangleMesh mesh, int triangle)
    {
        var (a, b, c) = (mesh.Corners[3 * triangle], mesh.Corners[(3 * triangle) + 1], mesh.Corners[(3 * triangle) + 2]);
        double[] sides = [mesh.Length(new Edge(a, b)), mesh.Length(new Edge(b, c)), mesh.Length(new Edge(c, a))];
        Array.Sort(sides);
        return sides;
    }

    public static double SmallestAngle(this TriangleMesh mesh, int triangle)
    {
        var sides = mesh.Sides(triangle);
        return double.RadiansToDegrees(Math.Asin(2 * mesh.Area(triangle) / (sides[1] * sides[2])));
    }

    public static double SmallestAngle(this TriangleMesh mesh) => mesh.AllTriangles().Min(mesh.SmallestAngle);

    /// <summary>The groups in one line each, such as <c>2D #1 "wire" x45</c>.</summary>
    public static IEnumerable<string> Groups(this TriangleMesh mesh) =>
        mesh.Boundaries.Select(group => Describe(1, group.Number, group.Name, group.Edges.Length))
            .Concat(mesh.Regions.Select(group => Describe(2, group.Number, group.Name, group.Triangles.Length)));

    public static void AssertSameGeometry(TriangleMesh expected, TriangleMesh actual, double tolerance)
    {
        Assert.Equal(expected.Corners.ToArray(), actual.Corners.ToArray());
        Assert.All(expected.X.Concat(expected.Y).Zip(actual.X.Concat(actual.Y)), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    private static string Describe(int dimension, int number, string? name, int count) =>
        name is null ? $"{dimension}D #{number} x{count}" : $"{dimension}D #{number} \"{name}\" x{count}";
}

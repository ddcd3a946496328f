using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

public class TriangleMeshTests
{
    private static readonly double[] X = [0, 1, 1, 0];
    private static readonly double[] Y = [0, 0, 1, 1];

    [Fact]
    public void A_mesh_from_arrays_keeps_its_numbering_and_is_turned_counter_clockwise()
    {
        var mesh = TriangleMesh.Create(X, Y, [0, 1, 2, 0, 3, 2], [new(1, "all", [1, 0, 1])], [new(4, null, [new(3, 0), new(1, 0)])]);

        Assert.Equal([0, 1, 2, 0, 2, 3], mesh.Corners.ToArray());
        Assert.Equal([0, 1], mesh.Regions[0].Triangles.ToArray());
        Assert.Equal([new(0, 1), new(0, 3)], mesh.Boundaries[0].Edges.ToArray());
        Assert.Equal([new(0, 1), new(0, 3), new(1, 2), new(2, 3)], mesh.Outline.ToArray());
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3 }, "not three for each")]
    [InlineData(new[] { 0, 1, 2, 0, 2, 4 }, "Node 4 is not among")]
    [InlineData(new[] { 0, 1, 2 }, "Node 3 is in no triangle")]
    [InlineData(new[] { 0, 1, 2, 3, 3, 0 }, "degenerate")]
    [InlineData(new[] { 0, 1, 2, 0, 1, 3 }, "overlap")]
    public void Corners_that_are_no_mesh_are_refused(int[] corners, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => TriangleMesh.Create(X, Y, corners)).Message);

    [Fact]
    public void Bad_nodes_and_groups_are_refused()
    {
        int[] corners = [0, 1, 2, 0, 2, 3];

        Assert.Throws<ArgumentException>("y", () => TriangleMesh.Create(X, [0, 0, 1], corners));
        Assert.Throws<ArgumentException>("x", () => TriangleMesh.Create([0, 1, double.NaN, 0], Y, corners));
        Assert.Throws<ArgumentException>("regions", () => TriangleMesh.Create(X, Y, corners, [new(1, null, [2])]));
        Assert.Throws<ArgumentException>("boundaries", () => TriangleMesh.Create(X, Y, corners, null, [new(1, null, [new(1, 3)])]));
    }

    [Fact]
    public void The_Delaunay_triangle_around_a_place_has_an_empty_circumcircle()
    {
        var random = new Random(4);
        double[] Draw() => [.. Enumerable.Range(0, 300).Select(_ => 1000 + (10 * random.NextDouble()))];
        var (x, y) = (Draw(), Draw());
        var triangles = new DelaunayTriangulation(x, y);

        Assert.Null(triangles.Find(999, 1005));
        for (var place = 1002.0; place < 1008; place += 0.1)
        {
            var (a, b, c) = triangles.Find(place, place)!.Value;
            double Area(int i, int j, double px, double py) => ((x[i] - px) * (y[j] - py)) - ((y[i] - py) * (x[j] - px));
            double Term(int i, int j, int k, int p) => (Math.Pow(x[i] - x[p], 2) + Math.Pow(y[i] - y[p], 2)) * Area(j, k, x[p], y[p]);

            Assert.True(Area(a, b, place, place) > 0 && Area(b, c, place, place) > 0 && Area(c, a, place, place) > 0);
            Assert.DoesNotContain(Enumerable.Range(0, x.Length), p => Term(a, b, c, p) + Term(b, c, a, p) + Term(c, a, b, p) > 1e-9);
        }
    }
}

using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Tests.Meshes;

public class UnionTests
{
    private const double H = 1.0 / 40;

    private static readonly Dictionary<string, (Disk[] Disks, Rectangle[] Rectangles, double Area)> Cases = new()
    {
        ["the whole square"] = ([], [new(0.5, 0.5, 3, 3)], 1),
        ["a cross"] = ([], [new(0.5, 0.5, 0.6, 0.2), new(0.5, 0.5, 0.2, 0.6)], 0.2),
        ["rectangles side by side"] = ([], [new(0.2, 0.5, 0.2, 0.4), new(0.4, 0.5, 0.2, 0.4)], 0.16),
        ["rectangles corner to corner"] = ([], [new(0.25, 0.25, 0.5, 0.5), new(0.75, 0.75, 0.5, 0.5)], 0.5),
        ["rectangles with a narrow gap"] = ([], [new(0.3, 0.5, 0.2, 0.2), new(0.501, 0.5, 0.2, 0.2)], 0.08),
        ["a frame"] = ([], [new(0.5, 0.2, 0.8, 0.2), new(0.5, 0.8, 0.8, 0.2), new(0.2, 0.5, 0.2, 0.8), new(0.8, 0.5, 0.2, 0.8)], 0.48),
        ["a disk in a rectangle, touching it"] = ([new(0.5, 0.5, 0.2)], [new(0.5, 0.5, 0.4, 0.4)], 0.16),
        ["a rectangle in a disk"] = ([new(0.5, 0.5, 0.3)], [new(0.5, 0.5, 0.2, 0.2)], 0.09 * Math.PI),
        ["nested and repeated disks"] = ([new(0.6, 0.5, 0.2), new(0.5, 0.5, 0.3), new(0.5, 0.5, 0.3)], [], 0.09 * Math.PI),
        ["disks through each other's centres"] =
            ([new(0.4, 0.5, 0.2), new(0.6, 0.5, 0.2)], [], 0.04 * ((4 * Math.PI / 3) + (Math.Sqrt(3) / 2))),
        ["a disk on a corner and one on a side"] = ([new(0, 0, 0.4), new(1, 0.5, 0.2)], [], 0.06 * Math.PI),
        ["a stadium"] = ([new(0.3, 0.5, 0.2), new(0.7, 0.5, 0.2)], [new(0.5, 0.5, 0.4, 0.4)], 0.16 + (0.04 * Math.PI)),
        ["a disk outside beside one inside"] = ([new(3, 3, 0.5), new(0.5, 0.5, 0.25)], [], Math.PI / 16),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void A_union_has_its_area_and_good_angles(string name)
    {
        var (disks, rectangles, area) = Cases[name];

        var mesh = MeshGenerator.UnitSquare(H, ObservedRegion.Union(disks, rectangles));

        MeshGeneratorTests.AssertTilesTheSquare(mesh, H);
        Assert.Equal(area, mesh.RegionArea(1), disks.Length == 0 ? 1e-12 : 0.003 * area);
        Assert.InRange(mesh.SmallestAngle(), 20, 60);
    }

    [Fact]
    public void Where_outlines_touch_thin_triangles_stay_in_the_cusps()
    {
        (double X, double Y)[] cusps = [(0.4, 0.3), (0.8, 1), (1, 0.8)];

        var mesh = MeshGenerator.UnitSquare(H, ObservedRegion.Union([new(0.3, 0.3, 0.1), new(0.5, 0.3, 0.1), new(0.8, 0.8, 0.2)], []));

        MeshGeneratorTests.AssertTilesTheSquare(mesh, H);
        Assert.Equal(0.06 * Math.PI, mesh.RegionArea(1), 0.002);
        var thin = mesh.AllTriangles().Where(triangle => mesh.SmallestAngle(triangle) < 20)
            .Select(triangle => mesh.Corner(triangle, 0)).ToList();
        Assert.InRange(thin.Count, 1, 30);
        Assert.All(thin, corner => Assert.Contains(cusps, cusp => double.Hypot(cusp.X - corner.X, cusp.Y - corner.Y) < 3 * H));
    }

    /// <summary>Round numbers make shapes touch, nest and meet three at a point, which random reals never do.</summary>
    [Theory]
    [InlineData(20)]
    [InlineData(1e9)]
    public void Random_unions_are_observed_where_their_shapes_are(double gridLines)
    {
        var random = new Random(2);
        double Draw(double low, double high) => Math.Round((low + ((high - low) * random.NextDouble())) * gridLines) / gridLines;

        for (var trial = 0; trial < 100; trial++)
        {
            var h = 1 / Draw(2, 25);
            Disk[] disks = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => new Disk(Draw(0, 1), Draw(0, 1), Draw(0.05, 0.35)))];
            Rectangle[] rectangles =
                [.. Enumerable.Range(0, random.Next(4))
                    .Select(_ => new Rectangle(Draw(0, 1), Draw(0, 1), Draw(0.05, 0.6), Draw(0.05, 0.6)))];

            var mesh = MeshGenerator.UnitSquare(h, ObservedRegion.Union(disks, rectangles));

            MeshGeneratorTests.AssertTilesTheSquare(mesh, h);
            foreach (var (region, triangle) in mesh.Regions.SelectMany(region => region.Triangles, (region, t) => (region.Number, t)))
            {
                // Observed triangles have no corner outside the union, and the others none inside it, but for merged sides.
                var depths = Enumerable.Range(0, 3).Select(corner => Depth(mesh.Corner(triangle, corner), disks, rectangles));
                Assert.True(region == 1 ? depths.Min() > -1e-4 : depths.Max() < 1e-4, $"Trial {trial}, triangle {triangle}");

                // Only a triangle that fills a wedge, and so has all its corners on outlines, may be thin.
                var onOutlines = Enumerable.Range(0, 3).All(corner => IsOnOutline(mesh.Corner(triangle, corner), disks, rectangles));
                Assert.True(onOutlines || mesh.SmallestAngle(triangle) >= 20, $"Trial {trial}, thin triangle {triangle}");
            }

            var reordered = MeshGenerator.UnitSquare(h, ObservedRegion.Union(Enumerable.Reverse(disks), Enumerable.Reverse(rectangles)));
            Assert.True(mesh.X.SequenceEqual(reordered.X));
        }
    }

    [Fact]
    public void Shapes_that_cannot_be_observed_are_refused()
    {
        static string Refusal(Disk[] disks, params Rectangle[] rectangles) =>
            Assert.Throws<InputException>(() => ObservedRegion.Union(disks, rectangles)).Message;

        Assert.StartsWith("the radius of disk 2 is -0.1.", Refusal([new(0.5, 0.5, 0.1), new(0.5, 0.5, -0.1)]));
        Assert.StartsWith("the height of rectangle 1 is 0.", Refusal([], new Rectangle(0.5, 0.5, 0.1, 0)));
        Assert.Contains("cover nothing", Refusal([new(1.5, 0.5, 0.5)], new Rectangle(-0.5, 0.5, 1, 1)));
        Assert.Contains("limit of 200", Refusal([.. Enumerable.Repeat(new Disk(0.5, 0.5, 0.1), 201)]));
    }

    private static bool IsOnOutline((double X, double Y) point, Disk[] disks, Rectangle[] rectangles) =>
        point.X is 0 or 1 || point.Y is 0 or 1 || Math.Abs(Depth(point, disks, rectangles)) < 1e-4;

    private static double Depth((double X, double Y) point, Disk[] disks, Rectangle[] rectangles) =>
        disks.Select(disk => disk.Radius - double.Hypot(point.X - disk.X, point.Y - disk.Y))
            .Concat(rectangles.Select(box =>
                Math.Min((box.Width / 2) - Math.Abs(point.X - box.X), (box.Height / 2) - Math.Abs(point.Y - box.Y))))
            .Max();
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Generation;

namespace Morozov.Numerics.Tests.Meshes;

public class MeshGeneratorTests
{
    /// <summary>A tiling of the square with no gap, overlap or hanging node, whose sides are the four named boundaries.</summary>
    internal static void AssertTilesTheSquare(TriangleMesh mesh, double h)
    {
        Assert.True(mesh.AllTriangles().All(triangle => mesh.Area(triangle) > 0 && mesh.Sides(triangle)[2] <= 1.6 * h));
        Assert.Equal(1, mesh.AllTriangles().Sum(mesh.Area), 1e-10);
        Assert.Equal(2 * mesh.NodeCount, mesh.TriangleCount + mesh.Outline.Length + 2);
        Assert.Equal(mesh.AllTriangles(), mesh.Regions.SelectMany(region => region.Triangles).Order());
        Assert.Equal(mesh.Outline.ToHashSet(), [.. mesh.Boundaries.SelectMany(side => side.Edges)]);

        Func<int, double>[] distances = [node => mesh.Y[node], node => 1 - mesh.X[node], node => 1 - mesh.Y[node], node => mesh.X[node]];
        Assert.Equal(["bottom", "right", "top", "left"], mesh.Boundaries.Select(side => side.Name));
        Assert.All(mesh.Boundaries, side =>
            Assert.Equal(0, side.Edges.Max(edge => distances[side.Number - 1](edge.A) + distances[side.Number - 1](edge.B))));
    }

    [Theory]
    [InlineData(30, "five-disks-30.msh")]
    [InlineData(80, "five-disks-80.msh")]
    public void The_mesh_is_as_fine_as_FreeFEMs(int divisions, string peerFile)
    {
        var peer = MeshReader.Read(File.ReadAllBytes(Repository.PathTo("tests/Morozov.Benchmarks/peers", peerFile)), peerFile);

        var mesh = MeshGenerator.UnitSquare(1.0 / divisions, ObservedRegion.FiveDisks(0.4));

        Assert.InRange(mesh.NodeCount, 0.98 * peer.NodeCount, 1.02 * peer.NodeCount);
        Assert.InRange(MeshGenerator.EstimateNodes(1.0 / divisions, ObservedRegion.FiveDisks(0.4)), mesh.NodeCount, 1.1 * mesh.NodeCount);
        Assert.Equal(peer.RegionArea(1), mesh.RegionArea(1), 1e-4);
    }

    [Fact]
    public void The_standard_regions_are_meshed_well_at_any_fraction_and_size()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 90; trial++)
        {
            // Tiny disks and nearly touching ones are the hard cases, so they get two thirds of the trials.
            var (h, draw) = (1 / (1 + (30 * random.NextDouble())), random.NextDouble());
            var share = (trial / 3 % 3) switch { 0 => Math.Pow(10, -7 * draw), 1 => 1 - Math.Pow(10, -5 * draw), _ => draw };
            var (isFive, isExterior) = (trial % 3 == 0, trial % 3 == 1);
            var area = share * (isFive ? 0.6157 : 0.7853);
            var region = isFive ? ObservedRegion.FiveDisks(area)
                : isExterior ? ObservedRegion.Exterior(1 - area) : ObservedRegion.Disk(area);

            var mesh = MeshGenerator.UnitSquare(h, region);

            AssertTilesTheSquare(mesh, h);
            Assert.InRange(mesh.SmallestAngle(), 20, 60);
            Assert.InRange(mesh.RegionArea(isExterior ? 0 : 1), 0.988 * area, area);
            Assert.InRange(MeshGenerator.EstimateNodes(h, region), mesh.NodeCount / 2, 3 * mesh.NodeCount);
            AssertFollowsCircles(mesh, Math.Sqrt(area / (isFive ? 5 : 1) / Math.PI), isFive ? 0.28 : 0);
        }
    }

    [Fact]
    public void The_observed_area_converges_at_second_order()
    {
        double Deficit(double h) => 0.4 - MeshGenerator.UnitSquare(h, ObservedRegion.Disk(0.4)).RegionArea(1);

        Assert.Equal(2, Math.Log2(Deficit(1.0 / 20) / Deficit(1.0 / 40)), 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(49)]
    public void The_plain_square_has_evenly_divided_sides(int divisions)
    {
        var mesh = MeshGenerator.UnitSquare(1.0 / divisions);

        AssertTilesTheSquare(mesh, 1.0 / divisions);
        Assert.InRange(mesh.SmallestAngle(), 20, 60);
        Assert.All(mesh.Outline, edge => Assert.Equal(1.0 / divisions, mesh.Length(edge), 1e-14));
    }

    /// <summary>Noise is drawn by node, so a change here changes stored results, and must raise the result versions.</summary>
    [Fact]
    public void The_mesh_is_the_same_on_every_machine_bit_for_bit()
    {
        var mesh = MeshGenerator.UnitSquare(1.0 / 30, ObservedRegion.FiveDisks(0.4));
        byte[] content = [.. MemoryMarshal.AsBytes(mesh.X.AddRange(mesh.Y).AsSpan()), .. MemoryMarshal.AsBytes(mesh.Corners.AsSpan())];

        Assert.Equal("92f7c9b88b63be58", Convert.ToHexStringLower(SHA256.HashData(content))[..16]);
    }

    [Fact]
    public void Portable_trigonometry_agrees_with_the_systems()
    {
        for (var turns = 0.0; turns < 1; turns += 1.0 / 997)
        {
            var direction = Turns.Direction(turns);

            Assert.Equal(double.CosPi(2 * turns), direction.X, 1e-15);
            Assert.Equal(double.SinPi(2 * turns), direction.Y, 1e-15);
            Assert.Equal(turns, Turns.Angle(3 * direction), 1e-15);
        }
    }

    [Theory]
    [InlineData("five", 0.62, "the five disks overlap at fraction 0.62. The largest fraction that works is 0.6157.")]
    [InlineData("disk", Math.PI / 4, "the disk leaves the square at fraction 0.785398. The largest fraction that works is 0.7853.")]
    [InlineData("exterior", 0.2, "the unobserved disk leaves the square at fraction 0.2. The smallest fraction that works is 0.2147.")]
    public void A_fraction_that_does_not_fit_is_told_one_that_does(string shape, double alpha, string expected)
    {
        Func<double, ObservedRegion> region = shape switch
        {
            "five" => ObservedRegion.FiveDisks,
            "disk" => ObservedRegion.Disk,
            _ => ObservedRegion.Exterior,
        };

        Assert.Equal(expected, Assert.Throws<InputException>(() => region(alpha)).Message);
        var limit = double.Parse(expected[^7..^1], System.Globalization.CultureInfo.InvariantCulture);
        Assert.InRange(MeshGenerator.UnitSquare(0.1, region(limit)).SmallestAngle(), 20, 60);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.1)]
    [InlineData(2)]
    [InlineData(1e-9)]
    [InlineData(double.NaN)]
    public void A_size_or_fraction_out_of_range_is_refused(double value)
    {
        Assert.Throws<InputException>(() => MeshGenerator.UnitSquare(value));
        Assert.Throws<InputException>(() => MeshGenerator.EstimateNodes(value));
        Assert.Throws<InputException>(() => ObservedRegion.Disk(value));
    }

    [Fact]
    public void A_long_meshing_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));

        Assert.Throws<OperationCanceledException>(() => MeshGenerator.UnitSquare(1.0 / 2000, null, cancellation.Token));
    }

    private static void AssertFollowsCircles(TriangleMesh mesh, double radius, double offset)
    {
        var nodes = mesh.Regions.Select(region => region.Triangles.SelectMany(triangle => mesh.Corners.Slice(3 * triangle, 3))).ToList();
        foreach (var node in nodes[0].Intersect(nodes[1]))
        {
            var (x, y) = (Math.Abs(mesh.X[node] - 0.5), Math.Abs(mesh.Y[node] - 0.5));
            Assert.Equal(radius, Math.Min(double.Hypot(x, y), double.Hypot(x - offset, y - offset)), 1e-11);
        }
    }
}

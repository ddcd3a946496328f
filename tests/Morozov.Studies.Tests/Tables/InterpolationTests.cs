using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using static System.FormattableString;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

public class InterpolationTests
{
    private static readonly double[] Times = [0, 1.0 / 6, 2.0 / 6, 0.5];

    [Theory]
    [InlineData("R")]
    [InlineData("G6")]
    [InlineData("F3")]
    [InlineData("F2")]
    [InlineData("0.00E+00")]
    public void Values_at_nodes_are_used_as_they_are_with_rounded_coordinates(string format)
    {
        string Round(double value) => value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        var rows = InDisk.Places().Select(place => Invariant($"{Round(place.X)},{Round(place.Y)},{Wave(place.X, place.Y)}\n"));

        var data = Read("x,y,value\n" + string.Concat(rows), InDisk);

        Assert.Equal(0, data.LargestError(InDisk, Wave));
        Assert.Empty(data.Notices);
        Assert.Equal(InDisk.Nodes().Count, data.ValuesOf(0).Count(double.IsFinite));
    }

    [Fact]
    public void Only_the_node_without_a_reading_is_interpolated()
    {
        var data = Read(Table(InDisk.Places().Where((_, index) => index != 100), Wave), InDisk);

        Assert.StartsWith($"data.csv: 1 of the {InDisk.Nodes().Count} observed values are interpolated", data.Notices.Single());
        Assert.InRange(data.LargestError(InDisk, Wave), 1e-9, 0.01);
    }

    [Theory]
    [InlineData(ShapeKind.Disk)]
    [InlineData(ShapeKind.Exterior)]
    [InlineData(ShapeKind.FiveDisks)]
    public void Scattered_readings_reproduce_a_plane(ShapeKind shape)
    {
        var (domain, random) = (Shape(shape), new Random(6));
        var everywhere = Enumerable.Range(0, 600).Select(_ => (random.NextDouble(), random.NextDouble()));
        var onlyInside = domain.Cells.Select(cell => domain.Mesh.Centre(domain.Mesh.Cells[cell])).Select(at => (at.X, at.Y));
        var lineScans = from i in Enumerable.Range(0, 11) from j in Enumerable.Range(0, 201) select (i / 10.0, j / 200.0);

        foreach (var places in new[] { everywhere, onlyInside, lineScans, Grid(4), Grid(100) })
        {
            var data = Read(Table(places, Plane), domain);

            Assert.InRange(data.LargestError(domain, Plane), 0, 1e-5);
            Assert.Contains("interpolated", data.Notices.Single());
        }
    }

    [Fact]
    public void Interpolation_converges_at_second_order_and_ignores_the_order_of_rows()
    {
        var (coarse, fine) = (Read(Table(Grid(13), Wave), InDisk), Read(Table(Grid(52), Wave), InDisk));

        Assert.Equal(2, Math.Log(coarse.LargestError(InDisk, Wave) / fine.LargestError(InDisk, Wave), 4), 0.15);
        Assert.Equal(coarse.ValuesOf(0), Read(Table(Grid(13).Reverse(), Wave), InDisk).ValuesOf(0));
    }

    [Fact]
    public void Readings_that_leave_a_part_uncovered_are_refused()
    {
        var fiveDisks = Shape(ShapeKind.FiveDisks);
        (ObservedMesh Domain, IEnumerable<(double X, double Y)> Places)[] cases =
        [
            (InDisk, Grid(30).Where(place => place.X < 0.7)),
            (InDisk, InDisk.Places().Where(place => place.Y > 0.3)),
            (InDisk, Grid(30).Select(place => (1000 * place.X + 5, 1000 * place.Y))),
            (InDisk, Grid(30).Select(place => (1000 * place.X, 1000 * place.Y))),
            (InDisk, Grid(30).Where(place => place.X == place.Y)),
            (InDisk, [(0.5, 0.5), (0.51, 0.5), (0.5, 0.51)]),
            (InDisk, [(0.5, 0.5)]),
            (fiveDisks, fiveDisks.Places().Where(place => double.Hypot(place.X - 0.5, place.Y - 0.5) > 0.2)),
        ];

        Assert.All(cases, test =>
            Assert.Contains("do not cover the observed region", Refusal(Table(test.Places, Plane), test.Domain).Problem));
    }

    [Fact]
    public void A_boundary_is_interpolated_along_its_length_and_round_its_corners()
    {
        var sides = Sides("bottom+left");
        var sensors = Enumerable.Range(0, 30).Select(i => ((i + 0.5) / 15) - 1).Select(s => (Math.Max(s, 0), Math.Max(-s, 0)));
        static double ArcLength(double x, double y) => x - y;

        Assert.InRange(Read(Table(sensors, ArcLength), sides).LargestError(sides, ArcLength), 0, 1e-12);
        Assert.InRange(Read(Table(Grid(33), Plane), sides).LargestError(sides, Plane), 0, 1e-9);
    }

    [Fact]
    public void A_closed_curved_boundary_is_interpolated_all_the_way_round()
    {
        static (double X, double Y) OnCircle(double turns) => (double.CosPi(2 * turns), double.SinPi(2 * turns));
        var rim = Enumerable.Range(0, 40).Select(i => OnCircle(i / 40.0)).ToList();
        var fan = Enumerable.Range(0, 40).Select(i => new Simplex(i, (i + 1) % 40, 40));
        var mesh = SimplexMesh.Create([.. rim.Select(place => new Position(place.X, place.Y)), default], fan);
        var domain = new ObservedMesh(mesh, [], mesh.Outline);

        var data = Read(Table(Enumerable.Range(0, 31).Select(i => OnCircle((i + 0.5) / 31)), Plane), domain);

        // A chord of angle a lies a²/8 inside the circle, and the plane's slope is √13.
        Assert.InRange(data.LargestError(domain, Plane), 0, 1.05 * Math.Sqrt(13) * Math.Pow(Math.Tau / 31, 2) / 8);
    }

    [Fact]
    public void Readings_that_leave_a_stretch_of_boundary_uncovered_are_refused()
    {
        var bottom = Enumerable.Range(0, 31).Select(i => (X: i / 30.0, Y: 0.0)).ToList();
        (string Sides, IEnumerable<(double X, double Y)> Places)[] cases =
        [
            ("bottom", bottom.Where(place => place.X < 0.8)),
            ("bottom", bottom.Where(place => place.X is < 0.25 or > 0.75)),
            ("bottom", bottom.Select(place => (place.X, 0.1))),
            ("bottom+top", bottom),
            ("top", bottom),
        ];

        Assert.All(cases, test =>
            Assert.Contains("do not cover the observed boundary", Refusal(Table(test.Places, Plane), Sides(test.Sides)).Problem));
    }

    [Fact]
    public void Rounded_times_are_the_steps()
    {
        var rows = from place in InDisk.Places()
                   from t in Times
                   select Invariant($"{place.X},{place.Y},{t:F3},{Wave(place.X + t, place.Y)}\n");

        var data = Read("x,y,t,value\n" + string.Concat(rows), InDisk, Times);

        Assert.Empty(data.Notices);
        Assert.All(Times.Index(), step => Assert.Equal(0, data.LargestError(InDisk, (x, y) => Wave(x + step.Item, y), step.Index)));
    }

    [Fact]
    public void Round_times_are_not_mistaken_for_rounded_steps()
    {
        double[] sixteenths = [.. Enumerable.Range(0, 9).Select(step => step / 16.0)];
        var rows = from place in Grid(7)
                   from tenths in Enumerable.Range(0, 6)
                   select Invariant($"{place.X},{place.Y},{tenths / 10.0},{tenths}\n");

        var data = Read("x,y,t,value\n" + string.Concat(rows), InDisk, sixteenths);

        Assert.All(sixteenths.Index(), step => Assert.Equal(0, data.LargestError(InDisk, (_, _) => 10 * step.Item, step.Index), 1e-12));
    }

    [Fact]
    public void Sensors_are_not_moved_to_the_nodes_that_they_are_near()
    {
        var bottom = Sides("bottom");

        var few = Read(Table([(0.001, 0), (0.349, 0), (0.651, 0), (0.999, 0)], Plane), bottom);
        var shifted = Read(Table(Enumerable.Range(0, 20).Select(i => (((5 * i) + 1) / 100.0, 0.0)), Plane), bottom);

        Assert.Equal(0, few.LargestError(bottom, Plane), 1e-12);
        Assert.Equal(0, shifted.LargestError(bottom, Plane), 1e-12);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-4, 0)]
    [InlineData(0, 1e-3)]
    public void Time_is_interpolated_for_fixed_sensors_their_own_clocks_and_moving_ones(double lag, double drift)
    {
        var rows = from sensor in Grid(7).Index()
                   from tick in Enumerable.Range(-1, 10)
                   let t = (0.07 * tick) + 0.01 + (lag * sensor.Index)
                   let x = sensor.Item.X + (drift * tick)
                   select Invariant($"{x},{sensor.Item.Y},{t},{Plane(x, sensor.Item.Y) + (5 * t)}\n");

        var data = Read("x,y,t,value\n" + string.Concat(rows), InDisk, Times);

        Assert.All(Times.Index(), step =>
            Assert.InRange(data.LargestError(InDisk, (x, y) => Plane(x, y) + (5 * step.Item), step.Index), 0, 1e-9));
    }

    [Theory]
    [InlineData(new[] { 0, 0.15, 0.3, 0.45 }, "t = 0.5: they run from 0 to 0.45")]
    [InlineData(new[] { 0.05, 0.25, 0.5 }, "t = 0: they run from 0.05 to 0.5")]
    [InlineData(new[] { 0, 0.01, 0.02, 0.03, 0.5 }, "too long a gap")]
    public void Readings_that_leave_a_time_uncovered_are_refused(double[] clock, string cause)
    {
        var rows = from place in Grid(7) from t in clock select Invariant($"{place.X},{place.Y},{t},1\n");

        Assert.Contains(cause, Refusal("x,y,t,value\n" + string.Concat(rows), InDisk, Times).Problem);
    }
}

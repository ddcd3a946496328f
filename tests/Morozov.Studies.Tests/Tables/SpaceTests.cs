using System.Globalization;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using static System.FormattableString;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Observed regions and boundaries on a line and in a solid, over time, and in frames.</summary>
public class SpaceTests
{
    private static readonly SimplexMesh Cube = MeshGenerator.Box(new(1, 1, 1), 1.0 / 6);
    private static readonly ObservedMesh Solid = new(Cube, [.. Enumerable.Range(0, Cube.CellCount)], []);
    private static readonly ObservedMesh Top = Where(Cube, at => at.Z > 0.999);

    [Fact]
    public void A_rod_is_interpolated_between_its_readings()
    {
        var rod = MeshGenerator.Box(new(2), 0.25);
        var (whole, end) = (new ObservedMesh(rod, [.. Enumerable.Range(0, 8)], []), Where(rod, at => at.X == 0));

        Assert.Equal(0, Read("x,value\n0.1,1.2\n0.6,2.2\n1.1,3.2\n1.6,4.2\n2,5\n", whole).LargestError(whole, Linear), 1e-14);
        Assert.Contains("do not cover", Refusal("x,value\n0,1\n0.5,2\n1,3\n", whole).Problem);
        var history = Read("x,t,value\n0,0,1\n0,1,2\n0,2,4\n", end, 0, 0.5, 1, 1.5, 2);
        Assert.Equal([1, 1.5, 2, 3, 4], history.ValuesOf(0).Where(double.IsFinite));
        Assert.Equal(0.1, Read("x,value\n0,7\n", end).DeltaFor(sigma: 0.1), 1e-15);
    }

    [Fact]
    public void Readings_at_the_nodes_of_a_solid_are_used_as_they_are()
    {
        var data = Read(Table(Cube.Nodes, Curved, "F3"), Solid);

        Assert.Equal(0, data.LargestError(Solid, Curved));
        Assert.Empty(data.Notices);

        // The diagonal of a tetrahedron's mass matrix holds 2/5 of its volume.
        Assert.Equal(0.1 * Math.Sqrt(0.4), data.DeltaFor(sigma: 0.1), 1e-14);
        Assert.Contains("no column is named z", Refusal("x,y,value\n0,0,1\n", Solid).Problem);
    }

    [Fact]
    public void Scattered_readings_in_a_solid_reproduce_a_linear_field_and_converge_at_second_order()
    {
        var random = new Random(3);
        var cloud = Enumerable.Range(0, 2000).Select(_ => new Position(random.NextDouble(), random.NextDouble(), random.NextDouble()));

        foreach (var places in new[] { cloud.ToList(), Lattice(1, 1, 1), Lattice(5, 5, 5), Lattice(4, 5, 100), Lattice(25, 25, 4) })
        {
            Assert.Equal(0, Read(Table(places, Linear), Solid).LargestError(Solid, Linear), 1e-10);
            Assert.Equal(0, Read(Table(places, Linear), Top).LargestError(Top, Linear), 1e-10);
        }

        double Error(int divisions) => Read(Table(Lattice(divisions, divisions, divisions), Curved), Solid).LargestError(Solid, Curved);
        Assert.Equal(2, Math.Log(Error(7) / Error(31), 31.0 / 7), 0.3);
    }

    [Fact]
    public void Readings_on_a_flat_tilted_or_curved_surface_reproduce_a_linear_field()
    {
        Func<Position, Position>[] shapes =
        [
            at => at,
            at => new(at.X, (0.6 * at.Y) - (0.8 * at.Z), (0.8 * at.Y) + (0.6 * at.Z)),
            at => new((1 + at.Z) * Math.Cos(at.X), at.Y, (1 + at.Z) * Math.Sin(at.X)),
        ];
        foreach (var shape in shapes)
        {
            var mesh = SimplexMesh.Create(Cube.Nodes.Select(shape), Cube.Cells);
            var onTop = Cube.Nodes.Where(at => at.Z == 1).Select(shape).ToHashSet();
            var surface = new ObservedMesh(mesh, [], [.. mesh.Outline.Where(f => f.ToArray().All(n => onTop.Contains(mesh.Nodes[n])))]);

            var data = Read(Table(Face(17, 1).Select(shape), Linear), surface);

            Assert.Equal(0, data.LargestError(surface, Linear), 1e-9);
            Assert.Contains("interpolated", data.Notices.Single());
        }
    }

    [Fact]
    public void The_two_sides_of_a_thin_plate_are_kept_apart()
    {
        var plate = MeshGenerator.Box(new(1, 1, 0.01), 0.125);
        var (top, both) = (Where(plate, at => at.Z > 0.0099), Where(plate, at => at.Z is > 0.0099 or 0));
        static double Sides(Position at) => at.Z > 0 ? 50 * at.X : -at.Y;

        Assert.Equal(0, Read(Table([.. Face(11, 0), .. Face(13, 0.01)], Sides), both).LargestError(both, Sides), 1e-10);
        Assert.Contains("do not cover", Refusal(Table(Face(11, 0), Sides), top).Problem);
        Assert.Contains("do not cover", Refusal(Table(Face(11, 0.01), Sides), both).Problem);
    }

    [Fact]
    public void Readings_that_leave_a_part_of_a_solid_uncovered_are_refused()
    {
        (ObservedMesh Domain, IEnumerable<Position> Places)[] cases =
        [
            (Solid, Lattice(9, 9, 9).Where(at => at.Z < 0.7)),
            (Solid, Face(9, 0.5)),
            (Solid, Lattice(9, 9, 9).Select(at => 1000 * at)),
            (Solid, [new(0.5, 0.5, 0.5)]),
            (Top, Face(19, 1).Where(at => at.X < 0.7)),
            (Top, Face(19, 0.9)),
            (Top, Face(19, 1).Where(at => at.X == at.Y)),
            (Where(Cube, at => at.Z > 0.999 || at.X == 0), Face(19, 1)),
        ];

        Assert.All(cases, test => Assert.Contains("do not cover", Refusal(Table(test.Places, Linear), test.Domain).Problem));
    }

    [Fact]
    public void A_surface_is_observed_over_time()
    {
        var rows = from at in Face(5, 1) from t in new[] { 0, 1, 2 } select Invariant($"{at.X},{at.Y},1,{t},{Linear(at) + (3 * t)}\n");

        var data = Read("x,y,z,t,value\n" + string.Concat(rows), Top, 0, 0.5, 2);

        Assert.Equal(0, data.LargestError(Top, at => Linear(at) + 1.5, step: 1), 1e-12);
    }

    [Fact]
    public void Each_frame_has_its_own_values_and_level()
    {
        const string Text = "frame,x,y,value\nlate,0,0,2\nearly,0,0,1\nlate,1,0,2\nlate,0,0.5,2\nearly,1,0,1\nearly,0,0.5,1\n";

        var data = Read(Text, Triangle);

        Assert.Equal(["late", "early"], data.Frames);
        Assert.Equal([2, 2, 2, 1, 1, 1], [.. data.ValuesOf(0), .. data.ValuesOf(1)]);
        Assert.Equal(0.05, data.Delta(new(null, 0.1, null), 1)!.Value, 1e-15);
        Assert.Equal(6, data.ReadingCount);
        Assert.Contains("in frame \"last\"", Refusal(Text + "last,0,0,1\n", Triangle).Problem);
    }

    private static double Linear(Position at) => 1 + (2 * at.X) - (3 * at.Y) + (5 * at.Z);

    private static double Curved(Position at) => Math.Sin(at.X + at.Z) * Math.Cos(2 * at.Y);

    private static ObservedMesh Where(SimplexMesh mesh, Func<Position, bool> isObserved) =>
        new(mesh, [], [.. mesh.Outline.Where(facet => isObserved(mesh.Centre(facet)))]);

    private static List<Position> Face(int divisions, double z) => [.. Grid(divisions).Select(at => new Position(at.X, at.Y, z))];

    private static List<Position> Lattice(int nx, int ny, int nz) =>
    [
        .. from i in Enumerable.Range(0, nx + 1)
           from j in Enumerable.Range(0, ny + 1)
           from k in Enumerable.Range(0, nz + 1)
           select new Position((double)i / nx, (double)j / ny, (double)k / nz),
    ];

    private static string Table(IEnumerable<Position> places, Func<Position, double> value, string format = "R") =>
        "x,y,z,value\n" + string.Concat(places.Select(at => string.Format(
            CultureInfo.InvariantCulture, $"{{0:{format}}},{{1:{format}}},{{2:{format}}},{{3}}\n", at.X, at.Y, at.Z, value(at))));
}

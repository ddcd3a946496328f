using System.Text;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;
using static System.FormattableString;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Domains, and data files on them, for the tests of measurements.</summary>
internal static class DataFiles
{
    public static ObservedMesh InDisk { get; } = Shape(ShapeKind.Disk);

    public static ObservedMesh Triangle { get; } = new(SimplexMesh.Create([new(0, 0), new(1, 0), new(0, 0.5)], [new(0, 1, 2)]), [0], []);

    public static ObservedMesh Shape(ShapeKind shape) =>
        Variants.Domain($"domain: {{shape: {shape.ToName()}, fraction: 0.4, h: 0.05}}");

    public static ObservedMesh Sides(string sides) =>
        Variants.Domain($"problem: cauchy\ndomain: {{observed: {sides}, h: 0.05}}");

    public static List<int> Nodes(this ObservedMesh domain) =>
        [.. domain.Cells.Select(cell => domain.Mesh.Cells[cell]).Concat(domain.Facets).SelectMany(part => part.ToArray()).Distinct()];

    public static List<(double X, double Y)> Places(this ObservedMesh domain) =>
        domain.Nodes().ConvertAll(node => (domain.Mesh.Nodes[node].X, domain.Mesh.Nodes[node].Y));

    public static IEnumerable<(double X, double Y)> Grid(int divisions) =>
        from i in Enumerable.Range(0, divisions + 1)
        from j in Enumerable.Range(0, divisions + 1)
        select ((double)i / divisions, (double)j / divisions);

    public static double Plane(double x, double y) => 1 + (2 * x) - (3 * y);

    public static double Wave(double x, double y) => Math.Sin(3 * x) * Math.Cos(2 * y);

    public static string Table(IEnumerable<(double X, double Y)> places, Func<double, double, double> value) =>
        string.Concat(places.Select(place => Invariant($"{place.X},{place.Y},{value(place.X, place.Y)}\n")).Prepend("x,y,value\n"));

    public static Measurements Read(string text, ObservedMesh domain, params double[] times) =>
        Measurements.Read(Saved(text), domain, times, new());

    public static InputException Refusal(string text, ObservedMesh domain, params double[] times) =>
        Assert.Throws<InputException>(() => Read(text, domain, times));

    /// <summary>The readings of a table as (x, y, t, value), by time and then by place.</summary>
    public static List<(double X, double Y, double Time, double Value)> Listed(this SensorReadings data) =>
    [
        .. from reading in data.ReadingsOf(0)
           let place = data.Sensors[reading.Sensor].Place
           select (place.X, place.Y, reading.Time, reading.Value),
    ];

    public static SensorReadings AtPlaces(string text, ReadingOptions? options = null, bool isTimed = false) =>
        SensorReadings.Read(Saved(text), null, 2, isTimed, options ?? new());

    /// <summary>Options from pairs such as "column: T; sheet: 2".</summary>
    public static ReadingOptions Options(string keys) => keys.Split("; ", StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(new ReadingOptions(), (options, pair) => pair.Split(": ") switch
        {
            ["unit", var unit] => options with { Unit = unit },
            ["column", var column] => options with { Column = column },
            ["columns", var columns] => options with { Columns = columns },
            ["missing", var missing] => options with { Missing = missing },
            ["valid", var valid] => options with { Valid = valid },
            ["start", var start] => options with { Start = start },
            ["origin", var origin] => options with { Origin = origin },
            ["zone", var zone] => options with { Zone = zone },
            ["temperature", var scale] => options with { Temperature = Enum.Parse<TemperatureScale>(scale, ignoreCase: true) },
            _ => throw new ArgumentException(pair, nameof(keys)),
        });

    public static void AssertRefused(Func<object> read, int? line, string cause)
    {
        var error = Assert.Throws<InputException>(read);

        Assert.True(error.Problem.Contains(cause, StringComparison.Ordinal), error.Message);
        Assert.Equal(line, error.Line);
        Assert.NotNull(error.File);
    }

    public static void AssertNoticed(IEnumerable<string> notices, string words) =>
        Assert.True(string.Join('\n', notices).Contains(words, StringComparison.Ordinal), string.Join('\n', notices));

    public static InputFile Saved(string text) => new("data.csv", Encoding.UTF8.GetBytes(text));

    public static double DeltaFor(this Measurements data, double? delta = null, double? level = null, double? sigma = null) =>
        data.Delta(new NoiseSize(delta, level, sigma), 0)!.Value;

    public static double LargestError(this Measurements data, ObservedMesh domain, Func<double, double, double> exact, int step = 0) =>
        data.LargestError(domain, place => exact(place.X, place.Y), step);

    public static double LargestError(this Measurements data, ObservedMesh domain, Func<Position, double> exact, int step = 0) =>
        domain.Nodes().Aggregate(0.0, (largest, node) => Math.Max(
            largest, Math.Abs(data.ValuesOf(0)[(step * domain.Mesh.NodeCount) + node] - exact(domain.Mesh.Nodes[node]))));
}

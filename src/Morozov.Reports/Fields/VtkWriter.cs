using System.Globalization;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Text;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>VTK's XML formats, as text at full precision, for ParaView and its kin.</summary>
public static class VtkWriter
{
    /// <summary>More are a camera's pixels, whose names are only their places.</summary>
    private const int MostNamedSensors = 1000;

    /// <summary>VTK's numbers for a line, a triangle and a tetrahedron.</summary>
    private static readonly int[] CellTypes = [3, 5, 10];

    /// <summary>An unstructured grid (.vtu).</summary>
    /// <param name="step">One time step of a heat problem; null for all, as arrays numbered by step: u_00, u_01 and so on.</param>
    public static void WriteGrid(StudyField field, int? step, Stream output)
    {
        var (mesh, observed, sensors) = (field.Values.Domain.Mesh, field.Values.Domain.Cells, field.Values.Domain.Sensors);
        var isSeries = step is null && field.Times.Count > 0;
        var steps = isSeries ? Enumerable.Range(0, field.Times.Count).ToList() : [step ?? 0];
        string Suffix(int at) => isSeries ? $"_{StepNumber(field, at)}" : "";
        using var writer = Open(output, "UnstructuredGrid");
        if (field.Times.Count > 0 || sensors.Count > 0)
        {
            writer.WriteLine("<FieldData>");
            if (field.Times.Count > 0)
                WriteTuples(writer, isSeries ? "times" : "TimeValue", steps.ConvertAll(at => Number(field.Times[at])));
            if (sensors.Count > 0)
                WriteSensors(writer, field, steps, Suffix);
            writer.WriteLine("</FieldData>");
        }

        writer.WriteLine($"""<Piece NumberOfPoints="{mesh.NodeCount}" NumberOfCells="{mesh.CellCount}">""");
        writer.WriteLine("<Points>");
        WriteArray(writer, "Float64", "Points", mesh.Nodes.Select(Point), " NumberOfComponents=\"3\"");
        writer.WriteLine("</Points>\n<Cells>");
        WriteArray(writer, "Int32", "connectivity", mesh.Cells.Select(cell => string.Join(' ', cell.ToArray())));
        WriteArray(writer, "Int32", "offsets", Enumerable.Range(1, mesh.CellCount).Select(count => $"{(mesh.Dimension + 1) * count}"));
        WriteArray(writer, "UInt8", "types", Enumerable.Repeat($"{CellTypes[mesh.Dimension - 1]}", mesh.CellCount));
        writer.WriteLine("</Cells>");

        writer.WriteLine($"""<PointData Scalars="u{Suffix(0)}">""");
        foreach (var at in steps)
        {
            foreach (var (name, values) in field.Slice(at))
                WriteArray(writer, "Float64", name + Suffix(at), values.Select(Number));
        }

        WriteArray(writer, "UInt8", "observed", field.Values.Data.Take(mesh.NodeCount).Select(value => double.IsNaN(value) ? "0" : "1"));
        if (sensors.Count > 0)
        {
            var marks = new int[mesh.NodeCount];
            foreach (var (index, (_, place)) in sensors.Index())
                marks[PointLocator.Of(mesh).Locate(place).Terms.MinBy(term => (mesh.Nodes[term.Node] - place).Length).Node] = index + 1;
            WriteArray(writer, "Int32", "sensor", marks.Select(mark => $"{mark}"));
        }

        writer.WriteLine("</PointData>");
        if (!observed.IsDefaultOrEmpty)
        {
            var inside = observed.ToHashSet();
            writer.WriteLine("<CellData>");
            var flags = Enumerable.Range(0, mesh.CellCount).Select(cell => inside.Contains(cell) ? "1" : "0");
            WriteArray(writer, "UInt8", "omega", flags);
            writer.WriteLine("</CellData>");
        }

        writer.WriteLine("</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    }

    /// <summary>A collection (.pvd), which ParaView plays as an animation.</summary>
    /// <param name="files">The grids, relative to the collection.</param>
    public static void WriteCollection(IEnumerable<(double Time, string Path)> files, Stream output)
    {
        using var writer = Open(output, "Collection");
        foreach (var (time, path) in files)
            writer.WriteLine($"""<DataSet timestep="{Number(time)}" file="{Escape.Xml(path)}"/>""");
        writer.WriteLine("</Collection>\n</VTKFile>");
    }

    /// <summary>Padded with zeros, so that names sort in the order of time.</summary>
    public static string StepNumber(StudyField field, int step) =>
        step.ToString($"D{Math.Max(2, $"{field.Times.Count - 1}".Length)}", CultureInfo.InvariantCulture);

    /// <summary>They are no points of the grid, so that those stay the mesh's nodes. meshio refuses an array of strings.</summary>
    private static void WriteSensors(StreamWriter writer, StudyField field, List<int> steps, Func<int, string> suffix)
    {
        var sensors = field.Values.Domain.Sensors;
        WriteTuples(writer, "sensor_places", [.. sensors.Select(sensor => Point(sensor.Place))], components: 3);
        foreach (var step in steps)
        {
            var readings = field.ReadingsAt(step).ToDictionary(reading => reading.Sensor);
            List<string> Each(Func<FittedReading, double> value) =>
                [.. sensors.Select((_, index) => Number(readings.TryGetValue(index, out var reading) ? value(reading) : double.NaN))];
            WriteTuples(writer, $"sensor_measured{suffix(step)}", Each(reading => reading.Measured));
            WriteTuples(writer, $"sensor_fitted{suffix(step)}", Each(reading => reading.Fitted));
        }

        foreach (var (index, sensor) in sensors.Count <= MostNamedSensors ? sensors.Index() : [])
            WriteTuples(writer, $"sensor {index + 1}: {sensor.Name}", [Point(sensor.Place)], components: 3);
    }

    private static void WriteTuples(StreamWriter writer, string name, List<string> tuples, int components = 1) => WriteArray(
        writer, "Float64", name, tuples,
        $" NumberOfTuples=\"{tuples.Count}\"" + (components > 1 ? $" NumberOfComponents=\"{components}\"" : ""));

    private static string Point(Position place) => $"{Number(place.X)} {Number(place.Y)} {Number(place.Z)}";

    private static StreamWriter Open(Stream output, string type)
    {
        var writer = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        writer.WriteLine($"""<VTKFile type="{type}" version="0.1" byte_order="LittleEndian">""");
        writer.WriteLine($"<{type}>");
        return writer;
    }

    private static void WriteArray(StreamWriter writer, string type, string name, IEnumerable<string> tuples, string attributes = "")
    {
        writer.WriteLine($"""<DataArray type="{type}" Name="{Escape.Xml(name)}"{attributes} format="ascii">""");
        foreach (var tuple in tuples)
            writer.WriteLine(tuple);
        writer.WriteLine("</DataArray>");
    }

    private static string Number(double value) => double.IsNaN(value) ? "nan" : NumberText.Exact(value);
}

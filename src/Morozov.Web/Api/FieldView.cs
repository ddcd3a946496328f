using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>One time level of a realisation, for drawing. Triangles are triples of node indices, and outlines are pairs.</summary>
internal sealed record FieldView
{
    public required SolveStatus Status { get; init; }

    public required string? Message { get; init; }

    /// <summary>How it differs from the stored result, and what to do; null if they agree.</summary>
    public string? Notice { get; init; }

    public required IReadOnlyList<double> Times { get; init; }

    public required int Step { get; init; }

    public required int Dimension { get; init; }

    /// <summary>That of every coordinate, if the study states one.</summary>
    public required string? Unit { get; init; }

    /// <summary>That of u, its deviation and the readings, if the study tells it.</summary>
    public required string? ValueUnit { get; init; }

    public required string? TimeUnit { get; init; }

    /// <summary>Of the solution, the exact one and the readings over all times, for colours that hold from one to the next.</summary>
    public required ValueRange? Range { get; init; }

    public required IReadOnlyList<double> X { get; init; }

    /// <summary>All 0 in 1D.</summary>
    public required IReadOnlyList<double> Y { get; init; }

    /// <summary>Null below 3D.</summary>
    public required IReadOnlyList<double>? Z { get; init; }

    /// <summary>The pairs of a 1D mesh or the quadruples of a 3D one. Null in 2D, where they are the triangles.</summary>
    public required IReadOnlyList<int>? Cells { get; init; }

    /// <summary>In 3D, those of the surface, counter-clockwise from outside. None in 1D.</summary>
    public required IReadOnlyList<int> Triangles { get; init; }

    /// <summary>Only in 2D.</summary>
    public required IReadOnlyList<int> Outline { get; init; }

    public required IReadOnlyList<int> ObservedTriangles { get; init; }

    /// <summary>In 2D, the rim of the observed triangles, or the observed edges of a Cauchy problem.</summary>
    public required IReadOnlyList<int> ObservedOutline { get; init; }

    public required IReadOnlyList<double?>? Solution { get; init; }

    public required IReadOnlyList<double?>? Exact { get; init; }

    public required IReadOnlyList<double?> Data { get; init; }

    /// <summary>Null unless it was asked for and exists.</summary>
    public required IReadOnlyList<double?>? Sd { get; init; }

    public required IReadOnlyList<SensorView> Sensors { get; init; }

    /// <summary>Null on a mesh. With a user's own operator, x is the index of each unknown, and these are the rows of C.</summary>
    public required ReadingsView? Readings { get; init; }

    /// <summary>A slice of a 3D mesh, or a 1D heat problem over time. Otherwise null.</summary>
    public required SectionView? Section { get; init; }

    /// <summary>In 3D, a direction from which the observed part shows well.</summary>
    public required Viewpoint? View { get; init; }

    /// <summary>Empty for a formulation that has none.</summary>
    public required IReadOnlyList<UnknownView> Unknowns { get; init; }

    public static FieldView Of(ScenarioField field, int step, SlicePlane? slice)
    {
        var (domain, mesh) = (field.Domain, field.Domain.Mesh);
        new SolidView(slice).Check(mesh);
        double[] AtStep(double[] values) => values[(step * mesh.NodeCount)..((step + 1) * mesh.NodeCount)];
        double?[]? Nodal(double[]? values) => values is null ? null : SectionView.Numbers(AtStep(values));

        var plane = mesh.Dimension == 2 ? new PlaneSection(mesh) : null;
        List<Face> faces = mesh.Dimension == 3 ? [.. Surface.Of(mesh)] : [];
        var readings = field.Readings.OrderBy(reading => reading.Time).ToLookup(reading => reading.Sensor);
        return new FieldView
        {
            Status = field.Outcome.Status,
            Message = field.Outcome.Message,
            Times = field.Times,
            Step = step,
            Dimension = mesh.Dimension,
            Unit = domain.Unit,
            ValueUnit = field.Units.Of(UnitKind.Value),
            TimeUnit = field.Units.Of(UnitKind.Time),
            Range = ValueRange.Of((field.Solution ?? []).Concat(field.Exact ?? []).Concat(field.Data)
                .Concat(domain.IsIndexed ? [] : field.Readings.Select(reading => reading.Measured))),
            X = [.. mesh.Nodes.Select(node => node.X)],
            Y = [.. mesh.Nodes.Select(node => node.Y)],
            Z = mesh.Dimension == 3 ? [.. mesh.Nodes.Select(node => node.Z)] : null,
            Cells = plane is null ? [.. mesh.Cells.SelectMany(cell => cell.ToArray())] : null,
            Triangles = plane?.Corners ?? [.. faces.SelectMany(face => new[] { face.A, face.B, face.C })],
            Outline = plane is null ? [] : [.. mesh.Outline.SelectMany(edge => edge.ToArray())],
            ObservedTriangles = plane is not null ? domain.Cells : GeometryView.Among(faces, domain.Cells, domain.Facets),
            ObservedOutline = SectionView.Pairs(plane?.ObservedSides(domain) ?? []),
            Solution = Nodal(field.Solution),
            Exact = Nodal(field.Exact),
            Data = SectionView.Numbers(AtStep(field.Data)),
            Sd = Nodal(field.Deviation),
            Sensors = [.. domain.Sensors.Select((sensor, index) => SensorView.Of(sensor.Name, sensor.Place, [.. readings[index]]))],
            Readings = !domain.IsIndexed ? null : new ReadingsView(
                [.. field.Readings.Select(row => row.Measured)], SectionView.Numbers(field.Readings.Select(row => row.Fitted))),
            View = mesh.Dimension == 3 ? Viewpoint.Facing(mesh, domain.Facets) : null,
            Unknowns = PlacedUnknown.Of(field).ConvertAll(unknown => UnknownView.Of(unknown, step, plane, faces, slice)),
            Section = mesh.Dimension switch
            {
                1 when field.Times.Length > 0 => SectionView.Of(field, new LineSection(mesh, field.Times, domain.Unit), values => values),
                3 => SectionView.Of(field, new SliceSection(mesh, slice ?? new SlicePlane(), domain.Unit), AtStep),
                _ => null,
            },
        };
    }
}

/// <param name="Fitted">Cu; nulls if there is no solution.</param>
internal sealed record ReadingsView(IReadOnlyList<double> Measured, IReadOnlyList<double?> Fitted);

/// <summary>A sensor with all its readings, in the order of time. A steady problem's are at time 0.</summary>
/// <param name="Fitted">The solution at each reading; nulls if there is none.</param>
internal sealed record SensorView(
    string Name, double X, double Y, double Z, IReadOnlyList<double> Times, IReadOnlyList<double> Measured, IReadOnlyList<double?> Fitted)
{
    public static SensorView Of(string name, Position place, List<FittedReading> readings) => new(
        name, place.X, place.Y, place.Z, readings.ConvertAll(reading => reading.Time), readings.ConvertAll(reading => reading.Measured),
        SectionView.Numbers(readings.Select(reading => reading.Fitted)));
}

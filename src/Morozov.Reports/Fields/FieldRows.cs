using Morozov.Numerics.Meshes;
using Morozov.Studies.Catalog;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>A field as a table. Its places are in the mesh's own unit, or are indices from 1 where there is no mesh.</summary>
public static class FieldRows
{
    private static readonly string[] FitColumns = ["measured", "fitted", "residual"];

    /// <summary>A row for each node and time.</summary>
    /// <param name="step">One time step of a heat problem; null for all.</param>
    public static RowSet Of(StudyField field, int? step = null)
    {
        var steps = step is { } only ? [only] : Enumerable.Range(0, Math.Max(1, field.Times.Count));
        var rows = steps.SelectMany(at => Rows(field, at));
        return new RowSet([.. Columns(field.Values, field.Slice(0).Select(quantity => quantity.Name))], rows.ToAsyncEnumerable());
    }

    /// <summary>A row for each reading, measured and fitted. Where no sensors observe, the readings are the data at the nodes.</summary>
    public static RowSet Fit(ScenarioField field)
    {
        if (field.Domain.IsIndexed)
        {
            var rows = field.Readings.Select<FittedReading, object?[]>(row =>
                [row.Sensor + 1L, row.Measured, Cell(row.Fitted), Cell(row.Measured - row.Fitted)]);
            return new RowSet([.. Columns(field, FitColumns)], rows.ToAsyncEnumerable());
        }

        var (sensors, nodes) = (field.Domain.Sensors, field.Domain.Mesh.Nodes);
        object?[] Row(Position place, double time, double measured, double fitted) =>
            [.. Place(field, place, time), measured, Cell(fitted), Cell(measured - fitted)];

        var columns = Columns(field, FitColumns);
        if (sensors.Count > 0)
        {
            var readings = field.Readings.Select<FittedReading, object?[]>(reading =>
                [sensors[reading.Sensor].Name, .. Row(sensors[reading.Sensor].Place, reading.Time, reading.Measured, reading.Fitted)]);
            return new RowSet([new Column("sensor", CellKind.Text), .. columns], readings.ToAsyncEnumerable());
        }

        var observed = Enumerable.Range(0, field.Data.Length).Where(index => !double.IsNaN(field.Data[index])).Select(index => Row(
            nodes[index % nodes.Length], field.Times.ElementAtOrDefault(index / nodes.Length), field.Data[index],
            field.Solution?[index] ?? double.NaN));
        return new RowSet([.. columns], observed.ToAsyncEnumerable());
    }

    private static IEnumerable<object?[]> Rows(StudyField field, int step)
    {
        var (slice, time) = (field.Slice(step), field.Times.ElementAtOrDefault(step));
        return field.Values.Domain.Mesh.Nodes.Select<Position, object?[]>((place, node) =>
            [.. Place(field.Values, place, time), .. slice.Select(quantity => (object?)Cell(quantity.Values[node]))]);
    }

    private static IEnumerable<Column> Columns(ScenarioField field, IEnumerable<string> quantities) => field.Domain.IsIndexed
        ? quantities.Select(name => new Column(name, CellKind.Number)).Prepend(new Column("index", CellKind.WholeNumber))
        : ("xyz"[..field.Domain.Mesh.Dimension] + (field.Times.Length > 0 ? "t" : "")).Select(letter => $"{letter}")
            .Concat(quantities).Select(name => new Column(name, CellKind.Number));

    private static IEnumerable<object?> Place(ScenarioField field, Position place, double time)
    {
        if (field.Domain.IsIndexed)
            return [(long)place.X];
        var coordinates = Enumerable.Range(0, field.Domain.Mesh.Dimension).Select(axis => (object?)place[axis]);
        return field.Times.Length > 0 ? coordinates.Append(time) : coordinates;
    }

    private static double? Cell(double value) => double.IsNaN(value) ? null : value;
}

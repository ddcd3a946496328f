using Morozov.Storage.Catalog;

namespace Morozov.Reports.Fields;

/// <summary>A field as a table, with a row for each node and time.</summary>
public static class FieldRows
{
    /// <param name="step">One time step of a heat problem; null for all.</param>
    public static RowSet Of(StudyField field, int? step = null)
    {
        string[] place = field.Times.Count > 0 ? ["x", "y", "t"] : ["x", "y"];
        var names = place.Concat(field.Slice(0).Select(quantity => quantity.Name));
        var steps = step is { } only ? [only] : Enumerable.Range(0, Math.Max(1, field.Times.Count));
        return new RowSet(
            [.. names.Select(name => new Column(name, CellKind.Number))], steps.SelectMany(at => Rows(field, at)).ToAsyncEnumerable());
    }

    private static IEnumerable<object?[]> Rows(StudyField field, int step)
    {
        var mesh = field.Values.Domain.Mesh;
        var slice = field.Slice(step);
        object?[] time = field.Times.Count > 0 ? [field.Times[step]] : [];
        return Enumerable.Range(0, mesh.NodeCount).Select<int, object?[]>(node =>
            [mesh.X[node], mesh.Y[node], .. time, .. slice.Select(quantity => (object?)Cell(quantity.Values[node]))]);
    }

    private static double? Cell(double value) => double.IsNaN(value) ? null : value;
}

using Morozov.Numerics.Meshes;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Fields;

/// <summary>A quantity on a 1D mesh: its line at one time, and for heat a map of it over all times.</summary>
internal static class LineFigure
{
    private const double Width = 440;
    private const double Height = 300;

    public static IPanel[] Row(StudyField field, FieldView view, int step)
    {
        var domain = field.Values.Domain;
        if (view == FieldView.Observed)
        {
            var bar = new MapFrame(new LineSection(domain.Mesh, [], domain.Unit), new OxySize(Width - 30, 30));
            return [MeshPanel.Observed(bar, FieldFigure.ObservedTitle(domain), domain)];
        }

        var quantity = FieldQuantity.Of(field, view);
        double[] ends = [domain.Mesh.Low.X, domain.Mesh.High.X];
        var chart = new Chart(
            new ChartAxis(domain.IsIndexed ? "index" : Section.AxisTitle(0, domain.Unit)) { Padding = 0.02, Including = ends },
            quantity.Scale is var (low, high)
                ? new ChartAxis("") { Including = [low, high], Limits = (low, high) }
                : new ChartAxis("") { Including = quantity.IsDifference || view == FieldView.Sd ? [0] : [] },
            Curves(field, view, quantity, step))
        { Title = quantity.Title.In(quantity.Unit) };
        var panel = new ChartPanel(chart, Width, Height);

        // Sensors have no map. Their readings over time are the fit.
        if (field.Times.Count == 0 || (quantity.AtReading is not null && domain.Sensors.Count > 0))
            return [panel, panel.Legend];

        var frame = new MapFrame(new LineSection(domain.Mesh, field.Times, domain.Unit), new OxySize(Width - 120, Height - 72));
        var scale = FieldFigure.Scale(quantity, quantity.Nodal);
        var history = new FieldPanel(frame, $"{quantity.Title} over time".In(quantity.Unit), quantity.Nodal, scale, domain)
        {
            IsMeasured = quantity.AtReading is not null,
        };
        return [panel, panel.Legend, history];
    }

    private static List<Curve> Curves(StudyField field, FieldView view, FieldQuantity quantity, int step)
    {
        if (quantity.AtReading is not null)
            return [Dots(null, field, quantity, step)];

        var (mesh, values) = (field.Values.Domain.Mesh, quantity.At(step));
        var sd = view == FieldView.Solution && field.Values.Deviation is not null ? FieldQuantity.Of(field, FieldView.Sd).At(step) : null;
        var label = view != FieldView.Solution ? null : sd is null ? "u" : "u ± 2 sd";
        List<Curve> curves = [.. Lines(label, Style.Category(0), mesh, values, sd)];
        if (view == FieldView.Solution)
        {
            if (field.Values.Exact is not null)
                curves.InsertRange(0, Lines("exact", Style.Category(2), mesh, FieldQuantity.Of(field, FieldView.Exact).At(step), null));
            if (!field.Values.Domain.IsIndexed)
                curves.Add(Dots("data", field, FieldQuantity.Of(field, FieldView.Data), step));
        }

        if (field.Values.Domain.Sensors is { Count: > 0 } sensors)
        {
            List<CurvePoint> marks = [.. sensors.Select(sensor => new CurvePoint(sensor.Place.X, ValueAt(mesh, values, sensor.Place.X)))];
            curves.Add(new Curve("sensors", Style.Ink, marks) { IsJoined = false, Marker = Marker.Diamond });
        }

        return curves;
    }

    /// <summary>One line for each connected piece.</summary>
    private static IEnumerable<Curve> Lines(string? label, OxyColor colour, SimplexMesh mesh, double[] values, double[]? sd) =>
        MeshLoops.Chain(mesh.Cells.OrderBy(cell => mesh.Nodes[cell[0]].X).Select(cell => new Side(cell[0], cell[1])))
            .Select((piece, index) => new Curve(index == 0 ? label : null, colour, piece.ConvertAll(node =>
                new CurvePoint(mesh.Nodes[node].X, values[node], values[node] - (2 * sd?[node]), values[node] + (2 * sd?[node])))));

    private static Curve Dots(string? label, StudyField field, FieldQuantity quantity, int step)
    {
        var spots = field.Values.Domain.Mesh.Nodes.Zip(quantity.At(step), (place, value) => (Place: place, Value: value))
            .Concat(quantity.Spots(field, step)).Where(spot => double.IsFinite(spot.Value));
        return new Curve(label, Style.Category(1), [.. spots.Select(spot => new CurvePoint(spot.Place.X, spot.Value))])
        {
            IsJoined = false,
            Marker = Marker.Dot,
        };
    }

    private static double ValueAt(SimplexMesh mesh, double[] values, double x)
    {
        var cell = mesh.Cells.MinBy(cell => Math.Max(mesh.Nodes[cell[0]].X - x, x - mesh.Nodes[cell[1]].X));
        return double.Lerp(values[cell[0]], values[cell[1]], (x - mesh.Nodes[cell[0]].X) / mesh.Measure(cell));
    }
}

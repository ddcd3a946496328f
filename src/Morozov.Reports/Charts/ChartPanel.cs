using Morozov.Reports.Drawing;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Morozov.Reports.Charts;

/// <summary>A chart, laid out by OxyPlot.</summary>
internal sealed class ChartPanel(Chart chart, double width = 520, double height = 360) : IPanel
{
    private const double LineWidth = 1.8;
    private const double GuideWidth = 1.3;
    private const double RightMargin = 16;
    private const byte BandOpacity = 48;

    public OxySize Size => new(width, height);

    public LegendPanel Legend => new(
        [
            .. chart.Curves.Where(curve => curve.Label is not null).Select(Key),
            .. chart.Guides.Select(guide => LegendEntry.Line(guide.Label, guide.Colour, GuideWidth, guide.Dashes)),
            .. chart.Notes.Concat(Omissions()).Select(LegendEntry.Note),
        ],
        TitleHeight);

    private double TitleHeight => chart.Title == "" ? 6 : 26;

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var curves = chart.Curves.Select(curve => curve with { Points = [.. curve.Points.Where(CanShow)] }).ToList();
        var guides = chart.Guides.Where(guide => guide.Value > 0 || !(guide.IsVertical ? chart.X : chart.Y).IsLog).ToList();
        var points = curves.SelectMany(curve => curve.Points).ToList();
        var xs = points.Select(point => point.X).Concat(guides.Where(guide => guide.IsVertical).Select(guide => guide.Value));
        var ys = points.SelectMany(point => new[] { point.Y, point.Low ?? point.Y, point.High ?? point.Y })
            .Concat(guides.Where(guide => !guide.IsVertical).Select(guide => guide.Value));
        var (x, y) = (Axes.Create(chart.X, AxisPosition.Bottom, xs, width - 70), Axes.Create(chart.Y, AxisPosition.Left, ys, height - 60));

        var model = new PlotModel
        {
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(double.NaN, TitleHeight, RightMargin, double.NaN),
            PlotAreaBorderColor = Style.Muted,
            Axes = { x, y },
        };
        var layers = curves.SelectMany(curve => Spread(curve, y))
            .Concat(guides.Select(guide => Across(guide, x, y)))
            .Concat(curves.Where(curve => curve.IsJoined)
                .Select(curve => Line(curve.Points.Select(At), curve.Colour, LineWidth, curve.Dashes)));
        foreach (var layer in layers)
            model.Series.Add(layer);

        var recorder = new ShapeRecorder();
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(recorder, new OxyRect(corner, Size));
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException("The chart could not be drawn.", failure);

        var markers = curves.SelectMany(curve => Markers(curve, [.. curve.Points.Select(point => x.Transform(point.X, point.Y, y))]));
        var title = new Label(
            chart.Title, new(model.PlotArea.Center.X, model.PlotArea.Top - 10), Style.TextSize, Style.Ink, HorizontalAlignment.Center);
        return [.. recorder.Shapes, .. markers, title];
    }

    /// <summary>What a logarithmic scale has no place for.</summary>
    private IEnumerable<string> Omissions()
    {
        var points = chart.Curves.SelectMany(curve => curve.Points).ToList();
        if (points.Count(point => !CanShow(point)) is > 0 and var hidden)
            yield return $"{hidden} at or below zero, not drawn";
        if (chart.Y.IsLog && points.Exists(point => CanShow(point) && point.Low <= 0))
            yield return "a band that reaches zero ends at the frame";
    }

    private bool CanShow(CurvePoint point) => (point.X > 0 || !chart.X.IsLog) && (point.Y > 0 || !chart.Y.IsLog);

    private static DataPoint At(CurvePoint point) => new(point.X, point.Y);

    /// <summary>A band, or bars. What reaches beyond the axis ends at the frame.</summary>
    private static IEnumerable<Series> Spread(Curve curve, Axis y)
    {
        var ends = curve.Points.Select(point => (
            Low: new DataPoint(point.X, Math.Max(y.Minimum, point.Low ?? point.Y)),
            High: new DataPoint(point.X, Math.Min(y.Maximum, point.High ?? point.Y)))).ToList();
        if (curve.Points.All(point => point.Low is null))
            return [];
        if (!curve.IsJoined || ends.Count == 1)
            return ends.Select(end => Line([end.Low, end.High], curve.Colour, GuideWidth));

        var band = new AreaSeries { Fill = OxyColor.FromAColor(BandOpacity, curve.Colour), StrokeThickness = 0 };
        band.Points.AddRange(ends.Select(end => end.High));
        band.Points2.AddRange(ends.Select(end => end.Low));
        return [band];
    }

    private static LineSeries Across(Guide guide, Axis x, Axis y)
    {
        DataPoint[] ends = guide.IsVertical
            ? [new(guide.Value, y.Minimum), new(guide.Value, y.Maximum)]
            : [new(x.Minimum, guide.Value), new(x.Maximum, guide.Value)];
        return Line(ends, guide.Colour, GuideWidth, guide.Dashes);
    }

    private static LineSeries Line(IEnumerable<DataPoint> points, OxyColor colour, double thickness, double[]? dashes = null)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = thickness, MinimumSegmentLength = 0.5, LineStyle = LineStyle.Solid };
        line.Dashes = dashes?.Select(length => length / thickness).ToArray();
        line.Points.AddRange(points);
        return line;
    }

    /// <summary>All markers of a curve in one path, which keeps a scatter of thousands small.</summary>
    private static Shape[] Markers(Curve curve, ScreenPoint[] centres)
    {
        if (curve.Marker == Marker.None)
            return [];

        var (corners, radius) = curve.Marker switch
        {
            Marker.Diamond => (4, 5.5),
            Marker.Ring => (24, 7.5),
            _ => centres.Length > 100 ? (6, 2.0) : (14, 3.5),
        };
        var offsets = Enumerable.Range(0, corners).Select(corner => Math.SinCos(Math.Tau * corner / corners)).ToList();
        var loops = centres.DistinctBy(centre => ((int)centre.X, (int)centre.Y))
            .Select(centre => offsets.Select(offset => centre + (new ScreenVector(offset.Cos, offset.Sin) * radius)).ToArray());
        return curve.Marker == Marker.Dot ? [new Fill([.. loops], curve.Colour)] : [Stroke.Around(loops, curve.Colour, 1.4)];
    }

    private static LegendEntry Key(Curve curve) => new(curve.Label ?? "", box =>
    [
        .. curve.IsJoined && curve.Points.Any(point => point.Low is not null)
            ? [Fill.Of(box, OxyColor.FromAColor(BandOpacity, curve.Colour))]
            : Array.Empty<Shape>(),
        .. curve.IsJoined ? LegendEntry.Line("", curve.Colour, LineWidth, curve.Dashes).Swatch(box) : [],
        .. Markers(curve, [box.Center]),
    ]);
}

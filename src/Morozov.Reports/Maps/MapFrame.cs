using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Places a mesh in a panel at equal scales, with a title above it and coordinates along two sides.</summary>
internal sealed class MapFrame
{
    public const double TitleHeight = 26;

    private const double TickLength = 4;
    private const double FooterHeight = 22;

    /// <summary>Detail finer than this many pixels is dropped.</summary>
    private const double Tolerance = 0.12;

    private readonly double _left, _top, _scale, _labelWidth;
    private readonly List<Tick> _xTicks, _yTicks;

    /// <param name="extent">The pixels that a square mesh gets each way. A long one gets up to twice that.</param>
    public MapFrame(TriangleMesh mesh, double extent)
    {
        Mesh = mesh;
        Outline = MeshLoops.Border(mesh, Enumerable.Range(0, mesh.TriangleCount));
        (_left, _top) = (mesh.X.Min(), mesh.Y.Max());
        var (width, height) = (mesh.X.Max() - _left, _top - mesh.Y.Min());
        _scale = Math.Min(extent / Math.Sqrt(width * height), extent * Math.Min(2 / width, 1.5 / height));
        Area = new OxySize(width * _scale, height * _scale);
        _xTicks = Ticks.Linear(_left, _left + width, Math.Max(1, (int)(Area.Width / 70)));
        _yTicks = Ticks.Linear(_top - height, _top, Math.Max(1, (int)(Area.Height / 70)));
        _labelWidth = 10 + _yTicks.Select(tick => Typeface.Width(tick.Label, Style.TickSize)).DefaultIfEmpty().Max();
    }

    public TriangleMesh Mesh { get; }

    public IReadOnlyList<Side> Outline { get; }

    /// <summary>The size of the mesh itself.</summary>
    public OxySize Area { get; }

    public OxySize Size => new(_labelWidth + Area.Width + 12, TitleHeight + Area.Height + FooterHeight);

    public OxyRect Box(ScreenPoint corner) => new(corner.X + _labelWidth, corner.Y + TitleHeight, Area.Width, Area.Height);

    public ScreenPoint Node(ScreenPoint corner, int node) => Place(corner, new DataPoint(Mesh.X[node], Mesh.Y[node]));

    public List<ScreenPoint[]> Lines(ScreenPoint corner, IEnumerable<Side> sides) => Lines(
        corner,
        MeshLoops.Chain([.. sides.Select(side => (side.From, side.To))])
            .Select(chain => chain.Select(node => new DataPoint(Mesh.X[node], Mesh.Y[node])).ToArray()));

    public List<ScreenPoint[]> Lines(ScreenPoint corner, IEnumerable<DataPoint[]> lines) =>
        [.. lines.Select(line => Polyline.Simplify(Array.ConvertAll(line, point => Place(corner, point)), Tolerance)).Where(IsVisible)];

    /// <summary>Tagged edges, directed along the outline where they lie on it, so that they join into long lines.</summary>
    public List<ScreenPoint[]> Lines(ScreenPoint corner, IEnumerable<Edge> edges)
    {
        var outline = Outline.ToHashSet();
        return Lines(
            corner, edges.Select(edge => outline.Contains(new(edge.B, edge.A)) ? new Side(edge.B, edge.A) : new Side(edge.A, edge.B)));
    }

    public IEnumerable<Shape> Axes(ScreenPoint corner, string title)
    {
        var box = Box(corner);
        var marks = new List<ScreenPoint[]>();
        foreach (var tick in _xTicks)
        {
            var x = Place(corner, new DataPoint(tick.Value, 0)).X;
            marks.Add([new(x, box.Bottom), new(x, box.Bottom + TickLength)]);
            yield return new Label(
                tick.Label, new(x, box.Bottom + FooterHeight - 4), Style.TickSize, Style.Muted, HorizontalAlignment.Center);
        }

        foreach (var tick in _yTicks)
        {
            var y = Place(corner, new DataPoint(0, tick.Value)).Y;
            marks.Add([new(box.Left - TickLength, y), new(box.Left, y)]);
            yield return new Label(
                tick.Label, new(box.Left - TickLength - 4, y + 4), Style.TickSize, Style.Muted, HorizontalAlignment.Right);
        }

        marks.Add([box.TopLeft, box.BottomLeft, box.BottomRight]);
        yield return new Stroke(marks, Style.Muted, 0.6);
        yield return new Label(title, new(box.Center.X, box.Top - 10), Style.TextSize, Style.Ink, HorizontalAlignment.Center);
    }

    private ScreenPoint Place(ScreenPoint corner, DataPoint point) =>
        new(corner.X + _labelWidth + ((point.X - _left) * _scale), corner.Y + TitleHeight + ((_top - point.Y) * _scale));

    private static bool IsVisible(ScreenPoint[] line) => line.Any(point => point.DistanceTo(line[0]) > Tolerance);
}

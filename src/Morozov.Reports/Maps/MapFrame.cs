using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps.Sections;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Places a section of a mesh in a panel, with a title above it and coordinates along two sides.</summary>
internal class MapFrame
{
    public const double TitleHeight = 26;

    protected const double TickLength = 4;

    private const double TickSpacing = 70;
    private const double FooterHeight = 22;
    private const double AxisTitleHeight = 18;

    /// <summary>Detail finer than this many pixels is dropped.</summary>
    private const double Tolerance = 0.12;

    private readonly OxyRect _bounds;
    private readonly List<Tick> _xTicks, _yTicks;
    private readonly (string Across, string Up) _titles;

    /// <summary>A mesh of triangles. Its axes go without saying, unless they have a unit.</summary>
    public MapFrame(SimplexMesh mesh, double extent, string? unit = null)
        : this(new PlaneSection(mesh, unit), extent, hasTitles: unit is not null)
    {
    }

    /// <summary>At equal scales.</summary>
    /// <param name="extent">The pixels that a square section gets each way. A long one gets up to twice that.</param>
    public MapFrame(Section section, double extent, bool hasTitles = true)
        : this(section, Bounds(Corners(section)), Fit(Bounds(Corners(section)), extent), hasTitles)
    {
    }

    /// <summary>Stretched to fill an area.</summary>
    public MapFrame(Section section, OxySize area) : this(section, Bounds(Corners(section)), area, hasTitles: true)
    {
    }

    /// <param name="bounds">In the section's coordinates, where Top is the least value.</param>
    protected MapFrame(Section section, OxyRect bounds, OxySize area, bool hasTitles)
    {
        (Section, _bounds, Area, _titles) = (section, bounds, area, hasTitles ? section.Axes : ("", ""));
        Border = section.Border();
        static List<Tick> Along(double low, double high, double pixels) =>
            pixels < TickSpacing ? Ticks.Linear(low, high, 1) : TwoOrMore(low, high, (int)(pixels / TickSpacing));
        _xTicks = Along(bounds.Left, bounds.Right, area.Width);
        _yTicks = section.Axes.Up == "" ? [] : Along(bounds.Top, bounds.Bottom, area.Height);
        static double Room(string title) => title == "" ? 0 : AxisTitleHeight;
        var labelWidth = 10 + _yTicks.Select(tick => Typeface.Width(tick.Label, Style.TickSize)).DefaultIfEmpty().Max();
        Margins = new OxyThickness(labelWidth + Room(_titles.Up), TitleHeight, 12, FooterHeight + Room(_titles.Across));
    }

    public Section Section { get; }

    /// <summary>The size of the section itself.</summary>
    public OxySize Area { get; }

    public OxySize Size => new(Margins.Left + Area.Width + Margins.Right, Margins.Top + Area.Height + Margins.Bottom);

    public IReadOnlyList<Side> Border { get; }

    /// <summary>Sets of triangles, to be painted in this order.</summary>
    public virtual IReadOnlyList<int[]> Layers => [[.. Enumerable.Range(0, Section.TriangleCount)]];

    protected OxyThickness Margins { get; init; }

    public OxyRect Box(ScreenPoint corner) => new(corner.X + Margins.Left, corner.Y + Margins.Top, Area.Width, Area.Height);

    public ScreenPoint Place(ScreenPoint corner, DataPoint point) => new(
        corner.X + Margins.Left + ((point.X - _bounds.Left) * Area.Width / _bounds.Width),
        corner.Y + Margins.Top + ((_bounds.Bottom - point.Y) * Area.Height / _bounds.Height));

    public virtual List<ScreenPoint[]> Outline(ScreenPoint corner) => Loops(corner, Border);

    /// <summary>Sides joined end to start, hidden or not.</summary>
    public List<ScreenPoint[]> Loops(ScreenPoint corner, IEnumerable<Side> sides) =>
        Thinned(corner, MeshLoops.Chain(sides).Select(chain => chain.Select(point => Section.Points[point]).ToArray()));

    /// <summary>What can be seen of some sides. They are directed along the border where they lie on it, to join into long lines.</summary>
    public virtual List<ScreenPoint[]> Lines(ScreenPoint corner, IEnumerable<Side> sides)
    {
        var border = Border.ToHashSet();
        return Loops(corner, sides.Select(side => border.Contains(new(side.To, side.From)) ? new Side(side.To, side.From) : side));
    }

    public List<ScreenPoint[]> Thinned(ScreenPoint corner, IEnumerable<DataPoint[]> lines) =>
        [.. lines.Select(line => Polyline.Simplify(Array.ConvertAll(line, point => Place(corner, point)), Tolerance)).Where(IsVisible)];

    public IEnumerable<Shape> Axes(ScreenPoint corner, string title)
    {
        var box = Box(corner);
        var heading = new Label(title, new(box.Center.X, box.Top - 10), Style.TextSize, Style.Ink, HorizontalAlignment.Center);
        return [.. Scales(corner), heading];
    }

    protected static OxyRect Bounds(IReadOnlyList<DataPoint> points) => OxyRect.Create(
        points.Min(point => point.X), points.Min(point => point.Y), points.Max(point => point.X), points.Max(point => point.Y));

    protected static OxySize Fit(OxyRect bounds, double extent)
    {
        var scale = extent * Math.Min(1 / Math.Sqrt(bounds.Width * bounds.Height), Math.Min(2 / bounds.Width, 1.5 / bounds.Height));
        return new OxySize(bounds.Width * scale, bounds.Height * scale);
    }

    /// <summary>One tick alone gives no scale.</summary>
    protected static List<Tick> TwoOrMore(double low, double high, int parts) =>
        Enumerable.Range(Math.Max(1, parts), 8).Select(more => Ticks.Linear(low, high, more)).First(ticks => ticks.Count > 1);

    protected static Label Note(string text, ScreenPoint anchor, HorizontalAlignment alignment = HorizontalAlignment.Center) =>
        new(text, anchor, Style.TickSize, Style.Muted, alignment);

    protected virtual IEnumerable<Shape> Scales(ScreenPoint corner)
    {
        var box = Box(corner);
        var marks = new List<ScreenPoint[]>();
        foreach (var tick in _xTicks)
        {
            var x = Place(corner, new DataPoint(tick.Value, 0)).X;
            marks.Add([new(x, box.Bottom), new(x, box.Bottom + TickLength)]);
            yield return Note(tick.Label, new(x, box.Bottom + FooterHeight - 4));
        }

        foreach (var tick in _yTicks)
        {
            var y = Place(corner, new DataPoint(0, tick.Value)).Y;
            marks.Add([new(box.Left - TickLength, y), new(box.Left, y)]);
            yield return Note(tick.Label, new(box.Left - TickLength - 4, y + 4), HorizontalAlignment.Right);
        }

        marks.Add([box.TopLeft, box.BottomLeft, box.BottomRight]);
        yield return new Stroke(marks, Style.Muted, 0.6);
        if (_titles.Across != "")
            yield return Note(_titles.Across, new(box.Center.X, corner.Y + Size.Height - 5));
        if (_titles.Up != "")
            yield return Note(_titles.Up, new(corner.X + Style.TickSize, box.Center.Y)) with { Degrees = -90 };
    }

    private static List<DataPoint> Corners(Section section) => section.Corners.ConvertAll(corner => section.Points[corner]);

    private static bool IsVisible(ScreenPoint[] line) => line.Any(point => point.DistanceTo(line[0]) > Tolerance);
}

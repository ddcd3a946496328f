using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps.Sections;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Places the surface of a solid in a panel, with coordinates along three edges of its bounding box.</summary>
internal sealed class SurfaceFrame : MapFrame
{
    /// <summary>An axis that is shorter, in pixels, is seen end on and has no room for a scale.</summary>
    private const double ShortestAxis = 14;

    private readonly SimplexMesh _mesh;
    private readonly Viewpoint _view;
    private readonly string? _unit;

    public SurfaceFrame(SimplexMesh mesh, Viewpoint view, double extent, string? unit = null)
        : base(new SurfaceSection(mesh, view), Bounds(mesh, view), Fit(Bounds(mesh, view), extent), hasTitles: false)
    {
        (_mesh, _view, _unit) = (mesh, view, unit);
        var scales = Scales(default).OfType<Label>().ToList();
        var box = Box(default);
        double Beyond(Func<Label, double, double> reach) => Math.Max(
            8, 4 + scales.Select(label => reach(label, Typeface.Width(label.Text, label.Size) / 2)).DefaultIfEmpty().Max());
        Margins = new OxyThickness(
            Beyond((label, half) => box.Left - label.Anchor.X + half), TitleHeight,
            Beyond((label, half) => label.Anchor.X + half - box.Right), Beyond((label, _) => label.Anchor.Y - box.Bottom));
    }

    public override IReadOnlyList<int[]> Layers => Surface.Layers;

    private SurfaceSection Surface => (SurfaceSection)Section;

    public override List<ScreenPoint[]> Outline(ScreenPoint corner) => Lines(corner, Surface.Edges());

    public override List<ScreenPoint[]> Lines(ScreenPoint corner, IEnumerable<Side> sides) =>
        Thinned(corner, MeshLoops.Chain(sides).SelectMany(Surface.Visible));

    /// <summary>Where two axes meet, the later one gives up its label.</summary>
    protected override IEnumerable<Shape> Scales(ScreenPoint corner)
    {
        static bool Collide(Label first, Label second) => Math.Abs(first.Anchor.Y - second.Anchor.Y) < Style.TickSize
            && Math.Abs(first.Anchor.X - second.Anchor.X) < 3 + (Typeface.Width(first.Text + second.Text, Style.TickSize) / 2);

        var shapes = new List<Shape>();
        foreach (var shape in Enumerable.Range(0, 3).SelectMany(axis => Scale(corner, axis)))
        {
            if (shape is not Label label || !shapes.OfType<Label>().Any(other => Collide(label, other)))
                shapes.Add(shape);
        }

        return shapes;
    }

    private static OxyRect Bounds(SimplexMesh mesh, Viewpoint view) => Bounds([.. BoxCorners(mesh).Select(view.Project)]);

    private static IEnumerable<Position> BoxCorners(SimplexMesh mesh) =>
        from x in new[] { mesh.Low.X, mesh.High.X }
        from y in new[] { mesh.Low.Y, mesh.High.Y }
        from z in new[] { mesh.Low.Z, mesh.High.Z }
        select new Position(x, y, z);

    /// <summary>Along the lowest of the four parallel edges, or the leftmost if they are upright. It never crosses the part.</summary>
    private IEnumerable<Shape> Scale(ScreenPoint corner, int axis)
    {
        var (low, high) = (_mesh.Low[axis], _mesh.High[axis]);
        var unit = new Position(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
        ScreenPoint At(Position place) => Place(corner, _view.Project(place));
        var along = At(_mesh.Low + ((high - low) * unit)) - At(_mesh.Low);
        if (along.Length < ShortestAxis)
            yield break;

        var outward = new ScreenVector(-along.Y, along.X) * (1 / along.Length);
        outward = (Math.Abs(outward.Y) > 1e-6 ? outward.Y : -outward.X) > 0 ? outward : -outward;
        var start = BoxCorners(_mesh).Where(place => place[axis] == low).Select(At).MaxBy(end => (end.X * outward.X) + (end.Y * outward.Y));

        // A label's centre keeps its nearest side at the given distance from the axis.
        double Depth(string text) => (Math.Abs(outward.X) * Typeface.Width(text, Style.TickSize)) + (Math.Abs(outward.Y) * Style.TickSize);
        Label Beside(string text, ScreenPoint foot, double gap) =>
            Note(text, foot + (outward * (gap + (Depth(text) / 2))) + new ScreenVector(0, 4));

        var ticks = TwoOrMore(low, high, (int)(along.Length / 45));
        List<ScreenPoint[]> marks = [[start, start + along]];
        foreach (var tick in ticks)
        {
            var foot = start + (along * ((tick.Value - low) / (high - low)));
            marks.Add([foot, foot + (outward * TickLength)]);
            yield return Beside(tick.Label, foot, TickLength + 3);
        }

        yield return new Stroke(marks, Style.Muted, 0.6);
        var labels = ticks.Select(tick => Depth(tick.Label)).DefaultIfEmpty().Max();
        yield return Beside(Section.AxisTitle(axis, _unit), start + (along * 0.5), TickLength + 7 + labels);
    }
}

namespace Morozov.Numerics.Meshes.Generation;

/// <summary>
/// Finds the outline of a union of disks and rectangles within the square. Every line and circle is cut wherever another
/// meets it, and a piece is kept if the union lies on one side of it only, or if it is part of the square's outline.
/// </summary>
internal sealed class Arrangement
{
    /// <summary>Shapes closer than this touch, so that 0.1 + 0.2 meets 0.3.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Parallel sides closer than this are one line: a gap between them takes nodes in inverse proportion to its width.</summary>
    private const double ParallelTolerance = 1e-4;

    private readonly List<Disk> _disks = [];
    private readonly List<Box> _boxes = [];
    private readonly List<Rail> _rails = [new(true, 0), new(true, 1), new(false, 0), new(false, 1)];
    private readonly Dictionary<Rail, List<Point>> _railCuts = [];
    private readonly Dictionary<Disk, List<Point>> _circleCuts = [];

    private Arrangement(IEnumerable<Disk> disks, IEnumerable<Rectangle> rectangles)
    {
        foreach (var disk in disks.OrderByDescending(disk => disk.Radius).ThenBy(disk => disk.X).ThenBy(disk => disk.Y))
        {
            if (!_disks.Exists(larger => (larger.Centre - disk.Centre).Length + disk.Radius <= larger.Radius + Tolerance))
                _disks.Add(disk);
        }

        foreach (var (x, y, width, height) in rectangles.OrderBy(r => (r.X, r.Y, r.Width, r.Height)))
        {
            _boxes.Add(new Box(
                RailAt(false, x - (width / 2)), RailAt(false, x + (width / 2)),
                RailAt(true, y - (height / 2)), RailAt(true, y + (height / 2))));
        }

        _rails.ForEach(rail => _railCuts[rail] = [.. _rails.Where(other => other.IsHorizontal != rail.IsHorizontal).Select(rail.Meet)]);
        _disks.ForEach(disk => _circleCuts[disk] = []);
        _disks.ForEach(disk => _rails.ForEach(rail => Cut(disk, rail)));
        for (var i = 0; i < _disks.Count; i++)
            _disks[..i].ForEach(other => Cut(_disks[i], other));
    }

    public static List<Curve> Outline(IEnumerable<Disk> disks, IEnumerable<Rectangle> rectangles)
    {
        var arrangement = new Arrangement(disks, rectangles);
        List<List<Curve>> chains = [.. arrangement._rails.Select(arrangement.Pieces), .. arrangement._disks.Select(arrangement.Pieces)];
        return CurveChains.Join(chains);
    }

    private static bool Crosses(Disk disk, Rail rail) => Math.Abs(rail.Offset(disk.Centre)) < disk.Radius - Tolerance;

    private static bool Crosses(Disk disk, Disk other) => (disk.Centre - other.Centre).Length < disk.Radius + other.Radius - Tolerance;

    private static bool Holds(Disk disk, Point point) => (point - disk.Centre).Length < disk.Radius;

    private Rail RailAt(bool isHorizontal, double level)
    {
        level = Math.Clamp(level, 0, 1);
        var rail = _rails.Find(rail => rail.IsHorizontal == isHorizontal && Math.Abs(rail.Level - level) <= ParallelTolerance);
        if (rail is null)
            _rails.Add(rail = new Rail(isHorizontal, level));
        return rail;
    }

    private void Cut(Disk disk, Rail rail)
    {
        var offset = Math.Abs(rail.Offset(disk.Centre));
        if (offset > disk.Radius + Tolerance)
            return;
        var half = Crosses(disk, rail) ? Math.Sqrt((disk.Radius - offset) * (disk.Radius + offset)) : 0;
        AddCut(rail.At(rail.Along(disk.Centre) - half), _railCuts[rail], _circleCuts[disk]);
        AddCut(rail.At(rail.Along(disk.Centre) + half), _railCuts[rail], _circleCuts[disk]);
    }

    private void Cut(Disk disk, Disk other)
    {
        var distance = (other.Centre - disk.Centre).Length;
        if (distance > disk.Radius + other.Radius + Tolerance)
            return;
        var direction = 1 / distance * (other.Centre - disk.Centre);
        var along = ((distance * distance) + (disk.Radius * disk.Radius) - (other.Radius * other.Radius)) / (2 * distance);
        var half = Crosses(disk, other) ? Math.Sqrt(Math.Max(0, (disk.Radius - along) * (disk.Radius + along))) : 0;
        AddCut(disk.Centre + (along * direction) - (half * direction.Perpendicular), _circleCuts[disk], _circleCuts[other]);
        AddCut(disk.Centre + (along * direction) + (half * direction.Perpendicular), _circleCuts[disk], _circleCuts[other]);
    }

    /// <summary>Where three outlines pass through one point, all must get the very same one.</summary>
    private static void AddCut(Point point, List<Point> cuts, List<Point> otherCuts)
    {
        point = cuts.Concat(otherCuts).FirstOrDefault(known => (known - point).Length <= Tolerance, point);
        if (!cuts.Contains(point))
            cuts.Add(point);
        if (!otherCuts.Contains(point))
            otherCuts.Add(point);
    }

    private List<Curve> Pieces(Rail rail)
    {
        var cuts = _railCuts[rail].Where(cut => rail.Along(cut) is >= 0 and <= 1).OrderBy(rail.Along).ToList();
        var pieces = new List<Curve>();
        foreach (var (start, end) in cuts.Zip(cuts.Skip(1)))
        {
            var middle = rail.At((rail.Along(start) + rail.Along(end)) / 2);
            var inDisk = _disks.Exists(disk => Crosses(disk, rail) && Holds(disk, middle));

            // Distinct rails are further apart than this step, so it stays within the neighbouring cell.
            bool IsObserved(Point probe) =>
                Box.Square.Holds(other => other.Offset(probe)) && (inDisk || _boxes.Exists(box => box.Holds(other => other.Offset(probe))));
            var step = Tolerance * (rail.At(1) - rail.At(0)).Perpendicular;
            var (left, right) = (IsObserved(middle + step), IsObserved(middle - step));
            if (left != right || rail.Side != 0)
                pieces.Add(new Line(start, end) { Side = rail.Side, ObservedOnLeft = left, ObservedOnRight = right });
        }

        return pieces;
    }

    private List<Curve> Pieces(Disk disk)
    {
        var cuts = _circleCuts[disk].Select(cut => (Point: cut, Angle: Turns.Angle(cut - disk.Centre))).OrderBy(cut => cut.Angle).ToList();
        var arcs = cuts.Count == 0 ? [Arc.Circle(disk)] : cuts.Select((start, i) =>
        {
            var end = cuts[(i + 1) % cuts.Count];
            var sweep = end.Angle - start.Angle + (i == cuts.Count - 1 ? 1 : 0);
            return new Arc(start.Point, end.Point, disk.Centre, disk.Radius, start.Angle, sweep) { ObservedOnLeft = true };
        });
        return [.. arcs.Where(arc => IsExposed(disk, arc.At(arc.Length / 2)))];
    }

    private bool IsExposed(Disk disk, Point onCircle)
    {
        // A circle that only touches a line lies wholly on its centre's side, whatever rounding says.
        double Offset(Rail rail) => rail.Offset(Crosses(disk, rail) ? onCircle : disk.Centre);

        return Box.Square.Holds(Offset)
            && !_boxes.Exists(box => box.Holds(Offset))
            && !_disks.Exists(other => other != disk && Crosses(disk, other) && Holds(other, onCircle));
    }

    /// <summary>A horizontal or vertical line across the whole square.</summary>
    private sealed record Rail(bool IsHorizontal, double Level)
    {
        public int Side => (IsHorizontal, Level) switch { (true, 0) => 1, (false, 1) => 2, (true, 1) => 3, (false, 0) => 4, _ => 0 };

        public Point At(double along) => IsHorizontal ? new Point(along, Level) : new Point(Level, along);

        public Point Meet(Rail crossing) => At(crossing.Level);

        public double Along(Point point) => IsHorizontal ? point.X : point.Y;

        public double Offset(Point point) => (IsHorizontal ? point.Y : point.X) - Level;
    }

    private sealed record Box(Rail Left, Rail Right, Rail Bottom, Rail Top)
    {
        public static Box Square { get; } = new(new(false, 0), new(false, 1), new(true, 0), new(true, 1));

        public bool Holds(Func<Rail, double> offset) => offset(Left) > 0 && offset(Right) < 0 && offset(Bottom) > 0 && offset(Top) < 0;
    }
}

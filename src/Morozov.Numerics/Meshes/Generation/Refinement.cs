using static Morozov.Numerics.Meshes.HalfEdges;

namespace Morozov.Numerics.Meshes.Generation;

/// <summary>A mesh edge on a curve, in the curve's direction, with the distances of its two nodes along the curve.</summary>
internal sealed record Segment(int Curve, int From, int To, double Start, double End);

/// <summary>
/// Ruppert's Delaunay refinement. A segment is halved, on its curve, while a node lies in the circle that has it as diameter;
/// that makes it an edge of the triangulation. A thin or large triangle gets a node at its circumcentre.
/// </summary>
internal sealed class Refinement(Sketch sketch, double h, CancellationToken cancellation)
{
    /// <summary>sin² 25°: the angle aimed at, with a margin over the 20° that is promised.</summary>
    private const double SmallestSineSquared = 0.1786;

    /// <summary>The largest circumradius, in h. An equilateral triangle has 0.58.</summary>
    private const double LargestRadius = 0.8;

    /// <summary>Some twenty cells of the grid on which the predicates work.</summary>
    private const double ShortestSegment = 2e-8;

    private const int MostAddedNodes = 1_000_000;

    private readonly Dictionary<Edge, Segment> _segments = [];
    private readonly Dictionary<int, List<int>> _curvesOfNode = [];
    private readonly Queue<Segment> _suspectSegments = [];
    private readonly Queue<int> _suspectTriangles = [];
    private int _nodeLimit = int.MaxValue;

    public Triangulation Mesh { get; } = new();

    public double LongestEdge => 2 * LargestRadius * h;

    public IEnumerable<Segment> Segments => _segments.Values;

    public bool IsOnCurve(int node) => _curvesOfNode.ContainsKey(node);

    public Segment? SegmentAt(int halfEdge) =>
        _segments.GetValueOrDefault(Edge.Between(Mesh.Corners[halfEdge], Mesh.Corners[Next(halfEdge)]));

    public void Run()
    {
        foreach (var point in Lattice.Points(h, sketch.Curves))
        {
            cancellation.ThrowIfCancellationRequested();
            Mesh.Insert(point);
        }

        for (var curve = 0; curve < sketch.Curves.Count; curve++)
            Trace(curve);
        _nodeLimit = Mesh.Points.Count + MostAddedNodes;
        for (var triangle = 0; triangle < Mesh.TriangleCount; triangle++)
            _suspectTriangles.Enqueue(triangle);

        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_suspectSegments.TryDequeue(out var segment))
                SplitIfCrowded(segment);
            else if (_suspectTriangles.TryDequeue(out var triangle))
                Improve(triangle);
            else
                return;
        }
    }

    private static InputException TooFine(Point place) => new(
        $"the shapes leave a sliver near {place} that is too thin to mesh. Move them apart there, or let them overlap more.");

    private void Trace(int index)
    {
        var curve = sketch.Curves[index];
        var stations = sketch.Stations(index, h);
        var from = Mesh.Insert(curve.Start);
        for (var i = 1; i < stations.Count; i++)
        {
            var to = Mesh.Insert(i == stations.Count - 1 ? curve.End : curve.At(stations[i]));
            Add(new Segment(index, from, to, stations[i - 1], stations[i]));
            from = to;
        }
    }

    private void Add(Segment segment)
    {
        if (segment.From == segment.To || !_segments.TryAdd(Edge.Between(segment.From, segment.To), segment))
            throw TooFine(Mesh.Points[segment.From]);
        _suspectSegments.Enqueue(segment);
        foreach (var node in (ReadOnlySpan<int>)[segment.From, segment.To])
        {
            if (!_curvesOfNode.TryGetValue(node, out var curves))
                _curvesOfNode[node] = curves = [];
            if (!curves.Contains(segment.Curve))
                curves.Add(segment.Curve);
        }
    }

    private bool Crowds(Point point, Segment segment) => (Mesh.Points[segment.From] - point).Dot(Mesh.Points[segment.To] - point) < 0;

    private void SplitIfCrowded(Segment segment)
    {
        bool IsCrowdedFrom(int halfEdge) => halfEdge != None && Crowds(Mesh.PointAt(Previous(halfEdge)), segment);

        var (left, right) = (Mesh.Find(segment.From, segment.To), Mesh.Find(segment.To, segment.From));
        if ((left == None && right == None) || IsCrowdedFrom(left) || IsCrowdedFrom(right))
            Split(segment);
    }

    private void Split(Segment segment)
    {
        if (!_segments.Remove(Edge.Between(segment.From, segment.To)))
            return;
        var middle = (segment.Start + segment.End) / 2;
        var point = sketch.Curves[segment.Curve].At(middle);
        if (middle - segment.Start < ShortestSegment || Mesh.Dig(point, Mesh.TriangleAt(segment.From)) is not null)
            throw TooFine(point);

        foreach (var neighbour in SegmentsInCavity())
            _suspectSegments.Enqueue(neighbour);
        var node = Fill(point);
        Add(segment with { To = node, End = middle });
        Add(segment with { From = node, Start = middle });
    }

    private void Improve(int triangle)
    {
        var corner = Mesh.PointAt(3 * triangle);
        var (u, v) = (Mesh.PointAt((3 * triangle) + 1) - corner, Mesh.PointAt((3 * triangle) + 2) - corner);
        var radius = 0.5 / u.Cross(v) * ((v.LengthSquared * u) - (u.LengthSquared * v)).Perpendicular;
        if (!NeedsNode(triangle, radius.LengthSquared))
            return;

        var centre = corner + radius;
        if (!double.IsFinite(radius.LengthSquared) || Mesh.Dig(centre, triangle) is not null)
            throw TooFine(corner);
        var crowded = SegmentsInCavity().FindAll(segment => Crowds(centre, segment));
        if (crowded.Count == 0)
        {
            Fill(centre);
            return;
        }

        crowded.ForEach(Split);
        _suspectTriangles.Enqueue(triangle);
    }

    private bool NeedsNode(int triangle, double radiusSquared)
    {
        double LengthSquared(int halfEdge) => (Mesh.PointAt(Next(halfEdge)) - Mesh.PointAt(halfEdge)).LengthSquared;

        var shortest = 3 * triangle;
        for (var halfEdge = shortest + 1; halfEdge < (3 * triangle) + 3; halfEdge++)
        {
            if (LengthSquared(halfEdge) < LengthSquared(shortest))
                shortest = halfEdge;
        }

        if (radiusSquared > LargestRadius * LargestRadius * h * h)
            return true;
        return LengthSquared(shortest) < 4 * SmallestSineSquared * radiusSquared && !SpansWedge(shortest);
    }

    private bool SpansWedge(int halfEdge) =>
        sketch.HasWedges
        && SegmentAt(halfEdge) is null
        && _curvesOfNode.TryGetValue(Mesh.Corners[halfEdge], out var here)
        && _curvesOfNode.TryGetValue(Mesh.Corners[Next(halfEdge)], out var there)
        && here.Exists(curve => there.Exists(other => sketch.FormWedge(curve, other)));

    private List<Segment> SegmentsInCavity()
    {
        var segments = new List<Segment>();
        foreach (var triangle in Mesh.Cavity)
        {
            for (var halfEdge = 3 * triangle; halfEdge < (3 * triangle) + 3; halfEdge++)
            {
                if (SegmentAt(halfEdge) is { } segment)
                    segments.Add(segment);
            }
        }

        return segments;
    }

    private int Fill(Point point)
    {
        if (Mesh.Points.Count == _nodeLimit)
            throw TooFine(point);
        var node = Mesh.Fill(point);
        foreach (var triangle in Mesh.Cavity)
            _suspectTriangles.Enqueue(triangle);
        return node;
    }
}

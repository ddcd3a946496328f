using static Morozov.Numerics.Meshes.HalfEdges;

namespace Morozov.Numerics.Meshes.Generation;

/// <summary>
/// A Delaunay triangulation of the unit square that grows point by point (Bowyer and Watson). It is ours because refinement
/// must see the triangles that a point would replace before inserting it, which general libraries do not offer.
/// </summary>
internal sealed class Triangulation
{
    private readonly List<GridPoint> _grid;
    private readonly List<int> _leaving = [0, 1, 2, 5];
    private readonly List<int> _visits = [0, 0];
    private readonly List<int> _cavity = [];
    private readonly List<(int From, int To, int Twin)> _rim = [];
    private int _visit;
    private int _lastTriangle;

    public Triangulation() => _grid = Points.ConvertAll(GridPoint.Nearest);

    public List<Point> Points { get; } = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];

    public List<int> Corners { get; } = [0, 1, 2, 0, 2, 3];

    public List<int> Twins { get; } = [None, None, 3, 2, None, None];

    public int TriangleCount => Corners.Count / 3;

    /// <summary>After <see cref="Dig"/>, the triangles that the point would replace; after <see cref="Fill"/>, the new ones.</summary>
    public IReadOnlyList<int> Cavity => _cavity;

    /// <summary>Inserts a point and returns its node, which is an old one if the point was there already.</summary>
    public int Insert(Point point) => Dig(point, _lastTriangle) ?? Fill(point);

    /// <summary>Finds the triangles whose circumcircles hold a point. Returns the node that is at the point, if any.</summary>
    public int? Dig(Point point, int nearTriangle)
    {
        var target = GridPoint.Nearest(point);
        var first = Locate(target, nearTriangle);
        _cavity.Clear();
        _rim.Clear();
        for (var halfEdge = 3 * first; halfEdge < (3 * first) + 3; halfEdge++)
        {
            if (GridAt(halfEdge) == target)
                return Corners[halfEdge];
        }

        _visits[first] = ++_visit;
        _cavity.Add(first);
        for (var i = 0; i < _cavity.Count; i++)
        {
            for (var halfEdge = 3 * _cavity[i]; halfEdge < (3 * _cavity[i]) + 3; halfEdge++)
                Cross(halfEdge, target);
        }

        return null;
    }

    /// <summary>Joins the point that was last dug for to the rim of its cavity, and returns its node.</summary>
    public int Fill(Point point)
    {
        var node = Points.Count;
        Points.Add(point);
        _grid.Add(GridPoint.Nearest(point));
        _leaving.Add(None);
        while (_cavity.Count < _rim.Count)
        {
            _cavity.Add(TriangleCount);
            _visits.Add(0);
            Corners.AddRange(0, 0, 0);
            Twins.AddRange(None, None, None);
        }

        for (var i = 0; i < _rim.Count; i++)
        {
            var (first, (from, to, twin)) = (3 * _cavity[i], _rim[i]);
            (Corners[first], Corners[first + 1], Corners[first + 2]) = (from, to, node);
            (Twins[first], Twins[first + 1], Twins[first + 2]) = (twin, None, None);
            if (twin != None)
                Twins[twin] = first;
            (_leaving[to], _leaving[node]) = (first + 1, first + 2);
        }

        StitchSpokes();
        _lastTriangle = _cavity[0];
        return node;
    }

    /// <summary>Some triangle that has the node as a corner.</summary>
    public int TriangleAt(int node) => _leaving[node] / 3;

    /// <summary>The half-edge from one node to another, or <see cref="None"/>.</summary>
    public int Find(int from, int to)
    {
        foreach (var halfEdge in Leaving(from))
        {
            if (Corners[Next(halfEdge)] == to)
                return halfEdge;
        }

        return None;
    }

    /// <summary>The half-edges that start at a node.</summary>
    public IEnumerable<int> Leaving(int node)
    {
        var start = _leaving[node];
        var halfEdge = start;
        do
        {
            yield return halfEdge;
            halfEdge = Twins[Previous(halfEdge)];
        }
        while (halfEdge != start && halfEdge != None);

        // On the outline the fan is open, and its other part lies clockwise from the start.
        for (var twin = halfEdge == None ? Twins[start] : None; twin != None; twin = Twins[Next(twin)])
            yield return Next(twin);
    }

    public Point PointAt(int halfEdge) => Points[Corners[halfEdge]];

    private GridPoint GridAt(int halfEdge) => _grid[Corners[halfEdge]];

    private void Cross(int halfEdge, GridPoint target)
    {
        var twin = Twins[halfEdge];
        if (twin != None && _visits[twin / 3] == _visit)
            return;
        if (twin != None && target.IsInCircle(GridAt(twin), GridAt(Next(twin)), GridAt(Previous(twin))))
        {
            _visits[twin / 3] = _visit;
            _cavity.Add(twin / 3);
        }
        else if (target.SideOf(GridAt(halfEdge), GridAt(Next(halfEdge))) > 0)
        {
            // The side of the square on which the point lies makes no triangle with it.
            _rim.Add((Corners[halfEdge], Corners[Next(halfEdge)], twin));
        }
    }

    private void StitchSpokes()
    {
        foreach (var triangle in _cavity)
            _leaving[Corners[3 * triangle]] = 3 * triangle;
        foreach (var triangle in _cavity)
        {
            var inward = (3 * triangle) + 1;
            var following = _leaving[Corners[inward]];
            if (following != inward)
                (Twins[inward], Twins[following + 2]) = (following + 2, inward);
        }
    }

    /// <summary>Walks towards the target, which always ends in a Delaunay triangulation.</summary>
    public int Locate(GridPoint target, int triangle)
    {
        for (var side = 0; side < 3; side++)
        {
            var halfEdge = (3 * triangle) + side;
            if (target.SideOf(GridAt(halfEdge), GridAt(Next(halfEdge))) < 0)
                (triangle, side) = (Twins[halfEdge] / 3, -1);
        }

        return triangle;
    }
}

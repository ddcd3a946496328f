using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using OxyPlot;
using static System.FormattableString;

namespace Morozov.Reports.Maps.Sections;

/// <summary>The cut of a mesh of tetrahedra with a plane. Its points lie on the edges that cross the plane.</summary>
public sealed class SliceSection : Section
{
    /// <summary>A node within this share of the extent lies in the plane, which spares the cut its slivers.</summary>
    internal const double Snap = 1e-6;

    /// <summary>A place within this share of the extent counts as seen in the slice.</summary>
    private const double Thickness = 0.02;

    private readonly SimplexMesh _mesh;
    private readonly int _across, _up;
    private readonly double _extent;

    /// <summary>Each node's distance from the plane. Those in it count as above, so a face in it is drawn by one cell only.</summary>
    private readonly double[] _heights;
    private readonly Dictionary<(int Below, int Above), int> _pointOfEdge = [];
    private readonly List<(int From, int To, double Share)> _sources = [];

    public SliceSection(SimplexMesh mesh, SlicePlane plane, string? unit = null)
    {
        (_mesh, (Axis, At)) = (mesh, plane.In(mesh));
        (_across, _up, _extent) = (Axis == 0 ? 1 : 0, Axis == 2 ? 1 : 2, (mesh.High - mesh.Low)[Axis]);
        Axes = (AxisTitle(_across, unit), AxisTitle(_up, unit));
        Name = Invariant($"{"xyz"[Axis]} = {At:G6} {unit}").TrimEnd();
        _heights = [.. mesh.Nodes.Select(node => node[Axis] - At).Select(height => Math.Abs(height) <= Snap * _extent ? 0 : height)];
        Cut();

        // Nothing lies below the floor of a part, so that is seen from above.
        if (TriangleCount == 0)
        {
            _heights = Array.ConvertAll(_heights, height => -height);
            Cut();
        }

        if (TriangleCount == 0)
            throw new InputException($"The slice {Name} only touches the mesh. Move it into the part.");
    }

    public int Axis { get; }

    public double At { get; }

    /// <summary>Such as "z = 30 mm".</summary>
    public string Name { get; }

    private protected override bool SplitsCells => true;

    public override double[] Sample(ReadOnlySpan<double> nodal)
    {
        var values = new double[_sources.Count];
        foreach (var (point, (from, to, share)) in _sources.Index())
            values[point] = nodal[from] + (share * (nodal[to] - nodal[from]));
        return values;
    }

    public override IEnumerable<Sighting> Locate(Position place) =>
        [new(new DataPoint(place[_across], place[_up]), Math.Abs(place[Axis] - At) <= Thickness * _extent)];

    public override IEnumerable<Side> Sides(IEnumerable<Simplex> facets) =>
        facets.Select(Crossings).Where(points => points.Count == 2).Select(points => new Side(points[0], points[1]));

    private void Cut()
    {
        foreach (var (index, cell) in _mesh.Cells.Index())
        {
            var polygon = Crossings(cell);
            for (var last = 2; last < polygon.Count; last++)
            {
                var (a, b, c) = (polygon[0], polygon[last - 1], polygon[last]);
                (b, c) = Turn(a, b, c) > 0 ? (b, c) : (c, b);
                Add(index, a, b, c);
            }
        }
    }

    /// <summary>The points where a cell or a facet meets the plane, in order round their polygon.</summary>
    private List<int> Crossings(Simplex simplex)
    {
        var (points, row) = (new List<int>(), 0);
        for (var below = 0; below < simplex.Count; below++)
        {
            if (_heights[simplex[below]] >= 0)
                continue;

            // Back and forth through the nodes above, so that successive edges share a face.
            for (var i = 0; i < simplex.Count; i++)
            {
                var above = simplex[row % 2 == 0 ? i : simplex.Count - 1 - i];
                if (_heights[above] >= 0 && PointOn(simplex[below], above) is var point && !points.Contains(point))
                    points.Add(point);
            }

            row++;
        }

        return points;
    }

    private int PointOn(int below, int above)
    {
        var share = _heights[above] == 0 ? 0 : _heights[below] / (_heights[below] - _heights[above]);
        below = _heights[above] == 0 ? above : below;
        if (_pointOfEdge.TryAdd((below, above), Points.Count))
        {
            var place = _mesh.Nodes[below] + (share * (_mesh.Nodes[above] - _mesh.Nodes[below]));
            Points.Add(new DataPoint(place[_across], place[_up]));
            _sources.Add((below, above, share));
        }

        return _pointOfEdge[(below, above)];
    }
}

using Morozov.Numerics.Meshes.Generation;

namespace Morozov.Numerics.Meshes;

/// <summary>The Delaunay triangles of scattered points, for interpolating between them. Not safe to share between threads.</summary>
internal sealed class DelaunayTriangulation
{
    /// <summary>The points fill this share of the triangulated square, so its corners displace only slivers of their hull.</summary>
    private const double Share = 1.0 / 64;

    private readonly Triangulation _mesh = new();
    private readonly List<int> _pointOfNode = [-1, -1, -1, -1];
    private readonly Point _centre;
    private readonly double _scale;
    private int _lastTriangle;

    /// <summary>Triangulates the points. Those closer than about 1e-7 of the whole extent count as one.</summary>
    /// <param name="x">The abscissas. The work is least if points that are close in the list are close in the plane.</param>
    /// <param name="y">The ordinates.</param>
    /// <exception cref="ArgumentException">The lists are empty, differ in length, or hold a number that is not finite.</exception>
    public DelaunayTriangulation(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        if (x.Count == 0 || x.Count != y.Count || !x.Concat(y).All(double.IsFinite))
            throw new ArgumentException("There must be as many abscissas as ordinates, at least one, and all finite.", nameof(y));
        Point low = new(x.Min(), y.Min()), high = new(x.Max(), y.Max());
        var extent = Math.Max(high.X - low.X, high.Y - low.Y);
        (_centre, _scale) = (0.5 * (low + high), extent > 0 ? Share / extent : 1);

        // From coarse to fine, each point changes few triangles, even on a regular grid.
        Insert(x[0], y[0], 0);
        for (var stride = 1 << int.Log2(x.Count); stride > 0; stride /= 2)
        {
            for (var i = stride; i < x.Count; i += 2 * stride)
                Insert(x[i], y[i], i);
        }
    }

    /// <summary>The indices of the three points around a place, or null if it lies outside the triangles.</summary>
    /// <param name="x">The abscissa of the place.</param>
    /// <param name="y">The ordinate of the place.</param>
    public (int A, int B, int C)? Find(double x, double y)
    {
        _lastTriangle = _mesh.Locate(GridPoint.Nearest(InSquare(x, y)), _lastTriangle);
        int Corner(int corner) => _pointOfNode[_mesh.Corners[(3 * _lastTriangle) + corner]];
        return Corner(0) >= 0 && Corner(1) >= 0 && Corner(2) >= 0 ? (Corner(0), Corner(1), Corner(2)) : null;
    }

    private void Insert(double x, double y, int index)
    {
        if (_mesh.Insert(InSquare(x, y)) == _pointOfNode.Count)
            _pointOfNode.Add(index);
    }

    private Point InSquare(double x, double y) => new Point(0.5, 0.5) + (_scale * (new Point(x, y) - _centre));
}

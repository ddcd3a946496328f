using Morozov.Numerics.Meshes;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>Continuous piecewise linear elements on a mesh: their matrices, loads and sets of nodes.</summary>
internal sealed class Elements
{
    private readonly double[] _x;
    private readonly double[] _y;
    private readonly int[] _corners;

    public Elements(TriangleMesh mesh, CancellationToken cancellation = default)
    {
        Mesh = mesh;
        _x = mesh.X.AsSpan().ToArray();
        _y = mesh.Y.AsSpan().ToArray();
        _corners = mesh.Corners.AsSpan().ToArray();
        Outline = mesh.Outline.AsSpan().ToArray();
        Stiffness = AssembleStiffness();
        cancellation.ThrowIfCancellationRequested();
        Mass = MassOn(Indices.All(mesh.TriangleCount));
        cancellation.ThrowIfCancellationRequested();
    }

    public TriangleMesh Mesh { get; }

    public Edge[] Outline { get; }

    public int NodeCount => _x.Length;

    /// <summary>∫ ∇u·∇v.</summary>
    public SparseMatrix Stiffness { get; }

    /// <summary>∫ uv.</summary>
    public SparseMatrix Mass { get; }

    public long Bytes => Stiffness.Bytes + Mass.Bytes + (2 * ((16L * _x.Length) + (4L * _corners.Length)));

    /// <summary>∫ uv over some triangles.</summary>
    public SparseMatrix MassOn(int[] triangles)
    {
        var mass = new SparseBuilder(NodeCount, NodeCount, 9 * triangles.Length);
        foreach (var triangle in triangles)
        {
            var share = Area(triangle) / 12;
            for (var i = 3 * triangle; i < (3 * triangle) + 3; i++)
            {
                for (var j = 3 * triangle; j < (3 * triangle) + 3; j++)
                    mass.Add(_corners[i], _corners[j], i == j ? 2 * share : share);
            }
        }

        return mass.Build();
    }

    /// <summary>∫ uv along some edges.</summary>
    public SparseMatrix MassOn(Edge[] edges)
    {
        var mass = new SparseBuilder(NodeCount, NodeCount, 4 * edges.Length);
        foreach (var (a, b) in edges)
        {
            var share = Length(a, b) / 6;
            mass.Add(a, a, 2 * share);
            mass.Add(a, b, share);
            mass.Add(b, a, share);
            mass.Add(b, b, 2 * share);
        }

        return mass.Build();
    }

    public void Interpolate(Func<double, double, double, double> field, double time, Span<double> values)
    {
        for (var i = 0; i < _x.Length; i++)
            values[i] = field(_x[i], _y[i], time);
    }

    /// <summary>load += weight × ∫ field × v, by three points inside each triangle (exact for quadratics).</summary>
    public void AddLoad(Func<double, double, double, double> field, double time, double weight, Span<double> load)
    {
        for (var k = 0; k < _corners.Length; k++)
        {
            int a = _corners[k], b = _corners[Next(k)], c = _corners[Next(Next(k))];
            var value = field(((4 * _x[a]) + _x[b] + _x[c]) / 6, ((4 * _y[a]) + _y[b] + _y[c]) / 6, time) * weight * Area(k / 3) / 18;
            load[a] += 4 * value;
            load[b] += value;
            load[c] += value;
        }
    }

    /// <summary>load += ∫ field × v along edges. Gauss points avoid the corners, where a flux may jump.</summary>
    public void AddLoad(Func<double, double, double, double> field, Edge[] edges, Span<double> load)
    {
        foreach (var (a, b) in edges)
        {
            foreach (var s in GaussPoints)
            {
                var value = field(double.Lerp(_x[a], _x[b], s), double.Lerp(_y[a], _y[b], s), 0) * Length(a, b) / 2;
                load[a] += (1 - s) * value;
                load[b] += s * value;
            }
        }
    }

    /// <summary>The two-point rule on (0, 1).</summary>
    public static ReadOnlySpan<double> GaussPoints => [0.21132486540518713, 0.7886751345948129];

    /// <summary>Flags the nodes of some edges and triangles.</summary>
    public bool[] Touched(Edge[] edges, int[] triangles)
    {
        var touched = new bool[NodeCount];
        foreach (var (a, b) in edges)
            touched[a] = touched[b] = true;
        foreach (var triangle in triangles)
            touched[_corners[3 * triangle]] = touched[_corners[(3 * triangle) + 1]] = touched[_corners[(3 * triangle) + 2]] = true;
        return touched;
    }

    public double Area(int triangle)
    {
        int a = _corners[3 * triangle], b = _corners[(3 * triangle) + 1], c = _corners[(3 * triangle) + 2];
        return Math.Abs(((_x[b] - _x[a]) * (_y[c] - _y[a])) - ((_x[c] - _x[a]) * (_y[b] - _y[a]))) / 2;
    }

    private static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    private double Length(int a, int b) => double.Hypot(_x[a] - _x[b], _y[a] - _y[b]);

    private SparseMatrix AssembleStiffness()
    {
        var stiffness = new SparseBuilder(NodeCount, NodeCount, 3 * _corners.Length);
        double[] dx = new double[3], dy = new double[3];
        for (var first = 0; first < _corners.Length; first += 3)
        {
            for (var i = 0; i < 3; i++)
            {
                int from = _corners[first + ((i + 1) % 3)], to = _corners[first + ((i + 2) % 3)];
                dx[i] = _x[to] - _x[from];
                dy[i] = _y[to] - _y[from];
            }

            var scale = 1 / (4 * Area(first / 3));
            for (var i = 0; i < 3; i++)
            {
                for (var j = 0; j < 3; j++)
                    stiffness.Add(_corners[first + i], _corners[first + j], scale * ((dx[i] * dx[j]) + (dy[i] * dy[j])));
            }
        }

        return stiffness.Build();
    }
}

using Morozov.Studies.Domains;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>The observed triangles or edges, over the time steps if there are any, and the L² inner product on them.</summary>
internal sealed class ObservedCells
{
    private readonly List<(int[] Corners, double Size)> _cells = [];
    private readonly double[] _times;

    public ObservedCells(ObservedMesh domain, double[] times)
    {
        _times = times;
        var mesh = domain.Mesh;
        var triangleNodes = domain.Triangles.SelectMany(triangle => mesh.Corners.Slice(3 * triangle, 3));
        Nodes = [.. triangleNodes.Union(domain.Edges.SelectMany(edge => new[] { edge.A, edge.B })).Order()];
        Places = Array.ConvertAll(Nodes, node => Place.Of(mesh, node));

        int Rank(int node) => Array.BinarySearch(Nodes, node);
        foreach (var triangle in domain.Triangles)
        {
            int[] corners = [.. mesh.Corners.Slice(3 * triangle, 3).Select(Rank)];
            _cells.Add((corners, (Places[corners[1]] - Places[corners[0]]).Cross(Places[corners[2]] - Places[corners[0]]) / 2));
        }

        foreach (var (a, b) in domain.Edges)
            _cells.Add(([Rank(a), Rank(b)], (Place.Of(mesh, b) - Place.Of(mesh, a)).Length));
    }

    /// <summary>The observed nodes, ascending. Observed values are indexed by rank in this list, then by time step.</summary>
    public int[] Nodes { get; }

    public Place[] Places { get; }

    /// <summary>The corners of each triangle or edge.</summary>
    public IEnumerable<Place[]> Outlines() => _cells.Select(cell => Array.ConvertAll(cell.Corners, corner => Places[corner]));

    /// <summary>The sum of O[i, j] × product(i, j), where O is the exact P1 mass matrix of the observed set.</summary>
    public double Integrate(Func<int, int, double> product)
    {
        if (_times.Length == 0)
            return InSpace(0, 0, product);

        double sum = 0;
        for (var step = 1; step < _times.Length; step++)
        {
            var ends = InSpace(step - 1, step - 1, product) + InSpace(step - 1, step, product) + InSpace(step, step, product);
            sum += (_times[step] - _times[step - 1]) / 3 * ends;
        }

        return sum;
    }

    private double InSpace(int step, int otherStep, Func<int, int, double> product)
    {
        double sum = 0;
        foreach (var (corners, size) in _cells)
        {
            var offDiagonal = size / (corners.Length * (corners.Length + 1));
            foreach (var i in corners)
            {
                foreach (var j in corners)
                    sum += (i == j ? 2 : 1) * offDiagonal * product((step * Nodes.Length) + i, (otherStep * Nodes.Length) + j);
            }
        }

        return sum;
    }
}

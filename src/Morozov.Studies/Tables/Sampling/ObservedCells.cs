using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>The observed cells or facets, over the time steps if there are any, and the L² inner product on them.</summary>
internal sealed class ObservedCells
{
    private readonly List<(int[] Corners, double Size)> _cells;
    private readonly double[] _times;

    public ObservedCells(ObservedMesh domain, double[] times)
    {
        (Domain, _times) = (domain, times);
        var mesh = domain.Mesh;
        List<Simplex> simplices = [.. domain.Cells.Select(cell => mesh.Cells[cell]), .. domain.Facets];
        Nodes = [.. simplices.SelectMany(simplex => simplex.ToArray()).Distinct().Order()];
        Places = Array.ConvertAll(Nodes, node => mesh.Nodes[node]);
        _cells = simplices.ConvertAll(simplex =>
            (Array.ConvertAll(simplex.ToArray(), node => Array.BinarySearch(Nodes, node)), mesh.Measure(simplex)));
        Snapping = new Snapping(mesh, Nodes.Length);
    }

    public ObservedMesh Domain { get; }

    public Snapping Snapping { get; }

    /// <summary>The observed nodes, ascending. Observed values are indexed by rank in this list, then by time step.</summary>
    public int[] Nodes { get; }

    public Position[] Places { get; }

    /// <summary>The product with the mass matrix of the observed set in space.</summary>
    public double[] Mass(double[] values)
    {
        var product = new double[values.Length];
        foreach (var (corners, size) in _cells)
        {
            var sum = corners.Sum(corner => values[corner]);
            foreach (var corner in corners)
                product[corner] += size / (corners.Length * (corners.Length + 1)) * (sum + values[corner]);
        }

        return product;
    }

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

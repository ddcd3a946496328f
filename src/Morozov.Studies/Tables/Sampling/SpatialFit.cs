using MathNet.Numerics.Random;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>
/// The nodal values v that minimise ‖Av − f‖² + λ‖v − Pf‖², where A evaluates v at the readings f in the observed set, and P interpolates
/// them. The second term settles a node that has few readings around it. So v = G⁻¹Bf, with G = AᵀA + λI and B = Aᵀ + λP.
/// </summary>
internal sealed class SpatialFit
{
    /// <summary>λ. With a quarter of a reading's weight, a lone reading near the rim of a cell is not magnified.</summary>
    private const double Anchor = 0.25;

    /// <summary>Vectors for the trace. Its matrix is nearly diagonal, so these give δ to about 1%.</summary>
    private const int Probes = 64;

    private const double Tolerance = 1e-13;

    private readonly ObservedCells _cells;
    private readonly int _readingCount;
    private readonly Stencil[] _rowsOfB;
    private readonly Stencil[] _rowsOfG;
    private readonly double[] _diagonal;

    /// <param name="interpolated">The rows of P.</param>
    public SpatialFit(ObservedCells cells, HatWeights hats, IReadOnlyList<Position> places, Stencil[] interpolated)
    {
        (_cells, _readingCount) = (cells, places.Count);
        var b = Array.ConvertAll(interpolated, row => row.Terms.Select(term => (term.Source, Anchor * term.Weight)).ToList());
        var g = Enumerable.Range(0, b.Length).Select(node => new Dictionary<int, double> { [node] = Anchor }).ToList();
        foreach (var (reading, place) in places.Index())
        {
            if (hats.At(place) is not var (hat, height))
                continue;
            MeanHeight += (height - MeanHeight) / ++UsedCount;
            foreach (var (node, weight) in hat.Terms)
            {
                b[node].Add((reading, weight));
                foreach (var other in hat.Terms)
                    g[node][other.Source] = g[node].GetValueOrDefault(other.Source) + (weight * other.Weight);
            }
        }

        _rowsOfB = Array.ConvertAll(b, row => new Stencil([.. row]));
        _rowsOfG = [.. g.Select(row => new Stencil([.. row.Select(entry => (entry.Key, entry.Value))]))];
        _diagonal = [.. g.Select((row, node) => row[node])];
    }

    /// <summary>The readings that lie in the observed set.</summary>
    public int UsedCount { get; }

    /// <summary>How far they are from an observed boundary, in lengths of its edges.</summary>
    public double MeanHeight { get; }

    public double[] Values(Func<int, double> reading) => Solve(Array.ConvertAll(_rowsOfB, row => row.Apply(reading)));

    /// <summary>
    /// The expected squared L² norm of the values that noise alone gives: the trace of O G⁻¹BΣBᵀG⁻¹. It is summed over groups of nodes
    /// with fixed random signs (Hutchinson's estimate), and is exact where each node has a group to itself.
    /// </summary>
    public double Variance(Func<int, double> variance)
    {
        var (random, sum) = (new MersenneTwister(1), 0.0);
        for (var group = 0; group < Math.Min(Probes, _diagonal.Length); group++)
        {
            var signs = new double[_diagonal.Length];
            for (var node = group; node < signs.Length; node += Probes)
                signs[node] = random.NextBoolean() ? 1 : -1;
            var (left, right) = (Transposed(Solve(_cells.Mass(signs))), Transposed(Solve(signs)));
            for (var reading = 0; reading < _readingCount; reading++)
                sum += right[reading] == 0 ? 0 : left[reading] * right[reading] * variance(reading);
        }

        return Math.Max(0, sum);
    }

    private double[] Transposed(double[] values)
    {
        var product = new double[_readingCount];
        foreach (var (node, row) in _rowsOfB.Index())
        {
            foreach (var (reading, weight) in row.Terms)
                product[reading] += weight * values[node];
        }

        return product;
    }

    /// <summary>Conjugate gradients on G, scaled by its diagonal. As for a mass matrix, the steps do not grow with the mesh.</summary>
    private double[] Solve(double[] load)
    {
        double[] solution = new double[load.Length], direction = [.. solution], image = [.. solution], residual = [.. load];
        double first = 0, last = double.PositiveInfinity;
        for (var step = 0; step < 100 + (10 * load.Length); step++)
        {
            double size = 0, curvature = 0;
            for (var i = 0; i < load.Length; i++)
                size += residual[i] * residual[i] / _diagonal[i];
            first = step == 0 ? size : first;
            if (size <= Tolerance * Tolerance * first)
                break;
            for (var i = 0; i < load.Length; i++)
                direction[i] = (residual[i] / _diagonal[i]) + (size / last * direction[i]);
            for (var i = 0; i < load.Length; i++)
            {
                image[i] = 0;
                foreach (var (node, weight) in _rowsOfG[i].Terms)
                    image[i] += weight * direction[node];
                curvature += image[i] * direction[i];
            }

            for (var i = 0; i < load.Length; i++)
                (solution[i], residual[i]) = (solution[i] + (size / curvature * direction[i]), residual[i] - (size / curvature * image[i]));
            last = size;
        }

        return solution;
    }
}

using Morozov.Numerics.Meshes;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>∂u/∂t − Δu = s, with u measured on a part of the domain at all times, and neither initial nor boundary values known.</summary>
public sealed class HeatProblem : AssimilationProblem
{
    private readonly double[] _times;

    /// <summary>Assembles the problem, with P1 elements in time too.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedTriangles">The triangles on which u is measured.</param>
    /// <param name="end">The last time; the first is 0.</param>
    /// <param name="steps">The number of equal time steps.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public HeatProblem(
        TriangleMesh mesh, ReadOnlySpan<int> observedTriangles, double end, int steps, CancellationToken cancellationToken = default)
        : base(mesh, cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        if (!(end > 0 && double.IsFinite(end)))
            throw new ArgumentOutOfRangeException(nameof(end), end, "The last time must be positive and finite.");
        _times = new double[steps + 1];
        for (var k = 1; k <= steps; k++)
            _times[k] = end * k / steps;

        var (inside, outside) = Partition(observedTriangles);
        var step = end / steps;
        var mass = InTime(step / 3, step / 6, step / 6, step / 3);
        var stiffness = InTime(1 / step, -1 / step, -1 / step, 1 / step);
        var derivative = InTime(-0.5, -0.5, 0.5, 0.5);
        var diffusion = Product(mass, Elements.Stiffness);
        var whole = Product(mass, Elements.Mass);
        Forms = new Discretisation
        {
            Solution = diffusion.Plus(whole),
            Multiplier = diffusion.Plus(Product(stiffness, Elements.Mass)),
            Equation = diffusion.Plus(Product(derivative, Elements.Mass), -1),
            Observation = Product(mass, Elements.MassOn(inside)),
            Whole = whole,
            Free = Slices(Indices.Where(Elements.Touched(Elements.Outline, []), false), 1, steps - 1),
            Observed = Slices(Indices.Where(Elements.Touched([], inside), true), 0, steps),
            Enclosed = Slices(Indices.Where(Elements.Touched(Elements.Outline, outside), false), 1, steps - 1),
            IsClustered = false,
        };

        SparseMatrix Product(SparseMatrix time, SparseMatrix space)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return time.Kronecker(space);
        }
    }

    /// <inheritdoc/>
    public override ReadOnlySpan<double> Times => _times;

    internal override Discretisation Forms { get; }

    internal override void AddSource(Func<double, double, double, double> source, double[] load)
    {
        for (var k = 0; k + 1 < _times.Length; k++)
        {
            foreach (var s in Elements.GaussPoints)
            {
                var (time, weight) = (double.Lerp(_times[k], _times[k + 1], s), (_times[k + 1] - _times[k]) / 2);
                Elements.AddLoad(source, time, (1 - s) * weight, load.AsSpan(k * Elements.NodeCount));
                Elements.AddLoad(source, time, s * weight, load.AsSpan((k + 1) * Elements.NodeCount));
            }
        }
    }

    /// <summary>Assembles one 2 × 2 element matrix, given by rows, over all steps.</summary>
    private SparseMatrix InTime(params ReadOnlySpan<double> element)
    {
        var matrix = new SparseBuilder(_times.Length, _times.Length, 4 * _times.Length);
        for (var k = 0; k + 1 < _times.Length; k++)
        {
            for (var entry = 0; entry < 4; entry++)
                matrix.Add(k + (entry / 2), k + (entry % 2), element[entry]);
        }

        return matrix.Build();
    }

    private int[] Slices(int[] nodes, int first, int last) =>
        [.. Enumerable.Range(first, last - first + 1).SelectMany(slice => nodes.Select(node => (slice * Elements.NodeCount) + node))];
}

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The quasi-definite system [[P, Bᵀ], [B, −M]]. Its factorisation loses digits as P gets small, so it measures the loss
/// once and refines every solve as often as that calls for.
/// </summary>
internal sealed class SaddleSystem
{
    private const double Accuracy = 1e-10;
    private readonly SparseMatrix _matrix;
    private readonly int _refinements;

    public SaddleSystem(SparseMatrix primal, SparseMatrix coupling, SparseMatrix dual, int[] order, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (split, entries) = (primal.RowCount, primal.Values.Length + (2 * coupling.Values.Length) + dual.Values.Length);
        var builder = new SparseBuilder(order.Length, order.Length, entries).Add(primal).Add(coupling, split).Add(dual, split, split, -1);
        cancellation.ThrowIfCancellationRequested();
        _matrix = builder.Add(coupling.Transpose(), 0, split).Build();
        cancellation.ThrowIfCancellationRequested();
        Factor = new SparseLdl(_matrix, order, cancellation);
        Error = MeasureError(split);
        _refinements = Error <= Accuracy ? 0 : (int)(Math.Log(Accuracy) / Math.Log(Error));
    }

    public SparseLdl Factor { get; }

    public int Size => Factor.Size;

    /// <summary>The relative error of a solve by <see cref="Factor"/> alone.</summary>
    public double Error { get; }

    /// <summary>Whether <see cref="Factor"/> is accurate enough by itself.</summary>
    public bool IsAccurate => _refinements == 0;

    public long Bytes => _matrix.Bytes + Factor.Bytes;

    /// <summary>Follows an order of the nodes, with each node's multiplier first: it gives the primal unknown a large pivot.</summary>
    public static int[] Interleave(int[] nodeOrder, int[] primalNodes, int[] dualNodes) => Array.ConvertAll(
        Indices.Following(nodeOrder, [.. dualNodes, .. primalNodes]),
        index => index < dualNodes.Length ? primalNodes.Length + index : index - dualNodes.Length);

    /// <summary>All three vectors have <see cref="Size"/> entries.</summary>
    public void Solve(ReadOnlySpan<double> load, Span<double> solution, Span<double> work)
    {
        load.CopyTo(solution);
        Factor.Solve(solution);
        for (var i = 0; i < _refinements; i++)
            Refine(load, solution, work);
    }

    private void Refine(ReadOnlySpan<double> load, Span<double> solution, Span<double> correction)
    {
        _matrix.Multiply(solution, correction);
        Vectors.AddScaled(correction, -1, load);
        Factor.Solve(correction);
        Vectors.AddScaled(solution, -1, correction);
    }

    private double MeasureError(int split)
    {
        if (Size == split)
            return 0;
        double[] load = new double[Size], solution = new double[Size], correction = new double[Size];
        // A load on the first block would be a poor probe: its solution is swamped by directions that B does not see.
        CounterRandom.Fill(load.AsSpan(split), stream: 0);
        Solve(load, solution, correction);
        Refine(load, solution, correction);
        var error = Math.Sqrt(Vectors.Dot(correction, correction) / Vectors.Dot(solution, solution));
        if (!(error < 0.2))
        {
            throw new ArithmeticException(
                "The mixed system is too ill-conditioned to solve. Check the mesh's units and its flattest triangles.");
        }

        return error;
    }
}

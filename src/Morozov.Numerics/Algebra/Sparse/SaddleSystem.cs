namespace Morozov.Numerics.Algebra;

/// <summary>The quasi-definite system [[P, Bᵀ], [B, −M]] of sparse blocks.</summary>
internal sealed class SaddleSystem : RefinedSystem
{
    public SaddleSystem(SparseMatrix primal, SparseMatrix coupling, SparseMatrix dual, int[] order, CancellationToken cancellation)
        : this(Join(primal, coupling, dual, cancellation), primal.RowCount, order, cancellation)
    {
    }

    private SaddleSystem(SparseMatrix matrix, int split, int[] order, CancellationToken cancellation)
        : this(matrix, new SparseLdl(matrix, order, cancellation), split)
    {
    }

    private SaddleSystem(SparseMatrix matrix, SparseLdl factor, int split)
        : base(matrix, factor, split) => Factor = factor;

    public SparseLdl Factor { get; }

    /// <summary>Follows an order of the nodes, with each node's multiplier first: it gives the primal unknown a large pivot.</summary>
    public static int[] Interleave(int[] nodeOrder, int[] primalNodes, int[] dualNodes) => Array.ConvertAll(
        Indices.Following(nodeOrder, [.. dualNodes, .. primalNodes]),
        index => index < dualNodes.Length ? primalNodes.Length + index : index - dualNodes.Length);

    public static SparseMatrix Join(SparseMatrix primal, SparseMatrix coupling, SparseMatrix dual, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (split, entries) = (primal.RowCount, primal.Values.Length + (2 * coupling.Values.Length) + dual.Values.Length);
        var size = split + dual.RowCount;
        var builder = new SparseBuilder(size, size, entries).Add(primal).Add(coupling, split).Add(dual, split, split, -1);
        cancellation.ThrowIfCancellationRequested();
        var matrix = builder.Add(coupling.Transpose(), 0, split).Build();
        cancellation.ThrowIfCancellationRequested();
        return matrix;
    }
}

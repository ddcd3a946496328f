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

    public static SparseMatrix Join(SparseMatrix primal, SparseMatrix coupling, SparseMatrix dual, CancellationToken cancellation) =>
        Stack([(primal, coupling.Transpose(), 1), (coupling, dual, -1)], primal.RowCount, cancellation);

    /// <summary>Stacks rows of two blocks each, with a sign for the right one.</summary>
    private static SparseMatrix Stack((SparseMatrix, SparseMatrix, double)[] blocks, int split, CancellationToken cancellation)
    {
        var (size, count) = (0, 0);
        foreach (var (left, right, _) in blocks)
            (size, count) = (size + left.RowCount, count + left.Values.Length + right.Values.Length);
        var (starts, columns, values) = (new int[size + 1], HugePages.Array<int>(count), HugePages.Array<double>(count));
        var (row, next) = (0, 0);
        foreach (var (left, right, sign) in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < left.RowCount; i++, starts[++row] = next)
            {
                for (var k = left.Starts[i]; k < left.Starts[i + 1]; k++, next++)
                    (columns[next], values[next]) = (left.Columns[k], left.Values[k]);
                for (var k = right.Starts[i]; k < right.Starts[i + 1]; k++, next++)
                    (columns[next], values[next]) = (split + right.Columns[k], sign * right.Values[k]);
            }
        }

        return new SparseMatrix(size, starts, columns, values);
    }
}

using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>The pattern of a factor: runs of consecutive columns that share their rows, children before parents.</summary>
internal sealed class Supernodes
{
    public Supernodes(SparseMatrix matrix, int[] order, CancellationToken cancellation)
    {
        Order = Postorder(order, EliminationTree(matrix, order));
        Find(matrix, EliminationTree(matrix, Order), cancellation);
    }

    /// <summary>The unknown eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>For each supernode, the steps of its own columns and then of the rows below them, ascending.</summary>
    public List<int[]> Rows { get; } = [];

    /// <summary>The number of columns of each supernode.</summary>
    public List<int> Widths { get; } = [];

    [MethodImpl(Vectors.Hot)]
    private static int[] EliminationTree(SparseMatrix matrix, int[] order)
    {
        var step = Indices.Positions(order, order.Length);
        int[] parents = new int[order.Length], ancestors = new int[order.Length];
        for (var j = 0; j < order.Length; j++)
        {
            parents[j] = ancestors[j] = order.Length;
            for (var k = matrix.Starts[order[j]]; k < matrix.Starts[order[j] + 1]; k++)
            {
                for (var i = step[matrix.Columns[k]]; i < j;)
                {
                    var above = ancestors[i];
                    ancestors[i] = j;
                    if (above == order.Length)
                        parents[i] = j;
                    i = above;
                }
            }
        }

        return parents;
    }

    /// <summary>Makes every subtree contiguous, which leaves the fill as it is and lets updates live on a stack.</summary>
    private static int[] Postorder(int[] order, int[] parents)
    {
        var size = order.Length;
        int[] descendants = new int[size + 1], ends = new int[size + 1], result = new int[size];
        for (var j = 0; j < size; j++)
            descendants[parents[j]] += descendants[j] + 1;
        ends[size] = size;
        for (var j = size - 1; j >= 0; j--)
        {
            ends[j] = ends[parents[j]] - 1;
            ends[parents[j]] -= descendants[j] + 1;
            result[ends[j]] = order[j];
        }

        return result;
    }

    [MethodImpl(Vectors.Hot)]
    private void Find(SparseMatrix matrix, int[] parents, CancellationToken cancellation)
    {
        var size = Order.Length;
        var step = Indices.Positions(Order, size);
        int[] marks = new int[size], rows = new int[size], pending = new int[size];
        var depth = 0;
        for (int first = 0, end; first < size; first = end)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = 0;
            for (end = first; end == first || (end < size && parents[end - 1] == end); end++)
            {
                var (known, top) = (count, depth);
                for (var k = matrix.Starts[Order[end]]; k < matrix.Starts[Order[end] + 1]; k++)
                    count = Collect(step[matrix.Columns[k]], first, end, marks, rows, count);
                for (; top > 0 && Rows[pending[top - 1]][Widths[pending[top - 1]]] == end; top--)
                {
                    foreach (var row in Rows[pending[top - 1]])
                        count = Collect(row, first, end, marks, rows, count);
                }

                // A column joins the run if the rows that it brings would store few zeros in the columns before it.
                if ((count - known) * (end - first) > Math.Max(8, known / 4))
                {
                    count = known;
                    break;
                }

                depth = top;
            }

            Array.Sort(rows, 0, count);
            if (count > end - first)
                pending[depth++] = Rows.Count;
            var kept = new int[count];
            Array.Copy(rows, kept, count);
            Rows.Add(kept);
            Widths.Add(end - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Collect(int row, int first, int column, int[] marks, int[] rows, int count)
    {
        if (row < column || marks[row] == first + 1)
            return count;
        marks[row] = first + 1;
        rows[count] = row;
        return count + 1;
    }
}

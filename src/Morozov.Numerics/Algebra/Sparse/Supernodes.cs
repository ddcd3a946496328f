using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>The pattern of a factor: runs of consecutive columns that share their rows, children before parents.</summary>
internal sealed class Supernodes
{
    public const int None = -1;

    private const int LargestAllowedFront = 40_000;

    public Supernodes(SparseMatrix matrix, int[] order, CancellationToken cancellation)
    {
        var size = order.Length;
        (Order, var parents) = Postorder(order, EliminationTree(matrix, order));
        (Firsts, Starts, Parents, Rows) = (new int[size + 1], new int[size + 1], new int[size], new int[4 * size]);
        Find(matrix, parents, cancellation);
        (Firsts, Starts, Parents, Rows) = (Firsts[..(Count + 1)], Starts[..(Count + 1)], Parents[..Count], Rows[..Starts[Count]]);
    }

    public int Count { get; private set; }

    public int LargestFront { get; private set; }

    /// <summary>The unknown eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each supernode's first column, and then the number of steps.</summary>
    public int[] Firsts { get; }

    /// <summary>Where each supernode begins in <see cref="Rows"/>, and then their end.</summary>
    public int[] Starts { get; }

    /// <summary>For one supernode after another, the steps of its own columns and then of the rows below them, ascending.</summary>
    public int[] Rows { get; private set; }

    /// <summary>Each supernode's parent, or <see cref="None"/>.</summary>
    public int[] Parents { get; }

    public long Bytes => 4L * (Order.Length + Rows.Length + (3 * Count));

    public int Width(int supernode) => Firsts[supernode + 1] - Firsts[supernode];

    public int Size(int supernode) => Starts[supernode + 1] - Starts[supernode];

    public Span<int> RowsOf(int supernode) => Rows.AsSpan(Starts[supernode], Size(supernode));

    public Span<int> RowsBelow(int supernode) => RowsOf(supernode)[Width(supernode)..];

    /// <summary>The entries of L below the diagonal in a supernode's columns.</summary>
    public int Entries(int supernode) => ColumnStart(Size(supernode), Width(supernode));

    /// <summary>Where a column begins among those of its supernode, which follow each other without their diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ColumnStart(int size, int column) => (column * size) - (column * (column + 1) / 2);

    /// <summary>Liu's algorithm. The parent of a root is the number of steps.</summary>
    private static int[] EliminationTree(SparseMatrix matrix, int[] order)
    {
        var step = Indices.Positions(order, order.Length);
        int[] parents = new int[order.Length], ancestors = new int[order.Length];
        for (var j = 0; j < order.Length; j++)
        {
            parents[j] = ancestors[j] = order.Length;
            foreach (var column in matrix.Columns.AsSpan(matrix.Starts[order[j]]..matrix.Starts[order[j] + 1]))
            {
                for (var i = step[column]; i < j;)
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

    /// <summary>
    /// Makes every subtree contiguous, which leaves the fill as it is. The largest child comes last, where it can join its parent.
    /// </summary>
    private static (int[] Order, int[] Parents) Postorder(int[] order, int[] parents)
    {
        var size = order.Length;
        int[] weights = new int[size + 1], largest = new int[size + 1], steps = new int[size + 1], ends = new int[size + 1];
        for (var j = 0; j < size; j++)
        {
            weights[parents[j]] += ++weights[j];
            largest[parents[j]] = Math.Max(largest[parents[j]], weights[j]);
        }

        int[] sorted = new int[size], sortedParents = new int[size];
        (steps[size], ends[size]) = (size, size - largest[size]);
        for (var j = size - 1; j >= 0; j--)
        {
            var parent = parents[j];
            if (weights[j] == largest[parent])
                (steps[j], largest[parent]) = (steps[parent] - 1, 0);
            else
                (steps[j], ends[parent]) = (ends[parent] - 1, ends[parent] - weights[j]);
            ends[j] = steps[j] - largest[j];
            (sorted[steps[j]], sortedParents[steps[j]]) = (order[j], steps[parent]);
        }

        return (sorted, sortedParents);
    }

    private void Find(SparseMatrix matrix, int[] parents, CancellationToken cancellation)
    {
        var size = Order.Length;
        var step = Indices.Positions(Order, size);
        int[] marks = new int[size], rows = new int[size + 1], pending = new int[size];
        var depth = 0;
        for (int first = 0, end; first < size; first = end)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = 0;
            for (end = first; end == first || (end < size && parents[end - 1] == end); end++)
            {
                var (known, top) = (count, depth);
                count = Collect(end, first, end, marks, rows, count);
                foreach (var column in matrix.Columns.AsSpan(matrix.Starts[Order[end]]..matrix.Starts[Order[end] + 1]))
                    count = Collect(step[column], first, end, marks, rows, count);
                for (; top > 0 && RowsBelow(pending[top - 1])[0] == end; top--)
                {
                    foreach (var row in RowsBelow(pending[top - 1]))
                        count = Collect(row, first, end, marks, rows, count);
                }

                // A column joins the run if the rows that it brings would store few zeros in the columns before it.
                if ((long)(count - known) * (end - first) > Math.Max(8, known / 4))
                {
                    count = known;
                    break;
                }

                while (depth > top)
                    Parents[pending[--depth]] = Count;
            }

            if (count > end - first)
                pending[depth++] = Count;
            Add(rows.AsSpan(0, count), end);
        }
    }

    private void Add(Span<int> rows, int end)
    {
        if (rows.Length > LargestAllowedFront)
        {
            throw new InputException(
                $"The problem, with {Order.Length} unknowns, is too large to factorise. Use a coarser mesh or fewer steps.");
        }

        var start = Starts[Count];
        if (start + rows.Length > Rows.Length)
        {
            var larger = HugePages.Array<int>(2 * Rows.Length, isCleared: false);
            Rows.CopyTo(larger, 0);
            Rows = larger;
        }

        rows.Sort();
        rows.CopyTo(Rows.AsSpan(start));
        Parents[Count++] = None;
        (Firsts[Count], Starts[Count], LargestFront) = (end, start + rows.Length, Math.Max(LargestFront, rows.Length));
    }

    // Without a branch, which could not be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Collect(int row, int first, int column, int[] marks, int[] rows, int count)
    {
        var isNew = row >= column & marks[row] != first + 1;
        (marks[row], rows[count]) = (first + 1, row);
        return count + (isNew ? 1 : 0);
    }
}

using System.Buffers;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Entries of the inverse Z without the rest of it, by Takahashi's recurrence: with l the part of a column j of L in the rows R
/// below it, Z[R, j] = −Z[R, R] l and Z[j, j] = 1/dⱼ − lᵀZ[R, j]. It costs about two factorisations.
/// </summary>
internal sealed unsafe partial class SparseLdl
{
    /// <summary>Z on a symmetric pattern that lies within the factorised matrix's own, over the first unknowns.</summary>
    public SparseMatrix InverseOn(SparseMatrix pattern, CancellationToken cancellation)
    {
        var inverse = new SparseBuilder(pattern.RowCount, pattern.RowCount, pattern.Values.Length);
        var (columns, children, fronts) = (Columns(), new int[_tree.Count], new (int[] Unknowns, double[] Values)[_tree.Count]);
        foreach (var parent in _tree.Parents)
        {
            if (parent != Supernodes.None)
                children[parent]++;
        }

        int[] places = new int[Size], owners = new int[Size];
        Panel multipliers = new(_tree.LargestFront), products = new(_tree.LargestFront);
        for (var s = _tree.Count - 1; s >= 0; s--)
        {
            var (unknowns, width) = (Unknowns(s), _tree.Width(s));
            var front = ArrayPool<double>.Shared.Rent(unknowns.Length * unknowns.Length);
            if (_tree.Parents[s] is not Supernodes.None and var parent)
            {
                Inherit(unknowns, width, front, fronts[parent].Unknowns, fronts[parent].Values);
                if (--children[parent] == 0)
                    Release(parent);
            }

            for (var end = width; end > 0; end -= Panel.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                Invert(s, columns[s], Math.Max(0, end - Panel.Width), end, front, multipliers, products);
            }

            for (var i = 0; i < unknowns.Length; i++)
                (places[unknowns[i]], owners[unknowns[i]]) = (i, s + 1);
            for (var j = 0; j < width; j++)
            {
                var row = unknowns[j];
                for (var k = row < pattern.RowCount ? pattern.Starts[row] : 0; row < pattern.RowCount && k < pattern.Starts[row + 1]; k++)
                {
                    var column = pattern.Columns[k];
                    if (owners[column] != s + 1 || places[column] < j)
                        continue;
                    inverse.Add(row, column, front[(j * unknowns.Length) + places[column]]);
                    if (column != row)
                        inverse.Add(column, row, front[(j * unknowns.Length) + places[column]]);
                }
            }

            fronts[s] = (unknowns, front);
            if (children[s] == 0)
                Release(s);
        }

        return inverse.Build();

        void Release(int supernode)
        {
            ArrayPool<double>.Shared.Return(fronts[supernode].Values);
            fronts[supernode] = default;
        }
    }

    private int[] Unknowns(int s)
    {
        var unknowns = _tree.RowsOf(s).ToArray();
        foreach (ref var row in unknowns.AsSpan())
            row = _tree.Order[_branches.Steps[row]];
        return unknowns;
    }

    /// <summary>Each supernode's part of its branch's columns.</summary>
    private ArraySegment<double>[] Columns()
    {
        var columns = new ArraySegment<double>[_tree.Count];
        foreach (var branch in _branches.Stages.SelectMany(stage => stage))
        {
            for (int s = branch.First, start = 0; s < branch.End; start += _tree.Entries(s++))
                columns[s] = branch.Columns.Slice(start, _tree.Entries(s));
        }

        return columns;
    }

    /// <summary>Copies Z on a supernode's lower rows from its parent's front, which has them all and in the same order.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void Inherit(int[] own, int width, double[] front, int[] above, double[] inherited)
    {
        var places = new int[own.Length];
        for (int i = width, place = 0; i < own.Length; i++)
            places[i] = place = Array.IndexOf(above, own[i], place);
        for (var i = width; i < own.Length; i++)
        {
            for (int j = width, row = i * own.Length, source = places[i] * above.Length; j < own.Length; j++)
                front[row + j] = inherited[source + places[j]];
        }
    }

    /// <summary>Fills the front's rows and columns from first to end. One matrix product does the part that lies below them all.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Invert(int s, ArraySegment<double> columns, int first, int end, double[] front, Panel multipliers, Panel products)
    {
        const int Slab = 256;
        var size = _tree.Size(s);
        var below = size - end;
        ReadOnlySpan<double> Column(int j) => columns.AsSpan(Supernodes.ColumnStart(size, j), size - j - 1);
        for (var j = first; j < end; j++)
            multipliers.SetLane(j - first, Column(j)[(end - j - 1)..]);
        products.Slice(0, below).Clear();
        fixed (double* z = front, x = multipliers.Values, y = products.Values)
        {
            for (var k = 0; k < below; k += Slab)
                Kernels.MultiplyAdd(
                    new Strided(z + (end * size) + end + k, below, size, Math.Min(Slab, below - k), 1), x + (k * Panel.Width), y);
        }

        for (var j = end - 1; j >= first; j--)
        {
            var column = Column(j);
            var row = front.AsSpan(j * size, size);
            products.GetLane(j - first, row[end..]);
            for (var p = j + 1; p < end; p++)
            {
                Vectors.AddScaled(row[end..], column[p - j - 1], front.AsSpan((p * size) + end));
                front[(p * size) + j] = row[p] = Vectors.Dot(column, front.AsSpan((p * size) + j + 1));
            }

            row[j] = _reciprocals[_tree.Firsts[s] + j] + Vectors.Dot(column, row[(j + 1)..]);
        }

        for (var i = end; i < size; i++)
        {
            for (var j = first; j < end; j++)
                front[(i * size) + j] = front[(j * size) + i];
        }
    }
}

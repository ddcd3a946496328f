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
        var (parents, children) = Tree();
        var fronts = new double[]?[_widths.Length];
        int[] places = new int[Size], owners = new int[Size];
        Panel multipliers = new(_largestFront), products = new(_largestFront);
        for (int s = _widths.Length - 1, step = Size; s >= 0; step -= _widths[s--])
        {
            var (unknowns, width) = (_unknowns[s], _widths[s]);
            var front = ArrayPool<double>.Shared.Rent(unknowns.Length * unknowns.Length);
            if (parents[s] is >= 0 and var parent)
            {
                Inherit(s, front, parent, fronts[parent]!);
                if (--children[parent] == 0)
                    Release(parent);
            }

            for (var end = width; end > 0; end -= Panel.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                Invert(s, Math.Max(0, end - Panel.Width), end, step - width, front, multipliers, products);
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

            fronts[s] = front;
            if (children[s] == 0)
                Release(s);
        }

        return inverse.Build();

        void Release(int supernode)
        {
            ArrayPool<double>.Shared.Return(fronts[supernode]!);
            fronts[supernode] = null;
        }
    }

    /// <summary>Each supernode's parent, or −1, and its number of children.</summary>
    private (int[] Parents, int[] Children) Tree()
    {
        int[] owners = new int[Size], parents = new int[_widths.Length], children = new int[_widths.Length];
        for (var s = _widths.Length - 1; s >= 0; s--)
        {
            foreach (var unknown in _unknowns[s].AsSpan(0, _widths[s]))
                owners[unknown] = s;
            parents[s] = _unknowns[s].Length > _widths[s] ? owners[_unknowns[s][_widths[s]]] : -1;
            if (parents[s] >= 0)
                children[parents[s]]++;
        }

        return (parents, children);
    }

    /// <summary>Copies Z on a supernode's lower rows from its parent's front, which has them all and in the same order.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Inherit(int s, double[] front, int parent, double[] inherited)
    {
        var (own, above, width) = (_unknowns[s], _unknowns[parent], _widths[s]);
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
    private void Invert(int s, int first, int end, int firstStep, double[] front, Panel multipliers, Panel products)
    {
        const int Slab = 256;
        var size = _unknowns[s].Length;
        var below = size - end;
        ReadOnlySpan<double> Column(int j) => _columns[s].AsSpan((j * size) - (j * (j + 1) / 2), size - j - 1);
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

            row[j] = _reciprocals[firstStep + j] + Vectors.Dot(column, row[(j + 1)..]);
        }

        for (var i = end; i < size; i++)
        {
            for (var j = first; j < end; j++)
                front[(i * size) + j] = front[(j * size) + i];
        }
    }
}

using System.Runtime.CompilerServices;
using Morozov.Numerics.Dense;

namespace Morozov.Numerics.Sparse;

/// <summary>An immutable matrix in compressed rows. Within a row the columns are distinct, in no particular order.</summary>
internal sealed unsafe class SparseMatrix(int columnCount, int[] starts, int[] columns, double[] values)
{
    public readonly int[] Starts = starts;
    public readonly int[] Columns = columns;
    public readonly double[] Values = values;

    public int RowCount => Starts.Length - 1;

    public int ColumnCount => columnCount;

    public long Bytes => (4L * Starts.Length) + (12L * Values.Length);

    /// <summary>result = A x.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        fixed (double* source = x[..columnCount], entries = Values)
        fixed (int* indices = Columns)
        {
            for (int i = 0, k = 0; i < RowCount; i++)
            {
                var sum = 0.0;
                for (var end = Starts[i + 1]; k < end; k++)
                    sum += entries[k] * source[indices[k]];
                result[i] = sum;
            }
        }
    }

    /// <summary>result = A x, in every lane.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Multiply(Panel x, Panel result)
    {
        result.Slice(0, RowCount).Clear();
        fixed (double* source = x.Slice(0, columnCount), target = result.Values, entries = Values)
        fixed (int* indices = Columns)
        {
            for (var i = 0; i < RowCount; i++)
                Kernels.Gather(target + (i * Panel.Width), 1, entries + Starts[i], indices + Starts[i], Starts[i + 1] - Starts[i], source);
        }
    }

    /// <summary>xᵀ A y, for a square matrix.</summary>
    [MethodImpl(Vectors.Hot)]
    public double Inner(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var total = 0.0;
        for (int i = 0, k = 0; i < RowCount; i++)
        {
            var sum = 0.0;
            for (var end = Starts[i + 1]; k < end; k++)
                sum += Values[k] * y[Columns[k]];
            total += sum * x[i];
        }

        return total;
    }

    /// <summary>The norm of which this is the Gram matrix.</summary>
    public double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Math.Max(0, Inner(x, x)));

    public SparseMatrix Transpose()
    {
        var rows = new int[Values.Length];
        for (var i = 0; i < RowCount; i++)
        {
            for (var k = Starts[i]; k < Starts[i + 1]; k++)
                rows[k] = i;
        }

        return SparseBuilder.Compress(columnCount, RowCount, Columns, rows, Values, Values.Length);
    }

    /// <summary>The block of the given rows and columns, in the order given.</summary>
    public SparseMatrix Select(int[] rows, int[] keptColumns)
    {
        var position = Indices.Positions(keptColumns, columnCount);
        var block = new SparseBuilder(rows.Length, keptColumns.Length, Values.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            for (var k = Starts[rows[i]]; k < Starts[rows[i] + 1]; k++)
            {
                if (position[Columns[k]] >= 0)
                    block.Add(i, position[Columns[k]], Values[k]);
            }
        }

        return block.Build();
    }

    /// <summary>This matrix plus factor × other.</summary>
    public SparseMatrix Plus(SparseMatrix other, double factor = 1) =>
        new SparseBuilder(RowCount, columnCount, Values.Length + other.Values.Length).Add(this).Add(other, 0, 0, factor).Build();

    /// <summary>The Kronecker product; the index of <paramref name="inner"/> runs fastest.</summary>
    public SparseMatrix Kronecker(SparseMatrix inner)
    {
        var product = new SparseBuilder(RowCount * inner.RowCount, columnCount * inner.ColumnCount, Values.Length * inner.Values.Length);
        for (var i = 0; i < RowCount; i++)
        {
            for (var k = Starts[i]; k < Starts[i + 1]; k++)
                product.Add(inner, i * inner.RowCount, Columns[k] * inner.ColumnCount, Values[k]);
        }

        return product.Build();
    }
}

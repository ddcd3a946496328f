using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>An immutable matrix in compressed rows. Within a row the columns are distinct, in no particular order.</summary>
internal sealed unsafe class SparseMatrix(int columnCount, int[] starts, int[] columns, double[] values) : LinearMap
{
    private const int EntriesInPiece = 100_000;

    public readonly int[] Starts = starts;
    public readonly int[] Columns = columns;
    public readonly double[] Values = values;

    public override int RowCount => Starts.Length - 1;

    public override int ColumnCount => columnCount;

    public override long Bytes => (4L * Starts.Length) + (12L * Values.Length);

    public bool IsIdentity => RowCount == columnCount && Values.Length == RowCount
        && Indices.All(RowCount).All(i => Starts[i] == i && Columns[i] == i && Values[i] == 1);

    private bool IsFull { get; init; }

    public double this[int row, int column] =>
        Columns.AsSpan(Starts[row]..Starts[row + 1]).IndexOf(column) is >= 0 and var place ? Values[Starts[row] + place] : 0;

    /// <summary>The places in <see cref="Columns"/> and <see cref="Values"/> of a row's entries.</summary>
    public IEnumerable<int> Entries(int row) => Enumerable.Range(Starts[row], Starts[row + 1] - Starts[row]);

    public static SparseMatrix Identity(int size) => Selection(Indices.All(size), size);

    public static SparseMatrix WithDiagonal(double[] entries) =>
        new(entries.Length, Indices.All(entries.Length + 1), Indices.All(entries.Length), entries);

    /// <summary>The matrix that picks some entries of a vector.</summary>
    public static SparseMatrix Selection(int[] picked, int length) =>
        new(length, Indices.All(picked.Length + 1), picked, [.. Enumerable.Repeat(1.0, picked.Length)]);

    /// <summary>Every entry of a matrix that is given row by row. Its products need no indices.</summary>
    public static SparseMatrix Full(double[] entries, int rows, int columns)
    {
        var (indices, row) = (HugePages.Array<int>(entries.Length, isCleared: false), Indices.All(columns));
        for (var i = 0; i < rows; i++)
            row.CopyTo(indices, i * columns);
        return new(columns, Array.ConvertAll(Indices.All(rows + 1), i => i * columns), indices, entries) { IsFull = true };
    }

    /// <summary>A vector's entries other than 0, as one row.</summary>
    public static SparseMatrix Row(double[] entries)
    {
        var kept = Indices.Where(Array.ConvertAll(entries, entry => entry != 0), true);
        return new SparseMatrix(entries.Length, [0, kept.Length], kept, Array.ConvertAll(kept, column => entries[column]));
    }

    /// <summary>One block under another.</summary>
    public static SparseMatrix Stack(IReadOnlyList<SparseMatrix> blocks, int columns)
    {
        var (stack, top) = (new SparseBuilder(blocks.Sum(block => block.RowCount), columns, blocks.Sum(block => block.Values.Length)), 0);
        foreach (var block in blocks)
        {
            stack.Add(block, top);
            top += block.RowCount;
        }

        return stack.Build();
    }

    public override SparseMatrix Assemble() => this;

    public double[] DenseRow(int row)
    {
        var entries = new double[columnCount];
        for (var k = Starts[row]; k < Starts[row + 1]; k++)
            entries[Columns[k]] = Values[k];
        return entries;
    }

    /// <summary>Aᵀx, without a transposed copy.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] TransposedTimes(ReadOnlySpan<double> x)
    {
        var result = new double[columnCount];
        for (var i = 0; i < RowCount && IsFull; i++)
            Vectors.AddScaled(result, x[i], Values.AsSpan(Starts[i]));
        for (int i = 0, k = 0; i < RowCount && !IsFull; i++)
        {
            for (var end = Starts[i + 1]; k < end; k++)
                result[Columns[k]] += Values[k] * x[i];
        }

        return result;
    }

    [MethodImpl(Vectors.Hot)]
    public override void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        if (IsFull)
        {
            for (var i = 0; i < RowCount; i++)
                result[i] = Vectors.Dot(Values.AsSpan(Starts[i], columnCount), x);
            return;
        }

        fixed (double* source = x[..columnCount], target = result[..RowCount])
        {
            if (Values.Length < 2 * EntriesInPiece)
                MultiplyRows(source, target, 0, RowCount);
            else
                ShareRows(source, target, Values.Length / EntriesInPiece);
        }
    }

    private void ShareRows(double* x, double* result, int pieces) => SharedLoop.For(
        pieces, piece => MultiplyRows(x, result, (int)((long)piece * RowCount / pieces), (int)((piece + 1L) * RowCount / pieces)));

    [MethodImpl(Vectors.Hot)]
    private void MultiplyRows(double* x, double* result, int first, int end)
    {
        fixed (double* entries = Values)
        fixed (int* indices = Columns)
        {
            for (int i = first, k = Starts[first]; i < end; i++)
            {
                var sum = 0.0;
                for (var last = Starts[i + 1]; k < last; k++)
                    sum += entries[k] * x[indices[k]];
                result[i] = sum;
            }
        }
    }

    public override void Multiply(Panel x, Panel result) => Multiply(x, result, 0);

    /// <summary>result = A x in every lane, written from a row of the result on.</summary>
    public void Multiply(Panel x, Panel result, int firstRow)
    {
        result.Slice(firstRow, RowCount).Clear();
        MultiplyAdd(x.Values, result.Slice(firstRow, RowCount));
    }

    /// <summary>result += A x in every lane, where both are rows of panels.</summary>
    [MethodImpl(Vectors.Hot)]
    public void MultiplyAdd(ReadOnlySpan<double> x, Span<double> result)
    {
        fixed (double* source = x[..(columnCount * Panel.Width)], target = result[..(RowCount * Panel.Width)], entries = Values)
        fixed (int* indices = Columns)
        {
            for (var i = 0; i < RowCount; i++)
                Kernels.Gather(target + (i * Panel.Width), 1, entries + Starts[i], indices + Starts[i], Starts[i + 1] - Starts[i], source);
        }
    }

    public override double Inner(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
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

    public SparseMatrix Scaled(double factor) =>
        factor == 1 ? this : new SparseMatrix(columnCount, Starts, Columns, Array.ConvertAll(Values, value => factor * value));

    /// <summary>The entries that a test of their row and column keeps.</summary>
    public SparseMatrix Where(Func<int, int, bool> isKept)
    {
        var kept = new SparseBuilder(RowCount, columnCount, Values.Length);
        for (var i = 0; i < RowCount; i++)
        {
            for (var k = Starts[i]; k < Starts[i + 1]; k++)
            {
                if (isKept(i, Columns[k]))
                    kept.Add(i, Columns[k], Values[k]);
            }
        }

        return kept.Build();
    }

    public override double[] Diagonal() => Where((row, column) => row == column).Times([.. Enumerable.Repeat(1.0, columnCount)]);

    /// <summary>Whether the matrix equals its transpose to rounding.</summary>
    public bool IsSymmetric() =>
        RowCount == columnCount && (Values.Length == 0 || Plus(Transpose(), -1).Values.Max(Math.Abs) <= 1e-12 * Values.Max(Math.Abs));

    /// <summary>The product, by Gustavson's method. An entry that cancels keeps its place in the pattern.</summary>
    public SparseMatrix Times(SparseMatrix right)
    {
        if (right.IsFull && 8L * Values.Length > (long)RowCount * columnCount)
        {
            var left = new DenseMatrix(RowCount, columnCount).Add(this);
            return Full(left.Times(DenseMatrix.Of(right.Values, columnCount, right.ColumnCount)).ToArray(), RowCount, right.ColumnCount);
        }

        var (rowStarts, places) = (new int[RowCount + 1], new int[right.ColumnCount]);
        var (productColumns, productValues) = (new List<int>(), new List<double>());
        for (var i = 0; i < RowCount; rowStarts[++i] = productColumns.Count)
        {
            for (var k = Starts[i]; k < Starts[i + 1]; k++)
            {
                for (var p = right.Starts[Columns[k]]; p < right.Starts[Columns[k] + 1]; p++)
                {
                    if (places[right.Columns[p]] <= rowStarts[i])
                    {
                        productColumns.Add(right.Columns[p]);
                        productValues.Add(0);
                        places[right.Columns[p]] = productColumns.Count;
                    }

                    productValues[places[right.Columns[p]] - 1] += Values[k] * right.Values[p];
                }
            }
        }

        return new SparseMatrix(right.ColumnCount, rowStarts, [.. productColumns], [.. productValues]);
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

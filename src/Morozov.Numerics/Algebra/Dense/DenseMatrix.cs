using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>A matrix stored row by row, each padded with zeros to whole panels so that <see cref="Kernels"/> can work on it.</summary>
internal sealed unsafe class DenseMatrix
{
    /// <summary>A block of the left factor this large stays in the second-level cache, and a strip of the right in the first.</summary>
    private const int BlockRows = 96, BlockInner = 192;

    private const int Line = 8;
    private readonly double[] _storage;
    private readonly int _offset;

    public DenseMatrix(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        // Rows that lie a power of two apart would share a few sets of the cache.
        Stride = Panel.RoundUp(columns) + Line;
        _storage = GC.AllocateArray<double>(checked((rows * Stride) + Line), pinned: true);
        Start = (double*)(((long)Unsafe.AsPointer(ref _storage[0]) + (8 * Line) - 1) & -(8 * Line));
        _offset = (int)(Start - (double*)Unsafe.AsPointer(ref _storage[0]));
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public long Bytes => 8L * _storage.Length;

    /// <summary>Valid while the matrix is alive: follow its use by <see cref="GC.KeepAlive"/>.</summary>
    public double* Start { get; }

    /// <summary>All rows, with their padding.</summary>
    public Span<double> Values => new(_storage, _offset, Rows * Stride);

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_storage, _offset + (row * Stride), Columns);
    }

    public ref double this[int row, int column] => ref this[row][column];

    /// <summary>A copy of values that are given row by row.</summary>
    public static DenseMatrix Of(ReadOnlySpan<double> values, int rows, int columns)
    {
        var matrix = new DenseMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
            values.Slice(row * columns, columns).CopyTo(matrix[row]);
        return matrix;
    }

    /// <summary>The values row by row.</summary>
    public double[] ToArray()
    {
        var values = new double[Rows * Columns];
        for (var row = 0; row < Rows; row++)
            this[row].CopyTo(values.AsSpan(row * Columns));
        return values;
    }

    /// <summary>Adds a multiple of a sparse matrix, from a row and a column on.</summary>
    [MethodImpl(Vectors.Hot)]
    public DenseMatrix Add(SparseMatrix block, int firstRow = 0, int firstColumn = 0, double factor = 1)
    {
        for (var i = 0; i < block.RowCount; i++)
        {
            var row = this[firstRow + i][firstColumn..];
            for (var k = block.Starts[i]; k < block.Starts[i + 1]; k++)
                row[block.Columns[k]] += factor * block.Values[k];
        }

        return this;
    }

    [MethodImpl(Vectors.Hot)]
    public DenseMatrix Transpose()
    {
        var result = new DenseMatrix(Columns, Rows);
        Transposition.Copy(Start, Stride, Rows, Columns, result.Start, result.Stride);
        GC.KeepAlive(this);
        return result;
    }

    public DenseMatrix Times(DenseMatrix right) => new DenseMatrix(Rows, right.Columns).AddProduct(this, right);

    /// <summary>Aᵀ × right.</summary>
    public DenseMatrix TransposeTimes(DenseMatrix right) =>
        new DenseMatrix(Columns, right.Columns).AddProduct(this, right, isTransposed: true);

    /// <summary>Becomes left × right, or leftᵀ × right.</summary>
    public void SetProduct(DenseMatrix left, DenseMatrix right, bool isTransposed = false)
    {
        Values.Clear();
        AddProduct(left, right, isTransposed);
    }

    /// <summary>Adds left × right, or leftᵀ × right.</summary>
    public DenseMatrix AddProduct(DenseMatrix left, DenseMatrix right, bool isTransposed = false)
    {
        var (rows, inner) = isTransposed ? (left.Columns, left.Rows) : (left.Rows, left.Columns);
        if (rows != Rows || inner != right.Rows || right.Columns != Columns)
            throw new ArgumentException("The sizes of the matrices disagree.");
        var (rowStride, innerStride) = isTransposed ? (1, left.Stride) : (left.Stride, 1);
        SharedLoop.For((rows + BlockRows - 1) / BlockRows, block =>
        {
            var first = (nint)block * BlockRows;
            for (nint k = 0; k < inner; k += BlockInner)
            {
                var part = new Strided(
                    left.Start + (first * rowStride) + (k * innerStride), (int)Math.Min(BlockRows, rows - first), rowStride,
                    (int)Math.Min(BlockInner, inner - k), innerStride);
                for (var column = 0; column < Columns; column += Panel.Width)
                    Kernels.MultiplyAdd(part, right.Start + (k * Stride) + column, Start + (first * Stride) + column, Stride);
            }
        });
        GC.KeepAlive(left);
        GC.KeepAlive(right);
        return this;
    }

    /// <summary>result += A x, in every lane.</summary>
    public void MultiplyAdd(ReadOnlySpan<double> panel, Span<double> result, bool isTransposed = false)
    {
        var part = isTransposed ? new Strided(Start, Columns, 1, Rows, Stride) : new Strided(Start, Rows, Stride, Columns, 1);
        fixed (double* x = panel[..(part.Inner * Panel.Width)], target = result[..(part.Rows * Panel.Width)])
            Kernels.MultiplyAdd(part, x, target);
        GC.KeepAlive(this);
    }
}

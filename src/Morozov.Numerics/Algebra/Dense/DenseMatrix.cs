using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>A matrix stored row by row, each padded with zeros to whole panels so that <see cref="Kernels"/> can work on it.</summary>
internal sealed unsafe class DenseMatrix
{
    /// <summary>A block of the left factor this large stays in the second-level cache, and a strip of the right in the first.</summary>
    private const int BlockRows = 96, BlockInner = 192;

    /// <summary>A product of fewer multiplications is not worth a second thread.</summary>
    private const int SharedProducts = 1 << 22;

    private const int Line = 8, LeastPinned = 1 << 15;
    private readonly double[] _storage;
    private readonly int _offset;

    public DenseMatrix(int rows, int columns)
    {
        (Rows, Columns) = (rows, columns);
        // Rows that lie a power of two apart would share a few sets of the cache.
        Stride = Panel.RoundUp(columns) + Line;

        // Only a full collection frees a pinned array. So a small one may move, and then loses its alignment, which is only for speed.
        var length = checked((rows * Stride) + Line);
        _storage = GC.AllocateArray<double>(length, pinned: length >= LeastPinned);
        fixed (double* start = _storage)
        {
            _offset = (int)(Panel.Aligned(start) - start);
            HugePages.Advise(start, start + length);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public long Bytes => 8L * _storage.Length;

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

    public DenseMatrix Transpose()
    {
        var result = new DenseMatrix(Columns, Rows);
        result.SetTranspose(this);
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
        return rows == Rows && inner == right.Rows ? AddBlocks(left, right, isTransposed, rows, inner) : throw Disagreement();
    }

    /// <summary>The same for a smaller left factor, which meets the first rows of this matrix and of the right one.</summary>
    public void AddToFirstRows(DenseMatrix left, DenseMatrix right, bool isTransposed = false) =>
        AddBlocks(left, right, isTransposed, isTransposed ? left.Columns : left.Rows, isTransposed ? left.Rows : left.Columns);

    /// <summary>The first rows become those of left × right.</summary>
    public void SetFirstRows(int count, DenseMatrix left, DenseMatrix right)
    {
        Values[..(count * Stride)].Clear();
        AddBlocks(left, right, isTransposed: false, count, left.Columns);
    }

    /// <summary>Adds leftᵢ rightᵢᵀ for each of the first rows of both.</summary>
    public void AddOuterProducts(int count, DenseMatrix left, DenseMatrix right) =>
        AddBlocks(left, right, isTransposed: true, left.Columns, count);

    /// <summary>Becomes the transpose of another matrix.</summary>
    public void SetTranspose(DenseMatrix other)
    {
        if (other.Rows != Columns || other.Columns != Rows)
            throw Disagreement();
        fixed (double* source = other.Values, target = Values)
            Transposition.Copy(source, other.Stride, other.Rows, other.Columns, target, Stride);
    }

    /// <summary>Becomes the mean of itself and its transpose, which it leaves in a matrix of its size.</summary>
    public void Symmetrise(DenseMatrix work)
    {
        work.SetTranspose(this);
        Vectors.Mix(Values, 0.5, Values, 0.5, work.Values);
    }

    /// <summary>result += A x, in every lane.</summary>
    public void MultiplyAdd(ReadOnlySpan<double> panel, Span<double> result, bool isTransposed = false)
    {
        fixed (double* start = Values)
        {
            var part = isTransposed ? new Strided(start, Columns, 1, Rows, Stride) : new Strided(start, Rows, Stride, Columns, 1);
            fixed (double* x = panel[..(part.Inner * Panel.Width)], target = result[..(part.Rows * Panel.Width)])
                Kernels.MultiplyAdd(part, x, target);
        }
    }

    private static ArgumentException Disagreement() => new("The sizes of the matrices disagree.");

    private DenseMatrix AddBlocks(DenseMatrix left, DenseMatrix right, bool isTransposed, int rows, int inner)
    {
        if (rows > Rows || inner > right.Rows || right.Columns != Columns || (isTransposed ? inner : rows) > left.Rows)
            throw Disagreement();
        if ((long)rows * inner * Columns < SharedProducts)
            AddRows(left, right, isTransposed, 0, rows, inner);
        else
            Share(left, right, isTransposed, rows, inner);
        return this;
    }

    private void Share(DenseMatrix left, DenseMatrix right, bool isTransposed, int rows, int inner) => SharedLoop.For(
        (rows + BlockRows - 1) / BlockRows,
        block => AddRows(left, right, isTransposed, block * BlockRows, Math.Min(rows, (block + 1) * BlockRows), inner));

    [MethodImpl(Vectors.Hot)]
    private void AddRows(DenseMatrix left, DenseMatrix right, bool isTransposed, nint first, nint end, int inner)
    {
        var (rowStride, innerStride) = isTransposed ? (1, left.Stride) : (left.Stride, 1);
        fixed (double* a = left.Values, x = right.Values, c = Values)
        {
            for (; first < end; first += BlockRows)
            {
                for (nint k = 0; k < inner; k += BlockInner)
                {
                    var part = new Strided(
                        a + (first * rowStride) + (k * innerStride), (int)Math.Min(BlockRows, end - first), rowStride,
                        (int)Math.Min(BlockInner, inner - k), innerStride);
                    for (var column = 0; column < Columns; column += Panel.Width)
                        Kernels.MultiplyAdd(part, x + (k * Stride) + column, c + (first * Stride) + column, Stride);
                }
            }
        }
    }
}

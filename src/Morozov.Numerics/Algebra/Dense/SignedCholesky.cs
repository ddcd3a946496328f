using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// D = L J Lᵀ for a dense quasi-definite D, where J is −1 for the first unknowns and 1 for the rest. It applies L⁻¹ to the rows of
/// [D | I | X], a panel of rows at a time, which gives G = L⁻¹, with D⁻¹ = GᵀJG, and F = L⁻¹X at once. It is one thread's workspace.
/// </summary>
internal sealed unsafe class SignedCholesky
{
    private const int Width = Panel.Width;

    /// <summary>The columns of X, and the rows of the complement, that are worth a thread.</summary>
    private const int Share = 6 * Width;

    private readonly int _size;
    private readonly int _negatives;
    private readonly DenseMatrix _work;
    private readonly double[] _multipliers;
    private readonly double[] _corners;

    /// <param name="size">A multiple of <see cref="Panel.Width"/>.</param>
    /// <param name="negatives">How many pivots are negative.</param>
    /// <param name="hasCoupling">Whether there is an X, which is square.</param>
    public SignedCholesky(int size, int negatives, bool hasCoupling)
    {
        (_size, _negatives) = (size, negatives);
        _work = new DenseMatrix(hasCoupling ? 2 * size : size, (hasCoupling ? 3 : 2) * size);
        (_multipliers, _corners) = (new double[size * (size - Width) / 2], new double[size * Width]);
    }

    /// <summary>G for a positive definite matrix; null unless every pivot is above a share of its diagonal entry.</summary>
    public static DenseMatrix? InverseFactor(DenseMatrix symmetric, double leastPivot = 0)
    {
        var (size, inverse) = (symmetric.Rows, new DenseMatrix(symmetric.Rows, symmetric.Rows));
        var cholesky = new SignedCholesky(Panel.RoundUp(size), negatives: 0, hasCoupling: false);
        for (var row = 0; row < cholesky._size; row++)
        {
            if (row < size)
                symmetric[row].CopyTo(cholesky.Matrix(row));
            else
                cholesky.Matrix(row)[row] = 1;
        }

        if (!cholesky.Eliminate())
            return null;
        for (var row = 0; row < size; row++)
        {
            cholesky.Inverse(row).CopyTo(inverse[row]);
            if (!(leastPivot * symmetric[row, row] * inverse[row, row] * inverse[row, row] < 1))
                return null;
        }

        return inverse;
    }

    /// <summary>A row of D, to be filled from its diagonal on.</summary>
    public Span<double> Matrix(int row) => _work[row][.._size];

    /// <summary>A row of X, to be filled.</summary>
    public Span<double> Coupling(int row) => _work[row][(2 * _size)..];

    /// <summary>A row of G, up to its diagonal.</summary>
    public ReadOnlySpan<double> Inverse(int row) => _work[row].Slice(_size, row + 1);

    /// <summary>A row of −XᵀD⁻¹X, of which the part from the diagonal on is valid.</summary>
    public ReadOnlySpan<double> Complement(int row) => Coupling(_size + row);

    /// <summary>Returns false if a pivot has the wrong sign.</summary>
    [MethodImpl(Vectors.Hot)]
    public bool Eliminate()
    {
        for (var row = 0; row < _size; row++)
        {
            _work[row].Slice(_size, _size).Clear();
            _work[row, _size + row] = 1;
        }

        for (var top = 0; top < _size; top += Width)
        {
            var multipliers = Multipliers(top);
            Pack(top, multipliers);
            Update(top, multipliers, top, _size);
            // G is lower triangular, so a strip of it has nothing above its own first column.
            for (var column = 0; column < top; column += Width)
                Update(top, multipliers, _size + column, _size + column + Width, from: column);
            if (!InvertCorner(top, Corner(top)))
                return false;
            Transform(top, Corner(top), top + Width, _size + top + Width);
        }

        var shares = _work.Rows > _size ? (_size + Share - 1) / Share : 0;
        SharedLoop.For(shares, EliminateCoupling);
        SharedLoop.For(shares, FormComplement);
        return true;
    }

    /// <summary>Those of a panel of rows: a strip for each row above it.</summary>
    private Span<double> Multipliers(int top) => _multipliers.AsSpan(top * (top - Width) / 2, top * Width);

    /// <summary>The inverse factor of a panel's diagonal block.</summary>
    private Span<double> Corner(int top) => _corners.AsSpan(top * Width, Width * Width);

    [MethodImpl(Vectors.Hot)]
    private void EliminateCoupling(int share)
    {
        var left = (2 * _size) + (share * Share);
        var right = Math.Min(left + Share, _work.Columns);
        for (var top = 0; top < _size; top += Width)
        {
            Update(top, Multipliers(top), left, right);
            Transform(top, Corner(top), left, right);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void FormComplement(int share)
    {
        using var multipliers = new Scratch(_size * Width);
        var first = _size + (share * Share);
        for (var top = first; top < Math.Min(first + Share, _work.Rows); top += Width)
        {
            for (var row = top; row < top + Width; row++)
                Coupling(row).Clear();
            Pack(_size + top, multipliers.Values);
            Update(top, multipliers.Values, _size + top, _work.Columns);
        }
    }

    /// <summary>−J times a strip of the finished rows.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Pack(int column, Span<double> multipliers)
    {
        for (var k = 0; k < multipliers.Length / Width; k++)
            Vectors.Scale(multipliers.Slice(k * Width, Width), k < _negatives ? 1 : -1, _work[k][column..]);
    }

    [MethodImpl(Vectors.Hot)]
    private void Update(int top, ReadOnlySpan<double> multipliers, int left, int right, int from = 0)
    {
        nint stride = _work.Stride;
        fixed (double* packed = multipliers, work = _work.Values)
        {
            var part = new Strided(packed + (from * Width), Width, 1, (multipliers.Length / Width) - from, Width);
            for (var column = left; column < right; column += Width)
                Kernels.MultiplyAdd(part, work + (from * stride) + column, work + (top * stride) + column, stride);
        }
    }

    /// <summary>The same elimination, a row at a time, within the diagonal block.</summary>
    [MethodImpl(Vectors.Hot)]
    private bool InvertCorner(int top, Span<double> inverse)
    {
        const int Both = 2 * Width;
        Span<double> rows = stackalloc double[Width * Both];
        rows.Clear();
        for (var i = 0; i < Width; i++)
        {
            var row = rows.Slice(i * Both, Both);
            _work[top + i].Slice(top, Width).CopyTo(row);
            row[Width + i] = 1;
            for (var k = 0; k < i; k++)
                Vectors.AddScaled(row, top + k < _negatives ? rows[(k * Both) + i] : -rows[(k * Both) + i], rows.Slice(k * Both, Both));
            var pivot = top + i < _negatives ? -row[i] : row[i];
            if (!(pivot > 0))
                return false;
            // What lies left of the diagonal was never filled in, and must not grow from row to row.
            row[..i].Clear();
            Vectors.Scale(row, 1 / Math.Sqrt(pivot), row);
            row[Width..].CopyTo(inverse[(i * Width)..]);
        }

        return true;
    }

    [MethodImpl(Vectors.Hot)]
    private void Transform(int top, ReadOnlySpan<double> inverse, int left, int right)
    {
        Span<double> block = stackalloc double[Width * Width], product = stackalloc double[Width * Width];
        fixed (double* factor = inverse, x = block, result = product, work = _work.Values)
        {
            for (var column = left; column < right; column += Width)
            {
                var corner = work + ((nint)top * _work.Stride) + column;
                for (var i = 0; i < Width; i++)
                    Unsafe.CopyBlockUnaligned(x + (i * Width), corner + (i * _work.Stride), Width * sizeof(double));
                product.Clear();
                Kernels.MultiplyAdd(new Strided(factor, Width, Width, Width, 1), x, result);
                for (var i = 0; i < Width; i++)
                    Unsafe.CopyBlockUnaligned(corner + (i * _work.Stride), result + (i * Width), Width * sizeof(double));
            }
        }
    }
}

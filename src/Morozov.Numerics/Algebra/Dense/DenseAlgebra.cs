using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>Whole-matrix operations for models that are built once. Each returns a new matrix unless it says otherwise.</summary>
internal static class DenseAlgebra
{
    public static DenseMatrix Identity(int size) => new DenseMatrix(size, size).Add(SparseMatrix.Identity(size));

    public static DenseMatrix OfRows(IReadOnlyList<double[]> rows, int columns)
    {
        var matrix = new DenseMatrix(rows.Count, columns);
        for (var row = 0; row < rows.Count; row++)
            rows[row].CopyTo(matrix[row]);
        return matrix;
    }

    /// <summary>One block under another.</summary>
    public static DenseMatrix Stack(params DenseMatrix[] blocks)
    {
        var (matrix, top) = (new DenseMatrix(blocks.Sum(block => block.Rows), blocks[0].Columns), 0);
        foreach (var block in blocks)
        {
            block.Values.CopyTo(matrix.Values[(top * matrix.Stride)..]);
            top += block.Rows;
        }

        return matrix;
    }

    public static DenseMatrix Block(this DenseMatrix matrix, int top, int rows, int left, int columns)
    {
        var block = new DenseMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
            matrix[top + row].Slice(left, columns).CopyTo(block[row]);
        return block;
    }

    /// <summary>Adds factor × other, in place.</summary>
    public static DenseMatrix Add(this DenseMatrix matrix, DenseMatrix other, double factor = 1)
    {
        Vectors.AddScaled(matrix.Values, factor, other.Values);
        return matrix;
    }

    public static DenseMatrix Scaled(this DenseMatrix matrix, double factor) =>
        new DenseMatrix(matrix.Rows, matrix.Columns).Add(matrix, factor);

    /// <summary>Each row times its own factor.</summary>
    public static DenseMatrix Scaled(this DenseMatrix matrix, Func<int, double> factor)
    {
        var result = new DenseMatrix(matrix.Rows, matrix.Columns);
        for (var row = 0; row < matrix.Rows; row++)
            Vectors.Scale(result[row], factor(row), matrix[row]);
        return result;
    }

    /// <summary>AAᵀ.</summary>
    public static DenseMatrix Gram(this DenseMatrix matrix) => matrix.Times(matrix.Transpose());

    [MethodImpl(Vectors.Hot)]
    public static double[] Times(this DenseMatrix matrix, ReadOnlySpan<double> x)
    {
        var result = new double[matrix.Rows];
        for (var row = 0; row < result.Length; row++)
            result[row] = Vectors.Dot(matrix[row], x);
        return result;
    }

    /// <summary>Aᵀx, which is quick for a sparse x.</summary>
    [MethodImpl(Vectors.Hot)]
    public static double[] TransposeTimes(this DenseMatrix matrix, ReadOnlySpan<double> x)
    {
        var result = new double[matrix.Columns];
        for (var row = 0; row < x.Length; row++)
        {
            if (x[row] != 0)
                Vectors.AddScaled(result, x[row], matrix[row]);
        }

        return result;
    }

    [MethodImpl(Vectors.Hot)]
    public static DenseMatrix Times(this SparseMatrix left, DenseMatrix right)
    {
        var result = new DenseMatrix(left.RowCount, right.Columns);
        for (int row = 0, k = 0; row < left.RowCount; row++)
        {
            for (; k < left.Starts[row + 1]; k++)
                Vectors.AddScaled(result[row], left.Values[k], right[left.Columns[k]]);
        }

        return result;
    }

    /// <summary>The eigenvalues of a symmetric matrix that are above a floor, descending, and their eigenvectors as rows.</summary>
    /// <param name="symmetric">The matrix.</param>
    /// <param name="floor">A share of the largest eigenvalue.</param>
    /// <param name="cancellation">Stops the decomposition.</param>
    public static (double[] Values, DenseMatrix Vectors) Leading(this DenseMatrix symmetric, double floor, CancellationToken cancellation)
    {
        var (size, entries) = (symmetric.Rows, symmetric.ToArray());
        var values = size == 0 ? [] : SymmetricEigen.Decompose(entries, size, cancellation);
        int[] kept = [.. Indices.All(size).Reverse().TakeWhile(j => values[j] > 0 && values[j] > floor * values[^1])];
        return (Array.ConvertAll(kept, j => values[j]), SparseMatrix.Selection(kept, size).Times(DenseMatrix.Of(entries, size, size)));
    }

    /// <summary>The singular values that are above a share of the largest, and their right vectors as rows.</summary>
    public static (double[] Values, DenseMatrix Vectors) Directions(this DenseMatrix matrix, double floor, CancellationToken cancellation)
    {
        var isTall = matrix.Rows >= matrix.Columns;
        var (squares, vectors) = (isTall ? matrix.TransposeTimes(matrix) : matrix.Gram()).Leading(floor * floor, cancellation);
        var values = Array.ConvertAll(squares, Math.Sqrt);
        return (values, isTall ? vectors : vectors.Times(matrix).Scaled(row => 1 / values[row]));
    }

    /// <summary>A⁻¹, by Gauss-Jordan elimination with row pivoting.</summary>
    [MethodImpl(Vectors.Hot)]
    public static DenseMatrix Inverse(this DenseMatrix matrix, CancellationToken cancellation)
    {
        var (size, right) = (matrix.Rows, Identity(matrix.Rows));
        var rows = Array.ConvertAll(Indices.All(size), row => (double[])[.. matrix[row], .. right[row]]);
        for (var k = 0; k < size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var best = k;
            for (var row = k + 1; row < size; row++)
                best = Math.Abs(rows[row][k]) > Math.Abs(rows[best][k]) ? row : best;
            (rows[k], rows[best]) = (rows[best], rows[k]);
            Vectors.Scale(rows[k].AsSpan(k), 1 / rows[k][k], rows[k].AsSpan(k));
            for (var row = 0; row < size; row++)
            {
                if (row != k)
                    Vectors.AddScaled(rows[row].AsSpan(k), -rows[row][k], rows[k].AsSpan(k));
            }
        }

        return OfRows(Array.ConvertAll(rows, row => row[size..]), right.Columns);
    }
}

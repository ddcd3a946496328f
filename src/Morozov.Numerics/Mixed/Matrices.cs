using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using static System.FormattableString;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The five matrices of a <see cref="Discretisation"/> in the solvers' own form, and their passage from MathNet's.
/// </summary>
internal sealed record Matrices(SparseMatrix V, SparseMatrix M, SparseMatrix O, SparseMatrix B, SparseMatrix C)
{
    /// <summary>Two entries may differ by this share of their diagonal, as those of a computed inverse do. Their mean is taken.</summary>
    private const double Asymmetry = 1e-8;

    public long Bytes => V.Bytes + M.Bytes + O.Bytes + B.Bytes + C.Bytes;

    /// <summary>Checks all but that the norms are definite, which takes a factorisation.</summary>
    public static Matrices From(Matrix<double> c, Matrix<double>? b, Matrix<double>? v, Matrix<double>? m, Matrix<double>? o)
    {
        ArgumentNullException.ThrowIfNull(c);
        if (b is not null && b.ColumnCount != c.ColumnCount)
            throw new MatrixException("B", $"has {b.ColumnCount} columns, but C has {c.ColumnCount}. Both need one for each unknown.");
        var equation = b is null ? new SparseBuilder(0, c.ColumnCount, 0).Build() : Take(b, "B");
        return new Matrices(
            Norm(v, "V", c.ColumnCount, "column of C"), Norm(m, "M", equation.RowCount, "row of B"), Norm(o, "O", c.RowCount, "row of C"),
            equation, Take(c, "C"));
    }

    /// <param name="matrix">The identity if null.</param>
    /// <param name="symbol">Its name in messages.</param>
    /// <param name="size">The rows and columns that it needs.</param>
    /// <param name="each">What it has one of those for.</param>
    public static SparseMatrix Norm(Matrix<double>? matrix, string symbol, int size, string each)
    {
        if (matrix is null)
            return SparseMatrix.Identity(size);
        if (matrix.RowCount != size || matrix.ColumnCount != size)
        {
            throw new MatrixException(
                symbol,
                $"is {matrix.RowCount} × {matrix.ColumnCount}, but must be {size} × {size}, with a row and a column for each {each}.");
        }

        var norm = Take(matrix, symbol);
        var (transposed, diagonal) = (norm.Transpose(), norm.Diagonal());
        if (Array.FindIndex(diagonal, entry => entry <= 0) is >= 0 and var bad)
            throw NotDefinite(symbol, Invariant($": its entry ({bad + 1}, {bad + 1}) is {diagonal[bad]:G6}"));
        var difference = norm.Plus(transposed, -1);
        for (var i = 0; i < size; i++)
        {
            for (var k = difference.Starts[i]; k < difference.Starts[i + 1]; k++)
            {
                if (difference.Columns[k] is var j && Math.Abs(difference.Values[k]) <= Asymmetry * Math.Sqrt(diagonal[i] * diagonal[j]))
                    continue;
                throw new MatrixException(
                    symbol,
                    Invariant($"is not symmetric: its entry ({i + 1}, {j + 1}) is {matrix[i, j]}, ")
                    + Invariant($"but ({j + 1}, {i + 1}) is {matrix[j, i]}. ")
                    + "Give both triangles, and replace no row of it by a boundary condition.");
            }
        }

        return norm.Plus(transposed).Scaled(0.5);
    }

    public static MatrixException NotDefinite(string symbol, string evidence = "") => new(
        symbol, $"is not positive definite, so it is no norm{evidence}. Add a multiple of a mass matrix, or of the identity.");

    [MethodImpl(Vectors.Hot)]
    private static unsafe SparseMatrix Take(Matrix<double> matrix, string symbol)
    {
        var (rows, columns) = (matrix.RowCount, matrix.ColumnCount);
        SparseMatrix taken;
        if (matrix.AsColumnMajorArray() is { } dense && 2L * dense.AsSpan().Count(0.0) < dense.Length)
        {
            var values = HugePages.Array<double>(dense.Length, isCleared: false);
            fixed (double* source = dense, target = values)
                Transposition.Copy(source, rows, columns, rows, target, columns);
            taken = SparseMatrix.Full(values, rows, columns);
        }
        else
        {
            var entries = matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0);
            var builder = new SparseBuilder(rows, columns, entries.Count());
            foreach (var (row, column, value) in entries)
                builder.Add(row, column, value);
            taken = builder.Build();
        }

        for (var k = 0; k < taken.Values.Length; k++)
        {
            if (!double.IsFinite(taken.Values[k]))
            {
                var row = Array.FindLastIndex(taken.Starts, start => start <= k);
                throw new MatrixException(symbol, $"has an entry ({row + 1}, {taken.Columns[k] + 1}) that is not finite.");
            }
        }

        return taken;
    }
}

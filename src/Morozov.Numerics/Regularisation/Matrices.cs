using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// The five matrices of a <see cref="Discretisation"/> in the solvers' own form, and their passage to and from MathNet's.
/// </summary>
internal sealed record Matrices(SparseMatrix V, SparseMatrix M, SparseMatrix O, SparseMatrix B, SparseMatrix C)
{
    /// <summary>A norm with a pivot this far below its diagonal entry is singular to working precision.</summary>
    private const double LeastPivot = 1e-14;

    public long Bytes => V.Bytes + M.Bytes + O.Bytes + B.Bytes + C.Bytes;

    public static Matrices From(Matrix<double> c, Matrix<double>? b, Matrix<double>? v, Matrix<double>? m, Matrix<double>? o)
    {
        ArgumentNullException.ThrowIfNull(c);
        if (b is not null && b.ColumnCount != c.ColumnCount)
            throw new InputException($"B has {b.ColumnCount} columns and C has {c.ColumnCount}. Both need one for each unknown.");
        var equation = b is null ? new SparseBuilder(0, c.ColumnCount, 0).Build() : Take(b, "B");
        return new Matrices(Norm(v, c.ColumnCount, "V"), Norm(m, equation.RowCount, "M"), Norm(o, c.RowCount, "O"), equation, Take(c, "C"));
    }

    public static Matrix<double> Copy(SparseMatrix matrix) => Matrix<double>.Build.SparseOfIndexed(
        matrix.RowCount,
        matrix.ColumnCount,
        Enumerable.Range(0, matrix.RowCount).SelectMany(
            row => matrix.Entries(row).Select(k => (row, matrix.Columns[k], matrix.Values[k]))));

    private static SparseMatrix Take(Matrix<double> matrix, string name)
    {
        var entries = matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0).ToList();
        var sparse = new SparseBuilder(matrix.RowCount, matrix.ColumnCount, entries.Count);
        foreach (var (row, column, value) in entries)
            sparse.Add(row, column, double.IsFinite(value) ? value : throw new InputException($"{name}[{row}, {column}] is not finite."));
        return sparse.Build();
    }

    private static SparseMatrix Norm(Matrix<double>? matrix, int size, string name)
    {
        if (matrix is null)
            return SparseMatrix.Identity(size);
        if (matrix.RowCount != size || matrix.ColumnCount != size)
            throw new InputException($"{name} is {matrix.RowCount} × {matrix.ColumnCount}, but must be {size} × {size} to match B and C.");
        var norm = Take(matrix, name);
        if (!norm.IsSymmetric())
            throw new InputException($"{name} is not symmetric. Give both triangles of it.");
        norm = norm.Plus(norm.Transpose()).Scaled(0.5);
        var order = NestedDissection.Order(norm, GraphDistances.Coordinates(norm), CancellationToken.None);
        return SparseLdl.IfDefinite(norm, order, LeastPivot, CancellationToken.None) is null
            ? throw new InputException(
                $"{name} is not positive definite, so it is no norm. Add a multiple of a mass matrix, or of the identity.")
            : norm;
    }
}

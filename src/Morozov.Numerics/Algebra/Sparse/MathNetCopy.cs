using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Morozov.Numerics.Algebra;

/// <summary>Our sparse matrices in the form that the library shows.</summary>
internal static class MathNetCopy
{
    public static Matrix<double> ToMathNet(this SparseMatrix matrix)
    {
        // MathNet wants the columns of a row ascending, as a transpose has them.
        var (sorted, copy) = (matrix.Transpose().Transpose(), Matrix<double>.Build.Sparse(matrix.RowCount, matrix.ColumnCount));
        var storage = (SparseCompressedRowMatrixStorage<double>)copy.Storage;
        sorted.Starts.CopyTo(storage.RowPointers, 0);
        (storage.ColumnIndices, storage.Values) = (sorted.Columns, sorted.Values);
        return copy;
    }
}

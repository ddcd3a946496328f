using CSparse;
using CSparse.Ordering;

namespace Morozov.Numerics.Sparse;

internal static class Ordering
{
    /// <summary>An order of elimination that keeps the factor of a symmetric matrix sparse.</summary>
    public static int[] FillReducing(SparseMatrix matrix, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var size = matrix.RowCount;
        var pattern = new CSparse.Double.SparseMatrix(size, size, matrix.Values, matrix.Columns, matrix.Starts);
        var order = AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA);
        Array.Resize(ref order, size);
        return order;
    }
}

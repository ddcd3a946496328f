namespace Morozov.Numerics.Algebra;

/// <summary>
/// An array that holds one vector, or up to <see cref="Panel.Width"/> of them laid out as a panel. Sums and multiples are the same
/// for both, so a scheme is written once, and only its products and solves ask which it has.
/// </summary>
internal static class Lanes
{
    public static double[] Join(double[][] vectors)
    {
        if (vectors is [var only])
            return only;
        var joined = GC.AllocateUninitializedArray<double>(vectors[0].Length * Panel.Width);
        Transposition.ToLanes(vectors, joined);
        return joined;
    }

    /// <summary>The reverse, into vectors that are there.</summary>
    public static double[][] Split(double[] joined, double[][] vectors)
    {
        if (vectors is [var only])
            joined.CopyTo(only, 0);
        else
            Transposition.FromLanes(joined, vectors);
        return vectors;
    }

    /// <summary>The entries that an array has for each row, with so many vectors in it.</summary>
    public static int For(int vectors) => vectors == 1 ? 1 : Panel.Width;

    /// <summary>result += Ax.</summary>
    public static void AddProduct(Span<double> result, SparseMatrix matrix, ReadOnlySpan<double> x)
    {
        if (result.Length != matrix.RowCount)
            matrix.MultiplyAdd(x, result);
        else if (matrix.Values.Length > 0)
            Vectors.AddScaled(result, 1, matrix.Times(x));
    }
}

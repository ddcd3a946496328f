using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>Householder's reflections I − vvᵀ, with ‖v‖² = 2, or v = 0 for none.</summary>
internal static class Reflections
{
    /// <summary>The square of a smaller norm would lose digits to underflow.</summary>
    private const double Negligible = 1e-140;

    /// <summary>Turns x into the v that reflects it on its first axis, and returns its coordinate there.</summary>
    public static double Make(Span<double> x)
    {
        var norm = Math.Sqrt(Vectors.Dot(x, x));
        if (norm < Negligible)
        {
            x.Clear();
            return 0;
        }

        var image = -Math.CopySign(norm, x[0]);
        x[0] -= image;
        Vectors.Scale(x, 1 / Math.Sqrt(norm * Math.Abs(x[0])), x);
        return image;
    }

    /// <summary>The first columns of H₀H₁…, one for each vector. Vector i holds the v of Hᵢ from its entry i + offset on.</summary>
    public static unsafe RotatedBasis Product(VectorSet vectors, int offset, CancellationToken cancellation)
    {
        var (count, length) = (vectors.Count, vectors.Length);
        var basis = new RotatedBasis(count, length, cancellation);
        Team.For(Panel.RoundUp(count) / Panel.Width, piece =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (first, columns, products) = (piece * Panel.Width, new Panel(length), new Panel(1));
            var end = Math.Min(count, first + Panel.Width);
            for (var j = first; j < end; j++)
                columns[j, j - first] = 1;
            for (var i = end - 1 - offset; i >= 0; i--)
            {
                var size = length - i - offset;
                products.Values.Clear();
                fixed (double* v = vectors[i][(i + offset)..], x = columns.Slice(i + offset, size), t = products.Values)
                {
                    Kernels.MultiplyAdd(new Strided(v, 1, 0, size, 1), x, t);
                    Vectors.Scale(products.Values, -1, products.Values);
                    Kernels.MultiplyAdd(new Strided(v, size, 1, 1, 0), t, x);
                }
            }

            basis.Set(first, end - first, columns);
        });
        return basis;
    }
}

using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The singular value decomposition Σ σⱼ sⱼ lⱼᵀ of a dense matrix that is no taller than wide. It is here, and not taken from a library,
/// because it is most of a dense study's time, and has to be vectorised and cancellable.
/// </summary>
/// <param name="Values">σ, descending.</param>
/// <param name="Short">The left vectors s.</param>
/// <param name="Long">The right vectors l.</param>
internal sealed record SingularTriplets(double[] Values, VectorSet Short, VectorSet Long)
{
    private const double Rounding = 1.2e-16;

    /// <summary>Takes over the rows. If half of the values or more are only rounding error, those are left out.</summary>
    public static SingularTriplets Of(VectorSet rows, CancellationToken cancellation)
    {
        var (matrix, scale) = Normalised(rows);
        var reduced = new Bidiagonalisation(matrix, cancellation);

        // That of the transpose, which is upper bidiagonal.
        var small = new BidiagonalSvd(reduced.Diagonal, reduced.Next, cancellation);
        var order = Indices.All(rows.Count).OrderByDescending(j => small.Values[j]).ToArray();
        var rank = order.Count(j => small.Values[j] > 4 * Rounding * small.Values[order[0]]);
        var kept = 2 * rank > order.Length ? order : order[..rank];

        // Where all are kept, each set takes the memory of one that is no longer needed.
        var longs = Reflect(small.Left, kept, reduced.Long, kept == order ? rows : new VectorSet(rows.Length), cancellation);
        var shorts = Reflect(small.Right, kept, reduced.Short, kept == order ? small.Left : new VectorSet(order.Length), cancellation);
        return new SingularTriplets(Array.ConvertAll(kept, j => scale * small.Values[j]), shorts, longs);
    }

    /// <summary>Divides by the largest entry, which it returns. The tails of a kernel become 0, as subnormal numbers are slow.</summary>
    [MethodImpl(Vectors.Hot)]
    private static (DenseMatrix Matrix, double Largest) Normalised(VectorSet rows)
    {
        var (matrix, largest) = (new DenseMatrix(rows.Count, rows.Length), double.Epsilon);
        for (var i = 0; i < rows.Count; i++)
        {
            foreach (var entry in rows[i])
                largest = Math.Abs(entry) > largest ? Math.Abs(entry) : largest;
        }

        for (var i = 0; i < rows.Count; i++)
        {
            Span<double> row = rows[i], target = matrix[i];
            for (var j = 0; j < row.Length; j++)
                target[j] = Math.Abs(row[j]) > 1e-40 * largest ? row[j] / largest : 0;
        }

        return (matrix, largest);
    }

    /// <summary>Fills the target with some of the vectors, padded with zeros and multiplied by the reflections.</summary>
    private static VectorSet Reflect(VectorSet vectors, int[] kept, Reflections reflections, VectorSet target, CancellationToken token)
    {
        target.Clear();
        foreach (var j in kept)
        {
            var vector = target.Add();
            vectors[j].CopyTo(vector);
            vector[vectors.Length..].Clear();
        }

        target.Transform(panel => reflections.Apply(panel, vectors.Length), token);
        return target;
    }
}

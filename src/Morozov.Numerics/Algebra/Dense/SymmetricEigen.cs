using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// All eigenpairs of a dense symmetric matrix, by Householder reduction and the implicit QL iteration. It is here, and not
/// taken from a library, because it is on the path of every basis and has to be vectorised and cancellable.
/// </summary>
internal static class SymmetricEigen
{
    private const double Rounding = 1.2e-16;
    private const int MaxSweeps = 200;

    /// <summary>Returns the eigenvalues, ascending, and leaves their eigenvectors in the rows of <paramref name="matrix"/>.</summary>
    public static double[] Decompose(double[] matrix, int size, CancellationToken cancellation)
    {
        double[] diagonal = new double[size], next = new double[size];
        var vectors = new RotatedBasis(new Reflections(Reduce(matrix, size, diagonal, next, cancellation), 1), size, cancellation);
        Diagonalise(diagonal, next, vectors, cancellation);
        int[] order = [.. Indices.All(size).OrderBy(j => diagonal[j])];
        for (var i = 0; i < size; i++)
            vectors.CopyTo(order[i], matrix.AsSpan(i * size, size));
        return Array.ConvertAll(order, j => diagonal[j]);
    }

    /// <summary>Works on the upper triangle. Returns the reflections that cleared its rows.</summary>
    private static DenseMatrix Reduce(double[] matrix, int size, double[] diagonal, double[] next, CancellationToken cancellation)
    {
        var (work, reflections) = (new double[size], new DenseMatrix(size, size));
        for (var k = 0; k < size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            diagonal[k] = matrix[(k * size) + k];
            var v = matrix.AsSpan((k * size) + k + 1, size - k - 1);
            next[k] = Reflections.Make(v);
            v.CopyTo(reflections[k][(k + 1)..]);

            var w = work.AsSpan(0, v.Length);
            w.Clear();
            for (var i = 0; i < v.Length; i++)
            {
                var row = matrix.AsSpan((k + 1 + i) * (size + 1), v.Length - i);
                w[i] += Vectors.Dot(row, v[i..]);
                Vectors.AddScaled(w[(i + 1)..], v[i], row[1..]);
            }

            Vectors.AddScaled(w, -Vectors.Dot(w, v) / 2, v);
            for (var i = 0; i < v.Length; i++)
            {
                var row = matrix.AsSpan((k + 1 + i) * (size + 1), v.Length - i);
                Vectors.AddScaled(row, -v[i], w[i..]);
                Vectors.AddScaled(row, -w[i], v[i..]);
            }
        }

        return reflections;
    }

    private static void Diagonalise(double[] diagonal, double[] next, RotatedBasis vectors, CancellationToken cancellation)
    {
        var scale = 0.0;
        for (var i = 0; i < diagonal.Length; i++)
            scale = Math.Max(scale, Math.Abs(diagonal[i]) + Math.Abs(next[i]));
        for (var first = 0; first < diagonal.Length; first++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var sweeps = 0; ; sweeps++)
            {
                var last = first;
                while (Math.Abs(next[last]) > Rounding * scale)
                    last++;
                if (last == first)
                    break;
                if (sweeps == MaxSweeps)
                    throw new ArithmeticException("The dense eigenvalue iteration did not converge.");
                Sweep(diagonal, next, vectors, first, last);
            }
        }
    }

    /// <summary>Chases the bulge of Wilkinson's shift from the last row of an unreduced block up to the first.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void Sweep(double[] diagonal, double[] next, RotatedBasis vectors, int first, int last)
    {
        var ratio = (diagonal[first + 1] - diagonal[first]) / (2 * next[first]);
        var shift = diagonal[first] - (next[first] / (ratio + Math.CopySign(Math.Sqrt((ratio * ratio) + 1), ratio)));
        var (pivot, bulge) = (diagonal[last] - shift, next[last - 1]);
        next[last] = 0;
        for (var i = last - 1; i >= first; i--)
        {
            var length = Math.Sqrt((pivot * pivot) + (bulge * bulge));
            var (cos, sin) = length == 0 ? (1.0, 0.0) : (pivot / length, bulge / length);
            if (i + 1 < last)
                next[i + 1] = length;
            var turn = (sin * (diagonal[i] - diagonal[i + 1])) + (2 * cos * next[i]);
            diagonal[i] -= sin * turn;
            diagonal[i + 1] += sin * turn;
            pivot = next[i] = (cos * turn) - next[i];
            if (i > first)
            {
                bulge = sin * next[i - 1];
                next[i - 1] *= cos;
            }

            vectors.Rotate(i + 1, i, cos, sin);
        }
    }
}

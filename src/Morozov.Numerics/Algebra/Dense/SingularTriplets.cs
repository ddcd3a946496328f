using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The singular value decomposition Σ σⱼ sⱼ lⱼᵀ of a dense matrix that is no taller than wide, by Golub and Reinsch's method. It is
/// here, and not taken from a library, because it is most of a dense study's time, and has to be vectorised and cancellable.
/// </summary>
/// <param name="Values">σ, descending.</param>
/// <param name="Short">The left vectors s.</param>
/// <param name="Long">The right vectors l.</param>
internal sealed record SingularTriplets(double[] Values, VectorSet Short, VectorSet Long)
{
    private const double Rounding = 1.2e-16;
    private const int MaxSweeps = 200;

    /// <summary>A step of the reduction is shared in this many pieces, once it has this many entries.</summary>
    private const int Pieces = 4, SharedEntries = 1 << 19;

    /// <summary>Takes over the rows. If half of the values or more are only rounding error, those are left out.</summary>
    public static SingularTriplets Of(VectorSet rows, CancellationToken cancellation)
    {
        var (count, scale) = (rows.Count, Normalise(rows));
        double[] diagonal = new double[count], next = new double[count];
        var columns = Bidiagonalise(rows, diagonal, next, cancellation);
        var (shorts, longs) = (Reflections.Product(columns, 1, cancellation), Reflections.Product(rows, 0, cancellation));
        Diagonalise(diagonal, next, longs, shorts);

        var order = Indices.All(count).OrderByDescending(j => Math.Abs(diagonal[j])).ToArray();
        var rank = order.Count(j => Math.Abs(diagonal[j]) > 4 * Rounding * Math.Abs(diagonal[order[0]]));
        var kept = 2 * rank > count ? order : order[..rank];
        var (left, right) = kept == order ? (columns, rows) : (new VectorSet(count), new VectorSet(rows.Length));
        left.Clear();
        right.Clear();
        foreach (var j in kept)
        {
            var vector = left.Add();
            shorts.CopyTo(j, vector);
            Vectors.Scale(vector, Math.CopySign(1, diagonal[j]), vector);
            longs.CopyTo(j, right.Add());
        }

        return new SingularTriplets(Array.ConvertAll(kept, j => scale * Math.Abs(diagonal[j])), left, right);
    }

    /// <summary>Divides by the largest entry, which it returns. The tails of a kernel become 0, as subnormal numbers are slow.</summary>
    [MethodImpl(Vectors.Hot)]
    private static double Normalise(VectorSet rows)
    {
        var largest = double.Epsilon;
        for (var i = 0; i < rows.Count; i++)
        {
            foreach (var entry in rows[i])
                largest = Math.Abs(entry) > largest ? Math.Abs(entry) : largest;
        }

        for (var i = 0; i < rows.Count; i++)
        {
            foreach (ref var entry in rows[i])
                entry = Math.Abs(entry) > 1e-40 * largest ? entry / largest : 0;
        }

        return largest;
    }

    /// <summary>
    /// Reduces to a lower bidiagonal matrix. Each row ends as the reflection that cleared it, and those that cleared the columns are
    /// returned. Memory is what costs, so a step passes over the rows once: the column's reflection I − uuᵀ is applied by the next.
    /// </summary>
    private static VectorSet Bidiagonalise(VectorSet rows, double[] diagonal, double[] next, CancellationToken cancellation)
    {
        var (columns, u, pull) = (new VectorSet(rows.Count), new double[rows.Count], new double[rows.Length]);
        var sums = Array.ConvertAll(Indices.All(Pieces), _ => new double[rows.Length]);
        for (var step = 0; step < rows.Count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            SolveHost.Report("decomposing the operator", 1 - Math.Pow(1 - ((double)step / rows.Count), 3));
            var (i, below) = (step, rows.Count - step - 1);
            Vectors.AddScaled(rows[i][i..], -u[i], pull.AsSpan(i));
            diagonal[i] = Reflections.Make(rows[i][i..]);
            var reflection = columns.Add();
            if (below == 0)
                break;

            var pieces = (long)below * (rows.Length - i) < SharedEntries ? 1 : Pieces;
            SharedLoop.For(pieces, piece => Pass(rows, i, piece * below / pieces, (piece + 1) * below / pieces, u, pull, sums[piece]));
            for (var piece = 1; piece < pieces; piece++)
                Vectors.AddScaled(sums[0].AsSpan(i), 1, sums[piece].AsSpan(i));

            // The pass summed cᵀA for the column c, and u is c − next × e₁, over √(|next| |c₁ − next|).
            var head = u[i + 1];
            next[i] = Reflections.Make(u.AsSpan(i + 1));
            u.AsSpan(i + 1).CopyTo(reflection[(i + 1)..]);
            Vectors.AddScaled(sums[0].AsSpan(i), -next[i], rows[i + 1][i..]);
            Vectors.Scale(pull.AsSpan(i), next[i] == 0 ? 0 : 1 / Math.Sqrt(Math.Abs(next[i] * (head - next[i]))), sums[0].AsSpan(i));
        }

        return columns;
    }

    /// <summary>Subtracts u × pull from some rows and reflects them; then puts their first column c in u, and sums cᵀA.</summary>
    [MethodImpl(Vectors.Hot)]
    private static unsafe void Pass(VectorSet rows, int step, int first, int end, double[] u, double[] pulls, double[] sums)
    {
        const int Width = 8;
        var length = rows.Length - step;
        sums.AsSpan(step).Clear();
        var reflection = rows[step][step..];
        for (var turn = first; turn < end; turn++)
        {
            // Steps go down and up in turn, so that each starts with the rows that the last one left in the cache.
            var i = step % 2 == 0 ? step + 1 + turn : rows.Count - 1 - turn;
            fixed (double* row = rows[i][step..], v = reflection, pull = &pulls[step], sum = &sums[step])
            {
                Vector512<double> share = Vector512.Create(-u[i]), even = default, odd = default;
                var j = 0;
                for (; j + (2 * Width) <= length; j += 2 * Width)
                {
                    var low = Vector512.MultiplyAddEstimate(share, Vector512.Load(pull + j), Vector512.Load(row + j));
                    var high = Vector512.MultiplyAddEstimate(share, Vector512.Load(pull + j + Width), Vector512.Load(row + j + Width));
                    even = Vector512.MultiplyAddEstimate(low, Vector512.Load(v + j), even);
                    odd = Vector512.MultiplyAddEstimate(high, Vector512.Load(v + j + Width), odd);
                }

                var dot = Vector512.Sum(even + odd);
                for (; j < length; j++)
                    dot += (row[j] - (u[i] * pull[j])) * v[j];

                // The first loop stores nothing: a store costs more than the product that is formed again here.
                var (lead, old) = (row[0] - (u[i] * pull[0]) - (dot * v[0]), u[i]);
                Vector512<double> reflected = Vector512.Create(-dot), weight = Vector512.Create(u[i] = lead);
                for (j = 0; j + Width <= length; j += Width)
                {
                    var entries = Vector512.MultiplyAddEstimate(share, Vector512.Load(pull + j), Vector512.Load(row + j));
                    entries = Vector512.MultiplyAddEstimate(reflected, Vector512.Load(v + j), entries);
                    entries.Store(row + j);
                    Vector512.MultiplyAddEstimate(weight, entries, Vector512.Load(sum + j)).Store(sum + j);
                }

                for (; j < length; j++)
                    sum[j] += lead * (row[j] = row[j] - (old * pull[j]) - (dot * v[j]));
            }
        }
    }

    /// <summary>The QR iteration on the upper bidiagonal matrix that is the transpose.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void Diagonalise(double[] diagonal, double[] next, RotatedBasis left, RotatedBasis right)
    {
        var negligible = Rounding * diagonal.Zip(next, (d, e) => Math.Max(Math.Abs(d), Math.Abs(e))).Max();
        for (int last = diagonal.Length - 1, sweeps = 0; last > 0;)
        {
            var first = last;
            while (first > 0 && Math.Abs(next[first - 1]) > negligible && Math.Abs(diagonal[first - 1]) > negligible)
                first--;
            if (first > 0 && Math.Abs(next[first - 1]) > negligible)
                ClearRow(diagonal, next, left, first - 1, last);
            else if (first == last)
                (next[--last], sweeps) = (0, 0);
            else if (++sweeps <= MaxSweeps)
                Sweep(diagonal, next, left, right, first, last);
            else
                throw new ArithmeticException("The iteration for the singular values did not converge.");
        }
    }

    /// <summary>Rotates away the other entry of a row whose diagonal entry is 0, which splits the matrix there.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void ClearRow(double[] diagonal, double[] next, RotatedBasis left, int row, int last)
    {
        var bulge = next[row];
        (diagonal[row], next[row]) = (0, 0);
        for (var i = row + 1; i <= last && Math.Abs(bulge) > 1e-100; i++)
        {
            diagonal[i] = Givens(diagonal[i], bulge, out var cos, out var sin);
            left.Rotate(i, row, cos, sin);
            (bulge, next[i]) = (-sin * next[i], cos * next[i]);
        }
    }

    /// <summary>Chases the bulge of Wilkinson's shift down an unreduced block.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void Sweep(double[] d, double[] e, RotatedBasis left, RotatedBasis right, int first, int last)
    {
        var (corner, coupling) = ((d[last] * d[last]) + (e[last - 1] * e[last - 1]), d[last - 1] * e[last - 1]);
        var ratio = ((d[last - 1] * d[last - 1]) + (last - 1 > first ? e[last - 2] * e[last - 2] : 0) - corner) / (2 * coupling);
        var shift = corner - (coupling / (ratio + Math.CopySign(Math.Sqrt((ratio * ratio) + 1), ratio)));
        var (pivot, bulge) = ((d[first] * d[first]) - shift, d[first] * e[first]);
        for (var i = first; i < last; i++)
        {
            var length = Givens(pivot, bulge, out var cos, out var sin);
            if (i > first)
                e[i - 1] = length;
            right.Rotate(i, i + 1, cos, sin);
            (pivot, e[i], bulge) = ((cos * d[i]) + (sin * e[i]), (cos * e[i]) - (sin * d[i]), sin * d[i + 1]);
            d[i + 1] *= cos;

            d[i] = Givens(pivot, bulge, out cos, out sin);
            left.Rotate(i, i + 1, cos, sin);
            (pivot, d[i + 1]) = ((cos * e[i]) + (sin * d[i + 1]), (cos * d[i + 1]) - (sin * e[i]));
            (bulge, e[i + 1]) = (sin * e[i + 1], cos * e[i + 1]);
        }

        e[last - 1] = pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Givens(double pivot, double bulge, out double cos, out double sin)
    {
        var length = Math.Sqrt((pivot * pivot) + (bulge * bulge));
        (cos, sin) = length < 1e-140 ? (1, 0) : (pivot / length, bulge / length);
        return length;
    }
}

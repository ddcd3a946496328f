using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The singular triplets of an upper bidiagonal matrix, by Gu and Eisenstat's divide and conquer. Without its middle row a block falls
/// into two, and in their singular vectors it is a diagonal plus that row: a <see cref="SecularEquation"/>. A block that does not end
/// the matrix has one more column than rows, and so a null vector, which follows its other right vectors.
/// </summary>
internal sealed class BidiagonalSvd
{
    private const double Rounding = 1.2e-16;

    /// <summary>The halves of a block of so many rows are worth a thread each.</summary>
    private const int SharedRows = 128;

    private readonly double[] _diagonal;
    private readonly double[] _next;
    private readonly double _negligible;
    private readonly CancellationToken _cancellation;

    // For each vector of the blocks that are being joined: the middle row's entry on it, and the halves in which it is not zero.
    private readonly double[] _row;
    private readonly Halves[] _reach;

    /// <param name="diagonal">The diagonal. The largest entry of the matrix must be within some tens of decades of 1.</param>
    /// <param name="next">The entries above it, and then 0.</param>
    /// <param name="cancellation">Stops the work.</param>
    public BidiagonalSvd(double[] diagonal, double[] next, CancellationToken cancellation)
    {
        var (count, largest) = (diagonal.Length, 1e-30);
        (_diagonal, _next, _cancellation) = (diagonal, next, cancellation);
        (Values, _row, _reach) = (new double[count], new double[count], new Halves[count]);
        (Left, Right) = (new VectorSet(count), new VectorSet(count));
        for (var i = 0; i < count; i++)
        {
            Left.Add()[i] = Right.Add()[i] = 1;
            largest = Math.Max(largest, Math.Max(Math.Abs(diagonal[i]), Math.Abs(next[i])));
        }

        _negligible = Rounding * largest;
        Decompose(0, count);
    }

    [Flags]
    private enum Halves { None = 0, Upper = 1, Lower = 2, Both = Upper | Lower }

    /// <summary>In no order.</summary>
    public double[] Values { get; }

    public VectorSet Left { get; }

    public VectorSet Right { get; }

    [MethodImpl(Vectors.Hot)]
    private static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        for (var i = 0; i < x.Length; i++)
            (x[i], y[i]) = ((cos * x[i]) + (sin * y[i]), (cos * y[i]) - (sin * x[i]));
    }

    private void Decompose(int first, int end)
    {
        if (first == end)
            return;
        var middle = (first + end) / 2;
        if (end - first >= SharedRows)
        {
            SharedLoop.Do(() => Decompose(first, middle), () => Decompose(middle + 1, end));
        }
        else
        {
            Decompose(first, middle);
            Decompose(middle + 1, end);
        }

        _cancellation.ThrowIfCancellationRequested();
        Join(first, middle, end);
    }

    private void Join(int first, int middle, int end)
    {
        var columnEnd = Math.Min(end + 1, Values.Length);
        for (var j = first; j < columnEnd; j++)
        {
            (_row[j], _reach[j]) = j <= middle
                ? (_diagonal[middle] * Right[j][middle], Halves.Upper)
                : (_next[middle] * Right[j][middle + 1], Halves.Lower);
        }

        if (end < columnEnd)
            Gather(middle, end, first..columnEnd, isLeftToo: false);
        var coupled = Deflate(first, middle, end, first..columnEnd);
        if (Math.Abs(_row[middle]) < _negligible)
            _row[middle] = _negligible;
        var equation = new SecularEquation(Array.ConvertAll(coupled, j => Values[j]), Array.ConvertAll(coupled, j => _row[j]));
        Recombine(equation, coupled, isLeft: true, first, middle + 1, end);
        Recombine(equation, coupled, isLeft: false, first, middle + 1, columnEnd);
        for (var i = 0; i < coupled.Length; i++)
            Values[coupled[i]] = equation.Value(i);
    }

    /// <summary>
    /// The middle and then, by ascending value, the vectors that the middle row couples. The others are singular vectors as they stand:
    /// the row has nothing on them, perhaps after a rotation with one of the same value.
    /// </summary>
    private int[] Deflate(int first, int middle, int end, Range columns)
    {
        var (values, order) = (Values[first..end], Array.ConvertAll(Indices.All(end - first), j => first + j));
        Array.Sort(values, order);
        List<int> coupled = [middle];
        foreach (var j in order)
        {
            if (j == middle || Math.Abs(_row[j]) <= _negligible)
                continue;
            if (Values[j] - Values[coupled[^1]] > _negligible)
                coupled.Add(j);
            else
                Gather(coupled[^1], j, columns, isLeftToo: coupled[^1] != middle);
        }

        return [.. coupled];
    }

    /// <summary>Rotates two vectors so that the first has all of the middle row's entry on both.</summary>
    private void Gather(int kept, int freed, Range columns, bool isLeftToo)
    {
        var length = double.Hypot(_row[kept], _row[freed]);
        if (length < 1e-140)
            return;
        var (cos, sin) = (_row[kept] / length, _row[freed] / length);
        Rotate(Right[kept][columns], Right[freed][columns], cos, sin);
        if (isLeftToo)
            Rotate(Left[kept][columns], Left[freed][columns], cos, sin);
        (_row[kept], _row[freed]) = (length, 0);
        _reach[kept] |= _reach[freed];
    }

    /// <summary>Each half of the coordinates needs only the vectors that reach it, which halves the work.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Recombine(SecularEquation equation, int[] coupled, bool isLeft, int first, int split, int end)
    {
        var (places, vector) = (Indices.All(coupled.Length), new double[equation.PaddedCount]);
        int[] upper = Array.FindAll(places, j => _reach[coupled[j]] != Halves.Lower);
        int[] lower = Array.FindAll(places, j => _reach[coupled[j]] != Halves.Upper);
        PackedMatrix upperWeights = new(coupled.Length, upper.Length), lowerWeights = new(coupled.Length, lower.Length);
        for (var i = 0; i < coupled.Length; i++)
        {
            equation.GetVector(i, isLeft, vector);
            for (var j = 0; j < upper.Length; j++)
                upperWeights[i, j] = vector[upper[j]];
            for (var j = 0; j < lower.Length; j++)
                lowerWeights[i, j] = vector[lower[j]];
        }

        var vectors = isLeft ? Left : Right;
        vectors.Recombine(upperWeights, Array.ConvertAll(upper, j => coupled[j]), coupled, first..split, _cancellation);
        vectors.Recombine(lowerWeights, Array.ConvertAll(lower, j => coupled[j]), coupled, split..end, _cancellation);
    }
}

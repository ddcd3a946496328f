using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Golub and Kahan's reduction of a matrix that is no taller than wide to a lower bidiagonal one. Memory is what costs, so a step passes
/// over the rows once: the column's reflection I − uuᵀ is applied by the next step, as the update −u × pull.
/// </summary>
internal sealed unsafe class Bidiagonalisation
{
    /// <summary>A step is shared in this many pieces, once it has this many entries.</summary>
    private const int Pieces = 4, SharedEntries = 1 << 19;

    private const int Line = Panel.Half, Group = 4;

    /// <summary>The rows of <see cref="_work"/>: then follows a sum for each piece.</summary>
    private const int PullRow = 0, FirstSum = 1;

    private readonly DenseMatrix _rows;
    private readonly DenseMatrix _work;
    private readonly double[] _u;

    /// <summary>Takes over the matrix, in which each row ends as the reflection that cleared it.</summary>
    public Bidiagonalisation(DenseMatrix rows, CancellationToken cancellation)
    {
        var count = rows.Rows;
        (_rows, _work, _u) = (rows, new DenseMatrix(FirstSum + Pieces, rows.Columns), new double[count]);
        (Diagonal, Next) = (new double[count], new double[count]);
        var columns = new DenseMatrix(count, count);
        for (var step = 0; step < count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            SolveHost.Report("decomposing the operator", 1 - Math.Pow(1 - ((double)step / count), 3));
            Vectors.AddScaled(rows[step][step..], -_u[step], _work[PullRow][step..]);
            rows[step][..step].Clear();
            Diagonal[step] = Reflections.Make(rows[step][step..]);
            if (step + 1 == count)
                break;
            ClearColumn(step);
            _u.AsSpan(step + 1).CopyTo(columns[step][(step + 1)..]);
        }

        (Short, Long) = (new Reflections(columns, 1), new Reflections(rows, 0));
    }

    public double[] Diagonal { get; }

    /// <summary>The entries below the diagonal, and then 0.</summary>
    public double[] Next { get; }

    /// <summary>The matrix is Short × the bidiagonal one × Longᵀ.</summary>
    public Reflections Short { get; }

    public Reflections Long { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Add(Vector512<double> factor, Vector512<double> x, Vector512<double> sum) =>
        Vector512.MultiplyAddEstimate(factor, x, sum);

    private void ClearColumn(int step)
    {
        var below = _rows.Rows - step - 1;
        var pieces = (long)below * (_rows.Columns - step) < SharedEntries ? 1 : Pieces;
        SharedLoop.For(pieces, piece =>
        {
            fixed (double* rows = _rows.Values, work = _work.Values)
                Pass(rows, work, step, piece * below / pieces, (piece + 1) * below / pieces, FirstSum + piece);
        });
        var sum = _work[FirstSum][step..];
        for (var piece = 1; piece < pieces; piece++)
            Vectors.AddScaled(sum, 1, _work[FirstSum + piece][step..]);

        // The pass summed cᵀA for the column c, and u is c − next × e₁, over √(|next| |c₁ − next|).
        var head = _u[step + 1];
        var next = Next[step] = Reflections.Make(_u.AsSpan(step + 1));
        Vectors.AddScaled(sum, -next, _rows[step + 1][step..]);
        Vectors.Scale(_work[PullRow][step..], next == 0 ? 0 : 1 / Math.Sqrt(Math.Abs(next * (head - next))), sum);
        _work[PullRow, step] = 0;
    }

    /// <summary>
    /// Subtracts u × pull from some rows and reflects them; then puts their first column c in u, and sums cᵀA. It works on whole cache
    /// lines, as the pull and the reflection are zero before the step's column and in the padding.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    private void Pass(double* rows, double* work, int step, int first, int end, int sumRow)
    {
        nint left = step & -Line, right = _rows.Columns;
        _work[sumRow][(int)left..].Clear();

        // Steps go down and up in turn, so that each starts with the rows that the last one left in the cache.
        var (start, direction) = step % 2 == 0 ? (step + 1, 1) : (_rows.Rows - 1, -1);
        nint gap = direction * _rows.Stride;
        double* v = rows + ((nint)step * _rows.Stride), pull = work, sum = work + ((nint)sumRow * _work.Stride);
        var turn = first;
        for (; turn + Group <= end; turn += Group)
        {
            var i = start + (direction * turn);
            double* a = rows + ((nint)i * _rows.Stride), b = a + gap, c = b + gap, d = c + gap;
            Vector512<double> ua = Vector512.Create(-_u[i]), ub = Vector512.Create(-_u[i + direction]);
            Vector512<double> uc = Vector512.Create(-_u[i + (2 * direction)]), ud = Vector512.Create(-_u[i + (3 * direction)]);
            Vector512<double> ta = default, tb = default, tc = default, td = default;
            for (var j = left; j < right; j += Line)
            {
                Vector512<double> p = Vector512.Load(pull + j), w = Vector512.Load(v + j);
                ta = Add(Add(ua, p, Vector512.Load(a + j)), w, ta);
                tb = Add(Add(ub, p, Vector512.Load(b + j)), w, tb);
                tc = Add(Add(uc, p, Vector512.Load(c + j)), w, tc);
                td = Add(Add(ud, p, Vector512.Load(d + j)), w, td);
            }

            // The first loop stores nothing: a store costs more than the product that is formed again here.
            Vector512<double> ca = Lead(i, step, ref ta), cb = Lead(i + direction, step, ref tb);
            Vector512<double> cc = Lead(i + (2 * direction), step, ref tc), cd = Lead(i + (3 * direction), step, ref td);
            for (var j = left; j < right; j += Line)
            {
                Vector512<double> p = Vector512.Load(pull + j), w = Vector512.Load(v + j);
                Vector512<double> xa = Add(ta, w, Add(ua, p, Vector512.Load(a + j))), xb = Add(tb, w, Add(ub, p, Vector512.Load(b + j)));
                Vector512<double> xc = Add(tc, w, Add(uc, p, Vector512.Load(c + j))), xd = Add(td, w, Add(ud, p, Vector512.Load(d + j)));
                Kernels.Prefetch(a + (Group * gap) + j);
                Kernels.Prefetch(b + (Group * gap) + j);
                Kernels.Prefetch(c + (Group * gap) + j);
                Kernels.Prefetch(d + (Group * gap) + j);
                xa.Store(a + j);
                xb.Store(b + j);
                xc.Store(c + j);
                xd.Store(d + j);
                Add(cd, xd, Add(cc, xc, Add(cb, xb, Add(ca, xa, Vector512.Load(sum + j))))).Store(sum + j);
            }
        }

        for (; turn < end; turn++)
            PassRow(start + (direction * turn), step, _work[sumRow][step..]);
    }

    /// <summary>Turns the parts of a row's product with v into minus their sum, and returns the row's new first entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Lead(int row, int step, ref Vector512<double> product)
    {
        var dot = Vector512.Sum(product);
        product = Vector512.Create(-dot);
        return Vector512.Create(_u[row] = _rows[row, step] - (_u[row] * _work[PullRow, step]) - (dot * _rows[step, step]));
    }

    private void PassRow(int i, int step, Span<double> sum)
    {
        Span<double> row = _rows[i][step..], v = _rows[step][step..];
        Vectors.AddScaled(row, -_u[i], _work[PullRow][step..]);
        Vectors.AddScaled(row, -Vectors.Dot(row, v), v);
        Vectors.AddScaled(sum, _u[i] = row[0], row);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Sweeps on one vector, four columns at a time, in a dense copy of a supernode's rows. The SIMD loops are aligned with the end of
/// that front, so each load meets a whole earlier store. They reach a few rows above a column's start: going forward those rows are
/// finished with, and going backward they still hold zeros.
/// </summary>
internal readonly unsafe struct VectorSweeps : ISweeps
{
    public static int Lanes => 1;

    private static nint Step => Vector<double>.Count;

    public static void Copy(double* row, double* target) => *target = *row;

    public static void Add(double* row, double* target) => *target += *row;

    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    public static void Forward(Supernodes tree, Branch branch, double* columns, double* x)
    {
        var room = stackalloc double[tree.LargestFront + (2 * Branches.Margin)];
        var end = Panel.Aligned(room + tree.LargestFront + Branches.Margin);
        fixed (int* allRows = tree.Rows)
        {
            for (var s = branch.First; s < branch.End; s++)
            {
                // Rows are counted from the end of the front and of each column.
                nint j = -tree.Size(s), below = j + tree.Width(s);
                var rows = allRows + tree.Starts[s + 1];
                var own = x + tree.Firsts[s] - j;
                new Span<double>(end + j - Step, Vector<double>.Count).Clear();
                for (var i = j; i < 0; i++)
                    end[i] = x[rows[i]];
                for (; j + 4 <= below; j += 4)
                {
                    double* a = columns - j - 1, b = a - j - 2, c = b - j - 3, d = columns = c - j - 4;
                    var p = own[j] = end[j];
                    var q = own[j + 1] = end[j + 1] + (a[j + 1] * p);
                    var r = own[j + 2] = end[j + 2] + (a[j + 2] * p) + (b[j + 2] * q);
                    var t = own[j + 3] = end[j + 3] + (a[j + 3] * p) + (b[j + 3] * q) + (c[j + 3] * r);
                    Vector<double> vp = new(p), vq = new(q), vr = new(r), vt = new(t);
                    var ahead = columns + Kernels.Lead;
                    for (var i = (j + 4) & -Step; i < 0; i += Step, ahead += 4 * Step)
                    {
                        Prefetch(ahead);
                        Sum(vt, d + i, Sum(vr, c + i, Sum(vq, b + i, Sum(vp, a + i, Vector.Load(end + i))))).Store(end + i);
                    }
                }

                for (; j < below; j++)
                {
                    columns -= j + 1;
                    var value = new Vector<double>(own[j] = end[j]);
                    for (var i = (j + 1) & -Step; i < 0; i += Step)
                    {
                        Kernels.Prefetch(columns + Kernels.Lead + i - j);
                        Sum(value, columns + i, Vector.Load(end + i)).Store(end + i);
                    }
                }

                for (; j < 0; j++)
                    x[rows[j]] = end[j];
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    public static void Backward(Supernodes tree, Branch branch, double* columns, double* reciprocals, double* x)
    {
        var room = stackalloc double[tree.LargestFront + (2 * Branches.Margin)];
        var end = Panel.Aligned(room + tree.LargestFront + Branches.Margin);
        fixed (int* allRows = tree.Rows)
        {
            for (var s = branch.End - 1; s >= branch.First; s--)
            {
                nint top = -tree.Size(s), j = top + tree.Width(s);
                var rows = allRows + tree.Starts[s + 1];
                double* own = x + tree.Firsts[s] - top, scales = reciprocals + tree.Firsts[s] - top;
                for (var i = top & -Step; i < j; i += Step)
                    Vector<double>.Zero.Store(end + i);
                for (var i = j; i < 0; i++)
                    end[i] = x[rows[i]];
                for (; ((j - top) & 3) != 0; columns += j--)
                {
                    var sum = Vector<double>.Zero;
                    for (var i = -Step; i + Step > j; i -= Step)
                    {
                        Kernels.Prefetch(columns - Kernels.Lead + i + j);
                        sum = Sum(Vector.Load(end + i), columns + i, sum);
                    }

                    own[j - 1] = end[j - 1] = Vector.Sum(sum) + (own[j - 1] * scales[j - 1]);
                }

                while (j > top)
                {
                    double* d = columns, c = d + j, b = c + j - 1, a = b + j - 2;
                    Vector<double> vp = default, vq = default, vr = default, vt = default;
                    for (var i = -Step; i + Step > j; i -= Step)
                    {
                        Prefetch(a + j - Kernels.Lead + (4 * i));
                        var known = Vector.Load(end + i);
                        (vp, vq, vr, vt) = (Sum(known, a + i, vp), Sum(known, b + i, vq), Sum(known, c + i, vr), Sum(known, d + i, vt));
                    }

                    columns = a + j - 3;
                    j -= 4;
                    var t = own[j + 3] = end[j + 3] = Vector.Sum(vt) + (own[j + 3] * scales[j + 3]);
                    var r = own[j + 2] = end[j + 2] = Vector.Sum(vr) + (own[j + 2] * scales[j + 2]) + (c[j + 3] * t);
                    var q = own[j + 1] = end[j + 1] = Vector.Sum(vq) + (own[j + 1] * scales[j + 1]) + (b[j + 3] * t) + (b[j + 2] * r);
                    own[j] = end[j] = Vector.Sum(vp) + (own[j] * scales[j]) + (a[j + 3] * t) + (a[j + 2] * r) + (a[j + 1] * q);
                }
            }
        }
    }

    /// <summary>As much as one step takes of four columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* entries)
    {
        Kernels.Prefetch(entries);
        Kernels.Prefetch(entries + (2 * Step));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Sum(Vector<double> factor, double* entries, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(factor, Vector.Load(entries), sum);
}

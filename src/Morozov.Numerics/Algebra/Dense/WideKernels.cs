using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary><see cref="Kernels"/> in 512-bit registers, two to a row of a panel.</summary>
internal static unsafe class WideKernels
{
    private const int Half = Panel.Half;

    [MethodImpl(Vectors.Hot)]
    public static void MultiplyAdd(in Strided a, double* x, double* c, nint stride)
    {
        var i = 0;
        for (; a.RowStride == 1 && i + Kernels.TileRows <= a.Rows; i += Kernels.TileRows)
            EightRows(a.Start + i, 1, a.Inner, a.InnerStride, x, c + (i * stride), stride, looksAhead: true);
        for (; i + Kernels.TileRows <= a.Rows; i += Kernels.TileRows)
            EightRows(a.Start + (i * a.RowStride), a.RowStride, a.Inner, a.InnerStride, x, c + (i * stride), stride);
        for (; i < a.Rows; i++)
            OneRow(a.Start + (i * a.RowStride), a.Inner, a.InnerStride, x, c + (i * stride), stride);
    }

    [MethodImpl(Vectors.Hot)]
    public static void MultiplyAddTile(double* a, int inner, double* x, double* c) =>
        EightRows(a, 1, inner, Kernels.TileRows, x, c, Panel.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void OneRow(double* p, int inner, nint innerStep, double* x, double* c, nint stride)
    {
        Vector512<double> low = Vector512.Load(c), high = Vector512.Load(c + Half);
        for (var k = 0; k < inner; k++, p += innerStep, x += stride)
            Add(*p, Vector512.Load(x), Vector512.Load(x + Half), ref low, ref high);
        Store(low, high, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(double* row, double factor, double* values, int* indices, int count, double* panel)
    {
        Vector512<double> low = Vector512.Load(row) * factor, high = Vector512.Load(row + Half) * factor;
        for (var k = count - 1; k >= 0; k--)
        {
            var other = panel + ((nint)indices[k] * Panel.Width);
            var value = Vector512.Create(values[k]);
            low = Vector512.FusedMultiplyAdd(value, Vector512.Load(other), low);
            high = Vector512.FusedMultiplyAdd(value, Vector512.Load(other + Half), high);
        }

        Store(low, high, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(double* row, double* values, int* indices, int count, double* panel)
    {
        Vector512<double> low = Vector512.Load(row), high = Vector512.Load(row + Half);
        for (var k = 0; k < count; k++)
        {
            var other = panel + ((nint)indices[k] * Panel.Width);
            var value = Vector512.Create(values[k]);
            Vector512.FusedMultiplyAdd(value, low, Vector512.Load(other)).Store(other);
            Vector512.FusedMultiplyAdd(value, high, Vector512.Load(other + Half)).Store(other + Half);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Gather<T>(double* rows, double* factors, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        nint gap = count + T.Count - 2;
        double* p0 = values, p1 = p0 + gap, p2 = p1 + gap - 1, p3 = p2 + gap - 2;
        double* p4 = p3 + gap - 3, p5 = p4 + gap - 4, p6 = p5 + gap - 5, p7 = p6 + gap - 6;
        Load<T>(rows, 0, out var a0, out var b0);
        Load<T>(rows, 1, out var a1, out var b1);
        Load<T>(rows, 2, out var a2, out var b2);
        Load<T>(rows, 3, out var a3, out var b3);
        Load<T>(rows, 4, out var a4, out var b4);
        Load<T>(rows, 5, out var a5, out var b5);
        Load<T>(rows, 6, out var a6, out var b6);
        Load<T>(rows, 7, out var a7, out var b7);
        (a0, b0) = (a0 * factors[0], b0 * factors[0]);
        (a1, b1) = (a1 * factors[1], b1 * factors[1]);
        (a2, b2) = (a2 * factors[2], b2 * factors[2]);
        (a3, b3) = (a3 * factors[3], b3 * factors[3]);
        if (T.Count > 4)
        {
            (a4, b4) = (a4 * factors[4], b4 * factors[4]);
            (a5, b5) = (a5 * factors[5], b5 * factors[5]);
            (a6, b6) = (a6 * factors[6], b6 * factors[6]);
            (a7, b7) = (a7 * factors[7], b7 * factors[7]);
        }

        var ahead = values - Kernels.Lead;
        for (nint k = count - 1; k >= 0; k--)
        {
            Kernels.Prefetch(ahead -= T.Count);
            var other = panel + ((nint)indices[k] * Panel.Width);
            Vector512<double> low = Vector512.Load(other), high = Vector512.Load(other + Half);
            Add(p0[k], low, high, ref a0, ref b0);
            Add(p1[k], low, high, ref a1, ref b1);
            Add(p2[k], low, high, ref a2, ref b2);
            Add(p3[k], low, high, ref a3, ref b3);
            if (T.Count > 4)
            {
                Add(p4[k], low, high, ref a4, ref b4);
                Add(p5[k], low, high, ref a5, ref b5);
                Add(p6[k], low, high, ref a6, ref b6);
                Add(p7[k], low, high, ref a7, ref b7);
            }
        }

        Store(a0, b0, rows);
        Store(a1, b1, rows + Panel.Width);
        Store(a2, b2, rows + (2 * Panel.Width));
        Store(a3, b3, rows + (3 * Panel.Width));
        if (T.Count > 4)
        {
            Store(a4, b4, rows + (4 * Panel.Width));
            Store(a5, b5, rows + (5 * Panel.Width));
            Store(a6, b6, rows + (6 * Panel.Width));
            Store(a7, b7, rows + (7 * Panel.Width));
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Scatter<T>(double* rows, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        nint gap = count + T.Count - 2;
        double* p0 = values, p1 = p0 + gap, p2 = p1 + gap - 1, p3 = p2 + gap - 2;
        double* p4 = p3 + gap - 3, p5 = p4 + gap - 4, p6 = p5 + gap - 5, p7 = p6 + gap - 6;
        Load<T>(rows, 0, out var a0, out var b0);
        Load<T>(rows, 1, out var a1, out var b1);
        Load<T>(rows, 2, out var a2, out var b2);
        Load<T>(rows, 3, out var a3, out var b3);
        Load<T>(rows, 4, out var a4, out var b4);
        Load<T>(rows, 5, out var a5, out var b5);
        Load<T>(rows, 6, out var a6, out var b6);
        Load<T>(rows, 7, out var a7, out var b7);
        var ahead = values + (T.Count * count) + Kernels.Lead;
        for (nint k = 0; k < count; k++)
        {
            Kernels.Prefetch(ahead += T.Count);
            var other = panel + ((nint)indices[k] * Panel.Width);
            Vector512<double> low = Vector512.Load(other), high = Vector512.Load(other + Half);
            Add(p0[k], a0, b0, ref low, ref high);
            Add(p1[k], a1, b1, ref low, ref high);
            Add(p2[k], a2, b2, ref low, ref high);
            Add(p3[k], a3, b3, ref low, ref high);
            if (T.Count > 4)
            {
                Add(p4[k], a4, b4, ref low, ref high);
                Add(p5[k], a5, b5, ref low, ref high);
                Add(p6[k], a6, b6, ref low, ref high);
                Add(p7[k], a7, b7, ref low, ref high);
            }

            Store(low, high, other);
        }
    }

    // Eight rows keep sixteen sums in registers, enough to hide the latency of both multipliers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EightRows(
        double* p, nint step, int inner, nint innerStep, double* x, double* c, nint stride, bool looksAhead = false)
    {
        Vector512<double> a0 = Vector512.Load(c), b0 = Vector512.Load(c + Half);
        Vector512<double> a1 = Vector512.Load(c + stride), b1 = Vector512.Load(c + stride + Half);
        Vector512<double> a2 = Vector512.Load(c + (2 * stride)), b2 = Vector512.Load(c + (2 * stride) + Half);
        Vector512<double> a3 = Vector512.Load(c + (3 * stride)), b3 = Vector512.Load(c + (3 * stride) + Half);
        Vector512<double> a4 = Vector512.Load(c + (4 * stride)), b4 = Vector512.Load(c + (4 * stride) + Half);
        Vector512<double> a5 = Vector512.Load(c + (5 * stride)), b5 = Vector512.Load(c + (5 * stride) + Half);
        Vector512<double> a6 = Vector512.Load(c + (6 * stride)), b6 = Vector512.Load(c + (6 * stride) + Half);
        Vector512<double> a7 = Vector512.Load(c + (7 * stride)), b7 = Vector512.Load(c + (7 * stride) + Half);
        for (var k = 0; k < inner; k++, p += innerStep, x += stride)
        {
            // Each column is a stream of its own, and they are too many for the processor to follow.
            if (looksAhead)
                Kernels.Prefetch(p + (4 * Kernels.TileRows));
            Vector512<double> low = Vector512.Load(x), high = Vector512.Load(x + Half);
            Add(p[0], low, high, ref a0, ref b0);
            Add(p[step], low, high, ref a1, ref b1);
            Add(p[2 * step], low, high, ref a2, ref b2);
            Add(p[3 * step], low, high, ref a3, ref b3);
            Add(p[4 * step], low, high, ref a4, ref b4);
            Add(p[5 * step], low, high, ref a5, ref b5);
            Add(p[6 * step], low, high, ref a6, ref b6);
            Add(p[7 * step], low, high, ref a7, ref b7);
        }

        Store(a0, b0, c);
        Store(a1, b1, c + stride);
        Store(a2, b2, c + (2 * stride));
        Store(a3, b3, c + (3 * stride));
        Store(a4, b4, c + (4 * stride));
        Store(a5, b5, c + (5 * stride));
        Store(a6, b6, c + (6 * stride));
        Store(a7, b7, c + (7 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double value, Vector512<double> low, Vector512<double> high, ref Vector512<double> a, ref Vector512<double> b)
    {
        var spread = Vector512.Create(value);
        a = Vector512.FusedMultiplyAdd(spread, low, a);
        b = Vector512.FusedMultiplyAdd(spread, high, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load<T>(double* rows, int row, out Vector512<double> low, out Vector512<double> high)
        where T : struct, IColumns
    {
        low = row < T.Count ? Vector512.Load(rows + (row * Panel.Width)) : default;
        high = row < T.Count ? Vector512.Load(rows + (row * Panel.Width) + Half) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<double> low, Vector512<double> high, double* row)
    {
        low.Store(row);
        high.Store(row + Half);
    }
}

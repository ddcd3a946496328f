using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary><see cref="Kernels"/> in 512-bit registers, two to a row of a panel.</summary>
internal static unsafe class WideKernels
{
    private const int Half = Panel.Width / 2;

    [MethodImpl(Vectors.Hot)]
    public static void MultiplyAdd(in Strided a, double* x, double* c, nint stride)
    {
        var (step, innerStep, inner) = (a.RowStride, a.InnerStride, a.Inner);
        var i = 0;
        // Eight rows at a time keep sixteen sums in registers, enough to hide the latency of both multipliers.
        for (; i + 8 <= a.Rows; i += 8, c += 8 * stride)
        {
            Vector512<double> a0 = Vector512.Load(c), b0 = Vector512.Load(c + Half);
            Vector512<double> a1 = Vector512.Load(c + stride), b1 = Vector512.Load(c + stride + Half);
            Vector512<double> a2 = Vector512.Load(c + (2 * stride)), b2 = Vector512.Load(c + (2 * stride) + Half);
            Vector512<double> a3 = Vector512.Load(c + (3 * stride)), b3 = Vector512.Load(c + (3 * stride) + Half);
            Vector512<double> a4 = Vector512.Load(c + (4 * stride)), b4 = Vector512.Load(c + (4 * stride) + Half);
            Vector512<double> a5 = Vector512.Load(c + (5 * stride)), b5 = Vector512.Load(c + (5 * stride) + Half);
            Vector512<double> a6 = Vector512.Load(c + (6 * stride)), b6 = Vector512.Load(c + (6 * stride) + Half);
            Vector512<double> a7 = Vector512.Load(c + (7 * stride)), b7 = Vector512.Load(c + (7 * stride) + Half);
            double* p = a.Start + (i * step), q = x;
            for (var k = 0; k < inner; k++, p += innerStep, q += stride)
            {
                Vector512<double> low = Vector512.Load(q), high = Vector512.Load(q + Half);
                var s = Vector512.Create(p[0]);
                a0 = Vector512.FusedMultiplyAdd(s, low, a0);
                b0 = Vector512.FusedMultiplyAdd(s, high, b0);
                s = Vector512.Create(p[step]);
                a1 = Vector512.FusedMultiplyAdd(s, low, a1);
                b1 = Vector512.FusedMultiplyAdd(s, high, b1);
                s = Vector512.Create(p[2 * step]);
                a2 = Vector512.FusedMultiplyAdd(s, low, a2);
                b2 = Vector512.FusedMultiplyAdd(s, high, b2);
                s = Vector512.Create(p[3 * step]);
                a3 = Vector512.FusedMultiplyAdd(s, low, a3);
                b3 = Vector512.FusedMultiplyAdd(s, high, b3);
                s = Vector512.Create(p[4 * step]);
                a4 = Vector512.FusedMultiplyAdd(s, low, a4);
                b4 = Vector512.FusedMultiplyAdd(s, high, b4);
                s = Vector512.Create(p[5 * step]);
                a5 = Vector512.FusedMultiplyAdd(s, low, a5);
                b5 = Vector512.FusedMultiplyAdd(s, high, b5);
                s = Vector512.Create(p[6 * step]);
                a6 = Vector512.FusedMultiplyAdd(s, low, a6);
                b6 = Vector512.FusedMultiplyAdd(s, high, b6);
                s = Vector512.Create(p[7 * step]);
                a7 = Vector512.FusedMultiplyAdd(s, low, a7);
                b7 = Vector512.FusedMultiplyAdd(s, high, b7);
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

        for (; i < a.Rows; i++, c += stride)
        {
            Vector512<double> low = Vector512.Load(c), high = Vector512.Load(c + Half);
            double* p = a.Start + (i * step), q = x;
            for (var k = 0; k < inner; k++, p += innerStep, q += stride)
            {
                low = Vector512.FusedMultiplyAdd(Vector512.Create(*p), Vector512.Load(q), low);
                high = Vector512.FusedMultiplyAdd(Vector512.Create(*p), Vector512.Load(q + Half), high);
            }

            Store(low, high, c);
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<double> low, Vector512<double> high, double* row)
    {
        low.Store(row);
        high.Store(row + Half);
    }
}

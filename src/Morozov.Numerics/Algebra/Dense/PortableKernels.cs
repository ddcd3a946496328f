using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary><see cref="Kernels"/> for any processor, in strips of two registers.</summary>
internal static unsafe class PortableKernels
{
    private static int Size => Vector<double>.Count;

    [MethodImpl(Vectors.Hot)]
    public static void MultiplyAdd(in Strided a, double* x, double* c, nint stride)
    {
        var i = 0;
        for (; i + 4 <= a.Rows; i += 4)
        {
            for (var lane = 0; lane < Panel.Width; lane += 2 * Size)
                FourRows(a, a.Start + (i * a.RowStride), x + lane, c + (i * stride) + lane, stride);
        }

        for (; i < a.Rows; i++)
        {
            for (var lane = 0; lane < Panel.Width; lane += 2 * Size)
                OneRow(a, a.Start + (i * a.RowStride), x + lane, c + (i * stride) + lane, stride);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Gather(double* row, double factor, double* values, int* indices, int count, double* panel)
    {
        for (var lane = 0; lane < Panel.Width; lane += 2 * Size)
        {
            Vector<double> low = Vector.Load(row + lane) * factor, high = Vector.Load(row + lane + Size) * factor;
            for (var k = count - 1; k >= 0; k--)
            {
                var other = panel + ((nint)indices[k] * Panel.Width) + lane;
                var value = new Vector<double>(values[k]);
                low = Vector.MultiplyAddEstimate(value, Vector.Load(other), low);
                high = Vector.MultiplyAddEstimate(value, Vector.Load(other + Size), high);
            }

            Store(low, high, row + lane);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Scatter(double* row, double* values, int* indices, int count, double* panel)
    {
        for (var lane = 0; lane < Panel.Width; lane += 2 * Size)
        {
            Vector<double> low = Vector.Load(row + lane), high = Vector.Load(row + lane + Size);
            for (var k = 0; k < count; k++)
            {
                var other = panel + ((nint)indices[k] * Panel.Width) + lane;
                var value = new Vector<double>(values[k]);
                Vector.MultiplyAddEstimate(value, low, Vector.Load(other)).Store(other);
                Vector.MultiplyAddEstimate(value, high, Vector.Load(other + Size)).Store(other + Size);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private static void FourRows(in Strided a, double* p, double* x, double* c, nint stride)
    {
        var (step, innerStep) = (a.RowStride, a.InnerStride);
        Vector<double> a0 = Vector.Load(c), b0 = Vector.Load(c + Size);
        Vector<double> a1 = Vector.Load(c + stride), b1 = Vector.Load(c + stride + Size);
        Vector<double> a2 = Vector.Load(c + (2 * stride)), b2 = Vector.Load(c + (2 * stride) + Size);
        Vector<double> a3 = Vector.Load(c + (3 * stride)), b3 = Vector.Load(c + (3 * stride) + Size);
        for (var k = a.Inner; k > 0; k--, p += innerStep, x += stride)
        {
            Vector<double> low = Vector.Load(x), high = Vector.Load(x + Size);
            var s = new Vector<double>(p[0]);
            a0 = Vector.MultiplyAddEstimate(s, low, a0);
            b0 = Vector.MultiplyAddEstimate(s, high, b0);
            s = new Vector<double>(p[step]);
            a1 = Vector.MultiplyAddEstimate(s, low, a1);
            b1 = Vector.MultiplyAddEstimate(s, high, b1);
            s = new Vector<double>(p[2 * step]);
            a2 = Vector.MultiplyAddEstimate(s, low, a2);
            b2 = Vector.MultiplyAddEstimate(s, high, b2);
            s = new Vector<double>(p[3 * step]);
            a3 = Vector.MultiplyAddEstimate(s, low, a3);
            b3 = Vector.MultiplyAddEstimate(s, high, b3);
        }

        Store(a0, b0, c);
        Store(a1, b1, c + stride);
        Store(a2, b2, c + (2 * stride));
        Store(a3, b3, c + (3 * stride));
    }

    [MethodImpl(Vectors.Hot)]
    private static void OneRow(in Strided a, double* p, double* x, double* c, nint stride)
    {
        Vector<double> low = Vector.Load(c), high = Vector.Load(c + Size);
        for (var k = a.Inner; k > 0; k--, p += a.InnerStride, x += stride)
        {
            low = Vector.MultiplyAddEstimate(new Vector<double>(*p), Vector.Load(x), low);
            high = Vector.MultiplyAddEstimate(new Vector<double>(*p), Vector.Load(x + Size), high);
        }

        Store(low, high, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> low, Vector<double> high, double* row)
    {
        low.Store(row);
        high.Store(row + Size);
    }
}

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
        // Twelve sums hide the latency of two units, where eight do not. Eight rows that are left go as twice four all the same.
        for (; a.Rows - i is >= 6 and not 8; i += 6)
        {
            for (var lane = 0; lane < Panel.Width; lane += 2 * Size)
                SixRows(a, a.Start + (i * a.RowStride), x + lane, c + (i * stride) + lane, stride);
        }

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
    public static void Gather<T>(double* rows, double* factors, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        for (var j = 0; j < T.Count; j += 4, rows += 4 * Panel.Width, factors += 4)
        {
            nint gap = count + T.Count - j - 2;
            double* p0 = values, p1 = p0 + gap, p2 = p1 + gap - 1, p3 = p2 + gap - 2;
            values = p3 + gap - 3;
            for (var own = rows; own < rows + Panel.Width; own += 2 * Size)
            {
                var a0 = Vector.Load(own) * factors[0];
                var b0 = Vector.Load(own + Size) * factors[0];
                var a1 = Vector.Load(own + Panel.Width) * factors[1];
                var b1 = Vector.Load(own + Panel.Width + Size) * factors[1];
                var a2 = Vector.Load(own + (2 * Panel.Width)) * factors[2];
                var b2 = Vector.Load(own + (2 * Panel.Width) + Size) * factors[2];
                var a3 = Vector.Load(own + (3 * Panel.Width)) * factors[3];
                var b3 = Vector.Load(own + (3 * Panel.Width) + Size) * factors[3];
                var lanes = panel + (own - rows);
                for (nint k = count - 1; k >= 0; k--)
                {
                    var other = lanes + ((nint)indices[k] * Panel.Width);
                    Vector<double> low = Vector.Load(other), high = Vector.Load(other + Size);
                    Add(p0[k], low, high, ref a0, ref b0);
                    Add(p1[k], low, high, ref a1, ref b1);
                    Add(p2[k], low, high, ref a2, ref b2);
                    Add(p3[k], low, high, ref a3, ref b3);
                }

                Store(a0, b0, own);
                Store(a1, b1, own + Panel.Width);
                Store(a2, b2, own + (2 * Panel.Width));
                Store(a3, b3, own + (3 * Panel.Width));
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Scatter<T>(double* rows, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        for (var j = 0; j < T.Count; j += 4, rows += 4 * Panel.Width)
        {
            nint gap = count + T.Count - j - 2;
            double* p0 = values, p1 = p0 + gap, p2 = p1 + gap - 1, p3 = p2 + gap - 2;
            values = p3 + gap - 3;
            for (var own = rows; own < rows + Panel.Width; own += 2 * Size)
            {
                Vector<double> a0 = Vector.Load(own), b0 = Vector.Load(own + Size);
                Vector<double> a1 = Vector.Load(own + Panel.Width), b1 = Vector.Load(own + Panel.Width + Size);
                Vector<double> a2 = Vector.Load(own + (2 * Panel.Width)), b2 = Vector.Load(own + (2 * Panel.Width) + Size);
                Vector<double> a3 = Vector.Load(own + (3 * Panel.Width)), b3 = Vector.Load(own + (3 * Panel.Width) + Size);
                var lanes = panel + (own - rows);
                for (nint k = 0; k < count; k++)
                {
                    var other = lanes + ((nint)indices[k] * Panel.Width);
                    Vector<double> low = Vector.Load(other), high = Vector.Load(other + Size);
                    Add(p0[k], a0, b0, ref low, ref high);
                    Add(p1[k], a1, b1, ref low, ref high);
                    Add(p2[k], a2, b2, ref low, ref high);
                    Add(p3[k], a3, b3, ref low, ref high);
                    Store(low, high, other);
                }
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private static void SixRows(in Strided a, double* p, double* x, double* c, nint stride)
    {
        var (step, innerStep) = (a.RowStride, a.InnerStride);
        double* q = p + (3 * step), d = c + (3 * stride);
        Vector<double> a0 = Vector.Load(c), b0 = Vector.Load(c + Size);
        Vector<double> a1 = Vector.Load(c + stride), b1 = Vector.Load(c + stride + Size);
        Vector<double> a2 = Vector.Load(c + (2 * stride)), b2 = Vector.Load(c + (2 * stride) + Size);
        Vector<double> a3 = Vector.Load(d), b3 = Vector.Load(d + Size);
        Vector<double> a4 = Vector.Load(d + stride), b4 = Vector.Load(d + stride + Size);
        Vector<double> a5 = Vector.Load(d + (2 * stride)), b5 = Vector.Load(d + (2 * stride) + Size);
        for (var k = a.Inner; k > 0; k--, p += innerStep, q += innerStep, x += stride)
        {
            Vector<double> low = Vector.Load(x), high = Vector.Load(x + Size);
            Add(p[0], low, high, ref a0, ref b0);
            Add(p[step], low, high, ref a1, ref b1);
            Add(p[2 * step], low, high, ref a2, ref b2);
            Add(q[0], low, high, ref a3, ref b3);
            Add(q[step], low, high, ref a4, ref b4);
            Add(q[2 * step], low, high, ref a5, ref b5);
        }

        Store(a0, b0, c);
        Store(a1, b1, c + stride);
        Store(a2, b2, c + (2 * stride));
        Store(a3, b3, d);
        Store(a4, b4, d + stride);
        Store(a5, b5, d + (2 * stride));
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
            Add(p[0], low, high, ref a0, ref b0);
            Add(p[step], low, high, ref a1, ref b1);
            Add(p[2 * step], low, high, ref a2, ref b2);
            Add(p[3 * step], low, high, ref a3, ref b3);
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
    private static void Add(double value, Vector<double> low, Vector<double> high, ref Vector<double> a, ref Vector<double> b)
    {
        var spread = new Vector<double>(value);
        a = Vector.MultiplyAddEstimate(spread, low, a);
        b = Vector.MultiplyAddEstimate(spread, high, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> low, Vector<double> high, double* row)
    {
        low.Store(row);
        high.Store(row + Size);
    }
}

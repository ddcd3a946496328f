using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>Operations on whole vectors. The order of every sum depends on the length alone, never on the address.</summary>
internal static unsafe class Vectors
{
    /// <summary>
    /// For kernels: a solve is over before tiered compilation would get round to optimising them. Such a method is never precompiled,
    /// so it costs each process about a millisecond. Code that needs no wide registers and runs once for a matrix is better without.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        fixed (double* x = left, y = right[..left.Length])
        {
            var (width, i) = (Vector<double>.Count, 0);
            Vector<double> a = default, b = default, c = default, d = default;
            for (; i + (4 * width) <= left.Length; i += 4 * width)
            {
                a = Vector.MultiplyAddEstimate(Vector.Load(x + i), Vector.Load(y + i), a);
                b = Vector.MultiplyAddEstimate(Vector.Load(x + i + width), Vector.Load(y + i + width), b);
                c = Vector.MultiplyAddEstimate(Vector.Load(x + i + (2 * width)), Vector.Load(y + i + (2 * width)), c);
                d = Vector.MultiplyAddEstimate(Vector.Load(x + i + (3 * width)), Vector.Load(y + i + (3 * width)), d);
            }

            for (; i + width <= left.Length; i += width)
                a = Vector.MultiplyAddEstimate(Vector.Load(x + i), Vector.Load(y + i), a);
            var sum = Vector.Sum(a + b + (c + d));
            for (; i < left.Length; i++)
                sum += x[i] * y[i];
            return sum;
        }
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        fixed (double* y = target, x = source[..target.Length])
        {
            var scale = new Vector<double>(factor);
            var i = 0;
            for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
                Vector.MultiplyAddEstimate(scale, Vector.Load(x + i), Vector.Load(y + i)).Store(y + i);
            for (; i < target.Length; i++)
                y[i] += factor * x[i];
        }
    }

    /// <summary>The same for four sources that begin a length apart, with a quarter of the stores.</summary>
    [MethodImpl(Hot)]
    public static void AddFour(Span<double> target, ReadOnlySpan<double> factors, ReadOnlySpan<double> sources, int length)
    {
        fixed (double* y = target, x = sources[..((3 * length) + target.Length)])
        {
            Vector<double> a = new(factors[0]), b = new(factors[1]), c = new(factors[2]), d = new(factors[3]);
            var i = 0;
            for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            {
                var sum = Vector.MultiplyAddEstimate(a, Vector.Load(x + i), Vector.Load(y + i));
                sum = Vector.MultiplyAddEstimate(b, Vector.Load(x + length + i), sum);
                sum = Vector.MultiplyAddEstimate(c, Vector.Load(x + (2 * length) + i), sum);
                Vector.MultiplyAddEstimate(d, Vector.Load(x + (3 * length) + i), sum).Store(y + i);
            }

            for (; i < target.Length; i++)
            {
                for (var j = 0; j < 4; j++)
                    y[i] += factors[j] * x[(j * length) + i];
            }
        }
    }

    /// <summary>target = factor × source; the two may be the same.</summary>
    [MethodImpl(Hot)]
    public static void Scale(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        fixed (double* y = target, x = source[..target.Length])
        {
            var i = 0;
            for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
                (Vector.Load(x + i) * factor).Store(y + i);
            for (; i < target.Length; i++)
                y[i] = factor * x[i];
        }
    }

    /// <summary>ax + by, as a new vector.</summary>
    public static double[] Mix(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        var result = GC.AllocateUninitializedArray<double>(x.Length);
        Mix(result, a, x, b, y);
        return result;
    }

    /// <summary>target = ax + by; the target may be x.</summary>
    public static void Mix(Span<double> target, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        Scale(target, a, x);
        AddScaled(target, b, y);
    }

    /// <summary>The least and the greatest entry; NaN if there is one.</summary>
    [MethodImpl(Hot)]
    public static (double Least, double Most) Extremes(ReadOnlySpan<double> x)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var entry in x)
            (least, most) = (Math.Min(least, entry), Math.Max(most, entry));
        return (least, most);
    }

    /// <summary>target[i] ×= factors[i].</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors) => Multiply(target, target, factors);

    /// <summary>target[i] = left[i] × right[i].</summary>
    [MethodImpl(Hot)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        fixed (double* z = target, x = left[..target.Length], y = right[..target.Length])
        {
            var i = 0;
            for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
                (Vector.Load(x + i) * Vector.Load(y + i)).Store(z + i);
            for (; i < target.Length; i++)
                z[i] = x[i] * y[i];
        }
    }

    /// <summary>target[i] = source[indices[i]].</summary>
    [MethodImpl(Hot)]
    public static void Gather(ReadOnlySpan<double> source, int[] indices, Span<double> target)
    {
        for (var i = 0; i < indices.Length; i++)
            target[i] = source[indices[i]];
    }
}

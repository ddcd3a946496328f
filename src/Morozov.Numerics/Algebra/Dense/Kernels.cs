using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>A dense matrix whose entry (i, k) is at Start[i × RowStride + k × InnerStride].</summary>
internal readonly unsafe struct Strided(double* start, int rows, nint rowStride, int inner, nint innerStride)
{
    public readonly double* Start = start;
    public readonly int Rows = rows;
    public readonly nint RowStride = rowStride;
    public readonly int Inner = inner;
    public readonly nint InnerStride = innerStride;
}

/// <summary>The three loops under all work on panels, in the widest form that the processor has. Both forms give the same bits.</summary>
internal static unsafe class Kernels
{
    /// <summary>
    /// C += A X, where the rows of X and C have <see cref="Panel.Width"/> entries and lie <paramref name="stride"/> apart.
    /// </summary>
    public static void MultiplyAdd(in Strided a, double* x, double* c, nint stride = Panel.Width)
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.MultiplyAdd(a, x, c, stride);
        else
            PortableKernels.MultiplyAdd(a, x, c, stride);
    }

    /// <summary>C += A X for a matrix stored row by row.</summary>
    public static void MultiplyAdd(ReadOnlySpan<double> a, int rows, int inner, ReadOnlySpan<double> x, Span<double> c)
    {
        // A slab of X this tall stays in the first-level cache while the rows of A stream past.
        const int Slab = 256;
        fixed (double* matrix = a[..(rows * inner)], source = x[..(inner * Panel.Width)], target = c[..(rows * Panel.Width)])
        {
            for (var k = 0; k < inner; k += Slab)
                MultiplyAdd(new Strided(matrix + k, rows, inner, Math.Min(Slab, inner - k), 1), source + (k * Panel.Width), target);
        }
    }

    /// <summary>row = factor × row + Σ values[k] × (row indices[k] of the panel).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(double* row, double factor, double* values, int* indices, int count, double* panel)
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.Gather(row, factor, values, indices, count, panel);
        else
            PortableKernels.Gather(row, factor, values, indices, count, panel);
    }

    /// <summary>(Row indices[k] of the panel) += values[k] × row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(double* row, double* values, int* indices, int count, double* panel)
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.Scatter(row, values, indices, count, panel);
        else
            PortableKernels.Scatter(row, values, indices, count, panel);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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

/// <summary>A number of columns that is known when a kernel is compiled.</summary>
internal interface IColumns
{
    static abstract int Count { get; }
}

internal readonly struct FourColumns : IColumns
{
    public static int Count => 4;
}

internal readonly struct EightColumns : IColumns
{
    public static int Count => 8;
}

/// <summary>The loops under all work on panels, in the widest form that the processor has. Both forms give the same bits.</summary>
internal static unsafe class Kernels
{
    public const int TileRows = 8;

    /// <summary>How many entries beyond its present block of columns a sweep asks for, to hide the latency of memory.</summary>
    public const int Lead = 256;

    /// <summary>The processor does not foresee a sweep, which reads several short columns side by side. Any address will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(double* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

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

    /// <summary>C += A X for <see cref="TileRows"/> rows of A, stored column by column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAddTile(double* a, int inner, double* x, double* c)
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.MultiplyAddTile(a, inner, x, c);
        else
            PortableKernels.MultiplyAdd(new Strided(a, TileRows, 1, inner, TileRows), x, c, Panel.Width);
    }

    /// <summary>The same for one of those rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAddRow(double* a, int inner, double* x, double* c)
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.OneRow(a, inner, TileRows, x, c, Panel.Width);
        else
            PortableKernels.MultiplyAdd(new Strided(a, 1, 1, inner, TileRows), x, c, Panel.Width);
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

    /// <summary>
    /// Gathers into consecutive rows, with one column of a packed triangle for each. The values are those of the first column, and
    /// the entries of a column that lie within the block come before its values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather<T>(double* rows, double* factors, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.Gather<T>(rows, factors, values, indices, count, panel);
        else
            PortableKernels.Gather<T>(rows, factors, values, indices, count, panel);
    }

    /// <summary>Scatters from consecutive rows, with such a block of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter<T>(double* rows, double* values, int* indices, int count, double* panel)
        where T : struct, IColumns
    {
        if (Vector512.IsHardwareAccelerated)
            WideKernels.Scatter<T>(rows, values, indices, count, panel);
        else
            PortableKernels.Scatter<T>(rows, values, indices, count, panel);
    }
}

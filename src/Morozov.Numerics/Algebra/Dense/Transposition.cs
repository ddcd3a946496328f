using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Morozov.Numerics.Algebra;

/// <summary>Turns rows into columns, which is how consecutive vectors become the lanes of a panel.</summary>
internal static unsafe class Transposition
{
    private const int Tile = 4;

    /// <summary>Puts consecutive vectors of a length into the first lanes, and zeros into the others.</summary>
    public static void ToLanes(ReadOnlySpan<double> vectors, int length, Span<double> panel)
    {
        var count = length == 0 ? 0 : Math.Min(Panel.Width, vectors.Length / length);
        if (count < Panel.Width)
            panel[..(length * Panel.Width)].Clear();
        fixed (double* source = vectors, target = panel[..(length * Panel.Width)])
            Copy(source, length, count, length, target, Panel.Width);
    }

    /// <summary>The reverse, for as many vectors as there is room for.</summary>
    public static void FromLanes(ReadOnlySpan<double> panel, int length, Span<double> vectors)
    {
        fixed (double* source = panel[..(length * Panel.Width)], target = vectors)
            Copy(source, Panel.Width, length, length == 0 ? 0 : Math.Min(Panel.Width, vectors.Length / length), target, length);
    }

    /// <summary>Puts separate vectors of one length into the first lanes, and zeros into the others.</summary>
    [MethodImpl(Vectors.Hot)]
    public static void ToLanes(double[][] vectors, Span<double> panel)
    {
        for (int i = 0, at = 0; i < vectors[0].Length; i++)
        {
            for (var lane = 0; lane < Panel.Width; lane++)
                panel[at++] = lane < vectors.Length ? vectors[lane][i] : 0;
        }
    }

    /// <summary>The reverse.</summary>
    [MethodImpl(Vectors.Hot)]
    public static void FromLanes(ReadOnlySpan<double> panel, double[][] vectors)
    {
        for (var i = 0; i < vectors[0].Length; i++)
        {
            for (var lane = 0; lane < vectors.Length; lane++)
                vectors[lane][i] = panel[(i * Panel.Width) + lane];
        }
    }

    /// <summary>target[j, i] = source[i, j].</summary>
    [MethodImpl(Vectors.Hot)]
    public static void Copy(double* source, nint sourceStride, int rows, int columns, double* target, nint targetStride)
    {
        // Sixteen by sixteen, so that whole cache lines are read and written.
        for (var top = 0; top < rows; top += Panel.Width)
        {
            for (var left = 0; left < columns; left += Panel.Width)
            {
                var (bottom, right) = (Math.Min(rows, top + Panel.Width), Math.Min(columns, left + Panel.Width));
                if (Avx512F.IsSupported && bottom - top == Panel.Width && right - left == Panel.Width)
                {
                    for (var quarter = 0; quarter < 4; quarter++)
                    {
                        var (i, j) = (top + (quarter / 2 * Panel.Half), left + (quarter % 2 * Panel.Half));
                        CopyWideTile(source + (i * sourceStride) + j, sourceStride, target + (j * targetStride) + i, targetStride);
                    }

                    continue;
                }

                var (tiledBottom, tiledRight) = Avx.IsSupported ? (bottom & -Tile, right & -Tile) : (top, left);
                for (var i = top; i < tiledBottom; i += Tile)
                {
                    for (var j = left; j < tiledRight; j += Tile)
                        CopyTile(source + (i * sourceStride) + j, sourceStride, target + (j * targetStride) + i, targetStride);
                }

                for (var i = top; i < bottom; i++)
                {
                    for (var j = i < tiledBottom ? tiledRight : left; j < right; j++)
                        target[(j * targetStride) + i] = source[(i * sourceStride) + j];
                }
            }
        }
    }

    /// <summary>Eight by eight: pairs of rows are interleaved, which leaves a four by four transposition of 128-bit blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyWideTile(double* source, nint sourceStride, double* target, nint targetStride)
    {
        Vector512<double> a = Vector512.Load(source), b = Vector512.Load(source + sourceStride);
        Vector512<double> c = Vector512.Load(source + (2 * sourceStride)), d = Vector512.Load(source + (3 * sourceStride));
        Vector512<double> e = Vector512.Load(source + (4 * sourceStride)), f = Vector512.Load(source + (5 * sourceStride));
        Vector512<double> g = Vector512.Load(source + (6 * sourceStride)), h = Vector512.Load(source + (7 * sourceStride));
        StoreBlocks(
            Avx512F.UnpackLow(a, b), Avx512F.UnpackLow(c, d), Avx512F.UnpackLow(e, f), Avx512F.UnpackLow(g, h), target, 2 * targetStride);
        StoreBlocks(
            Avx512F.UnpackHigh(a, b), Avx512F.UnpackHigh(c, d), Avx512F.UnpackHigh(e, f), Avx512F.UnpackHigh(g, h), target + targetStride,
            2 * targetStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBlocks(
        Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d, double* target, nint stride)
    {
        const byte Even = 0b10_00_10_00, Odd = 0b11_01_11_01;
        Vector512<double> abEven = Avx512F.Shuffle4x128(a, b, Even), abOdd = Avx512F.Shuffle4x128(a, b, Odd);
        Vector512<double> cdEven = Avx512F.Shuffle4x128(c, d, Even), cdOdd = Avx512F.Shuffle4x128(c, d, Odd);
        Avx512F.Shuffle4x128(abEven, cdEven, Even).Store(target);
        Avx512F.Shuffle4x128(abOdd, cdOdd, Even).Store(target + stride);
        Avx512F.Shuffle4x128(abEven, cdEven, Odd).Store(target + (2 * stride));
        Avx512F.Shuffle4x128(abOdd, cdOdd, Odd).Store(target + (3 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyTile(double* source, nint sourceStride, double* target, nint targetStride)
    {
        Vector256<double> a = Vector256.Load(source), b = Vector256.Load(source + sourceStride);
        Vector256<double> c = Vector256.Load(source + (2 * sourceStride)), d = Vector256.Load(source + (3 * sourceStride));
        Vector256<double> abEven = Avx.UnpackLow(a, b), abOdd = Avx.UnpackHigh(a, b);
        Vector256<double> cdEven = Avx.UnpackLow(c, d), cdOdd = Avx.UnpackHigh(c, d);
        Avx.Permute2x128(abEven, cdEven, 0x20).Store(target);
        Avx.Permute2x128(abOdd, cdOdd, 0x20).Store(target + targetStride);
        Avx.Permute2x128(abEven, cdEven, 0x31).Store(target + (2 * targetStride));
        Avx.Permute2x128(abOdd, cdOdd, 0x31).Store(target + (3 * targetStride));
    }
}

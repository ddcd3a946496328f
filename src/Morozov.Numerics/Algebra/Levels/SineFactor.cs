using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The inverse of a sum of T ⊗ X whose T are symmetric, tridiagonal and constant along their diagonals. The sines sin(πjk/N), for
/// j and k from 1 to N − 1, are the eigenvectors of every such T, so they leave one problem in space for each frequency k.
/// </summary>
/// <param name="frequencies">N − 1.</param>
/// <param name="decoupled">Solves those problems, one slice for each.</param>
internal sealed unsafe class SineFactor(int frequencies, IFactor decoupled) : IFactor
{
    private readonly double[] _sines = Array.ConvertAll(
        Indices.All(2 * (frequencies + 1)), k => Math.Sqrt(2.0 / (frequencies + 1)) * double.SinPi(k / (frequencies + 1.0)));

    public int Size => decoupled.Size;

    public long Bytes => decoupled.Bytes;

    /// <summary>The eigenvalues of such a T, by frequency.</summary>
    public static double[] Eigenvalues(SparseMatrix time)
    {
        var (diagonal, beside) = (time[0, 0], time.RowCount > 1 ? time[0, 1] : 0);
        // In this form those of a second difference do not cancel.
        return Array.ConvertAll(
            Indices.All(time.RowCount),
            k => diagonal + (2 * beside) - (4 * beside * Math.Pow(double.SinPi((k + 1) / (2.0 * (time.RowCount + 1))), 2)));
    }

    public void Solve(Span<double> vector)
    {
        using var spectrum = new Scratch(Size);
        LevelBlocks.Each(vector[..Size], spectrum.Values, Size / frequencies, Transform);
        decoupled.Solve(spectrum.Values);
        LevelBlocks.Each(spectrum.Values, vector[..Size], Size / frequencies, Transform);
    }

    /// <summary>The transform is its own inverse. As a matrix product it outruns an FFT up to thousands of levels.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Transform(int first, ReadOnlySpan<double> source, Span<double> target)
    {
        const int Depth = 32;
        var length = Size / frequencies;
        var (count, whole) = (target.Length / length, length & -Panel.Width);
        using var rows = new Scratch(count * frequencies);
        var sines = rows.Values;
        for (var i = 0; i < count; i++)
        {
            for (int j = 0, angle = first + i + 1; j < frequencies; j++, angle += first + i + 1)
                sines[(i * frequencies) + j] = _sines[angle -= angle >= _sines.Length ? _sines.Length : 0];
        }

        target.Clear();
        fixed (double* a = sines, x = source, c = target)
        {
            // Few slices at a time, so that the processor can follow each as a stream.
            for (var j = 0; j < frequencies; j += Depth)
            {
                var part = new Strided(a + j, count, frequencies, Math.Min(Depth, frequencies - j), 1);
                for (var column = 0; column < whole; column += Panel.Width)
                    Kernels.MultiplyAdd(part, x + ((nint)j * length) + column, c + column, length);
            }

            for (var i = 0; i < count; i++)
            {
                for (var j = 0; j < frequencies; j++)
                {
                    for (var column = whole; column < length; column++)
                        c[(i * length) + column] += a[(i * frequencies) + j] * x[((nint)j * length) + column];
                }
            }
        }
    }
}

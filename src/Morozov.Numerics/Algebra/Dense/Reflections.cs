using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>A product H₀H₁… of Householder's reflections I − vvᵀ, with ‖v‖² = 2, or v = 0 for none.</summary>
internal sealed unsafe class Reflections
{
    /// <summary>The square of a smaller norm would lose digits to underflow.</summary>
    private const double Negligible = 1e-140;

    /// <summary>So many reflections are applied together, by two matrix products.</summary>
    private const int Block = 16;

    private readonly DenseMatrix _vectors;
    private readonly int _offset;

    /// <summary>For each v, its products with the later ones of its block.</summary>
    private readonly double[] _overlaps;

    /// <param name="vectors">Row i holds the v of Hᵢ, with zeros before its entry i + offset.</param>
    /// <param name="offset">0 or 1.</param>
    public Reflections(DenseMatrix vectors, int offset)
    {
        (_vectors, _offset, _overlaps) = (vectors, offset, new double[vectors.Rows * Block]);
        for (var i = 0; i < vectors.Rows; i++)
        {
            for (var j = i + 1; j % Block != 0 && j < vectors.Rows; j++)
                _overlaps[(i * Block) + (j % Block)] = Vectors.Dot(vectors[i][j..], vectors[j][j..]);
        }
    }

    /// <summary>Turns x into the v that reflects it on its first axis, and returns its coordinate there.</summary>
    public static double Make(Span<double> x)
    {
        var norm = Math.Sqrt(Vectors.Dot(x, x));
        if (norm < Negligible)
        {
            x.Clear();
            return 0;
        }

        var image = -Math.CopySign(norm, x[0]);
        x[0] -= image;
        Vectors.Scale(x, 1 / Math.Sqrt(norm * Math.Abs(x[0])), x);
        return image;
    }

    /// <summary>Multiplies every lane by the product.</summary>
    /// <param name="columns">The lanes.</param>
    /// <param name="height">They are zero from this row on, so the later reflections leave them as they are.</param>
    [MethodImpl(Vectors.Hot)]
    public void Apply(Panel columns, int height)
    {
        var room = stackalloc double[(Block + 1) * Panel.Width];
        var weights = Panel.Aligned(room);
        var all = new Span<double>(weights, Block * Panel.Width);
        fixed (double* start = columns.Slice(0, _vectors.Columns), overlaps = _overlaps, vectors = _vectors.Values)
        {
            for (int end = Math.Min(_vectors.Rows, height - _offset), first; end > 0; end = first)
            {
                first = (end - 1) / Block * Block;
                var (count, length) = (end - first, _vectors.Columns - first);
                double* v = vectors + ((nint)first * _vectors.Stride) + first, x = start + ((nint)first * Panel.Width);
                all.Clear();
                Kernels.MultiplyAdd(new Strided(v, count, _vectors.Stride, length, 1), x, weights);

                // Each reflection also meets what the later ones have added: tⱼ = −(vⱼ·x + Σ vⱼ·vₖ tₖ).
                for (var j = count - 1; j >= 0; j--)
                {
                    var later = new Strided(overlaps + ((first + j) * Block) + j + 1, 1, 0, count - j - 1, 1);
                    Kernels.MultiplyAdd(later, weights + ((j + 1) * Panel.Width), weights + (j * Panel.Width));
                    Vectors.Scale(all.Slice(j * Panel.Width, Panel.Width), -1, all[(j * Panel.Width)..]);
                }

                Kernels.MultiplyAdd(new Strided(v, length, 1, count, _vectors.Stride), weights, x);
            }
        }
    }
}

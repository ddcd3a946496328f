using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>The halves of a solve with a definite matrix RRᵀ, where R = L√D. They carry its norm to the Euclidean one and back.</summary>
internal sealed unsafe partial class SparseLdl
{
    /// <summary>R⁻¹ in every lane: from a load to its coordinates in an orthonormal basis.</summary>
    [MethodImpl(Vectors.Hot)]
    public void ToOrthonormal(Panel panel)
    {
        fixed (double* x = panel.Slice(0, Size))
            Forward(x);
        for (int s = 0, step = 0; s < _widths.Length; s++)
        {
            for (var j = 0; j < _widths[s]; j++)
                Vectors.Scale(panel.Slice(_unknowns[s][j], 1), Math.Sqrt(_reciprocals[step++]), panel.Slice(_unknowns[s][j], 1));
        }
    }

    /// <summary>R⁻ᵀ in every lane: from those coordinates to a vector.</summary>
    public void FromOrthonormal(Panel panel)
    {
        fixed (double* x = panel.Slice(0, Size))
            Backward(x, isHalf: true);
    }
}

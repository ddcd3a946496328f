using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>The halves of a solve with a definite matrix RRᵀ, where R = L√D. They carry its norm to the Euclidean one and back.</summary>
internal sealed unsafe partial class SparseLdl
{
    /// <summary>R⁻¹ in every lane: from a load to its coordinates in an orthonormal basis.</summary>
    [MethodImpl(Vectors.Hot)]
    public void ToOrthonormal(Panel panel)
    {
        using var room = Room(Panel.Width);
        fixed (double* x = panel.Slice(0, Size), work = room.Values)
        {
            Forward<PanelSweeps>(x, Panel.Aligned(work));
            for (var step = 0; step < Size; step++)
                Vectors.Scale(panel.Slice(_tree.Order[step], 1), Math.Sqrt(_reciprocals[step]), Row(work, step));
        }
    }

    /// <summary>R⁻ᵀ in every lane: from those coordinates to a vector.</summary>
    [MethodImpl(Vectors.Hot)]
    public void FromOrthonormal(Panel panel)
    {
        using var room = Room(Panel.Width);
        fixed (double* x = panel.Slice(0, Size), work = room.Values)
        {
            for (var step = 0; step < Size; step++)
                Vectors.Scale(Row(work, step), 1 / Math.Sqrt(_reciprocals[step]), panel.Slice(_tree.Order[step], 1));
            Backward<PanelSweeps>(x, Panel.Aligned(work));
        }
    }

    /// <summary>bᵀA⁻¹b for each lane b, at half the cost of a solve. The matrix need not be definite.</summary>
    [MethodImpl(Vectors.Hot)]
    public void InverseForms(Panel panel, Span<double> results)
    {
        results[..Panel.Width].Clear();
        using var room = Room(Panel.Width);
        fixed (double* x = panel.Slice(0, Size), work = room.Values, sums = results)
        {
            var row = Panel.Aligned(work);
            Forward<PanelSweeps>(x, row);
            for (var step = 0; step < Size; step++, row += Panel.Width)
            {
                for (var lane = 0; lane < Panel.Width; lane += Vector<double>.Count)
                {
                    var y = Vector.Load(row + lane);
                    Vector.MultiplyAddEstimate(y * _reciprocals[step], y, Vector.Load(sums + lane)).Store(sums + lane);
                }
            }
        }
    }

    private static Span<double> Row(double* work, nint step) => new(Panel.Aligned(work) + (step * Panel.Width), Panel.Width);
}

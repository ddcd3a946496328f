using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
                Scale(Row(x, _tree.Order[step]), Math.Sqrt(_reciprocals[step]), Row(Panel.Aligned(work), step));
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
                Scale(Row(Panel.Aligned(work), step), 1 / Math.Sqrt(_reciprocals[step]), Row(x, _tree.Order[step]));
            Backward<PanelSweeps>(x, Panel.Aligned(work));
        }
    }

    /// <summary>bᵀA⁻¹b for each lane b, at half the cost of a solve. The matrix need not be definite.</summary>
    [MethodImpl(Vectors.Hot)]
    public void InverseForms(Panel panel, Span<double> results)
    {
        using var room = Room(Panel.Width);
        fixed (double* x = panel.Slice(0, Size), work = room.Values, sums = results[..Panel.Width])
        {
            var row = Panel.Aligned(work);
            Forward<PanelSweeps>(x, row);
            Vector512<double> lowSum = default, highSum = default;
            for (var step = 0; step < Size; step++, row += Panel.Width)
            {
                Vector512<double> low = Vector512.Load(row), high = Vector512.Load(row + Panel.Half);
                lowSum = Vector512.MultiplyAddEstimate(low * _reciprocals[step], low, lowSum);
                highSum = Vector512.MultiplyAddEstimate(high * _reciprocals[step], high, highSum);
            }

            lowSum.Store(sums);
            highSum.Store(sums + Panel.Half);
        }
    }

    private static double* Row(double* rows, nint index) => rows + (index * Panel.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(double* target, double factor, double* row)
    {
        (Vector512.Load(row) * factor).Store(target);
        (Vector512.Load(row + Panel.Half) * factor).Store(target + Panel.Half);
    }
}

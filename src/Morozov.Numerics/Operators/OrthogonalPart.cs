using Morozov.Numerics.Dense;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Operators;

/// <summary>
/// The projection on the pairs (μ, h) with μ strictly inside the observed set and h = −O⁻¹Bᵀμ. They are exactly orthogonal to
/// the discrete range of A, so the norm of the projection is a true lower bound of E.
/// </summary>
internal sealed class OrthogonalPart
{
    private readonly SaddleSystem? _system;
    private readonly int[] _enclosed;
    private readonly int _freeCount;
    private readonly int _observedCount;

    /// <summary>Takes a data vector g to the system's load: zero for h, and −(g, pair of μ) for each μ.</summary>
    private readonly SparseMatrix _load;

    public OrthogonalPart(ForwardOperator forward, CancellationToken cancellation)
    {
        var forms = forward.Forms;
        (_freeCount, _observedCount) = (forward.FreeCount, forward.ObservedCount);
        _enclosed = Indices.Within(forms.Enclosed, forms.Free, forward.Size);
        var coupling = forms.Equation.Select(forms.Enclosed, forms.Observed);
        var multiplier = forms.Multiplier.Select(forms.Enclosed, forms.Free);
        _load = new SparseBuilder(Size, forward.DataSize, coupling.Values.Length + multiplier.Values.Length)
            .Add(multiplier, _observedCount, 0, -1).Add(coupling, _observedCount, _freeCount).Build();
        if (_enclosed.Length == 0)
            return;
        var order = SaddleSystem.Interleave(forward.Order, forms.Observed, forms.Enclosed);
        var gram = forms.Multiplier.Select(forms.Enclosed, forms.Enclosed);
        _system = new SaddleSystem(forward.Observation, coupling, gram, order, cancellation);
    }

    /// <summary>The rows of a work panel; a work vector has three times as many entries.</summary>
    public int Size => _observedCount + _enclosed.Length;

    public long Bytes => _load.Bytes + (_system?.Bytes ?? 0);

    public double Norm(ReadOnlySpan<double> data, Span<double> work)
    {
        if (_system is null)
            return 0;
        _load.Multiply(data, work);
        return NormOfLoad(_system, work);
    }

    /// <summary>The norm in every lane.</summary>
    public void Norms(Panel data, Panel loads, Span<double> work, Span<double> norms)
    {
        norms.Clear();
        if (_system is null)
            return;
        _load.Multiply(data, loads);
        if (_system.IsAccurate)
        {
            _system.Factor.InverseForms(loads, norms);
            for (var lane = 0; lane < Panel.Width; lane++)
                norms[lane] = Math.Sqrt(Math.Max(0, -norms[lane]));
            return;
        }

        for (var lane = 0; lane < Panel.Width; lane++)
        {
            loads.GetLane(lane, work[..Size]);
            norms[lane] = NormOfLoad(_system, work);
        }
    }

    public double[] Project(ReadOnlySpan<double> data)
    {
        double[] work = new double[3 * Size], part = new double[data.Length];
        Norm(data, work);
        work.AsSpan(Size, _observedCount).CopyTo(part.AsSpan(_freeCount));
        for (var i = 0; i < _enclosed.Length; i++)
            part[_enclosed[i]] = work[Size + _observedCount + i];
        return part;
    }

    private double NormOfLoad(SaddleSystem system, Span<double> work)
    {
        system.Solve(work[..Size], work.Slice(Size, Size), work.Slice(2 * Size, Size));
        return Math.Sqrt(Math.Max(0, -Vectors.Dot(work[..Size], work[Size..])));
    }
}

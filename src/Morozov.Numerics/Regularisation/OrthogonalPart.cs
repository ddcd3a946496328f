using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// The paper's (26) and (36) in mixed form: the projection on the pairs (μ, h) with μ strictly inside the observed set and
/// h = −O⁻¹Bᵀμ. They are exactly orthogonal to the discrete range of A, so the norm of the projection is a true lower bound of E.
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
        var layout = forward.Discretisation.Layout;
        (_freeCount, _observedCount, HasMeaning) = (forward.FreeCount, forward.ObservedCount, layout?.Observed is not null);
        var (enclosed, observed) = (layout?.Enclosed ?? [], layout?.Observed ?? []);
        _enclosed = Indices.Within(enclosed, layout?.Free ?? [], forward.Size);
        var coupling = forward.B.Select(_enclosed, observed);
        var multiplier = forward.M.Select(_enclosed, Indices.All(_freeCount));
        _load = new SparseBuilder(Size, forward.DataSize, coupling.Values.Length + multiplier.Values.Length)
            .Add(multiplier, _observedCount, 0, -1).Add(coupling, _observedCount, _freeCount).Build();
        if (_enclosed.Length == 0)
            return;
        var order = SaddleSystem.Interleave(forward.Order, observed, enclosed);
        _system = new SaddleSystem(forward.O, coupling, forward.M.Select(_enclosed, _enclosed), order, cancellation);
    }

    /// <summary>False unless nodes are observed: these pairs then say nothing of what is out of reach.</summary>
    public bool HasMeaning { get; }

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

using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>Finds the pair (μ, h) by a sparse factorisation of its mixed system.</summary>
internal sealed class AssembledOrthogonalPart : OrthogonalPart
{
    private readonly SaddleSystem? _system;
    private readonly int[] _enclosed;
    private readonly int _freeCount;
    private readonly int _observedCount;
    private readonly SparseMatrix _coupling;

    /// <summary>Takes a data vector g to the system's load: zero for h, and −(g, pair of μ) for each μ.</summary>
    private readonly SparseMatrix _load;

    public AssembledOrthogonalPart(AssembledOperator forward, CancellationToken cancellation)
        : base(forward)
    {
        var layout = forward.Discretisation.Layout;
        (_freeCount, _observedCount) = (forward.FreeCount, forward.ObservedCount);
        var (enclosed, observed) = (layout?.Enclosed ?? [], layout?.Observed ?? []);
        _enclosed = Indices.Within(enclosed, layout?.Free ?? [], forward.Size);
        var coupling = _coupling = forward.B.Select(_enclosed, observed);
        var multiplier = forward.M.Select(_enclosed, Indices.All(_freeCount));
        _load = new SparseBuilder(Size, forward.DataSize, coupling.Values.Length + multiplier.Values.Length)
            .Add(multiplier, _observedCount, 0, -1).Add(coupling, _observedCount, _freeCount).Build();
        if (_enclosed.Length == 0)
            return;
        var order = SaddleSystem.Interleave(forward.Order, observed, enclosed);
        _system = new SaddleSystem(forward.O, coupling, forward.M.Select(_enclosed, _enclosed), order, cancellation);
    }

    public override int Size => _observedCount + _enclosed.Length;

    public override long Bytes => _load.Bytes + _coupling.Bytes + (_system?.Bytes ?? 0);

    public override double Norm(ReadOnlySpan<double> data, Span<double> work)
    {
        if (_system is null)
            return 0;
        _load.Multiply(data, work);
        return NormOfLoad(_system, work);
    }

    public override Action<Panel, double[]> NormsNear(double[] clean)
    {
        if (_system is null)
            return (_, norms) => Array.Clear(norms);
        if (!_system.IsAccurate)
            return base.NormsNear(clean);
        var (cleanLoad, loads) = (_load.Times(clean), new Panel(Size));
        return (noise, norms) =>
        {
            loads.Broadcast(cleanLoad);
            _coupling.MultiplyAdd(noise.Values, loads.Slice(_observedCount, _enclosed.Length));
            _system.Factor.InverseForms(loads, norms);
            for (var lane = 0; lane < Panel.Width; lane++)
                norms[lane] = Math.Sqrt(Math.Max(0, -norms[lane]));
        };
    }

    public override double[] Project(ReadOnlySpan<double> data)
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

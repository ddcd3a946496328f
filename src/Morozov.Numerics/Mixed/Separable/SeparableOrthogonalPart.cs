using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// Finds μ from (M + BO⁻¹Bᵀ)μ = Mg − Bf on the enclosed nodes, by conjugate gradients. At each frequency that matrix is within a small
/// factor of Diffusion + Steady O⁻¹Steadyᵀ and a multiple of Inertia, which one mixed system in space inverts.
/// </summary>
internal sealed class SeparableOrthogonalPart : OrthogonalPart
{
    /// <summary>The norm's error is the square of this.</summary>
    private const double NormTolerance = 1e-4;

    private const double ProjectionTolerance = 1e-11;

    private readonly SeparableOperator _forward;
    private readonly int[] _enclosed = [];
    private readonly Parts? _parts;

    public SeparableOrthogonalPart(SeparableOperator forward, CancellationToken cancellation)
        : base(forward)
    {
        (_forward, var layout, var matrices) = (forward, forward.Discretisation.Layout!, forward.Matrices);
        if (layout.Enclosed.Length == 0)
            return;
        _enclosed = Indices.Within(layout.Enclosed, layout.Free, forward.Size);
        int[] rows = _enclosed[..(_enclosed.Length / (matrices.Levels - 2))],
            observed = layout.Observed![..(forward.ObservedCount / matrices.Levels)];
        var m = new KroneckerSum([.. matrices.M.Terms.Select(term => (term.Time, term.Space.Select(rows, rows)))]);
        var b = new KroneckerSum([.. matrices.B.Terms.Select(term => (term.Time, term.Space.Select(rows, observed)))]);
        var (inTime, mass) = ((KroneckerSum)forward.O).Terms[0];
        var readings = new KroneckerFactor(inTime, new SparseLdl(mass, Indices.Following(forward.Order, observed), cancellation));

        var free = forward.FreeNodes;
        var order = SaddleSystem.Interleave(forward.Order, observed, Array.ConvertAll(rows, row => free[row]));
        IFactor Factorise(double shift) => new SchurFactor(
            new SparseLdl(
                SaddleSystem.Join(mass, b.Terms[0].Space, m.Terms[0].Space.Plus(m.Terms[1].Space, 1.5 * shift), cancellation),
                order, cancellation),
            observed.Length);
        var rough = new BinnedFactor(SineFactor.Eigenvalues(m.Terms[0].Time), SineFactor.Eigenvalues(m.Terms[1].Time), Factorise);
        _parts = new Parts(m, b, b.Transpose(), readings, new SineFactor(matrices.Levels - 2, rough));
    }

    public override long Bytes => _parts is null ? 0 : _parts.Readings.Bytes + _parts.Preconditioner.Bytes + (4L * _enclosed.Length);

    public override double Norm(ReadOnlySpan<double> data, Span<double> work)
    {
        if (_parts is null)
            return 0;
        var load = Load(data);
        return Math.Sqrt(Math.Max(0, Vectors.Dot(load, Solve(load, NormTolerance))));
    }

    public override double[] Project(ReadOnlySpan<double> data)
    {
        var part = new double[data.Length];
        if (_parts is null)
            return part;
        var multiplier = Solve(Load(data), ProjectionTolerance);
        for (var i = 0; i < _enclosed.Length; i++)
            part[_enclosed[i]] = multiplier[i];
        var readings = part.AsSpan(_forward.FreeCount);
        _parts.Transposed.Multiply(multiplier, readings);
        _parts.Readings.Solve(readings);
        Vectors.Scale(readings, -1, readings);
        return part;
    }

    private double[] Load(ReadOnlySpan<double> data)
    {
        var load = new double[_enclosed.Length];
        Vectors.Gather(_forward.M.Times(data), _enclosed, load);
        Vectors.AddScaled(load, -1, _parts!.B.Times(data[_forward.FreeCount..]));
        return load;
    }

    private double[] Solve(double[] load, double tolerance)
    {
        var (m, b, transposed, readings, preconditioner) = _parts!;
        double[] solution = [.. load], work = new double[Math.Max(load.Length, readings.Size)];
        var matrix = LinearMap.Of(load.Length, load.Length, (multiplier, result) =>
        {
            transposed.Multiply(multiplier, work);
            readings.Solve(work);
            b.Multiply(work, result);
            m.Multiply(multiplier, work);
            Vectors.AddScaled(result, 1, work);
        });
        new ConjugateGradients(matrix, preconditioner, tolerance).Solve(solution);
        return solution;
    }

    private sealed record Parts(KroneckerSum M, KroneckerSum B, KroneckerSum Transposed, IFactor Readings, IFactor Preconditioner);

    /// <summary>(M + BP⁻¹Bᵀ)⁻¹, from the factor of [[P, Bᵀ], [B, −M]].</summary>
    private sealed class SchurFactor(SparseLdl factor, int split) : IFactor
    {
        private readonly Pool<Panel> _panels = new(() => new Panel(factor.Size));

        public int Size => factor.Size - split;

        public long Bytes => factor.Bytes;

        public void Solve(Span<double> vector)
        {
            double[] whole = [.. new double[split], .. vector[..Size]];
            factor.Solve(whole);
            Vectors.Scale(vector[..Size], -1, whole.AsSpan(split));
        }

        public void Solve(Panel panel)
        {
            using var whole = _panels.Rent();
            whole.Item.Slice(0, split).Clear();
            panel.Slice(0, Size).CopyTo(whole.Item.Slice(split, Size));
            factor.Solve(whole.Item);
            Vectors.Scale(panel.Slice(0, Size), -1, whole.Item.Slice(split, Size));
        }
    }
}

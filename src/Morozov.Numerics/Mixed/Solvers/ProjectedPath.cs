using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The path of sensors in time. In each band of ε it fits a subspace to the data, which certifies it against the full problem, and
/// leaves the problem in that subspace to Lanczos. It is one thread's workspace.
/// </summary>
internal sealed class ProjectedPath(Inversion inversion, bool isRepeated, CancellationToken cancellation) : IFieldPath
{
    /// <summary>What the equation leaves over outside the subspace adds to E in squares. It is about a tenth of the error in u.</summary>
    private const double ShareOfDiscrepancy = 0.02;

    private readonly SeparableOperator _full = (SeparableOperator)inversion.Forward;
    private readonly LiftedData _data = new(inversion.Forward, inversion.Projector);
    private readonly View?[] _views = new View?[inversion.Forward.Bands.Length];
    private Realisation _realisation = null!;

    public PathTraits Traits { get; } = inversion.Traits() with { CurveEnd = inversion.Options.CurveMayEnd ? 1e-4 : 0 };

    public double Ceiling => _data.Norm;

    public double? Shortfall => _views.Max(view => view?.Shortfall);

    private Reduction Reduction => _full.Reduction!;

    public void Start(Realisation realisation)
    {
        _data.Set((_realisation = realisation).Data);
        Array.Clear(_views);
    }

    public Residual ResidualAt(double epsilon) => ViewAt(epsilon).Path.ResidualAt(epsilon);

    public PathNorms NormsAt(double epsilon)
    {
        var view = ViewAt(epsilon);
        var norms = view.Path.NormsAt(epsilon);
        return new PathNorms(norms.Solution, norms.Velocity, norms.Error + (_realisation.Truth is null ? view.OutsideSquared : 0));
    }

    public double[]? ComplementsAt(double epsilon) => inversion.Forward.Posterior.Complements(epsilon, cancellation);

    public void MisfitAt(double epsilon, Span<double> misfit) => ViewAt(epsilon).Path.MisfitAt(epsilon, misfit);

    public void SolutionAt(double? epsilon, Span<double> solution)
    {
        if (epsilon is not { } value)
        {
            _data.Lift.CopyTo(solution);
            return;
        }

        var (band, view) = (_full.BandOf(value), ViewAt(value));
        var ratio = Math.Sqrt(view.Path.ResidualAt(value).Squared / (view.Path.NormsAt(value).Solution - _realisation.Penalty));
        var tolerance = Math.Clamp(ratio > 0 ? ShareOfDiscrepancy * ratio : 1, Reduction.Tolerance / 10, Reduction.Tolerance);
        Rest();
        view = _views[band.Index]!;
        var fit = Reduction.Fit(view.Subspace, band, value, Demands(tolerance), cancellation);
        var shortfall = fit.Excess * tolerance > Reduction.Leeway * Reduction.Tolerance ? fit.Excess * tolerance : view.Shortfall;
        _views[band.Index] = view =
            fit.Subspace == view.Subspace && view.IsOpen ? view with { Shortfall = shortfall } : Open(fit.Subspace, band, shortfall);
        var coefficients = new double[view.Subspace.Matrices.V.RowCount];
        view.Path.SolutionAt(value, coefficients);
        view.Subspace.Expand(coefficients, solution);
    }

    public void Curves(Span<double> discrepancies, Span<double> errors)
    {
        var (curve, hasErrors) = (inversion.Curve, !errors.IsEmpty);
        double[] found = new double[curve.Length], foundErrors = new double[curve.Length];
        var last =
            Traits.CurveEnd == 0 ? _views.Length : Math.Max(_full.BandOf(Traits.CurveEnd).Index, Array.FindLastIndex(_views, IsFitted));
        var bands = Indices.All(curve.Length).GroupBy(point => _full.BandOf(curve[point]).Index).Where(points => points.Key <= last)
            .Select(points => points.ToArray()).ToList();
        Array.ForEach([found, foundErrors], values => Array.Fill(values, double.NaN));
        void Trace(int band)
        {
            var (points, view) = (bands[band], ViewAt(curve[bands[band][0]]));
            double[] own = new double[points.Length], ownErrors = new double[hasErrors ? points.Length : 0];
            view.Path.Curves(Array.ConvertAll(points, point => curve[point]), own, ownErrors);
            for (var i = 0; i < points.Length; i++)
                (found[points[i]], foundErrors[points[i]]) =
                    (own[i], hasErrors ? double.Hypot(ownErrors[i], Math.Sqrt(view.OutsideSquared)) : 0);
        }

        if (Reduction.IsSmall)
            Team.For(bands.Count, Trace);
        else
            Array.ForEach(Indices.All(bands.Count), Trace);
        found.CopyTo(discrepancies);
        foundErrors.AsSpan(0, errors.Length).CopyTo(errors);
    }

    /// <summary>A path's factor may take hundreds of megabytes, and costs little to make again beside fitting its subspace.</summary>
    public void Rest()
    {
        for (var i = 0; i < _views.Length && !Reduction.IsSmall; i++)
            _views[i] = _views[i]?.Closed();
    }

    private static bool IsFitted(View? view) => view is not null;

    private View ViewAt(double epsilon)
    {
        var band = _full.BandOf(epsilon);
        if (_views[band.Index] is { IsOpen: true } open)
            return open;
        Rest();
        if (_views[band.Index] is { } closed)
            return _views[band.Index] = Open(closed.Subspace, band, closed.Shortfall);
        var start = isRepeated ? Reduction.Trained(band, inversion.Clean, cancellation) : Reduction.General(band, cancellation);
        // Morozov's rule looks at E alone, which a rough subspace gives closely. Errors and the other rules look at u.
        var needsFields = _realisation.Exact is not null || inversion.Options.Rule is not (RuleKind.Morozov or RuleKind.Fixed);
        var tolerance = needsFields ? Reduction.Tolerance : Reduction.CurveTolerance;
        var (subspace, excess) = Reduction.Fit(start.Subspace, band, null, Demands(tolerance), cancellation);
        return _views[band.Index] = Open(subspace, band, excess > Reduction.Leeway ? excess * tolerance : null);
    }

    /// <summary>A constraint on the mean acts as a constant added to the readings.</summary>
    private Demand[] Demands(double tolerance) =>
    [
        .. Reduction.Of(_realisation.Data, tolerance),
        .. inversion.Projector.Rank == 0 ? [] : Reduction.Of(inversion.Projector.Range[0].ToArray(), tolerance),
    ];

    private View Open(Subspace subspace, Band band, double? shortfall)
    {
        var own = Reduction.IsSmall ? subspace : subspace.Unfactorised();
        var small = own.Operator(band, cancellation);
        var multiplier = Subspace.Restrict(subspace.Multipliers, _full.M.Times(_realisation.Data));
        small.MultiplierFactor.Solve(multiplier);
        var (exact, outsideSquared) = (_realisation.Exact is null ? null : own.Nearest(_realisation.Exact, cancellation), 0.0);
        if (exact is not null)
        {
            var outside = new double[_full.Size];
            subspace.Expand(exact, outside);
            Vectors.AddScaled(outside, -1, _realisation.Exact);
            outsideSquared = _full.Discretisation.ErrorNorm.Inner(outside, outside);
        }

        var path = new KrylovPath(small, own.Projector(inversion.Projector.Choice, cancellation), [], cancellation);
        path.Start(new Projected(_realisation, subspace, [.. multiplier, .. _realisation.Data.AsSpan(_full.FreeCount)], exact));
        return new View(subspace, path, outsideSquared, shortfall);
    }

    /// <param name="Subspace">That of a band.</param>
    /// <param name="Path">The path in it.</param>
    /// <param name="OutsideSquared">The square of the exact solution's distance from it.</param>
    /// <param name="Shortfall">Its estimated error, if it missed its tolerance.</param>
    private sealed record View(Subspace Subspace, KrylovPath Path, double OutsideSquared, double? Shortfall)
    {
        public bool IsOpen => Path is not null;

        public View Closed() => this with { Path = null! };
    }

    private sealed record Projected(Realisation Whole, Subspace Subspace, double[] Data, double[]? Exact) : IRealisation
    {
        public double Penalty => Whole.Penalty;

        public double ExactNorm => Whole.ExactNorm;

        public bool HasTruth => Whole.HasTruth;

        public double TruthDistanceSquared(ReadOnlySpan<double> v)
        {
            using var expanded = new Scratch(Whole.Origin.Length);
            Subspace.Expand(v, expanded.Values);
            return Whole.TruthDistanceSquared(expanded.Values);
        }
    }
}

using System.Runtime.InteropServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using static System.FormattableString;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The path from one run of <see cref="NormalLanczos"/>, which serves every ε above the least that it has reached, in about 7/√ε steps.
/// With T its tridiagonal matrix, u = Qy for (T + ε)y = βe₁, and the residual r of the full normal equations bounds its error by ‖r‖/ε.
/// The vectors Q are made a second time for u if they were too many to keep. It is one thread's workspace.
/// </summary>
internal sealed class IterativePath(Inversion inversion, CancellationToken cancellation) : IFieldPath
{
    /// <summary>Bounds on the error of u over its norm. E has about their square.</summary>
    private const double SolutionTolerance = 3e-6, CurveTolerance = 1e-4;

    /// <summary>A curve reaches at least this far, which takes some 60 steps.</summary>
    private const double AlwaysTraced = 1e-2;

    /// <summary>E² is a difference of numbers as large as E(∞)², so it is lost below this share of that.</summary>
    private const double LeastShare = 1e-9;

    /// <summary>The most that is kept of Q, and the longest vectors of which that is likely to be enough.</summary>
    public const long KeptBytes = 600_000_000, LongestKept = 200_000;

    private readonly ForwardOperator _forward = inversion.Forward;
    private readonly LiftedData _data = new(inversion.Forward, inversion.Projector);
    private readonly NormalLanczos _lanczos = new(inversion.Forward, inversion.Projector, cancellation);
    private readonly VectorSet _kept = new(inversion.Forward.Size);
    private readonly List<double> _alphas = [], _betas = [], _onExact = [];
    private readonly List<double[]> _onTruth = [];
    private Realisation _realisation = null!;
    private double[]? _exactLoad;
    private double _liftError;
    private double _liftPenalty;

    public double Ceiling => _data.Norm;

    public PathTraits Traits { get; } = inversion.Traits();

    public void Start(Realisation realisation)
    {
        _data.Set((_realisation = realisation).Data);
        _liftPenalty = inversion.Projector.Rank == 0 ? 0 : _forward.V.Inner(_data.Lift, _data.Lift);
        if (realisation.Exact is { } exact)
        {
            double[] miss = [.. exact];
            Vectors.AddScaled(miss, -1, _data.Lift);
            _exactLoad = _forward.V.Times(miss);
            _liftError = Vectors.Dot(miss, _exactLoad);
        }

        _kept.Clear();
        _onTruth.Clear();
        Array.ForEach([_alphas, _betas, _onExact], list => list.Clear());
        _lanczos.Start(_data.Remainder);
        _betas.Add(_lanczos.Beta);
    }

    public Residual ResidualAt(double epsilon)
    {
        var y = Converge(epsilon, CurveTolerance);
        return new Residual(SquaredResidual(epsilon, y), 2 * epsilon * epsilon * Vectors.Dot(y, Solve(epsilon, y)));
    }

    public PathNorms NormsAt(double epsilon)
    {
        var y = Converge(epsilon, SolutionTolerance);
        var velocity = Solve(epsilon, y);
        return new PathNorms(
            _realisation.Penalty + _liftPenalty + Vectors.Dot(y, y), epsilon * epsilon * Vectors.Dot(velocity, velocity),
            _realisation.Truth is { } truth ? TruthDistanceSquared(truth, y) : SquaredError(y));
    }

    /// <summary>H would take a factorisation.</summary>
    public double[]? ComplementsAt(double epsilon) => null;

    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        var solution = new double[_forward.Size];
        SolutionAt(epsilon, solution);
        _forward.C.Multiply(solution, misfit);
        Vectors.AddScaled(misfit, -1, _realisation.Data.AsSpan(_forward.FreeCount));
    }

    public void SolutionAt(double? epsilon, Span<double> solution)
    {
        _data.Lift.CopyTo(solution);
        var y = epsilon is { } value ? Converge(value, SolutionTolerance) : [];
        if (y.Length <= _kept.Count)
        {
            _kept.AddCombination(y, solution);
            return;
        }

        var again = new NormalLanczos(_forward, inversion.Projector, cancellation);
        again.Start(_data.Remainder);
        for (var j = 0; j < y.Length; j++, again.Advance())
        {
            SolveHost.Report("building the field", (double)j / y.Length);
            Vectors.AddScaled(solution, y[j], again.Vector);
        }
    }

    public void Curves(Span<double> discrepancies, Span<double> errors)
    {
        Converge(AlwaysTraced, CurveTolerance);
        foreach (var (i, epsilon) in inversion.Curve.Index())
        {
            var (y, error) = Solution(epsilon);
            discrepancies[i] = error <= CurveTolerance ? Math.Sqrt(SquaredResidual(epsilon, y)) : double.NaN;
            if (!errors.IsEmpty)
                errors[i] = error <= CurveTolerance ? Math.Sqrt(SquaredError(y)) : double.NaN;
        }
    }

    /// <summary>The minimum of Tikhonov's functional is ‖g‖² − βy₁.</summary>
    private double SquaredResidual(double epsilon, double[] y)
    {
        var squared = (Ceiling * Ceiling) - (y.Length == 0 ? 0 : _betas[0] * y[0]) - (epsilon * Vectors.Dot(y, y));
        return squared >= LeastShare * Ceiling * Ceiling ? squared : throw Beyond(epsilon);
    }

    private double SquaredError(double[] y) =>
        _exactLoad is null ? 0 : Math.Max(0, _liftError + Vectors.Dot(y, y) - (2 * Vectors.Dot(y, CollectionsMarshal.AsSpan(_onExact))));

    private double TruthDistanceSquared(MeasuredTruth truth, double[] y)
    {
        var miss = truth.Rows.Times(_realisation.Solution(_data.Lift));
        Vectors.AddScaled(miss, -1, truth.Values);
        for (var j = 0; j < y.Length; j++)
            Vectors.AddScaled(miss, y[j], _onTruth[j]);
        return Vectors.Dot(miss, miss);
    }

    private double[] Converge(double epsilon, double tolerance)
    {
        if (epsilon < inversion.LeastIteratedEpsilon)
            throw Beyond(epsilon);
        while (true)
        {
            var (y, error) = Solution(epsilon);
            if (error <= tolerance)
                return y;
            if (_alphas.Count > 100 + (200 / Math.Sqrt(epsilon)) || (y.Length > 0 && !double.IsFinite(error)))
                throw Beyond(epsilon);
            SolveHost.Report(Invariant($"iterating at ε = {epsilon:0.#e0}"), Math.Clamp(Math.Log(error) / Math.Log(tolerance), 0, 1));
            Step();
        }
    }

    private void Step()
    {
        if (_forward.Size <= LongestKept && 8L * _forward.Size * _alphas.Count < KeptBytes)
            _lanczos.Vector.CopyTo(_kept.Add());
        if (_exactLoad is not null)
            _onExact.Add(Vectors.Dot(_exactLoad, _lanczos.Vector));
        if (_realisation.Truth is { } truth)
            _onTruth.Add(truth.Rows.Times(_lanczos.Vector));
        _alphas.Add(_lanczos.Advance());
        _betas.Add(_lanczos.Beta);
    }

    /// <summary>y so far, and the bound on its relative error.</summary>
    private (double[] Y, double Error) Solution(double epsilon)
    {
        if (_alphas.Count == 0)
            return ([], _betas[0] == 0 ? 0 : double.PositiveInfinity);
        var load = new double[_alphas.Count];
        load[0] = _betas[0];
        var y = Solve(epsilon, load);
        return (y, _betas[^1] * Math.Abs(y[^1]) / (epsilon * Math.Sqrt(Vectors.Dot(y, y))));
    }

    /// <summary>(T + ε)⁻¹ load, by LDLᵀ.</summary>
    private double[] Solve(double epsilon, double[] load)
    {
        double[] x = [.. load], pivots = new double[load.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var multiplier = i == 0 ? 0 : _betas[i] / pivots[i - 1];
            pivots[i] = _alphas[i] + epsilon - (multiplier * _betas[i]);
            x[i] -= i == 0 ? 0 : multiplier * x[i - 1];
        }

        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - (i + 1 < x.Length ? _betas[i + 1] * x[i + 1] : 0)) / pivots[i];
        return x;
    }

    private static OutOfReachException Beyond(double epsilon) => new(
        Invariant($"The rule needs ε = {epsilon:0.#e0} or less, which only a factorisation reaches, and the problem is too large for one. ")
        + "Check the noise that you stated, or use a coarser mesh or fewer steps.");
}

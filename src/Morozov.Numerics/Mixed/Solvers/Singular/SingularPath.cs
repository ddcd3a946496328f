using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The solutions of one data vector after another in a singular system, where each coefficient β of the data is filtered by itself:
/// v has σβ/(σ² + ε), and the residual has −εβ/(σ² + ε). It is one thread's workspace.
/// </summary>
internal sealed unsafe class SingularPath : IFieldPath
{
    private const int Step = 8;

    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly SingularSystem _system;
    private readonly CancellationToken _cancellation;

    // These five are padded with zeros, which add nothing to any sum.
    private readonly double[] _values;
    private readonly double[] _squares;
    private readonly double[] _data;
    private readonly double[] _exact;
    private readonly double[] _integrals;

    private readonly double[] _dataByLane;
    private readonly double[] _coefficients;
    private readonly double[] _v;
    private Realisation _realisation = null!;
    private SingularPanel _panel;
    private int _lane;
    private double[] _lift;
    private double _dataOutside;
    private double _exactOutside;
    private double _penalty;

    public SingularPath(Inversion inversion, SingularPanel panel, CancellationToken cancellation)
    {
        (Traits, _cancellation) = (inversion.Traits(), cancellation);
        (_inversion, _forward, _panel, _system) = (inversion, inversion.Forward, panel, panel.System);
        _values = [.. _system.Values, .. new double[Panel.RoundUp(_system.Count) - _system.Count]];
        _squares = Array.ConvertAll(_values, sigma => sigma * sigma);
        _integrals = [.. _system.Integrals, .. new double[_values.Length - _system.Count]];
        (_data, _exact, _dataByLane) = (new double[_values.Length], new double[_values.Length], new double[Panel.Width * _system.Count]);
        (_coefficients, _v, _lift) = (new double[_system.Count], new double[_forward.Size], new double[_forward.Size]);
    }

    public PathTraits Traits { get; }

    public double Ceiling { get; private set; }

    /// <summary>Whether errors are measured in V, in which the q are orthonormal.</summary>
    private bool IsErrorInV => !_forward.Discretisation.HasOwnErrorNorm;

    public void Start(Realisation realisation)
    {
        _panel.Set(0, realisation, _lift);
        SingularPanel.Analyse(_panel);
        Turn(_panel);
        Select(0, realisation, _lift);
    }

    /// <summary>Turns to a panel that has been analysed, and completes it.</summary>
    public void Turn(SingularPanel panel)
    {
        (_panel = panel).Complete();
        Transposition.FromLanes(panel.Data.Values, _system.Count, _dataByLane);
        if (!panel.DoesExactMove)
            panel.Exact.GetLane(0, _exact.AsSpan(0, _system.Count));
    }

    /// <summary>Turns to a lane of that panel.</summary>
    public void Select(int lane, Realisation realisation, double[] lift)
    {
        (_lane, _realisation, _lift, Ceiling) = (lane, realisation, lift, Math.Sqrt(_panel.DataSquares[lane]));
        if (!double.IsFinite(Ceiling))
            throw Inversion.TooLarge();
        Array.Copy(_dataByLane, lane * _system.Count, _data, 0, _system.Count);
        if (_panel.DoesExactMove)
            _panel.Exact.GetLane(lane, _exact.AsSpan(0, _system.Count));
        (_dataOutside, _exactOutside) = (Math.Max(0, _panel.DataOutside[lane]), Math.Max(0, _panel.ExactOutside[lane]));
        _penalty = realisation.Penalty + (_inversion.Projector.Rank > 0 ? _forward.V.Inner(lift, lift) : 0);
    }

    [MethodImpl(Vectors.Hot)]
    public Residual ResidualAt(double epsilon)
    {
        Vector512<double> shift = Vector512.Create(epsilon), squared = default, slope = default;
        fixed (double* squares = _squares, data = _data)
        {
            for (var j = 0; j < _data.Length; j += Step)
            {
                var filter = Vector512<double>.One / (Vector512.Load(squares + j) + shift);
                var residual = Vector512.Load(data + j) * (filter * shift);
                squared = Vector512.MultiplyAddEstimate(residual, residual, squared);
                slope = Vector512.MultiplyAddEstimate(residual * residual, filter * Vector512.Load(squares + j), slope);
            }
        }

        return new Residual(_dataOutside + Vector512.Sum(squared), 2 * Vector512.Sum(slope));
    }

    /// <summary>At an infinite ε the velocity has no meaning.</summary>
    [MethodImpl(Vectors.Hot)]
    public PathNorms NormsAt(double epsilon)
    {
        Vector512<double> shift = Vector512.Create(epsilon), solution = default, velocity = default, error = default;
        fixed (double* values = _values, squares = _squares, data = _data, exact = _exact)
        {
            for (var j = 0; j < _data.Length; j += Step)
            {
                var filter = Vector512<double>.One / (Vector512.Load(squares + j) + shift);
                var v = Vector512.Load(values + j) * Vector512.Load(data + j) * filter;
                Vector512<double> change = v * (filter * shift), miss = v - Vector512.Load(exact + j);
                solution = Vector512.MultiplyAddEstimate(v, v, solution);
                velocity = Vector512.MultiplyAddEstimate(change, change, velocity);
                error = Vector512.MultiplyAddEstimate(miss, miss, error);
            }
        }

        var squared = _realisation.Truth is not null ? _realisation.TruthDistanceSquared(FieldAt(epsilon))
            : IsErrorInV ? _exactOutside + Vector512.Sum(error)
            : ErrorInOtherNorm(epsilon);
        return new PathNorms(_penalty + Vector512.Sum(solution), Vector512.Sum(velocity), squared);
    }

    public double[]? ComplementsAt(double epsilon) => _forward.Posterior.Complements(epsilon, _cancellation);

    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        _forward.C.Multiply(FieldAt(epsilon), misfit);
        Vectors.AddScaled(misfit, -1, _realisation.Data.AsSpan(_forward.FreeCount));
    }

    public void SolutionAt(double? epsilon, Span<double> solution)
    {
        _lift.CopyTo(solution);
        _system.Right.AddCombination(CoefficientsAt(epsilon), solution);
    }

    [MethodImpl(Vectors.Hot)]
    public void Curves(Span<double> discrepancies, Span<double> errors)
    {
        for (var i = 0; i < discrepancies.Length; i++)
            discrepancies[i] = Math.Sqrt(_dataOutside + _panel.Residuals[i, _lane]);
        for (var i = 0; i < errors.Length; i++)
            errors[i] = Math.Sqrt(IsErrorInV ? _exactOutside + _panel.Error(i, _lane) : ErrorInOtherNorm(_inversion.Curve[i]));
    }

    /// <summary>Those of v_ε on the q, or of its limit at infinity if ε is null. They are valid until the next call.</summary>
    [MethodImpl(Vectors.Hot)]
    public ReadOnlySpan<double> CoefficientsAt(double? epsilon)
    {
        _system.Filters(epsilon ?? double.PositiveInfinity, _coefficients);
        Vectors.Multiply(_coefficients, _values);
        Vectors.Multiply(_coefficients, _data);
        return _coefficients;
    }

    /// <summary>Writes the norms at the outcome's ε, and the integral of Cv, where A is C and no constraint pins a part of v.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Measure(ref Outcome outcome)
    {
        var epsilon = outcome.Epsilon ?? double.PositiveInfinity;
        Vector512<double> shift = Vector512.Create(epsilon), residual = default, solution = default, error = default;
        Vector512<double> image = default, integral = default;
        fixed (double* values = _values, squares = _squares, data = _data, exact = _exact, integrals = _integrals)
        {
            for (var j = 0; j < _data.Length; j += Step)
            {
                var filtered = Vector512.Load(data + j) / (Vector512.Load(squares + j) + shift);
                Vector512<double> v = Vector512.Load(values + j) * filtered, miss = v - Vector512.Load(exact + j), left = filtered * shift;
                residual = Vector512.MultiplyAddEstimate(left, left, residual);
                solution = Vector512.MultiplyAddEstimate(v, v, solution);
                error = Vector512.MultiplyAddEstimate(miss, miss, error);
                image = Vector512.MultiplyAddEstimate(miss * miss, Vector512.Load(squares + j), image);
                integral = Vector512.MultiplyAddEstimate(v, Vector512.Load(integrals + j), integral);
            }
        }

        outcome.Discrepancy = outcome.Epsilon is null ? Ceiling : Math.Sqrt(_dataOutside + Vector512.Sum(residual));
        outcome.SolutionNorm = Math.Sqrt(_penalty + Vector512.Sum(solution));
        outcome.ErrorH1 = Math.Sqrt(IsErrorInV ? _exactOutside + Vector512.Sum(error) : ErrorInOtherNorm(epsilon));
        (outcome.ErrorObs, outcome.IntegralSolution) = (Math.Sqrt(Vector512.Sum(image)), Vector512.Sum(integral));
    }

    private double[] FieldAt(double epsilon)
    {
        SolutionAt(epsilon, _v);
        return _v;
    }

    private double ErrorInOtherNorm(double epsilon)
    {
        if (_realisation.Exact is not { } exact)
            return 0;
        Vectors.AddScaled(FieldAt(epsilon), -1, exact);
        return _forward.Discretisation.ErrorNorm.Inner(_v, _v);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The solutions of one replicate in a reduced model, where each coefficient is filtered by itself: with c the coefficient of
/// A*(g − Ae) and a that of e − z, v = (c + μa)/(μ + ε) and d = v − a. It is one thread's workspace.
/// </summary>
internal sealed unsafe class SpectralPath : ITikhonovPath
{
    // Below this share of the terms that it is summed from, a square has lost too many digits to cancellation.
    private const double LeastShare = 1e-7;

    // How far from 1 the eigenvalues outside a certified basis are, on average over the noise.
    private const double OutsideError = 4e-5;

    private const double RootTolerance = 1e-6;
    private readonly ReducedModel _model;
    private readonly ForwardOperator _forward;
    private readonly CancellationToken _cancellation;
    private readonly int _free;
    private readonly double[] _values;
    private readonly double[] _exact;
    private readonly double[] _data;
    private readonly double[] _pinnedErrors;
    private readonly double[] _coefficients;
    private double _dataSquared;
    private double _pinnedError;
    private double _pinnedNorm;

    public SpectralPath(ReducedModel model, Inversion inversion, CancellationToken cancellation)
    {
        (Traits, _forward, _cancellation) = (inversion.Traits(), inversion.Forward, cancellation);
        (_model, _free) = (model, model.Values.Length);
        // One more entry holds the part outside the basis, and the padding adds nothing to any sum.
        _values = new double[Panel.RoundUp(_free + 1)];
        _exact = new double[_values.Length];
        _data = new double[_values.Length];
        (_pinnedErrors, _coefficients, ErrorSlopes) =
            (new double[model.ColumnCount], new double[model.ColumnCount], new double[model.ColumnCount]);
        (Analysis, Noise, Outside) =
            (new double[model.AnalysisRows], new double[model.ReadingDefect.Length], new double[model.ReadingDefect.Length]);
        Array.Fill(_values, 1);
        Array.Copy(model.Values, _values, _free);
        Array.Copy(model.Exact, _exact, _free);
    }

    public PathTraits Traits { get; }

    public double Ceiling { get; private set; }

    /// <summary>False once a result of this replicate cannot be trusted.</summary>
    public bool IsAccurate { get; private set; }

    /// <summary>The model's analysis of the noise. The caller fills it before <see cref="Start"/>.</summary>
    public double[] Analysis { get; }

    /// <summary>The noise itself. The caller fills it, and <see cref="Outside"/>, if the rule needs <see cref="MisfitAt"/>.</summary>
    public double[] Noise { get; }

    /// <summary>The readings of A* of the noise; not needed by a complete basis.</summary>
    public double[] Outside { get; }

    /// <summary>With <see cref="ErrorConstant"/>, the replicate's lane of what the model's <see cref="ErrorForm"/> prepared.</summary>
    public double[] ErrorSlopes { get; }

    public double ErrorConstant { get; set; }

    /// <param name="noiseSquared">The noise's squared norm in O.</param>
    /// <param name="adjointSquared">The squared norm in V of A* of the noise; not needed by a complete basis.</param>
    /// <param name="originPenalty">‖z − u₀‖².</param>
    [MethodImpl(Vectors.Hot)]
    public void Start(double noiseSquared, double adjointSquared, double originPenalty)
    {
        var model = _model;
        ReadOnlySpan<double> analysis = Analysis, extra = analysis[model.ColumnCount..];
        var integral = extra[ReducedModel.OnesRow];
        _dataSquared = model.MisfitSquared + noiseSquared + (2 * extra[ReducedModel.MisfitRow])
            + (integral * ((integral * model.MeanImageSquared) - (2 * model.MisfitOnMeanImage) - (2 * extra[ReducedModel.MeanImageRow])));
        var free = new Span<double>(_data, 0, _free);
        analysis[.._free].CopyTo(free);
        Vectors.AddScaled(free, 1, model.Misfit);
        Vectors.AddScaled(free, -integral, model.MeanImage);
        _data[_free] = model.IsComplete ? 0 : Math.Sqrt(Math.Max(0, adjointSquared - Vectors.Dot(analysis[..model.ColumnCount], analysis)));
        if (model.PriorSlope is not null)
        {
            Array.Copy(model.Exact, _exact, _free);
            Vectors.AddScaled(_exact.AsSpan(0, _free), -integral, model.PriorSlope);
        }

        (_pinnedError, _pinnedNorm, IsAccurate) = (0, originPenalty, true);
        for (var j = _free; j < model.ColumnCount; j++)
        {
            var error = _pinnedErrors[j] = model.Lift[j] + (integral * model.MeanLift[j]);
            var solution = error + model.Exact[j] - (integral * (model.PriorSlope?[j] ?? 0));
            _pinnedError += error * error;
            _pinnedNorm += solution * solution;
        }

        Ceiling = Math.Sqrt(Evaluate(double.PositiveInfinity, out _, out _));
    }

    /// <summary>E and the error at an ε of the curve.</summary>
    public (double Discrepancy, double Error) CurvesAt(double epsilon) =>
        (Math.Sqrt(Evaluate(epsilon, out var error, out _)), Math.Sqrt(_model.ErrorForm is null ? error : ErrorInOtherNorm(epsilon)));

    /// <summary>Distrusts a root of E that lies where E is so flat that the part outside the basis could move it.</summary>
    public void CheckRoot(double epsilon)
    {
        var outside = _data[_free] / (_values[_free] + epsilon);
        IsAccurate &= OutsideError * outside * outside <= RootTolerance * ResidualAt(epsilon).Slope;
    }

    public Residual ResidualAt(double epsilon) => new(Evaluate(epsilon, out _, out var decay), 2 * epsilon * epsilon * decay);

    /// <summary>At an infinite ε the velocity has no meaning.</summary>
    [MethodImpl(Vectors.Hot)]
    public PathNorms NormsAt(double epsilon)
    {
        Vector<double> shift = new(epsilon), solution = default, velocity = default, error = default;
        fixed (double* values = _values, exact = _exact, data = _data)
        {
            for (var i = 0; i < _values.Length; i += Vector<double>.Count)
            {
                Vector<double> mu = Vector.Load(values + i), a = Vector.Load(exact + i);
                var filter = Vector<double>.One / (mu + shift);
                var u = Vector.MultiplyAddEstimate(mu, a, Vector.Load(data + i)) * filter;
                var change = u * filter * shift;
                solution = Vector.MultiplyAddEstimate(u, u, solution);
                velocity = Vector.MultiplyAddEstimate(change, change, velocity);
                error = Vector.MultiplyAddEstimate(u - a, u - a, error);
            }
        }

        var errorSquared = _model.ErrorForm is null ? _pinnedError + Vector.Sum(error) : ErrorInOtherNorm(epsilon);
        return new PathNorms(_pinnedNorm + Vector.Sum(solution), Vector.Sum(velocity), errorSquared);
    }

    public double[]? ComplementsAt(double epsilon) => _forward.Posterior.Complements(epsilon, _cancellation);

    /// <summary>Cu − f = Cd − noise − (f − Ce with no noise).</summary>
    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        Vectors.Scale(misfit, ErrorAt(epsilon, _coefficients), Outside);
        Vectors.AddScaled(misfit, -1, Noise);
        Vectors.AddScaled(misfit, -1, _model.ReadingDefect);
        for (var i = 0; i < misfit.Length; i++)
            misfit[i] += Vectors.Dot(_coefficients, _model.Synthesis.AsSpan(i * _coefficients.Length));
    }

    /// <summary>
    /// Writes coefficients and returns a factor such that u_ε − e is the columns' combination plus that factor times A*(noise): the
    /// part outside the basis is all of A*(noise), less its part on the columns.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public double ErrorAt(double epsilon, Span<double> coefficients)
    {
        for (var j = 0; j < _free; j++)
            coefficients[j] = ((_data[j] + (_values[j] * _exact[j])) / (_values[j] + epsilon)) - _exact[j];
        _pinnedErrors.AsSpan(_free).CopyTo(coefficients[_free..]);
        var outside = _model.IsComplete ? 0 : 1 / (_values[_free] + epsilon);
        Vectors.AddScaled(coefficients, -outside, Analysis);
        return outside;
    }

    /// <summary>Writes x = c + μa, of which <see cref="ErrorForm"/> speaks.</summary>
    public void Numerators(Span<double> numerators)
    {
        numerators.Clear();
        for (var j = 0; j < _free; j++)
            numerators[j] = _data[j] + (_values[j] * _exact[j]);
    }

    [MethodImpl(Vectors.Hot)]
    private double ErrorInOtherNorm(double epsilon)
    {
        for (var j = 0; j < _free; j++)
            _coefficients[j] = (_data[j] + (_values[j] * _exact[j])) / (_values[j] + epsilon);
        var squared = _model.ErrorForm!.Evaluate(_coefficients.AsSpan(0, _free), ErrorSlopes, ErrorConstant);
        IsAccurate &= squared >= LeastShare * ErrorConstant;
        return Math.Max(0, squared);
    }

    /// <summary>Returns E². The decay is Σ v²/(μ + ε), from which its slope follows.</summary>
    [MethodImpl(Vectors.Hot)]
    private double Evaluate(double epsilon, out double errorSquared, out double decay)
    {
        Vector<double> shift = new(epsilon), residual = default, error = default, slope = default;
        fixed (double* values = _values, exact = _exact, data = _data)
        {
            for (var i = 0; i < _values.Length; i += Vector<double>.Count)
            {
                Vector<double> mu = Vector.Load(values + i), a = Vector.Load(exact + i), c = Vector.Load(data + i);
                var filter = Vector<double>.One / (mu + shift);
                var u = Vector.MultiplyAddEstimate(mu, a, c) * filter;
                var d = u - a;
                residual = Vector.MultiplyAddEstimate(d, Vector.MultiplyAddEstimate(mu, d, -(c + c)), residual);
                error = Vector.MultiplyAddEstimate(d, d, error);
                slope = Vector.MultiplyAddEstimate(u * u, filter, slope);
            }
        }

        errorSquared = _pinnedError + Vector.Sum(error);
        decay = Vector.Sum(slope);
        var squared = _dataSquared + Vector.Sum(residual);
        IsAccurate &= squared >= LeastShare * _dataSquared;
        return Math.Max(0, squared);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The solutions of one replicate in a reduced model, where each coefficient is filtered by itself: with c the coefficient of
/// A*(g − Ae) and a that of e − z, v = (c + μa)/(μ + ε) and d = v − a. It is one thread's workspace.
/// </summary>
internal sealed unsafe class SpectralPath : ITikhonovPath
{
    /// <summary>Below this share of the terms that it is summed from, a square has lost too many digits to cancellation.</summary>
    public const double LeastShare = 1e-7;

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
    private readonly double[] _solution;
    private readonly double[] _pinnedErrors;
    private readonly double[] _coefficients;
    private ReadOnlyMemory<double> _analysis;
    private double _pinnedNorm;

    public SpectralPath(ReducedModel model, Inversion inversion, CancellationToken cancellation)
    {
        (Traits, _forward, _cancellation) = (inversion.Traits(), inversion.Forward, cancellation);
        (_model, _free) = (model, model.Values.Length);
        // One more entry holds the part outside the basis, and the padding adds nothing to any sum.
        _values = new double[Panel.RoundUp(_free + 1)];
        (_exact, _data, _solution) = (new double[_values.Length], new double[_values.Length], new double[_values.Length]);
        (_pinnedErrors, _coefficients, ErrorSlopes) =
            (new double[model.ColumnCount], new double[model.ColumnCount], new double[model.ColumnCount]);
        (Noise, Outside) = (new double[model.ReadingDefect.Length], new double[model.ReadingDefect.Length]);
        Array.Fill(_values, 1);
        Array.Copy(model.Values, _values, _free);
        Array.Copy(model.Exact, _exact, _free);
    }

    public PathTraits Traits { get; }

    public double Ceiling { get; private set; }

    /// <summary>μ, for each mode.</summary>
    public double[] Values => _values;

    /// <summary>a.</summary>
    public ReadOnlySpan<double> Exact => _exact;

    /// <summary>c.</summary>
    public ReadOnlySpan<double> Data => _data;

    /// <summary>E² where d = 0 on the modes.</summary>
    public double DataSquared { get; private set; }

    /// <summary>The squared error on the columns that the constraints pin.</summary>
    public double PinnedError { get; private set; }

    /// <summary>False once a result of this replicate cannot be trusted.</summary>
    public bool IsAccurate { get; private set; }

    /// <summary>The noise itself. The caller fills it, and <see cref="Outside"/>, if the rule needs <see cref="MisfitAt"/>.</summary>
    public double[] Noise { get; }

    /// <summary>The readings of A* of the noise; zero for a complete basis.</summary>
    public double[] Outside { get; }

    /// <summary>The readings of each column. The caller sets them if the rule needs <see cref="MisfitAt"/>.</summary>
    public VectorSet? ColumnReadings { get; init; }

    /// <summary>With <see cref="ErrorConstant"/>, the replicate's lane of what the model's <see cref="ErrorForm"/> prepared.</summary>
    public double[] ErrorSlopes { get; }

    public double ErrorConstant { get; set; }

    /// <param name="lane">One of the panel's analysis. It must stay as it is until the next start.</param>
    /// <param name="noiseSquared">The noise's squared norm in O.</param>
    /// <param name="adjointSquared">The squared norm in V of A* of the noise; not needed by a complete basis.</param>
    /// <param name="originPenalty">‖z − u₀‖².</param>
    public void Start(ReadOnlyMemory<double> lane, double noiseSquared, double adjointSquared, double originPenalty)
    {
        var model = _model;
        ReadOnlySpan<double> analysis = (_analysis = lane).Span, extra = analysis[model.ColumnCount..];
        var integral = extra[ReducedModel.OnesRow];
        DataSquared = model.MisfitSquared + noiseSquared + (2 * extra[ReducedModel.MisfitRow])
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

        (PinnedError, _pinnedNorm, IsAccurate) = (0, originPenalty, true);
        for (var j = _free; j < model.ColumnCount; j++)
        {
            var error = _pinnedErrors[j] = model.Lift[j] + (integral * model.MeanLift[j]);
            var solution = error + model.Exact[j] - (integral * (model.PriorSlope?[j] ?? 0));
            PinnedError += error * error;
            _pinnedNorm += solution * solution;
        }

        Ceiling = Math.Sqrt(ResidualAt(double.PositiveInfinity).Squared);
    }

    /// <summary>Distrusts a root of E that lies where E is so flat that the part outside the basis could move it.</summary>
    public void CheckRoot(double epsilon, Residual there)
    {
        var outside = _data[_free] / (_values[_free] + epsilon);
        IsAccurate &= OutsideError * outside * outside <= RootTolerance * there.Slope;
    }

    /// <summary>The slope is 2ε² Σ v²/(μ + ε).</summary>
    [MethodImpl(Vectors.Hot)]
    public Residual ResidualAt(double epsilon)
    {
        Vector512<double> shift = Vector512.Create(epsilon), residual = default, decay = default;
        fixed (double* values = _values, exact = _exact, data = _data)
        {
            for (var i = 0; i < _values.Length; i += Panel.Half)
            {
                Vector512<double> mu = Vector512.Load(values + i), a = Vector512.Load(exact + i), c = Vector512.Load(data + i);
                var filter = Vector512<double>.One / (mu + shift);
                var u = Vector512.MultiplyAddEstimate(mu, a, c) * filter;
                var d = u - a;
                residual = Vector512.MultiplyAddEstimate(d, Vector512.MultiplyAddEstimate(mu, d, -(c + c)), residual);
                decay = Vector512.MultiplyAddEstimate(u * u, filter, decay);
            }
        }

        var squared = DataSquared + Vector512.Sum(residual);
        IsAccurate &= squared >= LeastShare * DataSquared;
        return new Residual(Math.Max(0, squared), 2 * epsilon * epsilon * Vector512.Sum(decay));
    }

    /// <summary>At an infinite ε the velocity has no meaning.</summary>
    [MethodImpl(Vectors.Hot)]
    public PathNorms NormsAt(double epsilon)
    {
        Vector512<double> shift = Vector512.Create(epsilon), solution = default, velocity = default, error = default;
        fixed (double* values = _values, exact = _exact, data = _data)
        {
            for (var i = 0; i < _values.Length; i += Panel.Half)
            {
                Vector512<double> mu = Vector512.Load(values + i), a = Vector512.Load(exact + i);
                var filter = Vector512<double>.One / (mu + shift);
                var u = Vector512.MultiplyAddEstimate(mu, a, Vector512.Load(data + i)) * filter;
                var change = u * filter * shift;
                solution = Vector512.MultiplyAddEstimate(u, u, solution);
                velocity = Vector512.MultiplyAddEstimate(change, change, velocity);
                error = Vector512.MultiplyAddEstimate(u - a, u - a, error);
            }
        }

        var errorSquared = _model.ErrorForm is null ? PinnedError + Vector512.Sum(error) : ErrorInOtherNorm(epsilon);
        return new PathNorms(_pinnedNorm + Vector512.Sum(solution), Vector512.Sum(velocity), errorSquared);
    }

    public double[]? ComplementsAt(double epsilon) => _forward.Posterior.Complements(epsilon, _cancellation);

    /// <summary>Cu − f = Cd − noise − (f − Ce with no noise).</summary>
    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        Vectors.Scale(misfit, ErrorAt(epsilon, _coefficients), Outside);
        Vectors.AddScaled(misfit, -1, Noise);
        Vectors.AddScaled(misfit, -1, _model.ReadingDefect);
        ColumnReadings!.AddCombination(_coefficients, misfit);
    }

    /// <summary>
    /// Writes coefficients and returns a factor such that u_ε − e is the columns' combination plus that factor times A*(noise): the
    /// part outside the basis is all of A*(noise), less its part on the columns.
    /// </summary>
    public double ErrorAt(double epsilon, Span<double> coefficients)
    {
        Vectors.Mix(coefficients[.._free], 1, SolutionAt(epsilon), -1, _exact);
        _pinnedErrors.AsSpan(_free).CopyTo(coefficients[_free..]);
        var outside = _model.IsComplete ? 0 : 1 / (_values[_free] + epsilon);
        Vectors.AddScaled(coefficients, -outside, _analysis.Span);
        return outside;
    }

    /// <summary>Writes x = c + μa, of which <see cref="ErrorForm"/> speaks.</summary>
    public void Numerators(Span<double> numerators)
    {
        numerators.Clear();
        for (var j = 0; j < _free; j++)
            numerators[j] = _data[j] + (_values[j] * _exact[j]);
    }

    /// <summary>The squared error by the model's <see cref="ErrorForm"/>.</summary>
    public double ErrorInOtherNorm(double epsilon)
    {
        var squared = _model.ErrorForm!.Evaluate(SolutionAt(epsilon), ErrorSlopes, ErrorConstant);
        IsAccurate &= squared >= LeastShare * ErrorConstant;
        return Math.Max(0, squared);
    }

    /// <summary>v on the free columns, valid until the next call.</summary>
    [MethodImpl(Vectors.Hot)]
    private ReadOnlySpan<double> SolutionAt(double epsilon)
    {
        var shift = Vector512.Create(epsilon);
        fixed (double* values = _values, exact = _exact, data = _data, solution = _solution)
        {
            for (var i = 0; i < _values.Length; i += Panel.Half)
            {
                var mu = Vector512.Load(values + i);
                (Vector512.MultiplyAddEstimate(mu, Vector512.Load(exact + i), Vector512.Load(data + i)) / (mu + shift)).Store(solution + i);
            }
        }

        return _solution.AsSpan(0, _free);
    }
}

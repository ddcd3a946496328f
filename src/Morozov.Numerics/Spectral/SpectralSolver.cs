using System.Runtime.CompilerServices;
using Morozov.Numerics.Dense;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Spectral;

/// <summary>
/// The fast path: a panel of noise draws costs two thin matrix products and one and a half sparse solves, and allocates nothing.
/// It is one thread's workspace.
/// </summary>
internal sealed class SpectralSolver
{
    private const int Width = Panel.Width;
    private readonly ReducedModel _model;
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly SparseLdl _factor;
    private readonly OrthogonalPart _orthogonal;
    private readonly ParameterRule _rule;
    private readonly SpectralPath _path;
    private readonly Panel _weighted;
    private readonly Panel _analysis;
    private readonly Panel _adjoint;
    private readonly Panel _errors;
    private readonly Panel _observed;
    private readonly Panel _data;
    private readonly Panel _loads;
    private readonly Panel _violations;
    private readonly double[] _lane;
    private readonly double[] _coefficients;
    private readonly double[] _work;
    private readonly double[] _noiseSquares = new double[Width];
    private readonly double[] _adjointSquares = new double[Width];
    private readonly double[] _perpNorms = new double[Width];
    private readonly double[] _outsideFilters = new double[Width];
    private readonly double[] _errorSquares = new double[Width];
    private readonly double[] _errorIntegrals = new double[Width];

    public SpectralSolver(ReducedModel model, Inversion inversion, CancellationToken cancellation)
    {
        (_model, _inversion, _forward) = (model, inversion, inversion.Forward);
        _factor = _forward.SolutionFactor(cancellation);
        _orthogonal = _forward.Orthogonal(cancellation);
        _rule = new ParameterRule(inversion);
        _path = new SpectralPath(model);
        _weighted = new Panel(_forward.ObservedCount);
        _observed = new Panel(_forward.ObservedCount);
        _analysis = new Panel(model.AnalysisRows);
        _adjoint = new Panel(model.IsComplete ? 0 : _forward.Size);
        _errors = new Panel(model.ColumnCount);
        _data = new Panel(_forward.DataSize);
        _loads = new Panel(_orthogonal.Size);
        _violations = new Panel(inversion.Reported.ReportedCount);
        _lane = new double[model.AnalysisRows];
        _coefficients = new double[model.ColumnCount];
        _work = new double[3 * _orthogonal.Size];
    }

    /// <summary>
    /// Solves the lanes from <paramref name="firstLane"/> on. Returns a bit for each outcome that needs the general path
    /// instead.
    /// </summary>
    public int Solve(Panel noise, double delta, int firstLane, Span<Outcome> outcomes, Span<double> discrepancies, Span<double> errors)
    {
        Analyse(noise);
        var (points, rejected) = (_inversion.Curve.Length, 0);
        for (var i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = Filter(firstLane + i, delta, discrepancies.Slice(i * points, points), errors.Slice(i * points, points));
            rejected |= _path.IsAccurate ? 0 : 1 << i;
        }

        Synthesise();
        for (var i = 0; i < outcomes.Length; i++)
            Finish(firstLane + i, ref outcomes[i]);
        return rejected;
    }

    private void Analyse(Panel noise)
    {
        _forward.Observation.Multiply(noise, _weighted);
        noise.Dots(_weighted, _noiseSquares);
        _analysis.Values.Clear();
        Kernels.MultiplyAdd(_model.Analysis, _analysis.Rows, _weighted.Rows, _weighted.Values, _analysis.Values);
        _data.Broadcast(_inversion.Clean.Data);
        Vectors.AddScaled(_data.Slice(_forward.FreeCount, noise.Rows), 1, noise.Values);
        _orthogonal.Norms(_data, _loads, _work, _perpNorms);
        if (_model.IsComplete)
            return;
        _adjoint.ScatterRows(_weighted, _forward.Forms.Observed);
        _factor.Solve(_adjoint);
        _observed.GatherRows(_adjoint, _forward.Forms.Observed);
        _observed.Dots(_weighted, _adjointSquares);
    }

    [MethodImpl(Vectors.Hot)]
    private Outcome Filter(int lane, double delta, Span<double> discrepancies, Span<double> errors)
    {
        _analysis.GetLane(lane, _lane);
        _path.Start(_lane, _noiseSquares[lane], _adjointSquares[lane]);
        for (var i = 0; i < discrepancies.Length; i++)
        {
            discrepancies[i] = Math.Sqrt(_path.Evaluate(_inversion.Curve[i], out var error, out _));
            errors[i] = Math.Sqrt(error);
        }

        var outcome = _rule.Choose(_path, delta);
        var extra = _lane.AsSpan(_model.ColumnCount);
        outcome.DataNorm = Math.Sqrt(Math.Max(0, _model.CleanSquared + (2 * extra[ReducedModel.ExactRow]) + _noiseSquares[lane]));
        outcome.PerpNorm = _perpNorms[lane];
        outcome.IntegralData = _model.CleanIntegral + extra[ReducedModel.OnesRow];
        if (!ParameterRule.HasSolution(outcome.Status))
            return outcome;

        var epsilon = outcome.Epsilon ?? double.PositiveInfinity;
        if (_inversion.Options.Rule == RuleKind.Morozov && outcome.Epsilon is not null)
            _path.CheckRoot(epsilon);
        var norms = _path.NormsAt(epsilon);
        outcome.Discrepancy = Math.Sqrt(_path.Evaluate(epsilon, out _, out _));
        outcome.SolutionNorm = Math.Sqrt(norms.Solution);
        outcome.ErrorH1 = Math.Sqrt(norms.Error);
        // The part outside the basis is all of A*(noise), which Synthesise adds, less its part on the columns.
        _outsideFilters[lane] = _model.IsComplete ? 0 : 1 / (1 + epsilon);
        _path.ErrorAt(epsilon, _coefficients);
        Vectors.AddScaled(_coefficients, -_outsideFilters[lane], _lane);
        _errors.SetLane(lane, _coefficients);
        return outcome;
    }

    private void Synthesise()
    {
        _violations.Values.Clear();
        if (_model.IsComplete)
        {
            _observed.Values.Clear();
        }
        else
        {
            _observed.ScaleLanes(_outsideFilters);
            _inversion.Reported.Loads.Dots(_adjoint, _violations.Rows, _violations);
            _violations.ScaleLanes(_outsideFilters);
        }

        Kernels.MultiplyAdd(_model.Synthesis, _observed.Rows, _errors.Rows, _errors.Values, _observed.Values);
        Kernels.MultiplyAdd(_model.ConstraintRows, _violations.Rows, _errors.Rows, _errors.Values, _violations.Values);
        _forward.Observation.Multiply(_observed, _weighted);
        _observed.Dots(_weighted, _errorSquares);
        Array.Clear(_errorIntegrals);
        Kernels.MultiplyAdd(_forward.ObservedWeights, 1, _observed.Rows, _observed.Values, _errorIntegrals);
    }

    private void Finish(int lane, ref Outcome outcome)
    {
        if (ParameterRule.HasSolution(outcome.Status))
        {
            outcome.ErrorObs = Math.Sqrt(Math.Max(0, _errorSquares[lane]));
            outcome.IntegralSolution = outcome.Status == SolveStatus.NoiseDominates ? 0 : _model.CleanIntegral + _errorIntegrals[lane];
            outcome.ConstraintNorm = _violations.Rows == 0 ? null : Violation(lane);
        }

        _inversion.Complete(ref outcome);
    }

    private double Violation(int lane)
    {
        // Of the constraints, only the mean sees the noise.
        var noise = _inversion.Reported.HasModes ? 0 : _analysis[_model.ColumnCount + ReducedModel.OnesRow, lane];
        var sum = 0.0;
        for (var j = 0; j < _violations.Rows; j++)
        {
            var violation = _violations[j, lane] - _model.ConstraintOffsets[j] - (noise / Math.Sqrt(_forward.ObservedMeasure));
            sum += violation * violation;
        }

        return Math.Sqrt(sum);
    }
}

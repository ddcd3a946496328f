using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>Completes a panel's outcomes from the reduced model's tables, without forming a field or allocating anything.</summary>
internal sealed class TableAssessment
{
    private readonly ReducedModel _model;
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly SpectralPanel _panel;
    private readonly OrthogonalPart _orthogonal;
    private readonly Panel _loads;
    private readonly Panel _violations;
    private readonly double[] _work;
    private readonly double[] _perpNorms = new double[Panel.Width];
    private readonly double[] _errorSquares = new double[Panel.Width];
    private readonly double[] _errorIntegrals = new double[Panel.Width];

    public TableAssessment(ReducedModel model, Inversion inversion, SpectralPanel panel, CancellationToken cancellation)
    {
        (_model, _inversion, _forward, _panel) = (model, inversion, inversion.Forward, panel);
        _orthogonal = _forward.Orthogonal(cancellation);
        (_loads, _work) = (new Panel(_orthogonal.Size), new double[3 * _orthogonal.Size]);
        _violations = new Panel(inversion.Reported.ReportedCount);
    }

    public void Complete(int firstLane, int count, ResultSlots results, int firstSlot)
    {
        _orthogonal.Norms(_panel.Data, _loads, _work, _perpNorms);
        Synthesise();
        for (var i = 0; i < count; i++)
        {
            Finish(firstLane + i, ref results[firstSlot + i]);
            _inversion.Complete(ref results[firstSlot + i], results.Discrepancies(firstSlot + i));
        }
    }

    private void Synthesise()
    {
        var (observed, errors) = (_panel.Observed, _panel.Errors);
        _violations.Values.Clear();
        if (_model.IsComplete)
        {
            observed.Values.Clear();
        }
        else
        {
            observed.ScaleLanes(_panel.OutsideFilters);
            _inversion.Reported.Loads.Dots(_panel.Adjoint, _violations.Rows, _violations);
            _violations.ScaleLanes(_panel.OutsideFilters);
        }

        Kernels.MultiplyAdd(_model.Synthesis, observed.Rows, errors.Rows, errors.Values, observed.Values);
        Kernels.MultiplyAdd(_model.ConstraintRows, _violations.Rows, errors.Rows, errors.Values, _violations.Values);
        _forward.O.Multiply(observed, _panel.Weighted);
        observed.Dots(_panel.Weighted, _errorSquares);
        Array.Clear(_errorIntegrals);
        Kernels.MultiplyAdd(_forward.ObservedWeights, 1, observed.Rows, observed.Values, _errorIntegrals);
    }

    private void Finish(int lane, ref Outcome outcome)
    {
        var (onExact, integral) = (Extra(ReducedModel.ExactRow, lane), Extra(ReducedModel.OnesRow, lane));
        outcome.DataNorm = Math.Sqrt(Math.Max(0, _model.CleanSquared + (2 * onExact) + _panel.NoiseSquares[lane]));
        outcome.PerpNorm = _perpNorms[lane];
        outcome.IntegralData = _model.CleanIntegral + integral;
        if (!outcome.HasSolution)
            return;
        outcome.ErrorObs = Math.Sqrt(Math.Max(0, _errorSquares[lane]));
        outcome.IntegralSolution = outcome.Status == SolveStatus.NoiseDominates ? 0 : _model.CleanIntegral + _errorIntegrals[lane];
        // Of the constraints, only the mean sees the noise.
        outcome.ConstraintNorm = _violations.Rows == 0 ? null : Violation(lane, _inversion.Reported.HasModes ? 0 : integral);
    }

    private double Extra(int row, int lane) => _panel.Analysis[_model.ColumnCount + row, lane];

    private double Violation(int lane, double noiseIntegral)
    {
        var sum = 0.0;
        for (var j = 0; j < _violations.Rows; j++)
        {
            var violation = _violations[j, lane] - _model.ConstraintOffsets[j] - (noiseIntegral / Math.Sqrt(_forward.ObservedMeasure));
            sum += violation * violation;
        }

        return Math.Sqrt(sum);
    }
}

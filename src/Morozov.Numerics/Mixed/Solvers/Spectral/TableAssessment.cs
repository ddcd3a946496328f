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
    private readonly Action<Panel, double[]> _orthogonalNorms;
    private readonly Panel _observed;
    private readonly Panel _weighted;
    private readonly Panel _violations;
    private readonly double[] _perpNorms = new double[Panel.Width];
    private readonly double[] _errorSquares = new double[Panel.Width];
    private readonly double[] _errorIntegrals = new double[Panel.Width];

    public TableAssessment(ReducedModel model, Inversion inversion, SpectralPanel panel, CancellationToken cancellation)
    {
        (_model, _inversion, _forward, _panel) = (model, inversion, inversion.Forward, panel);
        _orthogonalNorms = _forward.Orthogonal(cancellation).NormsNear(inversion.Clean.Data);
        (_observed, _weighted) = (new Panel(_forward.ObservedCount), new Panel(_forward.ObservedCount));
        _violations = new Panel(inversion.Reported.ReportedCount);
    }

    public void Complete(Panel noise, int firstLane, int count, ResultSlots results, int firstSlot)
    {
        _orthogonalNorms(noise, _perpNorms);
        Synthesise();
        for (var i = 0; i < count; i++)
        {
            Finish(firstLane + i, ref results[firstSlot + i]);
            _inversion.Complete(ref results[firstSlot + i], results.Discrepancies(firstSlot + i));
        }
    }

    private void Synthesise()
    {
        _model.Readings.Synthesise(_panel.Errors, _panel.OutsideFilters, _panel, _observed);
        _forward.O.Multiply(_observed, _weighted);
        _observed.Dots(_weighted, _errorSquares);
        Array.Clear(_errorIntegrals);
        Kernels.MultiplyAdd(_forward.ObservedWeights, 1, _observed.Rows, _observed.Values, _errorIntegrals);

        _violations.Values.Clear();
        _panel.Analysis.Values[((_model.ColumnCount + ReducedModel.FirstConstraintRow) * Panel.Width)..].CopyTo(_violations.Values);
        _violations.ScaleLanes(_panel.OutsideFilters);
        Kernels.MultiplyAdd(_model.ConstraintRows, _violations.Rows, _panel.Errors.Rows, _panel.Errors.Values, _violations.Values);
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

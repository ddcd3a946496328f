using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The fast path: a panel of noise draws is analysed by a thin matrix product, each lane is filtered by itself, and a second product
/// gives the errors. It is one thread's workspace.
/// </summary>
internal sealed class SpectralSolver
{
    private const int Width = Panel.Width;
    private readonly ReducedModel _model;
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly IRule _rule;
    private readonly CancellationToken _cancellation;
    private readonly SpectralPath _path;
    private readonly SpectralCurves _curves;
    private readonly SpectralPanel _panel;
    private readonly TableAssessment? _tables;
    private readonly FieldAssessment? _fields;
    private readonly Panel _extra;
    private readonly double[] _analysisByLane;
    private readonly double[] _errorsByLane;
    private readonly double[] _errorConstants = new double[Width];

    public SpectralSolver(ReducedModel model, Inversion inversion, CancellationToken cancellation)
    {
        (_model, _inversion, _forward, _rule) = (model, inversion, inversion.Forward, inversion.Options.CreateRule());
        (_panel, _extra, _cancellation) = (new SpectralPanel(model, _forward), new Panel(model.ExtraRows.Count), cancellation);
        _path = new SpectralPath(model, inversion, cancellation) { ColumnReadings = _rule is LeaveOneOutRule ? ColumnReadings() : null };
        _curves = new SpectralCurves(model, _path, inversion.Curve);
        (_analysisByLane, _errorsByLane) = (new double[Width * model.AnalysisRows], new double[Width * model.ColumnCount]);
        if (model.Columns is not null)
            _fields = new FieldAssessment(model, inversion, _panel, cancellation);
        else
            _tables = new TableAssessment(model, inversion, _panel, cancellation);
    }

    /// <summary>The readings of A* of the noise.</summary>
    private Panel Outside => field ??= new Panel(_forward.ObservedCount);

    private Panel Numerators => field ??= new Panel(_model.ColumnCount);

    private Panel ErrorSlopes => field ??= new Panel(_model.ColumnCount);

    /// <summary>Solves some lanes into consecutive slots. Returns a bit for each that needs the general path instead.</summary>
    public int Solve(Panel noise, NoiseAmplitude amplitude, int firstLane, int count, ResultSlots results, int firstSlot)
    {
        Analyse(noise);
        if (_model.ErrorForm is { } form)
            PrepareErrors(form, firstLane, count);
        var rejected = 0;
        for (var i = 0; i < count; i++)
        {
            Filter(noise, firstLane + i, amplitude, results, firstSlot + i);
            rejected |= _path.IsAccurate ? 0 : 1 << i;
        }

        rejected |= _curves.Write(firstLane, count, results, firstSlot);
        Transposition.ToLanes(_errorsByLane, _model.ColumnCount, _panel.Errors.Values);
        _tables?.Complete(noise, firstLane, count, results, firstSlot);
        _fields?.Complete(noise, firstLane, count, results, firstSlot);
        return rejected;
    }

    private VectorSet ColumnReadings()
    {
        var (readings, none) = (new VectorSet(_forward.ObservedCount), new double[Width]);
        for (var first = 0; first < _model.ColumnCount; first += Width)
        {
            var count = Math.Min(Width, _model.ColumnCount - first);
            _panel.Errors.Values.Clear();
            for (var lane = 0; lane < count; lane++)
                _panel.Errors[first + lane, lane] = 1;
            _model.Readings.Synthesise(_panel.Errors, none, _panel, Outside);
            readings.Add(Outside, count);
        }

        return readings;
    }

    private void Analyse(Panel noise)
    {
        _forward.O.Multiply(noise, _panel.Weighted);
        noise.Dots(_panel.Weighted, _panel.NoiseSquares);
        _model.Readings.Analyse(_panel, _cancellation);
        _model.ExtraRows.Dots(_panel.Weighted, _extra.Rows, _extra);
        _extra.Values.CopyTo(_panel.Analysis.Slice(_model.ColumnCount, _extra.Rows));
        Transposition.FromLanes(_panel.Analysis.Values, _model.AnalysisRows, _analysisByLane);
        if (_rule is not LeaveOneOutRule)
            return;
        _panel.Errors.Values.Clear();
        Array.Fill(_panel.OutsideFilters, 1);
        _model.Readings.Synthesise(_panel.Errors, _panel.OutsideFilters, _panel, Outside);
    }

    private Span<double> ErrorsOf(int lane) => _errorsByLane.AsSpan(lane * _model.ColumnCount, _model.ColumnCount);

    private void PrepareErrors(ErrorForm form, int firstLane, int count)
    {
        for (var lane = firstLane; lane < firstLane + count; lane++)
        {
            Start(lane, originPenalty: 0);
            var coefficients = ErrorsOf(lane);
            _path.Numerators(coefficients);
            Numerators.SetLane(lane, coefficients);
            _path.ErrorAt(double.PositiveInfinity, coefficients);
            _panel.Errors.SetLane(lane, coefficients);
        }

        form.Prepare(Numerators, _panel.Errors, ErrorSlopes, _errorConstants);
    }

    private void Start(int lane, double originPenalty) => _path.Start(
        _analysisByLane.AsMemory(lane * _model.AnalysisRows, _model.AnalysisRows), _panel.NoiseSquares[lane], _panel.AdjointSquares[lane],
        originPenalty);

    private void Filter(Panel noise, int lane, NoiseAmplitude amplitude, ResultSlots results, int slot)
    {
        Start(lane, _fields?.OriginPenalty(noise, lane) ?? 0);
        _curves.Take(lane);
        if (_model.ErrorForm is not null)
        {
            ErrorSlopes.GetLane(lane, _path.ErrorSlopes);
            _path.ErrorConstant = _errorConstants[lane];
            var errors = results.Errors(slot);
            for (var i = 0; i < errors.Length; i++)
                errors[i] = Math.Sqrt(_path.ErrorInOtherNorm(_inversion.Curve[i]));
        }

        if (_rule is LeaveOneOutRule)
        {
            noise.GetLane(lane, _path.Noise);
            Outside.GetLane(lane, _path.Outside);
        }

        results.Choose(slot, _rule, _path, amplitude);
        ref var outcome = ref results[slot];
        if (!outcome.HasSolution)
            return;

        var epsilon = outcome.Epsilon ?? double.PositiveInfinity;
        var (residual, norms) = (_path.ResidualAt(epsilon), _path.NormsAt(epsilon));
        if (_rule is MorozovRule && outcome.Epsilon is not null)
            _path.CheckRoot(epsilon, residual);
        outcome.Discrepancy = Math.Sqrt(residual.Squared);
        (outcome.SolutionNorm, outcome.ErrorH1) = (Math.Sqrt(norms.Solution), Math.Sqrt(norms.Error));
        _panel.OutsideFilters[lane] = _path.ErrorAt(epsilon, ErrorsOf(lane));
    }
}

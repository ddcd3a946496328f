using System.Runtime.CompilerServices;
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
    private readonly IFactor _factor;
    private readonly IRule _rule;
    private readonly SpectralPath _path;
    private readonly SpectralPanel _panel;
    private readonly TableAssessment? _tables;
    private readonly FieldAssessment? _fields;
    private readonly double[] _coefficients;
    private readonly double[] _adjointSquares = new double[Width];
    private readonly double[] _errorConstants = new double[Width];

    public SpectralSolver(ReducedModel model, Inversion inversion, CancellationToken cancellation)
    {
        (_model, _inversion, _forward) = (model, inversion, inversion.Forward);
        _factor = _forward.SolutionFactor(cancellation);
        _rule = inversion.Options.CreateRule();
        _path = new SpectralPath(model, inversion, cancellation);
        (_panel, _coefficients) = (new SpectralPanel(model, _forward), new double[model.ColumnCount]);
        if (model.Columns is { } columns)
            _fields = new FieldAssessment(columns, inversion, _panel, cancellation);
        else
            _tables = new TableAssessment(model, inversion, _panel, cancellation);
    }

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

        _tables?.Complete(firstLane, count, results, firstSlot);
        _fields?.Complete(firstLane, count, results, firstSlot);
        return rejected;
    }

    private void Analyse(Panel noise)
    {
        var panel = _panel;
        _forward.O.Multiply(noise, panel.Weighted);
        noise.Dots(panel.Weighted, panel.NoiseSquares);
        panel.Analysis.Values.Clear();
        Kernels.MultiplyAdd(_model.Analysis, panel.Analysis.Rows, noise.Rows, panel.Weighted.Values, panel.Analysis.Values);
        panel.Data.Broadcast(_inversion.Clean.Data);
        Vectors.AddScaled(panel.Data.Slice(_forward.FreeCount, noise.Rows), 1, noise.Values);
        if (_model.IsComplete)
            return;
        _forward.Spread.Multiply(panel.Weighted, panel.Adjoint);
        _factor.Solve(panel.Adjoint);
        _forward.C.Multiply(panel.Adjoint, panel.Observed);
        panel.Observed.Dots(panel.Weighted, _adjointSquares);
    }

    private void PrepareErrors(ErrorForm form, int firstLane, int count)
    {
        for (var lane = firstLane; lane < firstLane + count; lane++)
        {
            Start(lane, originPenalty: 0);
            _path.Numerators(_coefficients);
            Numerators.SetLane(lane, _coefficients);
            _path.ErrorAt(double.PositiveInfinity, _coefficients);
            _panel.Errors.SetLane(lane, _coefficients);
        }

        form.Prepare(Numerators, _panel.Errors, ErrorSlopes, _errorConstants);
    }

    private void Start(int lane, double originPenalty)
    {
        _panel.Analysis.GetLane(lane, _path.Analysis);
        _path.Start(_panel.NoiseSquares[lane], _adjointSquares[lane], originPenalty);
    }

    [MethodImpl(Vectors.Hot)]
    private void Filter(Panel noise, int lane, NoiseAmplitude amplitude, ResultSlots results, int slot)
    {
        Start(lane, _fields?.OriginPenalty(lane) ?? 0);
        if (_model.ErrorForm is not null)
        {
            ErrorSlopes.GetLane(lane, _path.ErrorSlopes);
            _path.ErrorConstant = _errorConstants[lane];
        }

        if (_rule is LeaveOneOutRule)
        {
            noise.GetLane(lane, _path.Noise);
            _panel.Observed.GetLane(lane, _path.Outside);
        }

        Span<double> discrepancies = results.Discrepancies(slot), errors = results.Errors(slot);
        for (var i = 0; i < discrepancies.Length; i++)
            (discrepancies[i], errors[i]) = _path.CurvesAt(_inversion.Curve[i]);
        results.Choose(slot, _rule, _path, amplitude);
        ref var outcome = ref results[slot];
        if (!outcome.HasSolution)
            return;

        var epsilon = outcome.Epsilon ?? double.PositiveInfinity;
        if (_rule is MorozovRule && outcome.Epsilon is not null)
            _path.CheckRoot(epsilon);
        var norms = _path.NormsAt(epsilon);
        outcome.Discrepancy = Math.Sqrt(_path.ResidualAt(epsilon).Squared);
        (outcome.SolutionNorm, outcome.ErrorH1) = (Math.Sqrt(norms.Solution), Math.Sqrt(norms.Error));
        _panel.OutsideFilters[lane] = _path.ErrorAt(epsilon, _coefficients);
        _panel.Errors.SetLane(lane, _coefficients);
    }
}

using Morozov.Numerics.Hosting;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The general way from a data vector to its outcome and its field. It is one thread's workspace.</summary>
internal sealed class PathSolver(Inversion inversion, CancellationToken cancellation)
{
    private readonly IFieldPath _path = inversion.Plan.Path(inversion, cancellation);
    private readonly IRule _rule = inversion.Options.CreateRule();
    private readonly Realisation _realisation = new(inversion.Forward, inversion.Clean);
    private readonly Assessment _assessment = new(inversion, cancellation);
    private readonly double[] _v = new double[inversion.Forward.Size];

    /// <summary>Whether the latest solve was left to <see cref="Direct"/>.</summary>
    private bool _gaveWay;

    private PathSolver Direct => field ??= new(inversion.Direct!(), cancellation);

    /// <summary>The field of the latest solve, if its status has one.</summary>
    public double[] Solution() => _gaveWay ? Direct.Solution() : _realisation.Solution(_v);

    public void Solve(double[] data, NoiseAmplitude noise, ResultSlots results, int slot, MeasuredTruth? truth = null)
    {
        try
        {
            SolveOnPath(data, noise, results, slot, truth);
            _gaveWay = false;
        }
        catch (OutOfReachException) when (inversion.Direct is not null)
        {
            _gaveWay = true;
        }

        if (_gaveWay)
            Direct.Solve(data, noise, results, slot, truth);
        else
            NoteMissingPosterior(ref results[slot], noise);
    }

    /// <summary>Solves for an ε that is already chosen.</summary>
    public void SolveAt(double[] data, double? epsilon)
    {
        Start(data, null);
        _path.SolutionAt(epsilon, _v);
    }

    /// <summary>Why to doubt the latest solve, or null.</summary>
    public string? Doubt(double epsilon, NoiseAmplitude noise)
    {
        SolveHost.Report("checking the readings");
        return _gaveWay ? Direct.Doubt(epsilon, noise) : new Diagnosis(inversion, cancellation).Examine(_path, epsilon, noise);
    }

    public LCurve LCurve(double[] data, NoiseAmplitude noise, MeasuredTruth? truth)
    {
        Start(data, truth);
        return LCurveTrace.Of(_path, inversion.Options, noise, hasTruth: inversion.Clean.Exact is not null || truth is not null);
    }

    private void SolveOnPath(double[] data, NoiseAmplitude noise, ResultSlots results, int slot, MeasuredTruth? truth)
    {
        Start(data, truth);
        if (_path.Traits.CurveEnd == 0)
            _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        results.Choose(slot, _rule, _path, noise);
        ref var outcome = ref results[slot];
        // With no root the dual functional has no minimum, so there is nothing for a dual method to find.
        if (outcome.HasSolution && inversion.Options.Method != MethodKind.Auto)
            SolveDual(noise.Delta!.Value, ref outcome);
        else if (outcome.HasSolution)
            _path.SolutionAt(outcome.Epsilon, _v);
        // A curve that may end goes as far as the solution took it.
        if (_path.Traits.CurveEnd > 0)
            _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        _assessment.Complete(_realisation, _v, results, slot);
    }

    private void NoteMissingPosterior(ref Outcome outcome, NoiseAmplitude noise)
    {
        if (inversion.Plan.Route == Route.Iterative && (noise.IsMeasured || inversion.Clean.Known.Probes.Count > 0))
        {
            outcome.Note("The problem is too large to factorise, so it has no deviations, and its readings were not checked against each "
                + "other. A coarser mesh or fewer steps would give both.");
        }
    }

    private void Start(double[] data, MeasuredTruth? truth)
    {
        _realisation.Set(data, truth);
        _path.Start(_realisation);
    }

    private void SolveDual(double delta, ref Outcome outcome)
    {
        var dual = new DualProblem(inversion, _realisation.Data, inversion.Options.Tau * delta / inversion.Unit, cancellation);
        var result = dual.Minimise(inversion.Options.Method, _v);
        (outcome.Epsilon, outcome.Iterations, outcome.DualityGap) = (result.Epsilon, result.Iterations, result.Gap);
        if (result.Failure is not null)
            (outcome.Status, outcome.Message) = (SolveStatus.Failed, result.Failure);
    }
}

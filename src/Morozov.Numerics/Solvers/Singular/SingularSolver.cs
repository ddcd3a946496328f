using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Solvers;

/// <summary>
/// The fast path of a user's own operator: one matrix product analyses a panel of replicates, and each lane is then filtered by
/// itself. A second gives the fields, where the coefficients alone do not give every number. It is one thread's workspace.
/// </summary>
internal sealed class SingularSolver
{
    private readonly Experiment _experiment;
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly CancellationToken _cancellation;
    private readonly SingularPath _path;
    private readonly IRule _rule;
    private readonly Realisation[] _realisations;
    private readonly double[][] _lifts;
    private readonly Assessment? _assessment;
    private readonly Panel _coefficients;
    private readonly Panel _fields;
    private readonly double[] _v;

    public SingularSolver(Experiment experiment, CancellationToken cancellation)
    {
        var (inversion, forward) = (experiment.Inversion, experiment.Inversion.Forward);
        (_experiment, _inversion, _forward, _cancellation) = (experiment, inversion, forward, cancellation);
        (_path, _rule) = (new SingularPath(inversion, cancellation), inversion.Options.Rule.Create(inversion, cancellation));
        _realisations = Array.ConvertAll(Indices.All(Panel.Width), _ => new Realisation(forward, inversion.Clean));
        _lifts = Array.ConvertAll(_realisations, _ => new double[forward.Size]);
        var needsFields = forward.FreeCount > 0 || forward.OpenCount < forward.Size || inversion.Clean.Known.Probes.Count > 0
            || inversion.Projector.Rank + inversion.Reported.Rank > 0;
        _assessment = needsFields ? new Assessment(inversion, cancellation) : null;
        (_coefficients, _fields, _v) = (new Panel(_path.Lanes.System.Count), new Panel(forward.Size), new double[forward.Size]);
    }

    /// <summary>Solves the replicates from first to end into consecutive slots.</summary>
    public void Fill(Results results, int firstSlot, int first, int end)
    {
        for (var replicate = first; replicate < end; replicate += Panel.Width)
        {
            _cancellation.ThrowIfCancellationRequested();
            var (count, slot) = (Math.Min(Panel.Width, end - replicate), firstSlot + replicate - first);
            for (var lane = 0; lane < count; lane++)
            {
                _realisations[lane].Set(_experiment.Data.Of(replicate + lane));
                _path.Lanes.Set(lane, _realisations[lane], _lifts[lane]);
            }

            _path.Lanes.Analyse();
            for (var lane = 0; lane < count; lane++)
                Filter(lane, results, slot + lane);
            if (_assessment is not null)
                CompleteFromFields(_assessment, count, results, slot);
        }
    }

    private void Filter(int lane, Results results, int slot)
    {
        _path.Select(lane, _realisations[lane], _lifts[lane]);
        _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        results.Choose(slot, _rule, _path, _experiment.Amplitude, _inversion.Curve);
        if (_assessment is not null)
        {
            _coefficients.SetLane(lane, _path.CoefficientsAt(results[slot].Epsilon));
            return;
        }

        CompleteFromCoefficients(_realisations[lane], ref results[slot]);
        _inversion.Complete(ref results[slot], results.Discrepancies(slot));
    }

    /// <summary>With no equation, A is C.</summary>
    private void CompleteFromCoefficients(Realisation realisation, ref Outcome outcome)
    {
        (outcome.DataNorm, outcome.IntegralData) = (_path.Ceiling, realisation.Integral);
        if (!outcome.HasSolution)
            return;
        var norms = _path.NormsAt(outcome.Epsilon ?? double.PositiveInfinity);
        outcome.Discrepancy = outcome.Epsilon is { } epsilon ? Math.Sqrt(_path.ResidualAt(epsilon).Squared) : _path.Ceiling;
        (outcome.SolutionNorm, outcome.ErrorH1) = (Math.Sqrt(norms.Solution), Math.Sqrt(norms.Error));
        var coefficients = _path.CoefficientsAt(outcome.Epsilon);
        outcome.ErrorObs = _path.ImageError(coefficients);
        outcome.IntegralSolution =
            Vectors.Dot(coefficients, _path.Lanes.System.Integrals) + (realisation.Integral - _forward.Integral(realisation.Data));
    }

    private void CompleteFromFields(Assessment assessment, int count, Results results, int firstSlot)
    {
        _fields.Values.Clear();
        _path.Lanes.System.Right.AddCombination(_coefficients, _coefficients.Rows, _fields);
        for (var lane = 0; lane < count; lane++)
        {
            _fields.GetLane(lane, _v);
            Vectors.AddScaled(_v, 1, _lifts[lane]);
            assessment.Complete(_realisations[lane], _v, results, firstSlot + lane);
        }
    }
}

using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The fast path of a user's own operator: one matrix product analyses a batch of replicates, and each lane is then filtered by
/// itself. A second gives the fields, where the coefficients alone do not give every number. It is one thread's workspace.
/// </summary>
internal sealed class SingularSolver
{
    /// <summary>For one panel alone, fetching the singular vectors would take longer than multiplying by them.</summary>
    private const int Batch = 4 * Panel.Width;

    private readonly Experiment _experiment;
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly CancellationToken _cancellation;
    private readonly SingularPath _path;
    private readonly IRule _rule;
    private readonly List<SingularPanel> _panels;
    private readonly List<Realisation> _realisations = [];
    private readonly List<double[]> _lifts = [];
    private readonly Assessment? _assessment;
    private readonly Panel _coefficients;
    private readonly Panel _fields;
    private readonly double[] _v;

    public SingularSolver(Experiment experiment, CancellationToken cancellation)
    {
        var (inversion, forward) = (experiment.Inversion, experiment.Inversion.Forward);
        (_experiment, _inversion, _forward, _cancellation) = (experiment, inversion, forward, cancellation);
        _panels = [new SingularPanel(inversion, cancellation)];
        (_path, _rule) = (new SingularPath(inversion, _panels[0], cancellation), inversion.Options.CreateRule());
        var needsFields = forward.FreeCount > 0 || forward.OpenCount < forward.Size || inversion.Clean.Known.Probes.Count > 0
            || inversion.Projector.Rank + inversion.Reported.Rank > 0;
        _assessment = needsFields ? new Assessment(inversion, cancellation) : null;
        (_coefficients, _fields, _v) = (new Panel(_panels[0].System.Count), new Panel(forward.Size), new double[forward.Size]);
    }

    /// <summary>Solves the replicates from first to end into consecutive slots.</summary>
    public void Fill(ResultSlots results, int firstSlot, int first, int end)
    {
        for (var replicate = first; replicate < end; replicate += Batch)
        {
            _cancellation.ThrowIfCancellationRequested();
            var (count, slot) = (Math.Min(Batch, end - replicate), firstSlot + replicate - first);
            for (var i = 0; i < count; i++)
            {
                if (i == _realisations.Count)
                    AddPlace();
                _realisations[i].Set(_experiment.Data.Of(replicate + i));
                _panels[i / Panel.Width].Set(i % Panel.Width, _realisations[i], _lifts[i]);
            }

            SingularPanel.Analyse([.. _panels.Take(Panel.RoundUp(count) / Panel.Width)]);
            for (var i = 0; i < count; i++)
            {
                Filter(i, results, slot + i);
                if (_assessment is not null && (i + 1 == count || (i + 1) % Panel.Width == 0))
                    CompleteFromFields(_assessment, i - (i % Panel.Width), i + 1, results, slot);
            }
        }
    }

    private void AddPlace()
    {
        if (_realisations.Count == _panels.Count * Panel.Width)
            _panels.Add(new SingularPanel(_inversion, _cancellation));
        _realisations.Add(new Realisation(_forward, _inversion.Clean));
        _lifts.Add(new double[_forward.Size]);
    }

    private void Filter(int place, ResultSlots results, int slot)
    {
        _cancellation.ThrowIfCancellationRequested();
        _path.Select(_panels[place / Panel.Width], place % Panel.Width, _realisations[place], _lifts[place]);
        _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        results.Choose(slot, _rule, _path, _experiment.Amplitude);
        if (_assessment is not null)
        {
            _coefficients.SetLane(place % Panel.Width, _path.CoefficientsAt(results[slot].Epsilon));
            return;
        }

        CompleteFromCoefficients(_realisations[place], ref results[slot]);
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
            Vectors.Dot(coefficients, _panels[0].System.Integrals) + (realisation.Integral - _forward.Integral(realisation.Data));
    }

    private void CompleteFromFields(Assessment assessment, int first, int end, ResultSlots results, int firstSlot)
    {
        _fields.Values.Clear();
        _panels[0].System.Right.AddCombination(_coefficients, _coefficients.Rows, _fields);
        for (var i = first; i < end; i++)
        {
            _fields.GetLane(i - first, _v);
            Vectors.AddScaled(_v, 1, _lifts[i]);
            assessment.Complete(_realisations[i], _v, results, firstSlot + i);
        }
    }
}

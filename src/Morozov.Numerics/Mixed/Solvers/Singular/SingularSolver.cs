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
    private readonly double[] _integrals = new double[Batch];
    private readonly Panel _coefficients;
    private readonly Panel _fields;
    private readonly double[] _v;

    public SingularSolver(Experiment experiment, CancellationToken cancellation)
    {
        var (inversion, forward) = (experiment.Inversion, experiment.Inversion.Forward);
        (_experiment, _inversion, _forward, _cancellation) = (experiment, inversion, forward, cancellation);
        _panels = [new SingularPanel(inversion, null, cancellation)];
        (_path, _rule) = (new SingularPath(inversion, _panels[0], cancellation), inversion.Options.CreateRule());
        var needsFields = forward.FreeCount > 0 || forward.OpenCount < forward.Size || inversion.Clean.Known.Probes.Count > 0
            || inversion.Projector.Rank + inversion.Reported.Rank > 0;
        _assessment = needsFields ? new Assessment(inversion, cancellation) : null;
        (_coefficients, _fields) = (new Panel(needsFields ? _panels[0].System.Count : 0), new Panel(needsFields ? forward.Size : 0));
        _v = new double[forward.Size];
    }

    /// <summary>Whether nothing reads a replicate's own data vector, so that one empty realisation stands for all.</summary>
    private bool IsBare => _assessment is null && _inversion.Clean.Origin is null && _rule is not LeaveOneOutRule;

    /// <summary>Solves the replicates from first to end into consecutive slots. Each keeps the lane in which its noise is drawn.</summary>
    public void Fill(ResultSlots results, int firstSlot, int first, int end)
    {
        for (int replicate = first, count; replicate < end; replicate += count)
        {
            _cancellation.ThrowIfCancellationRequested();
            var start = replicate % Panel.Width;
            count = Math.Min(Batch - start, end - replicate);
            for (var place = start; place < start + count; place++)
                Set(place, replicate + place - start, isFirstOfPanel: place == start || place % Panel.Width == 0);
            SingularPanel.Analyse([.. _panels.Take(Panel.RoundUp(start + count) / Panel.Width)]);

            var slotOfPlaceZero = firstSlot + replicate - first - start;
            for (int place = start, next; place < start + count; place = next)
            {
                next = Math.Min(start + count, Panel.RoundUp(place + 1));
                _path.Turn(_panels[place / Panel.Width]);
                for (var i = place; i < next; i++)
                    Filter(i, results, slotOfPlaceZero + i);
                if (_assessment is not null)
                    CompleteFromFields(_assessment, place, next, results, slotOfPlaceZero);
            }
        }
    }

    private void Set(int place, int replicate, bool isFirstOfPanel)
    {
        if (place == _panels.Count * Panel.Width)
            _panels.Add(new SingularPanel(_inversion, _panels[0], _cancellation));
        while (_realisations.Count <= place)
        {
            var isShared = IsBare && _realisations.Count > 0;
            _realisations.Add(isShared ? _realisations[0] : new Realisation(_forward, _inversion.Clean));
            _lifts.Add(isShared ? _lifts[0] : new double[_forward.Size]);
        }

        if (!IsBare)
        {
            _realisations[place].Set(_experiment.Data.Of(replicate));
            _panels[place / Panel.Width].Set(place % Panel.Width, _realisations[place], _lifts[place]);
            _integrals[place] = _realisations[place].Integral;
        }
        else if (isFirstOfPanel)
        {
            var lane = _experiment.Data.Source.Draw(replicate);
            _panels[place / Panel.Width].Set(_experiment.Data.Source.Noise, _integrals.AsSpan(place - lane));
        }
    }

    private void Filter(int place, ResultSlots results, int slot)
    {
        _cancellation.ThrowIfCancellationRequested();
        _path.Select(place % Panel.Width, _realisations[place], _lifts[place]);
        _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        results.Choose(slot, _rule, _path, _experiment.Amplitude);
        ref var outcome = ref results[slot];
        if (_assessment is not null)
        {
            _coefficients.SetLane(place % Panel.Width, _path.CoefficientsAt(outcome.Epsilon));
            return;
        }

        (outcome.DataNorm, outcome.IntegralData) = (_path.Ceiling, _integrals[place]);
        if (outcome.HasSolution)
            _path.Measure(ref outcome);
        // The origin's part of the integral.
        outcome.IntegralSolution += IsBare ? 0 : _integrals[place] - _forward.Integral(_realisations[place].Data);
        _inversion.Complete(ref outcome, results.Discrepancies(slot));
    }

    private void CompleteFromFields(Assessment assessment, int first, int end, ResultSlots results, int firstSlot)
    {
        _fields.Values.Clear();
        _panels[0].System.Right.AddCombination(_coefficients, _coefficients.Rows, _fields);
        for (var i = first; i < end; i++)
        {
            _fields.GetLane(i % Panel.Width, _v);
            Vectors.AddScaled(_v, 1, _lifts[i]);
            assessment.Complete(_realisations[i], _v, results, firstSlot + i);
        }
    }
}

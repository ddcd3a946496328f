using Morozov.Numerics.Noise;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Regularisation;

/// <summary>The arrays that the solves of one call fill, with a slot for each.</summary>
internal sealed class ResultSlots
{
    private readonly double[] _curve;

    /// <param name="options">The rule and the curve.</param>
    /// <param name="count">The number of slots.</param>
    /// <param name="hasErrors">Whether there is an exact solution to trace errors against.</param>
    /// <param name="probes">The number of values of each probe, and its true ones.</param>
    public ResultSlots(SolveOptions options, int count, bool hasErrors, IEnumerable<(int Levels, double[]? Exact)> probes)
    {
        _curve = [.. options.Curve];
        var values = checked(count * _curve.Length);
        double[] Missing(int levels) => [.. Enumerable.Repeat(double.NaN, checked(count * levels))];
        All = new Simulation(new Outcome[count], new double[values], new double[hasErrors ? values : 0])
        {
            CurveScore = options.Rule == RuleKind.LeaveOneOut ? new double[values] : null,
            Probes = [.. probes.Select(probe => new ProbeSeries(Missing(probe.Levels), Missing(probe.Levels), probe.Exact?.ToArray()))],
        };
    }

    public Simulation All { get; }

    public ref Outcome this[int slot] => ref All.Outcomes[slot];

    public Span<double> Discrepancies(int slot) => Slice(All.CurveDiscrepancy, slot);

    /// <summary>Empty with no exact solution.</summary>
    public Span<double> Errors(int slot) => Slice(All.CurveError, slot);

    /// <summary>Empty under a rule other than leave-one-out.</summary>
    public Span<double> Scores(int slot) => Slice(All.CurveScore ?? [], slot);

    public Span<double> ProbeValues(int probe, int slot) => Slice(All.Probes[probe].Values, slot);

    public Span<double> ProbeDeviations(int probe, int slot) => Slice(All.Probes[probe].Deviations, slot);

    public void Copy(int from, int to)
    {
        this[to] = this[from];
        Discrepancies(from).CopyTo(Discrepancies(to));
        Errors(from).CopyTo(Errors(to));
        Scores(from).CopyTo(Scores(to));
        for (var probe = 0; probe < All.Probes.Count; probe++)
        {
            ProbeValues(probe, from).CopyTo(ProbeValues(probe, to));
            ProbeDeviations(probe, from).CopyTo(ProbeDeviations(probe, to));
        }
    }

    /// <summary>Lets the rule choose on a path, and keeps its outcome and its score in the slot.</summary>
    public void Choose(int slot, IRule rule, ITikhonovPath path, NoiseAmplitude noise)
    {
        var scores = Scores(slot);
        for (var i = 0; i < scores.Length; i++)
            scores[i] = ((LeaveOneOutRule)rule).Score(path, _curve[i]);
        this[slot] = rule.Choose(path, noise);
        this[slot].Delta = noise.Delta;
    }

    private Span<double> Slice(double[] series, int slot) =>
        series.AsSpan(slot * (series.Length / All.Outcomes.Length), series.Length / All.Outcomes.Length);
}

using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The arrays that the solves of one call fill, with a slot for each.</summary>
internal sealed class Results
{
    private readonly int _points;

    public Results(Inversion inversion, int count)
    {
        _points = inversion.Curve.Length;
        var values = checked(count * _points);
        double[] Missing(Functional probe) => [.. Enumerable.Repeat(double.NaN, checked(count * probe.Levels))];
        All = new Simulation(new Outcome[count], new double[values], new double[inversion.Clean.Exact is null ? 0 : values])
        {
            CurveScore = inversion.Options.Rule == RuleKind.LeaveOneOut ? new double[values] : null,
            Probes = [.. inversion.Clean.Known.Probes.Select(probe =>
                new ProbeSeries(Missing(probe.Functional), Missing(probe.Functional), probe.Exact?.ToArray()))],
        };
    }

    public Simulation All { get; }

    public ref Outcome this[int slot] => ref All.Outcomes[slot];

    public Span<double> Discrepancies(int slot) => All.CurveDiscrepancy.AsSpan(slot * _points, _points);

    /// <summary>Empty with no exact solution.</summary>
    public Span<double> Errors(int slot) => All.CurveError.Length == 0 ? [] : All.CurveError.AsSpan(slot * _points, _points);

    /// <summary>Empty under a rule other than leave-one-out.</summary>
    public Span<double> Scores(int slot) => All.CurveScore is null ? [] : All.CurveScore.AsSpan(slot * _points, _points);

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
    public void Choose(int slot, IRule rule, ITikhonovPath path, NoiseAmplitude noise, double[] curve)
    {
        var scores = Scores(slot);
        for (var i = 0; i < scores.Length; i++)
            scores[i] = ((LeaveOneOutRule)rule).Score(path, curve[i]);
        this[slot] = rule.Choose(path, noise);
        this[slot].Delta = noise.Delta;
    }

    private Span<double> Slice(double[] series, int slot) =>
        series.AsSpan(slot * (series.Length / All.Outcomes.Length), series.Length / All.Outcomes.Length);
}

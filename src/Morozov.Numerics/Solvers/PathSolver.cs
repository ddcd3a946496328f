using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Solvers;

/// <summary>The general way from a data vector to its outcome and its field. It is one thread's workspace.</summary>
internal sealed class PathSolver(Inversion inversion, CancellationToken cancellation)
{
    private readonly IFieldPath _path =
        inversion.Forward.IsDense ? new SingularPath(inversion, cancellation) : new KrylovPath(inversion, cancellation);

    private readonly IRule _rule = inversion.Options.Rule.Create(inversion, cancellation);
    private readonly Realisation _realisation = new(inversion.Forward, inversion.Clean);
    private readonly Assessment _assessment = new(inversion, cancellation);
    private readonly double[] _v = new double[inversion.Forward.Size];

    /// <summary>The field of the latest solve, if its status has one.</summary>
    public double[] Solution() => _realisation.Solution(_v);

    public void Solve(double[] data, NoiseAmplitude noise, Results results, int slot, MeasuredTruth? truth = null)
    {
        Start(data, truth);
        _path.Curves(results.Discrepancies(slot), results.Errors(slot));
        results.Choose(slot, _rule, _path, noise, inversion.Curve);
        ref var outcome = ref results[slot];
        // With no root the dual functional has no minimum, so there is nothing for a dual method to find.
        if (outcome.HasSolution && inversion.Options.Method != MethodKind.Auto)
            SolveDual(noise.Delta!.Value, ref outcome);
        else if (outcome.HasSolution)
            _path.SolutionAt(outcome.Epsilon, _v);
        _assessment.Complete(_realisation, _v, results, slot);
    }

    /// <summary>Solves for an ε that is already chosen.</summary>
    public void SolveAt(double[] data, double? epsilon)
    {
        Start(data, null);
        _path.SolutionAt(epsilon, _v);
    }

    /// <summary>Why to doubt the latest solve, or null.</summary>
    public string? Doubt(double epsilon, NoiseAmplitude noise) => new Diagnosis(inversion, cancellation).Examine(_path, epsilon, noise);

    public LCurve LCurve(double[] data, NoiseAmplitude noise, MeasuredTruth? truth)
    {
        Start(data, truth);
        double Discrepancy(double epsilon) => inversion.Unit * Math.Sqrt(_path.ResidualAt(epsilon).Squared);
        double Norm(double epsilon) => Math.Sqrt(_path.NormsAt(epsilon).Solution);
        var choices = new List<RuleChoice>();
        foreach (var kind in Enum.GetValues<RuleKind>())
        {
            var options = inversion.Options with { Rule = kind, Method = MethodKind.Auto };
            var applies = options.Lacks(
                hasTruth: inversion.Clean.Exact is not null || truth is not null, hasDelta: noise.Delta is not null) is null;
            if (applies && kind.Create(inversion, cancellation).Choose(_path, noise).Epsilon is { } epsilon)
                choices.Add(new RuleChoice(kind, epsilon, Discrepancy(epsilon), Norm(epsilon)));
        }

        return new LCurve(
            [.. inversion.Curve], Array.ConvertAll(inversion.Curve, Discrepancy), Array.ConvertAll(inversion.Curve, Norm), choices);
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

using Morozov.Numerics.Dense;
using Morozov.Numerics.Duality;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Krylov;

/// <summary>The general path, from a data vector to its outcome and its field. It is one thread's workspace.</summary>
internal sealed class KrylovSolver
{
    private readonly Inversion _inversion;
    private readonly ForwardOperator _forward;
    private readonly CancellationToken _cancellation;
    private readonly KrylovPath _path;
    private readonly ParameterRule _rule;
    private readonly OrthogonalPart _orthogonal;
    private readonly double[] _residual;
    private readonly double[] _work;

    public KrylovSolver(Inversion inversion, CancellationToken cancellation)
    {
        (_inversion, _forward, _cancellation) = (inversion, inversion.Forward, cancellation);
        _path = new KrylovPath(inversion, cancellation);
        _rule = new ParameterRule(inversion);
        _orthogonal = _forward.Orthogonal(cancellation);
        _residual = new double[_forward.DataSize];
        _work = new double[Math.Max(_forward.Size, 3 * _orthogonal.Size)];
        Solution = new double[_forward.Size];
    }

    /// <summary>The field of the latest solve, if its status has one.</summary>
    public double[] Solution { get; }

    /// <summary>The errors' curve is left out if <paramref name="errors"/> is empty.</summary>
    public Outcome Solve(double[] data, double delta, Span<double> discrepancies, Span<double> errors)
    {
        _path.Start(data);
        _path.Curves(discrepancies, errors);
        var outcome = _rule.Choose(_path, delta);
        // With no root the dual functional has no minimum, so there is nothing for a dual method to find.
        if (ParameterRule.HasSolution(outcome.Status) && _inversion.Options.Method != MethodKind.Auto)
            SolveDual(data, delta, ref outcome);
        else if (ParameterRule.HasSolution(outcome.Status))
            _path.SolutionAt(outcome.Epsilon, Solution);

        outcome.DataNorm = _forward.DataGram.Norm(data);
        outcome.PerpNorm = _orthogonal.Norm(data, _work);
        outcome.IntegralData = _forward.Integral(data);
        if (ParameterRule.HasSolution(outcome.Status))
            Measure(data, ref outcome);
        _inversion.Complete(ref outcome);
        return outcome;
    }

    /// <summary>Puts u_ε in <see cref="Solution"/>, for an ε that is already chosen.</summary>
    public void SolveAt(double[] data, double? epsilon)
    {
        _path.Start(data);
        _path.SolutionAt(epsilon, Solution);
    }

    private void SolveDual(double[] data, double delta, ref Outcome outcome)
    {
        var dual = new DualProblem(_inversion, data, _inversion.Options.Tau * delta, _cancellation);
        var result = dual.Minimise(_inversion.Options.Method, Solution);
        (outcome.Epsilon, outcome.Iterations, outcome.DualityGap) = (result.Epsilon, result.Iterations, result.Gap);
        if (result.Failure is not null)
            (outcome.Status, outcome.Message) = (SolveStatus.Failed, result.Failure);
    }

    private void Measure(double[] data, ref Outcome outcome)
    {
        _forward.Apply(Solution, _residual);
        outcome.IntegralSolution = _forward.Integral(_residual);
        Vectors.AddScaled(_residual, -1, data);
        outcome.Discrepancy = _forward.DataGram.Norm(_residual);
        outcome.ConstraintNorm = _inversion.Reported.Violation(_residual);
        outcome.SolutionNorm = _forward.Forms.Solution.Norm(Solution);
        if (_inversion.Clean.Exact is not { } exact)
            return;
        var error = new Span<double>(_work, 0, Solution.Length);
        Solution.CopyTo(error);
        Vectors.AddScaled(error, -1, exact);
        outcome.ErrorH1 = _forward.Forms.Solution.Norm(error);
        outcome.ErrorObs = _forward.Forms.Observation.Norm(error);
    }
}

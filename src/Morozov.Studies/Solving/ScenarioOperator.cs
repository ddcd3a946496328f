using Morozov.Numerics.Regularisation;
using Morozov.Studies.Formulations;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>
/// The matrices and the factorisations that all scenarios of one operator key share, from any number of threads. The scenario's
/// <see cref="IFormulation"/> makes them.
/// </summary>
public sealed class ScenarioOperator
{
    private readonly IScenarioSolver _solver;

    private ScenarioOperator(IScenarioSolver solver) => _solver = solver;

    /// <summary>What the operator holds now. It grows as solves build what they need.</summary>
    public long MemoryBytes => _solver.MemoryBytes;

    public static ScenarioOperator Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new(Formulation.Of(scenario).Build(scenario, files, cancellation));

    /// <summary>Solves consecutive replicates on the calling thread: draws of synthetic noise, or frames of the measurements.</summary>
    public RealisationBlock Solve(
        Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation) =>
        _solver.Solve(scenario, files, first, count, cancellation);

    /// <summary>One replicate with its fields. The outcome is the one that <see cref="Solve"/> gives, but for its warning.</summary>
    /// <param name="withDeviation">Whether to find the deviation at every node too, which costs about six factorisations.</param>
    public ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation, bool withDeviation = false) =>
        _solver.Field(scenario, files, replicate, withDeviation, cancellation);

    /// <summary>One replicate's L-curve over the scenario's curve, with the choice of every rule that applies.</summary>
    public LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation) =>
        _solver.LCurve(scenario, files, replicate, cancellation);

    /// <summary>One replicate as a study of its own, with its matrices and readings in files.</summary>
    /// <param name="study">The name of the study that it comes from.</param>
    public OperatorExport Export(
        string study, Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation) =>
        _solver.Export(study, scenario, files, replicate, cancellation);
}

using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Operators;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>The matrices and the factorisations that all scenarios of one operator key share, from any number of threads.</summary>
public sealed class ScenarioOperator
{
    private readonly IAssembledProblem _problem;

    private ScenarioOperator(IAssembledProblem problem) => _problem = problem;

    /// <summary>What the operator holds now. It grows as solves build what they need.</summary>
    public long MemoryBytes => _problem.MemoryBytes;

    public static ScenarioOperator Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new(scenario.Problem == ProblemKind.Operator
            ? new MatrixProblem(new OperatorFiles(scenario, files).Discretise(cancellation), cancellation)
            : new MeshProblem(scenario, files, cancellation));

    /// <summary>Solves consecutive replicates on the calling thread: draws of synthetic noise, or frames of the measurements.</summary>
    public RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var (solver, known) = _problem.Synthetic(scenario, files, cancellation);
            return RealisationBlock.Of(
                first, solver.Simulate(known, noise, first, count, scenario.Options, cancellation), PosedProblem.ProbeNames(scenario));
        }

        var (data, prepare) = _problem.Measured(scenario, files, cancellation);
        var frames = Enumerable.Range(first, count).Select(replicate => Math.Min(replicate, data.FrameCount - 1)).ToList();
        var results = frames.ConvertAll(frame =>
        {
            var (solver, measurement, known) = prepare(frame);

            // The fields are not stored, and those of a whole block could be large.
            return solver.Reconstruct(measurement, scenario.Options, known, cancellation) with { Solution = null, Data = [] };
        });
        return RealisationBlock.Of(first, results, PosedProblem.ProbeNames(scenario)) with
        {
            Frames = data.Frames is { } labels ? [.. frames.Select(frame => labels[frame])] : null,
        };
    }

    /// <summary>One replicate with its fields. The outcome is the one that <see cref="Solve"/> gives, but for its warning.</summary>
    /// <param name="withDeviation">Whether to find the deviation at every node too, which costs about six factorisations.</param>
    public ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation, bool withDeviation = false)
    {
        var (solver, known, result, frame) = Reconstruct(scenario, files, replicate, cancellation);
        return new ScenarioField(
            _problem.Domain, scenario.Time?.Times() ?? [], result.Outcome, result.Solution, known.Exact?.ToArray(), result.Data)
        {
            Deviation = withDeviation ? solver.Deviation(result.Outcome, cancellation) : null,
            Readings = [.. _problem.Taken(scenario, frame).Select(
                (reading, i) => new FittedReading(reading.Sensor, reading.Time, result.Readings[i], result.Fitted?[i] ?? double.NaN))],
        };
    }

    /// <summary>One replicate's L-curve over the scenario's curve, with the choice of every rule that applies.</summary>
    public LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var synthetic = _problem.Synthetic(scenario, files, cancellation);
            return synthetic.Solver.SimulateLCurve(synthetic.Known, noise, replicate, scenario.Options, cancellation);
        }

        var (data, prepare) = _problem.Measured(scenario, files, cancellation);
        var (solver, measurement, known) = prepare(Math.Min(replicate, data.FrameCount - 1));
        return solver.LCurveOf(measurement, scenario.Options, known, cancellation);
    }

    /// <summary>One replicate as a study of its own, with its matrices and readings in files.</summary>
    /// <param name="study">The name of the study that it comes from.</param>
    public OperatorExport Export(
        string study, Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        OperatorExport.Check(scenario);
        var (solver, known, result, _) = Reconstruct(scenario, files, replicate, cancellation);
        return new OperatorExport(study, scenario, replicate, solver.Discretisation, known, result);
    }

    private (TikhonovSolver Solver, KnownValues Known, Reconstruction Result, int Frame) Reconstruct(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var (own, exact) = _problem.Synthetic(scenario, files, cancellation);
            return (own, exact, own.SimulateField(exact, noise, replicate, scenario.Options, cancellation), 0);
        }

        var (data, prepare) = _problem.Measured(scenario, files, cancellation);
        var frame = Math.Min(replicate, data.FrameCount - 1);
        var (solver, measurement, known) = prepare(frame);
        return (solver, known, solver.Reconstruct(measurement with { IsChecked = false }, scenario.Options, known, cancellation), frame);
    }
}

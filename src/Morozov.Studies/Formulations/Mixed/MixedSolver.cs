using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Operators;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>Solves scenarios by the paper's method: synthetic data many replicates at a time, and measurements frame by frame.</summary>
internal sealed class MixedSolver(IAssembledProblem problem) : IScenarioSolver
{
    public long MemoryBytes => problem.MemoryBytes;

    public RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var (solver, known) = problem.Synthetic(scenario, files, cancellation);
            return RealisationBlock.Of(
                first, solver.Simulate(known, noise, first, count, scenario.Options, cancellation), PosedProblem.ProbeNames(scenario));
        }

        var (data, prepare) = problem.Measured(scenario, files, cancellation);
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

    public ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, bool withDeviation, CancellationToken cancellation)
    {
        var (solver, known, result, frame) = Reconstruct(scenario, files, replicate, cancellation);
        var stated = scenario.DataFile is null ? null : problem.Measured(scenario, files, cancellation).Data.Scale;
        return new ScenarioField(
            problem.Domain, scenario.Time?.Times() ?? [], result.Outcome, result.Solution, known.Exact?.ToArray(), result.Data)
        {
            Units = PartUnits.Of(scenario, problem.Domain.Mesh.Dimension, stated),
            Deviation = withDeviation ? solver.Deviation(result.Outcome, cancellation) : null,
            Readings = [.. problem.Taken(frame).Select(
                (reading, i) => new FittedReading(reading.Sensor, reading.Time, result.Readings[i], result.Fitted?[i] ?? double.NaN))],
        };
    }

    public LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        if (scenario.Noise is { } noise)
        {
            var synthetic = problem.Synthetic(scenario, files, cancellation);
            return synthetic.Solver.SimulateLCurve(synthetic.Known, noise, replicate, scenario.Options, cancellation);
        }

        var (data, prepare) = problem.Measured(scenario, files, cancellation);
        var (solver, measurement, known) = prepare(Math.Min(replicate, data.FrameCount - 1));
        return solver.LCurveOf(measurement, scenario.Options, known, cancellation);
    }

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
            var (own, exact) = problem.Synthetic(scenario, files, cancellation);
            return (own, exact, own.SimulateField(exact, noise, replicate, scenario.Options, cancellation), 0);
        }

        var (data, prepare) = problem.Measured(scenario, files, cancellation);
        var frame = Math.Min(replicate, data.FrameCount - 1);
        var (solver, measurement, known) = prepare(frame);
        return (solver, known, solver.Reconstruct(measurement with { IsChecked = false }, scenario.Options, known, cancellation), frame);
    }
}

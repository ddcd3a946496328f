using BitFaster.Caching.Lru;
using Morozov.Numerics;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Operators;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>
/// Solves for the unknown inputs of one part. Its scenarios differ only in their readings, their noise and their rule, so those that
/// are read at the same places and times share an <see cref="InputSolver"/>.
/// </summary>
internal sealed class InputScenarioSolver : IScenarioSolver
{
    private const int RememberedPlans = 3, RememberedParts = 8;

    private readonly ClassicLru<Scenario, CancellableLazy<InputPart>> _parts = new(RememberedParts);
    private readonly ClassicLru<ValueTuple<ReadingPlan?>, CancellableLazy<InputSolver>> _solvers = new(RememberedPlans);

    public InputScenarioSolver(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        Prepare(scenario, files, cancellation);

    public long MemoryBytes => _solvers.Built().Sum(solver => solver.MemoryBytes);

    public RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation)
    {
        var ((part, solver), names) = (Prepare(scenario, files, cancellation), PosedProblem.ProbeNames(scenario));
        RealisationBlock Block(List<Reconstruction> all) =>
            RealisationBlock.Of(first, all.ConvertAll(one => Judged(scenario, one)), names) with { Numbers = scenario.Sought.Count() };
        if (part.Data is not { } data)
        {
            var draws = solver.Simulate(NoiseOf(scenario, solver), first, count, scenario.Options, Detail.Numbers, cancellation);
            return Block([.. draws]);
        }

        var frames = Enumerable.Range(first, count).Select(replicate => Math.Min(replicate, data.FrameCount - 1)).ToList();
        var results = EachAlone(
            frames, frame => solver.Reconstruct(Measure(scenario, part, frame), scenario.Options, Detail.Numbers, cancellation));
        return Block(results) with
        {
            Frames = data.Frames is { } labels ? [.. frames.Select(frame => labels[frame])] : null,
        };
    }

    public ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, bool withDeviation, CancellationToken cancellation)
    {
        var ((part, solver), detail) = (Prepare(scenario, files, cancellation), withDeviation ? Detail.Deviations : Detail.Fields);
        var result = part.Data is null
            ? solver.Simulate(NoiseOf(scenario, solver), replicate, 1, scenario.Options, detail, cancellation)[0]
            : solver.Reconstruct(Measure(scenario, part, replicate), scenario.Options, detail, cancellation);

        // A camera's picture is shown on the nodes where it covers them, and else pixel by pixel.
        var (domain, rows) = (part.Observed.Domain, solver.Part.Rows);
        var picture = part.Data is { Sensors: null } camera ? camera.OnNodes(Math.Min(replicate, camera.FrameCount - 1)) : null;
        if (part.Data is { Sensors: null } && picture is null)
            domain = domain with { Sensors = [.. part.Data.Places.Select(at => new Sensor(at.ToString(domain.Mesh.Dimension), at))] };
        var readings = domain.Sensors.Count == 0 ? [] : rows.Readings
            .Select((reading, i) => new FittedReading(reading.Sensor, reading.Time, result.Readings[i], result.Fitted?[i] ?? double.NaN));
        return new ScenarioField(
            domain, scenario.Time?.Times() ?? [], Judged(scenario, result).Outcome, result.Solution, solver.Truth?.Field.ToArray(),
            picture ?? rows.AtNodes(result.Readings))
        {
            Units = PartUnits.Of(scenario, domain.Mesh.Dimension, part.Data?.Scale),
            Deviation = result.Deviation,
            Unknowns = result.Unknowns,
            Readings = [.. readings.Where(reading => !double.IsNaN(reading.Measured))],
        };
    }

    public LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation)
    {
        var (part, solver) = Prepare(scenario, files, cancellation);
        return part.Data is null
            ? solver.SimulateLCurve(NoiseOf(scenario, solver), replicate, scenario.Options, cancellation)
            : solver.LCurveOf(Measure(scenario, part, replicate), scenario.Options, cancellation);
    }

    public OperatorExport Export(
        string study, Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation) =>
        throw new InputException(
            "The scenario has formulation: inputs, whose prior is found from the readings, so no matrices give its result. Run the "
            + "study with formulation: mixed for those of the paper's method.");

    /// <summary>The search keeps a number positive, but knows no upper bound, such as an emissivity's.</summary>
    private static Reconstruction Judged(Scenario scenario, Reconstruction result)
    {
        var doubts =
            from pair in scenario.Sought.Zip(result.Probes.TakeLast(scenario.Sought.Count()))
            let value = pair.Second.Values[0]
            where value - (2 * pair.Second.Deviations[0]) > pair.First.Kind.Range!.Max
            select FormattableString.Invariant($"{pair.First.AxisName} comes out at {value:G3}, but must be ")
                + $"{pair.First.Kind.Range!.Broken(value)}, so the model lacks some heat. Check the other conditions.";
        return string.Join(' ', doubts.Append(result.Outcome.Warning).OfType<string>()) is [_, ..] warning
            ? result with { Outcome = result.Outcome with { Warning = warning } }
            : result;
    }

    private static Measurement Measure(Scenario scenario, InputPart part, int replicate)
    {
        var frame = Math.Min(replicate, part.Data!.FrameCount - 1);
        return part.Observed.Measurement(scenario, part.Data, frame) with
        {
            Readings = part.Plan!.Values(part.Data, frame),
            Offset = scenario.Find(InputKeys.Offset),
        };
    }

    /// <summary>On a region or a boundary a level or a δ is an L² norm, and the solver wants the size of one reading's noise.</summary>
    private static NoiseOptions NoiseOf(Scenario scenario, InputSolver solver)
    {
        var noise = scenario.Noise!;
        if (noise.Sigma is not null || solver.Part.Rows.Set is not { } set)
            return noise;
        var delta = noise.Delta ?? (noise.Level * TimeGrid.Integrate(scenario.Time, set.Weights).Norm(solver.Truth!.Readings));
        var trace = set.Weights.Diagonal().Sum() * (scenario.Time?.Mass().Diagonal().Sum() ?? 1);
        return noise with { Level = null, Delta = delta / Math.Sqrt(trace) };
    }

    /// <summary>A frame that lacks the readings to tell some unknown fails by itself, and the others stand.</summary>
    private static List<Reconstruction> EachAlone(List<int> frames, Func<int, Reconstruction> solve)
    {
        var tried = frames.ConvertAll<(Reconstruction? Result, InputException? Fault)>(frame =>
        {
            try
            {
                return (solve(frame), null);
            }
            catch (InputException fault)
            {
                return (null, fault);
            }
        });
        var like = tried.Find(one => one.Fault is null).Result ?? throw tried[0].Fault!;
        static double[]? Blank(double[]? values) => values is null ? null : Array.ConvertAll(values, _ => double.NaN);
        return tried.ConvertAll(one => one.Result ?? new Reconstruction(
            new Outcome { Status = SolveStatus.Failed, Message = one.Fault!.Message }, null, [], Blank(like.CurveDiscrepancy)!,
            Blank(like.CurveError))
        {
            CurveScore = Blank(like.CurveScore),
            Probes = [.. like.Probes.Select(probe => new ProbeSeries(Blank(probe.Values)!, Blank(probe.Deviations)!, probe.Exact))],
        });
    }

    private (InputPart Part, InputSolver Solver) Prepare(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        var part = _parts.Get(
            InputFormulation.PartSettings(scenario), token => new InputPart(scenario, files, DomainBuilder.Build(scenario, files, token)),
            cancellation);
        return (part, _solvers.Get(new(part.Plan), token => new InputSolver(part.Problem, token), cancellation));
    }
}

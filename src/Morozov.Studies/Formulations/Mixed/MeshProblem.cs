using BitFaster.Caching.Lru;
using Morozov.Numerics;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>A scenario's equation and observation, assembled on its mesh.</summary>
internal sealed class MeshProblem : IAssembledProblem
{
    private const int RememberedValues = 16;

    /// <summary>
    /// Frames in which other sensors were read have matrices of their own. Most files have one pattern, and a stray other.
    /// </summary>
    private const int RememberedPatterns = 3;

    private readonly ObservedProblem _part;
    private readonly Func<int, CancellationToken, Model> _assemble;
    private readonly Assembled _first;
    private readonly ClassicLru<int, Assembled> _otherPatterns = new(RememberedPatterns);

    public MeshProblem(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        _part = new ObservedProblem(scenario, files, DomainBuilder.Build(scenario, files, cancellation));
        _assemble = (frame, token) => MixedFormulation.Assemble(scenario, _part, frame, token);
        _first = new Assembled(_assemble(0, cancellation), cancellation);
    }

    public ObservedMesh Domain => _part.Domain;

    public long MemoryBytes => _first.Solver.MemoryBytes + _otherPatterns.Sum(other => other.Value.Solver.MemoryBytes);

    public (TikhonovSolver Solver, KnownValues Known) Synthetic(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        (_first.Solver, Known(_first, scenario, files, cancellation));

    public (IMeasuredFrames Data, Func<int, PreparedFrame> Prepare) Measured(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        // A stored scenario comes here without the checks of its study file.
        SparseReadings.Refuse(scenario, files, Domain.Mesh.Dimension);
        var data = new MeasuredData(scenario, files, Domain);
        return (data, frame => Prepare(scenario, files, data, frame, cancellation));
    }

    public IEnumerable<(int Sensor, double Time)> Taken(int frame) => _part.Taken(frame);

    private PreparedFrame Prepare(
        Scenario scenario, IReadOnlyList<InputFile> files, MeasuredData data, int frame, CancellationToken cancellation)
    {
        var pattern = _part.Pattern(frame);
        var assembled = pattern == 0
            ? _first
            : _otherPatterns.GetOrAdd(pattern, _ => new Assembled(_assemble(pattern, cancellation), cancellation));
        return new(assembled.Solver, _part.Measurement(scenario, data, frame), Known(assembled, scenario, files, cancellation));
    }

    private KnownValues Known(Assembled assembled, Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        assembled.Known.GetOrAdd(scenario.UpTo(Stage.Known), _ =>
        {
            var posed = new PosedProblem(scenario, files, Domain);
            var background = new Background
            {
                Variant = posed.Equation,
                Prior = MixedKeys.ReadPrior(scenario, posed.Fields),
                PriorIsMean = MixedKeys.PriorIsMean(scenario),
                Exact = posed.Exact,
                Twin = posed.SolveTwin(cancellation),
                Target = posed.Target,
                Probes = posed.Probes,
            };
            return assembled.Model.Known(background, cancellation);
        });

    private sealed class Assembled(Model model, CancellationToken cancellation)
    {
        public Model Model => model;

        public TikhonovSolver Solver { get; } = new(model.Discretisation, cancellation);

        public ClassicLru<Scenario, KnownValues> Known { get; } = new(RememberedValues);
    }
}

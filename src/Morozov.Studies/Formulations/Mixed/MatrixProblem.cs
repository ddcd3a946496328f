using BitFaster.Caching.Lru;
using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>A user's own matrices.</summary>
internal sealed class MatrixProblem(Discretisation problem, CancellationToken cancellation) : IAssembledProblem
{
    private const int RememberedValues = 16;

    private readonly TikhonovSolver _solver = new(problem, cancellation);
    private readonly ClassicLru<Scenario, KnownValues> _known = new(RememberedValues);

    public ObservedMesh Domain => field ??= ObservedMesh.OfIndices(problem.Size);

    public long MemoryBytes => _solver.MemoryBytes;

    public (TikhonovSolver Solver, KnownValues Known) Synthetic(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        (_solver, _known.GetOrAdd(scenario.UpTo(Stage.Known), _ => new OperatorFiles(scenario, files).Known()));

    public (IMeasuredFrames Data, Func<int, PreparedFrame> Prepare) Measured(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        var (data, known) = (new OperatorData(scenario, files, problem), Synthetic(scenario, files, cancellation).Known);
        return (data, frame => new(_solver, new Measurement(data.Readings(frame), data.Delta(frame)) { StatedAs = data.StatedAs }, known));
    }

    public IEnumerable<(int Sensor, double Time)> Taken(int frame) =>
        Enumerable.Range(0, problem.ReadingCount).Select(row => (row, 0.0));
}

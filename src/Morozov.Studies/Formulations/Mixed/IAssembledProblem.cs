using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>The matrices that the scenarios of one operator key share: assembled on a mesh, or a user's own.</summary>
internal interface IAssembledProblem
{
    ObservedMesh Domain { get; }

    long MemoryBytes { get; }

    /// <summary>The solver remembers its work by the instance, so scenarios that know the same must get the same values.</summary>
    (TikhonovSolver Solver, KnownValues Known) Synthetic(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation);

    /// <summary>The measurements, and what it takes to solve for each of their frames.</summary>
    (IMeasuredFrames Data, Func<int, PreparedFrame> Prepare) Measured(
        Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation);

    /// <summary>The sensor and the time of each reading of a frame; empty where nodes are observed.</summary>
    IEnumerable<(int Sensor, double Time)> Taken(int frame);
}

internal sealed record PreparedFrame(TikhonovSolver Solver, Measurement Measurement, KnownValues Known);

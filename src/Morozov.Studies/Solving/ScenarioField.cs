using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Solving;

/// <summary>One realisation at the nodes. For heat the node index runs fastest, one slice for each of the times.</summary>
/// <param name="Times">Empty for a steady problem.</param>
/// <param name="Solution">Null if the status has no solution.</param>
/// <param name="Data">The noisy data; NaN at nodes that are not observed, which is everywhere if sensors observe.</param>
public sealed record ScenarioField(
    ObservedMesh Domain, double[] Times, Outcome Outcome, double[]? Solution, double[]? Exact, double[] Data)
{
    /// <summary>The posterior deviation of u, laid out like it; null with no ε, or where it was not asked for.</summary>
    public double[]? Deviation { get; init; }

    public PartUnits Units { get; init; } = PartUnits.None;

    /// <summary>The unknown inputs on their own nodes; empty for a formulation that has none.</summary>
    public IReadOnlyList<FoundUnknown> Unknowns { get; init; } = [];

    /// <summary>What the sensors read; empty where a region or a boundary is observed.</summary>
    public IReadOnlyList<FittedReading> Readings { get; init; } = [];
}

/// <param name="Sensor">An index into <see cref="ObservedMesh.Sensors"/>, or the row of a user's own C.</param>
/// <param name="Time">0 in a steady problem.</param>
/// <param name="Fitted">The solution at the reading's place and time; NaN if there is no solution.</param>
public readonly record struct FittedReading(int Sensor, double Time, double Measured, double Fitted);

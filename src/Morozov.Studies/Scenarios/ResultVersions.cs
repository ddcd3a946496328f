using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>
/// Raise a version with any change to a mesh, a noise draw, a reading or a result beyond rounding. The scenarios that it covers then
/// get new identities, and are solved anew. Versions only rise and no line is ever removed, so a sum never comes back.
/// </summary>
public static class ResultVersions
{
    /// <summary>Of the readers of tables: measurements, truths and lists of sensors.</summary>
    private const int Readers = 1;

    /// <summary>A scenario has the version of the first line that covers it.</summary>
    private static readonly (int Version, Func<Scenario, bool> Covers)[] Formulations =
    [
        (1, _ => true), // mixed
    ];

    private static readonly Setting[] Tables = [DataKeys.File, DataKeys.TruthFile, DomainKeys.Sensors.File, DataKeys.TruthSensors.File];

    /// <summary>This program's numerics version. A silo leaves the studies of a higher one alone.</summary>
    public static int Current { get; } = Readers + Formulations.Sum(formulation => formulation.Version);

    public static int Of(Scenario scenario) =>
        Formulations.First(formulation => formulation.Covers(scenario)).Version + (Tables.Any(scenario.Has) ? Readers : 0);
}

using Morozov.Studies.Formulations;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Scenarios;

/// <summary>
/// Raise a version with any change to a mesh, a noise draw, a reading or a result beyond rounding. The scenarios that it covers then
/// get new identities, and are solved anew. Versions only rise and none is ever removed, so a sum never comes back.
/// </summary>
public static class ResultVersions
{
    /// <summary>Of the readers of tables, and of those of meshes whose scenarios hold their format.</summary>
    private const int Readers = 1;

    private static readonly Setting[] Read =
        [DataKeys.File, DataKeys.TruthFile, DomainKeys.Sensors.File, DataKeys.TruthSensors.File, DomainKeys.Format];

    /// <summary>This program's numerics version. A silo leaves the studies of a higher one alone.</summary>
    public static int Current { get; } = Readers + Formulation.All.Sum(formulation => formulation.Version);

    public static int Of(Scenario scenario) => Formulation.Of(scenario).Version + (Read.Any(scenario.Has) ? Readers : 0);
}

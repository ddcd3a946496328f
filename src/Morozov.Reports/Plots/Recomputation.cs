using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Plots;

/// <summary>Computes again what is not stored: on this machine, unless a server puts its own workers in place of these.</summary>
public sealed record Recomputation
{
    public Func<StoredScenario, int, CancellationToken, Task<ScenarioField>> Field { get; init; } = (stored, replicate, cancellation) =>
        Task.FromResult(Build(stored, cancellation).Field(stored.Scenario, stored.Files, replicate, cancellation));

    public static LCurve LCurve(StoredScenario stored, int replicate, CancellationToken cancellation) =>
        Build(stored, cancellation).LCurve(stored.Scenario, stored.Files, replicate, cancellation);

    /// <summary>A scenario whose results this program would compute as they are stored.</summary>
    public static async Task<StoredScenario> LoadAsync(IStudyCatalog catalog, string name, string scenario, CancellationToken cancellation)
    {
        var stored = await catalog.GetScenarioAsync(name, scenario, cancellation);
        return stored.NumericsVersion == NumericsVersion.Current ? stored : throw new InputException(
            $"The study was computed with numerics version {stored.NumericsVersion}, and this program has version "
            + $"{NumericsVersion.Current}: what it computes would not match the stored results. Run the study again.");
    }

    private static ScenarioOperator Build(StoredScenario stored, CancellationToken cancellation) =>
        ScenarioOperator.Build(stored.Scenario, stored.Files, cancellation);
}

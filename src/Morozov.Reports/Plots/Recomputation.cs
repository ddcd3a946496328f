using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Plots;

/// <summary>Computes again what is not stored: on this machine, unless a server overrides it with its own workers.</summary>
public class Recomputation
{
    private readonly Dictionary<string, ScenarioOperator> _operators = [];

    /// <summary>A scenario whose results this program would compute as they are stored.</summary>
    public static async Task<StoredScenario> LoadAsync(IStudyCatalog catalog, string name, string scenario, CancellationToken cancellation)
    {
        var stored = await catalog.GetScenarioAsync(name, scenario, cancellation);
        return stored.NumericsVersion == NumericsVersion.Current ? stored : throw new InputException(
            $"The study was computed with numerics version {stored.NumericsVersion}, and this program has version "
            + $"{NumericsVersion.Current}: what it computes would not match the stored results. Run the study again.");
    }

    public virtual Task<ScenarioField> FieldAsync(
        StoredScenario stored, int replicate, bool withDeviation, CancellationToken cancellation) =>
        Task.FromResult(OperatorOf(stored, cancellation).Field(stored.Scenario, stored.Files, replicate, cancellation, withDeviation));

    public virtual Task<LCurve> LCurveAsync(StoredScenario stored, int replicate, CancellationToken cancellation) =>
        Task.FromResult(OperatorOf(stored, cancellation).LCurve(stored.Scenario, stored.Files, replicate, cancellation));

    /// <param name="notify">Hears of the choices that were made for the user.</param>
    public async Task<OperatorExport> ExportAsync(
        IStudyCatalog catalog, string name, RealisationChoice choice, Action<string> notify, CancellationToken cancellation)
    {
        var chosen = await choice.ResolveAsync(catalog, name, notify, cancellation);
        return await ExportAsync(name, await LoadAsync(catalog, name, chosen.Scenario.Id, cancellation), chosen.Replicate, cancellation);
    }

    public virtual Task<OperatorExport> ExportAsync(string name, StoredScenario stored, int replicate, CancellationToken cancellation) =>
        Task.FromResult(OperatorOf(stored, cancellation).Export(name, stored.Scenario, stored.Files, replicate, cancellation));

    private ScenarioOperator OperatorOf(StoredScenario stored, CancellationToken cancellation)
    {
        var key = stored.Scenario.OperatorKey();
        if (!_operators.TryGetValue(key, out var built))
            _operators[key] = built = ScenarioOperator.Build(stored.Scenario, stored.Files, cancellation);
        return built;
    }
}

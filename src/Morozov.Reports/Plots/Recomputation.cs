using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Plots;

/// <summary>
/// Computes again what is not stored, and compares it with what is: on this machine, unless a server overrides it with its own workers.
/// </summary>
public class Recomputation
{
    private readonly Dictionary<string, ScenarioOperator> _operators = [];

    /// <param name="needsDeviation">Whether sd is wanted. It can cost far more than the field.</param>
    public async Task<ScenarioField> FieldAsync(
        StoredRealisation of, Func<StoredScenario, bool> needsDeviation, CancellationToken cancellation)
    {
        var field = await of.ExplainAsync(() => SolveFieldAsync(of.Stored, of.Replicate, needsDeviation(of.Stored), cancellation));
        of.Compare(field.Outcome);
        return field;
    }

    public Task<LCurve> LCurveAsync(StoredRealisation of, CancellationToken cancellation) =>
        CheckedAsync(of, op => op.LCurve(of.Stored.Scenario, of.Stored.Files, of.Replicate, cancellation), cancellation);

    public Task<OperatorExport> ExportAsync(string name, StoredRealisation of, CancellationToken cancellation) =>
        CheckedAsync(of, op => op.Export(name, of.Stored.Scenario, of.Stored.Files, of.Replicate, cancellation), cancellation);

    /// <param name="notify">Hears of the choices that were made for the user, and of a difference from the stored result.</param>
    public async Task<OperatorExport> ExportAsync(
        IStudyCatalog catalog, string name, RealisationChoice choice, Action<string> notify, CancellationToken cancellation)
    {
        var chosen = await choice.ResolveAsync(catalog, name, notify, cancellation);
        return await ExportAsync(name, await chosen.LoadAsync(catalog, notify, cancellation), cancellation);
    }

    protected virtual Task<ScenarioField> SolveFieldAsync(
        StoredScenario stored, int replicate, bool withDeviation, CancellationToken cancellation) =>
        RunAsync(stored, op => op.Field(stored.Scenario, stored.Files, replicate, cancellation, withDeviation), cancellation);

    protected virtual Task<T> RunAsync<T>(StoredScenario stored, Func<ScenarioOperator, T> compute, CancellationToken cancellation)
    {
        var key = stored.Scenario.OperatorKey();
        if (!_operators.TryGetValue(key, out var built))
            _operators[key] = built = ScenarioOperator.Build(stored.Scenario, stored.Files, cancellation);
        return Task.FromResult(compute(built));
    }

    /// <summary>For what has no outcome to compare. That costs one more solve, so it is done only after a correction.</summary>
    private async Task<T> CheckedAsync<T>(StoredRealisation of, Func<ScenarioOperator, T> compute, CancellationToken cancellation)
    {
        if (of.Stored.IsSuperseded)
            await FieldAsync(of, _ => false, cancellation);
        return await RunAsync(of.Stored, compute, cancellation);
    }
}

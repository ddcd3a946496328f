using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>A realisation to compute again, with the row to compare it with.</summary>
/// <param name="Result">Null if none is stored yet, or it failed.</param>
/// <param name="Warn">Hears that what was computed differs from what is stored.</param>
public sealed record StoredRealisation(StoredScenario Stored, int Replicate, StoredResult? Result, Action<string> Warn)
{
    // Without a new identity, running it again would only find the stored rows.
    private const string DeleteFirst =
        "To solve it anew, `morozov delete` the studies that hold this scenario, and run the study file again.";

    private string Remedy => Stored.IsSuperseded ? StoredResult.RunAgain : DeleteFirst;

    public static async Task<StoredRealisation> LoadAsync(
        IStudyCatalog catalog, string name, StoredScenario stored, int replicate, Action<string> warn, CancellationToken cancellation)
    {
        string[] where = [$"scenario={stored.Entry.Id}", $"replicate={replicate}", "status!=failed"];
        var request = new ResultsRequest { Where = where, Columns = StoredResult.Columns };
        await using var results = await catalog.ReadResultsAsync(name, request, cancellation);
        var row = await results.Rows.FirstOrDefaultAsync(cancellation);
        return new(stored, replicate, row is null ? null : new StoredResult(row), warn);
    }

    internal void Compare(in Outcome outcome)
    {
        if (Result?.DifferenceFrom(outcome) is { } difference)
            Warn($"This was solved again, and differs from the study's stored result: {difference}. {Remedy}");
    }

    /// <summary>Computes something of it. A refusal of what an earlier release solved says so.</summary>
    internal async Task<T> ExplainAsync<T>(Func<Task<T>> compute)
    {
        try
        {
            return await compute();
        }
        catch (InputException refusal) when (Stored.IsSuperseded)
        {
            throw new InputException(
                $"An earlier release stored this scenario, and this one refuses to solve it again: {refusal.Message} "
                + $"Mend that first. {Remedy}");
        }
    }
}

using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Storage.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>The curves of one realisation, and the numbers that are marked on them.</summary>
internal sealed record StoredCurves(string Status, double[] Epsilons, double[] Discrepancies, double[]? Errors)
{
    private static readonly string[] Columns =
    [
        "status", "message", "curve_epsilon", "curve_discrepancy", "curve_error",
        "epsilon", "delta", "tau", "discrepancy", "data_norm", "perp_norm", "error_h1",
    ];

    public double? Epsilon { get; init; }

    public double? Delta { get; init; }

    public double? Tau { get; init; }

    public double? Discrepancy { get; init; }

    public double? DataNorm { get; init; }

    public double? PerpNorm { get; init; }

    public double? Error { get; init; }

    public static async Task<StoredCurves> ReadAsync(IStudyCatalog catalog, ChosenRealisation chosen, CancellationToken cancellation)
    {
        var request = new ResultsRequest { Columns = Columns, Where = [$"scenario={chosen.Scenario.Id}", $"replicate={chosen.Replicate}"] };
        await using var results = await catalog.ReadResultsAsync(chosen.Study.Name, request, cancellation);
        var row = (await results.Rows.ToListAsync(cancellation)).FirstOrDefault()
            ?? throw new InputException($"That realisation is not stored yet: see `morozov status {Escape.Shell(chosen.Study.Name)}`.");

        object? Cell(string column) => row[Array.IndexOf(Columns, column)];

        if (Cell("curve_epsilon") is not double[] epsilons || Cell("curve_discrepancy") is not double[] discrepancies)
            throw new InputException($"That realisation has no curves. Its status is {Cell("status")}: {Cell("message")}");

        return new StoredCurves($"{Cell("status")}", epsilons, discrepancies, Cell("curve_error") as double[])
        {
            Epsilon = Cell("epsilon") as double?,
            Delta = Cell("delta") as double?,
            Tau = Cell("tau") as double?,
            Discrepancy = Cell("discrepancy") as double?,
            DataNorm = Cell("data_norm") as double?,
            PerpNorm = Cell("perp_norm") as double?,
            Error = Cell("error_h1") as double?,
        };
    }
}

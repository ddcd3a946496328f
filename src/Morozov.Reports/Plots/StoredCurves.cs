using Morozov.Numerics;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Plots;

/// <summary>The curves of one realisation, and the numbers that are marked on them.</summary>
internal sealed record StoredCurves(string Status, double[] Epsilons, double[] Discrepancies, double[]? Errors)
{
    private static readonly string[] Columns =
    [
        "status", "message", "curve_epsilon", "curve_discrepancy", "curve_error",
        "epsilon", "delta", "tau", "discrepancy", "data_norm", "perp_norm", "error_h1", "curve_score", "warning", "problem",
        "sigma", "morozov_epsilon",
    ];

    /// <summary>The leave-one-out score at each ε, NaN where it does not exist; null under another rule.</summary>
    public double[]? Scores { get; init; }

    /// <summary>Whether the points of the smallest ε were not computed, and are left out.</summary>
    public bool EndsEarly { get; init; }

    public bool IsOfOperator { get; init; }

    public string? Message { get; init; }

    public string? Warning { get; init; }

    public double? Epsilon { get; init; }

    public double? MorozovEpsilon { get; init; }

    /// <summary>Whether E is the readings' root mean square misfit, and δ their σ.</summary>
    public bool HasSigma { get; init; }

    /// <summary>That of E and δ.</summary>
    public string? Unit { get; init; }

    public double? Delta { get; init; }

    public double? Tau { get; init; }

    public double? Discrepancy { get; init; }

    public double? DataNorm { get; init; }

    public double? PerpNorm { get; init; }

    public double? Error { get; init; }

    public static async Task<StoredCurves> ReadAsync(IStudyCatalog catalog, ChosenRealisation chosen, CancellationToken cancellation)
    {
        var request = new ResultsRequest { Columns = Columns, Where = chosen.Filters };
        await using var results = await catalog.ReadResultsAsync(chosen.Study.Name, request, cancellation);
        var row = (await results.Rows.ToListAsync(cancellation)).FirstOrDefault()
            ?? throw new InputException($"That realisation is not stored yet: see `morozov status {Escape.Shell(chosen.Study.Name)}`.");

        object? Cell(string column) => row[Array.IndexOf(Columns, column)];

        if (Cell("curve_epsilon") is not double[] epsilons || Cell("curve_discrepancy") is not double[] discrepancies)
            throw new InputException($"That realisation has no curves. Its status is {Cell("status")}: {Cell("message")}");

        // With curve.from: auto, a curve may end before its smallest ε.
        var first = Math.Max(0, Array.FindIndex(discrepancies, double.IsFinite));
        return new StoredCurves($"{Cell("status")}", epsilons[first..], discrepancies[first..], (Cell("curve_error") as double[])?[first..])
        {
            Scores = (Cell("curve_score") as double[])?[first..],
            EndsEarly = !double.IsFinite(discrepancies.FirstOrDefault()),
            IsOfOperator = Cell("problem") as string == ProblemKind.Operator.ToName(),
            Message = Cell("message") as string,
            Warning = Cell("warning") as string,
            Epsilon = Cell("epsilon") as double?,
            MorozovEpsilon = Cell("morozov_epsilon") as double?,
            HasSigma = Cell("sigma") is not null,
            Delta = Cell("delta") as double?,
            Tau = Cell("tau") as double?,
            Discrepancy = Cell("discrepancy") as double?,
            DataNorm = Cell("data_norm") as double?,
            PerpNorm = Cell("perp_norm") as double?,
            Error = Cell("error_h1") as double?,
        };
    }

    /// <summary>Says what a reader of the realisation's figure must know.</summary>
    public void Tell(Action<string> notify)
    {
        if (Message is not null)
            notify(Status == SummaryGrid.Solved ? $"notice: {Message}" : $"The realisation's status is {Status}. {Message}");
        if (Warning is not null)
            notify($"warning: {Warning}");
    }
}

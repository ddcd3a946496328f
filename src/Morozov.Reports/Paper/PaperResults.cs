using Morozov.Numerics.Noise;
using Morozov.Reports.Fields;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Paper;

/// <summary>What the finished studies have stored, as the sections of the report ask for it.</summary>
internal sealed class PaperResults
{
    private static readonly string[] Columns =
        ["error_h1_rel", "error_h1", "error_obs_rel", "error_obs", "epsilon", "integral_data", "integral_solution", "constraint_norm"];

    private readonly IStudyCatalog _catalog;
    private readonly CancellationToken _cancellation;
    private readonly Recomputation _solver = new();

    private PaperResults(IStudyCatalog catalog, Dictionary<string, Aggregation> tables, CancellationToken cancellation)
    {
        (_catalog, Tables, _cancellation) = (catalog, tables, cancellation);
        Comparisons = [.. PrintedValues.All.Select(printed =>
            new Comparison(printed, Ours(printed, NoiseScale.WholeDomain), Ours(printed, NoiseScale.Observed)))];
    }

    /// <summary>By the study's name.</summary>
    public IReadOnlyDictionary<string, Aggregation> Tables { get; }

    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>The relative H¹ errors, which every experiment of the paper reports.</summary>
    public List<Comparison> Headline => [.. Comparisons.Where(comparison => comparison.Printed.Column == PrintedValues.RelativeError)];

    public static async Task<PaperResults> ReadAsync(IStudyCatalog catalog, CancellationToken cancellation)
    {
        var tables = new Dictionary<string, Aggregation>();
        foreach (var name in PaperStudies.Names)
            tables[name] = await catalog.AggregateAsync(name, new AggregationRequest { Columns = Columns }, cancellation);
        return new PaperResults(catalog, tables, cancellation);
    }

    public List<Comparison> OfFigure(int figure) => [.. Comparisons.Where(comparison => comparison.Printed.Figure == figure)];

    /// <summary>Of the first replicate of the scenario that the filters choose.</summary>
    public Task<StudyField> FieldAsync(string study, params string[] where) =>
        StudyField.ComputeAsync(
            _catalog, study, new RealisationChoice { Where = where }, _solver, needsDeviation: _ => false, _ => { }, _cancellation);

    /// <summary>Of the first replicate of the scenario that the filters choose.</summary>
    public async Task<StoredCurves> CurvesAsync(string study, params string[] where)
    {
        var chosen = await new RealisationChoice { Where = where }.ResolveAsync(_catalog, study, _ => { }, _cancellation);
        return await StoredCurves.ReadAsync(_catalog, chosen, _cancellation);
    }

    public async Task<List<object?[]>> RowsAsync(string study, params string[] columns)
    {
        await using var results = await _catalog.ReadResultsAsync(study, new ResultsRequest { Columns = columns }, _cancellation);
        return await results.Rows.ToListAsync(_cancellation);
    }

    private Statistic Ours(PrintedValue printed, NoiseScale scale)
    {
        string[] labels = [.. printed.Labels, scale.ToName()];
        var row = Tables[printed.Study].Rows.Single(row => labels.All(label => row.Key.Any(value => value?.Label == label)));
        return row.Statistics[Array.IndexOf(Columns, printed.Column.Name)];
    }
}

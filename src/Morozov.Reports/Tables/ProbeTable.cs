using Morozov.Numerics.Regularisation;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A study's probes in brief: a row for each scenario and probe, summarised over time, replicates or frames.</summary>
/// <param name="Caption">Says what the columns are.</param>
/// <param name="Hidden">The rows beyond the limit.</param>
internal sealed record ProbeTable(Grid Grid, string Caption, long Hidden)
{
    public const string Band = "± 2 sd", ChiefCause = "chief cause", Correlated = "most correlated with";

    /// <summary>Each probe needs up to nine columns, and a request has room for only so many.</summary>
    private const int ProbesAtOnce = 10;

    public static async Task<ProbeTable> ReadAsync(
        IStudyCatalog catalog, string name, StudyContents contents, IReadOnlyList<string> where, int? mostRows,
        CancellationToken cancellation)
    {
        contents = contents.OfProbes();
        var probes = contents.Probes.Take(mostRows ?? int.MaxValue).ToList();
        var scenarios = mostRows / probes.Count;
        var (lines, total) = (new List<(int Scenario, Line Line)>(), 0L);
        IReadOnlyList<StudyAxis> axes = [];
        var budgets = (await catalog.ReadBudgetAsync(name, new() { Where = where, Limit = scenarios }, cancellation))
            .ToDictionary(budget => (budget.Position, budget.Probe));
        foreach (var chunk in probes.Chunk(ProbesAtOnce))
        {
            List<string> columns = [.. chunk.SelectMany(probe => probe.Columns.Values)];
            var table = await catalog.AggregateAsync(name, new() { Columns = columns, Where = where, Limit = scenarios }, cancellation);
            (axes, total) = (table.By, (long)table.TotalRows * contents.Probes.Count);
            lines.AddRange(
                from row in table.Rows.Index()
                from probe in chunk
                let parts = probe.Columns.ToDictionary(part => part.Key, part => row.Item.Statistics[columns.IndexOf(part.Value)])
                let budget = budgets.GetValueOrDefault((row.Item.Position, probe.Name))
                select (row.Index, new Line(row.Item.Key, probe.Name, parts)
                {
                    Cause = budget?.Shares[0],
                    Closest = budget?.Correlations is [var strongest, ..] ? strongest : null,
                    Unsolved = SummaryGrid.Unsolved(row.Item.Counts),
                    Warnings = row.Item.Warnings,
                }));
        }

        var ordered = lines.OrderBy(line => line.Scenario).Select(line => line.Line);
        return Of(axes, [.. ordered], contents) with { Hidden = total - lines.Count };
    }

    internal static ProbeTable Of(IReadOnlyList<StudyAxis> axes, IReadOnlyList<Line> lines, StudyContents contents)
    {
        var isMany = lines.Any(line => line.Parts["value"].Count > 1);
        var columns = axes.Select((axis, i) => new Column(axis.Name, line => line.Key[i]?.Label, axis.IsNumeric)).ToList();
        columns.Add(new("probe", line => line.Probe, IsNumeric: false));
        columns.Add(new(contents.InTime || isMany ? "mean" : "value", line => line.Mean("value")));
        columns.Add(new(Band, line => line.Parts["sd"].Mean is { } sd ? $"± {line.Text(2 * sd)}" : null));
        columns.Add(new(ChiefCause, line => line.Cause is var (cause, share) ? Blame(cause, share) : null, IsNumeric: false));
        columns.Add(new(Correlated, line => line.Closest is var (other, size) ? $"{other} {size:F3}" : null, IsNumeric: false));
        if (contents.InTime)
        {
            columns.AddRange([new("least", line => line.Mean("min")), new("at t", line => line.Times("min_time"))]);
            columns.AddRange([new("greatest", line => line.Mean("max")), new("at t", line => line.Times("max_time"))]);
            columns.Add(new("at the end", line => line.Mean("end")));
        }
        else if (isMany)
        {
            columns.Add(new("least", line => line.Text(line.Parts["value"].Least)));
            columns.Add(new("greatest", line => line.Text(line.Parts["value"].Greatest)));
        }

        columns.Add(new(contents.InTime ? "exact mean" : "exact", line => line.Mean("exact")));
        if (contents.InTime || isMany)
        {
            var error = contents.InTime ? "RMS error" : "mean error";
            columns.Add(new(error, line => line.Parts["error"].Mean is { } size ? NumberText.Rounded(size) : null));
        }

        columns.Add(new("unsolved", line => line.Unsolved > 0 ? NumberText.Whole(line.Unsolved) : null));
        columns.Add(new("warnings", line => line.Warnings > 0 ? NumberText.Whole(line.Warnings) : null));
        columns = [.. columns.Where((column, i) => i <= axes.Count + 1 || lines.Any(line => column.Cell(line) is not null))];
        var grid = new Grid(
            [.. columns.Select(column => new GridColumn(column.Heading, column.IsNumeric))],
            [.. lines.Select(line => columns.Select(column => column.Cell(line) ?? SummaryGrid.Missing).ToArray())]);
        return new ProbeTable(grid, CaptionOf(contents, isMany, columns.ConvertAll(column => column.Heading)), 0);
    }

    public static string Blame(string cause, double share) => $"{cause} {NumberText.Percent(share)}";

    private static string CaptionOf(StudyContents contents, bool isMany, List<string> headings)
    {
        var noun = Places.Noun(contents.HasFrames);
        var lead = (contents.InTime, isMany) switch
        {
            (true, true) => "Probes over time, each figure a mean over the solved replicates.",
            (true, false) => "Probes over time.",
            (false, true) => $"Probes over the solved {noun}s.",
            _ => "Probes.",
        };
        return lead
            + (headings.Contains(Band) && (contents.InTime || isMany) ? $" {Band} is that of one value, on average." : "")
            + (headings.Contains(ChiefCause) ? " A cause's share is of the variance." : "");
    }

    private sealed record Column(string Heading, Func<Line, string?> Cell, bool IsNumeric = true);

    /// <summary>One probe of one scenario. Its figures end at one decimal place, which its deviation sets.</summary>
    internal sealed record Line(IReadOnlyList<AxisValue?> Key, string Probe, IReadOnlyDictionary<string, Statistic> Parts)
    {
        private readonly Func<double, string> _format = NumberText.ForReadings(
            Parts.Where(part => part.Key is "value" or "min" or "max" or "exact").Select(part => part.Value.Mean).OfType<double>(),
            2 * Parts["sd"].Mean);

        public BudgetShare? Cause { get; init; }

        public ProbeCorrelation? Closest { get; init; }

        /// <summary>The scenario's realisations that are in none of the figures.</summary>
        public long Unsolved { get; init; }

        /// <summary>Those that are doubtful.</summary>
        public long Warnings { get; init; }

        public string? Text(double? value) => value is { } number ? _format(number) : null;

        public string? Mean(string part) => Text(Parts.GetValueOrDefault(part)?.Mean);

        /// <summary>A range where the replicates disagree, since a mean of two peaks' times is the time of neither.</summary>
        public string? Times(string part) =>
            Parts.GetValueOrDefault(part) is not { Least: { } first, Greatest: { } last } ? null
            : first == last ? NumberText.Short(first)
            : $"{NumberText.Short(first)} to {NumberText.Short(last)}";
    }
}

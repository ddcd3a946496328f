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
    public const string Band = BandedNumbers.Heading, ChiefCause = "chief cause", Correlated = "most correlated with";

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
                    Unit = probe.Unit,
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
        var numbers = new BandedNumbers(lines.Where(line => !line.IsUntold).Select(line => line.Rounding));
        string? Text(Line line, double? value) => value is { } number && !line.IsUntold ? numbers.Value(number, line.Rounding) : null;
        Column Mean(string heading, string part) => new(heading, line => Text(line, line.Parts.GetValueOrDefault(part)?.Mean));

        var columns = axes.Select((axis, i) => new Column(axis.Name.In(axis.Unit), line => line.Key[i]?.Label, axis.IsNumeric)).ToList();
        columns.Add(new("probe", line => line.Probe, IsNumeric: false));
        columns.Add(new(
            contents.InTime || isMany ? "mean" : "value",
            line => line.IsUntold ? BandedNumbers.Untold : Text(line, line.Parts["value"].Mean)));
        columns.Add(new(Band, line => line.Parts["value"].Mean is null ? null : numbers.Band(line.Rounding, line.IsUntold)));
        columns.Add(new("unit", line => line.Unit, IsNumeric: false));
        columns.Add(new(ChiefCause, line => line.Cause is var (cause, share) ? Blame(cause, share) : null, IsNumeric: false));
        columns.Add(new(Correlated, line => line.Closest is var (other, size) ? $"{other} {size:F3}" : null, IsNumeric: false));
        if (contents.InTime)
        {
            var when = "at t".In(contents.Units.Time);
            columns.AddRange([Mean("least", "min"), new(when, line => line.Times("min_time"))]);
            columns.AddRange([Mean("greatest", "max"), new(when, line => line.Times("max_time")), Mean("at the end", "end")]);
        }
        else if (isMany)
        {
            columns.Add(new("least", line => Text(line, line.Parts["value"].Least)));
            columns.Add(new("greatest", line => Text(line, line.Parts["value"].Greatest)));
        }

        columns.Add(Mean(contents.InTime ? "exact mean" : "exact", "exact"));
        if (contents.InTime || isMany)
        {
            // An error far within its band keeps digits of its own.
            columns.Add(new(contents.InTime ? "RMS error" : "mean error", line => line.Parts["error"].Mean is { } error && !line.IsUntold
                ? numbers.Value(error, line.Rounding with { Band = Math.Max(error, (line.Rounding.Band ?? 0) / 100) })
                : null));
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
        public Rounding Rounding { get; } = Rounding.Of(
            Parts.Where(part => part.Key is "value" or "min" or "max" or "exact").Select(part => part.Value.Mean), 2 * Parts["sd"].Mean);

        public bool IsUntold => Parts["value"].IsUntold;

        public string? Unit { get; init; }

        public BudgetShare? Cause { get; init; }

        public ProbeCorrelation? Closest { get; init; }

        /// <summary>The scenario's realisations that are in none of the figures.</summary>
        public long Unsolved { get; init; }

        /// <summary>Those that are doubtful.</summary>
        public long Warnings { get; init; }

        /// <summary>A range where the replicates disagree, since a mean of two peaks' times is the time of neither.</summary>
        public string? Times(string part) =>
            Parts.GetValueOrDefault(part) is not { Least: { } first, Greatest: { } last } ? null
            : first == last ? NumberText.Short(first)
            : $"{NumberText.Short(first)} to {NumberText.Short(last)}";
    }
}

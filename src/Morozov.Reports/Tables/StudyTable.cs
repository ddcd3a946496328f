using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A study's statistics over replicates, as a table.</summary>
public static class StudyTable
{
    private const int TerminalWidth = 110;

    /// <summary>A preview of a larger study names no best scenario, which would take reading all of it twice more.</summary>
    private const int MostRankedInPreview = 20_000;

    /// <summary>The same for every study, so that a script can rely on them. What else a study has follows them.</summary>
    private static readonly string[] CsvColumns =
        ["error_h1_rel", "error_h1", "error_obs_rel", "error_obs", "epsilon", "delta", "discrepancy"];

    /// <summary>Writes nothing until the catalogue has answered, and writes only asynchronously.</summary>
    public static async Task WriteAsync(
        IStudyCatalog catalog, string name, TableRequest request, TableFormat format, TextWriter output, CancellationToken cancellation)
    {
        var aggregation = await ReadAsync(catalog, name, request, format, cancellation);
        var status = format == TableFormat.Text ? await catalog.GetAsync(name, cancellation) : null;
        var lines = Lines(aggregation, status, request, format);
        if (status is not null && request.By is null && aggregation.TotalRows > 1
            && (request.PreviewRows is null || status.Done <= MostRankedInPreview))
        {
            var ranking = await catalog.RankAsync(name, new RankingRequest { Where = request.Where }, cancellation);
            if (BestScenario.Sentences(ranking, aggregation.OverFrames) is [_, ..] best)
                lines = lines.Concat(["", .. best.Select(Escape.Terminal)]);
        }

        await output.WriteLinesAsync(lines, cancellation);
    }

    internal static async Task<Aggregation> ReadAsync(
        IStudyCatalog catalog, string name, TableRequest request, TableFormat format, CancellationToken cancellation)
    {
        var contents = request.Columns is null ? await catalog.GetContentsAsync(name, cancellation) : null;
        var columns = request.Columns
            ?? DefaultColumns(request.FollowsProbes ? contents! with { Probes = [], Verdict = null } : contents!, format);
        var query = new AggregationRequest
        {
            By = request.By,
            Columns = columns,
            Where = request.Where,
            Sort = request.Sort,
            Descending = request.Descending,
            Limit = request.Limit ?? (format == TableFormat.Text ? request.PreviewRows : null),
        };
        var aggregation = await catalog.AggregateAsync(name, query, cancellation);
        if (request is not { Columns: null, Sort: { } sort } || aggregation.By.Any(axis => Is(sort, axis.Name) || Is(sort, axis.Key))
            || aggregation.Columns.Any(column => Is(sort, column)))
            return aggregation;
        return await catalog.AggregateAsync(name, query with { Columns = [.. columns, sort] }, cancellation);
    }

    internal static IEnumerable<string> Lines(Aggregation aggregation, StudyStatus? status, TableRequest request, TableFormat format)
    {
        if (format == TableFormat.Csv)
            return CsvTable.Lines(aggregation);

        var sorted = aggregation.Columns.ToList().FindIndex(column => request.Sort is { } sort && Is(sort, column));
        var columns = request.Columns is null
            ? SummaryGrid.DefaultColumns(aggregation, sorted < 0 ? null : sorted)
            : [.. aggregation.Columns.Select((column, i) =>
                new ShownColumn(i, column.In(aggregation.Quantities[i].Unit), WithInterval: true))];
        return format switch
        {
            TableFormat.Latex => LatexTable.Lines(aggregation, columns),
            TableFormat.Markdown => new MarkdownLayout(SummaryGrid.Build(aggregation, columns)).Lines(),
            _ => TextLines(aggregation, status, request, columns),
        };
    }

    private static bool Is(string asked, string name) => asked.Trim().Equals(name, StringComparison.OrdinalIgnoreCase);

    private static string[] DefaultColumns(StudyContents contents, TableFormat format) => format == TableFormat.Csv
        ? [.. CsvColumns.Union(SummaryGrid.Candidates(contents).Intersect(Quantities.Verdicts)), .. contents.Probes.Select(ValueOf)]
        : SummaryGrid.Candidates(contents);

    private static string ValueOf(StudyProbe probe) => probe.Columns["value"];

    private static List<string> TextLines(Aggregation aggregation, StudyStatus? status, TableRequest request, List<ShownColumn> columns)
    {
        List<string> lines = status is null || request.FollowsProbes ? [] : [Title(status, aggregation.OverFrames), ""];
        if (aggregation.Rows.Count == 0)
            return [.. lines, request.Where.Count > 0 ? "No stored result meets the filters." : "No results are stored yet."];

        var grid = SummaryGrid.Build(aggregation, columns);
        var layout = new TerminalLayout(grid);
        while (request.Columns is null && columns.Count > 1 && layout.Width > TerminalWidth)
        {
            columns.RemoveAt(columns.Count - 1);
            grid = SummaryGrid.Build(aggregation, columns);
            layout = new TerminalLayout(grid);
        }

        return [.. lines, .. layout.Lines(), .. Footnotes(aggregation, status, request)];
    }

    private static List<string> Footnotes(Aggregation aggregation, StudyStatus? status, TableRequest request)
    {
        var lines = new List<string>();
        var study = Escape.Shell(aggregation.Study);
        string Export(string filter, string column)
        {
            var columns = aggregation.By.Select(axis => axis.Name).Concat(aggregation.OverFrames ? ["frame", column] : [column]);
            return $"  morozov export {study} --where '{filter}' --columns {string.Join(',', columns.Select(Escape.Shell))} --format text";
        }

        if (aggregation.TotalRows - aggregation.Rows.Count is > 0 and var hidden)
        {
            var remedy = request.Limit is null ? $": `morozov table {study}` prints all, and --by or --where fewer" : "";
            lines.AddRange(["", $"… and {NumberText.Count(hidden, "more row")}{remedy}."]);
        }

        if (aggregation.OverFrames && aggregation.Rows.Any(row => row.Statistics.Any(statistic => statistic.Count > 1)))
            lines.AddRange(["", "Each mean and sd is over frames: it shows how they differ, and not how uncertain one of them is."]);

        if (status?.Goal is { Search: not null, Until: not null })
            lines.AddRange(["", "A clearly beaten scenario has few replicates, whose mean may by chance look better than the best's."]);

        // A preview must not hide unsolved or doubtful realisations in the rows that it leaves out.
        var (unsolved, warnings) = status is not null && request.Where.Count == 0
            ? (SummaryGrid.Unsolved(status.Counts), status.Warnings)
            : (SummaryGrid.Unsolved(aggregation), aggregation.Rows.Sum(row => row.Warnings));
        if (unsolved > 0)
        {
            var count = NumberText.Count(unsolved, "unsolved realisation");
            lines.AddRange(
                ["", $"Counted, but left out of the statistics: {count}. For the reasons:", Export("status!=solved", "message")]);
        }

        if (warnings > 0)
        {
            var count = NumberText.Count(warnings, "realisation");
            lines.AddRange(
                ["", $"In the statistics, but doubtful: {count} with a warning. For them all:", Export("warning!=null", "warning")]);
        }

        return lines;
    }

    internal static string Title(StudyStatus status, bool hasFrames)
    {
        var progress = status.Done < status.Total
            ? $" (unfinished: {NumberText.Whole(status.Done)} of {NumberText.Whole(status.Total)} stored)"
            : "";
        return $"{Escape.Terminal(status.Name)}: {Places.Size(status, hasFrames)}{progress}";
    }
}

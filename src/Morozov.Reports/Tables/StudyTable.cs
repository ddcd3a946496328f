using Morozov.Reports.Text;
using Morozov.Storage.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A study's statistics over replicates, as a table.</summary>
public static class StudyTable
{
    private const int TerminalWidth = 110;

    /// <summary>The same for every study, so that a script can rely on them.</summary>
    private static readonly string[] CsvColumns =
        ["error_h1_rel", "error_h1", "error_obs_rel", "error_obs", "epsilon", "delta", "discrepancy"];

    /// <summary>Writes nothing until the catalogue has answered, and writes only asynchronously.</summary>
    public static async Task WriteAsync(
        IStudyCatalog catalog, string name, TableRequest request, TableFormat format, TextWriter output, CancellationToken cancellation)
    {
        var columns = request.Columns ?? (format == TableFormat.Csv ? CsvColumns : SummaryGrid.Candidates);
        var limit = format == TableFormat.Text ? request.PreviewRows : null;
        var aggregation = await catalog.AggregateAsync(
            name, new AggregationRequest { By = request.By, Columns = columns, Where = request.Where, Limit = limit }, cancellation);
        var status = format == TableFormat.Text ? await catalog.GetAsync(name, cancellation) : null;

        foreach (var line in Lines(aggregation, status, request, format))
            await output.WriteAsync($"{line}\n".AsMemory(), cancellation);
        await output.FlushAsync(cancellation);
    }

    internal static IEnumerable<string> Lines(Aggregation aggregation, StudyStatus? status, TableRequest request, TableFormat format)
    {
        if (format == TableFormat.Csv)
            return CsvTable.Lines(aggregation);

        var columns = request.Columns is null
            ? SummaryGrid.DefaultColumns(aggregation)
            : [.. aggregation.Columns.Select((column, index) => new ShownColumn(index, column, WithInterval: true))];
        return format switch
        {
            TableFormat.Latex => LatexTable.Lines(aggregation, columns),
            TableFormat.Markdown => MarkdownLines(SummaryGrid.Build(aggregation, columns)),
            _ => TextLines(aggregation, status, request, columns),
        };
    }

    private static IEnumerable<string> MarkdownLines(Grid grid)
    {
        var layout = new MarkdownLayout(grid);
        return layout.Heading().Concat(grid.Rows.Select(layout.Line));
    }

    private static List<string> TextLines(Aggregation aggregation, StudyStatus? status, TableRequest request, List<ShownColumn> columns)
    {
        List<string> lines = status is null ? [] : [Title(status), ""];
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

        lines.AddRange(layout.Heading());
        lines.AddRange(grid.Rows.Select(layout.Line));

        var command = $"morozov table {Escape.Shell(aggregation.Study)}";
        if (aggregation.TotalRows - aggregation.Rows.Count is > 0 and var hidden)
            lines.AddRange(["", $"… and {NumberText.Count(hidden, "more row")}: `{command}` prints all, and --by or --where fewer."]);

        // A preview must not hide unsolved realisations in the rows that it leaves out.
        var unsolved = status is not null && request.Where.Count == 0
            ? SummaryGrid.Unsolved(status.Counts)
            : SummaryGrid.Unsolved(aggregation);
        if (unsolved > 0)
        {
            lines.AddRange(
                ["", $"Counted, but left out of the statistics: {NumberText.Count(unsolved, "unsolved realisation")}. For the reasons:"]);
            var reasons = string.Join(',', aggregation.By.Select(axis => axis.Name).Append("message"));
            lines.Add($"  morozov export {Escape.Shell(aggregation.Study)} --where 'status!=solved' --columns {reasons} --format text");
        }

        return lines;
    }

    private static string Title(StudyStatus status)
    {
        var size = $"{NumberText.Count(status.Scenarios, "scenario")} × {NumberText.Count(status.Replicates, "replicate")}";
        var progress = status.Done < status.Total
            ? $" (unfinished: {NumberText.Whole(status.Done)} of {NumberText.Whole(status.Total)} stored)"
            : "";
        return $"{Escape.Terminal(status.Name)}: {size}{progress}";
    }
}

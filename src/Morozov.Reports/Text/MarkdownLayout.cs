namespace Morozov.Reports.Text;

/// <summary>A pipe table, padded so that its source reads well too.</summary>
internal sealed class MarkdownLayout : IGridLayout
{
    private const int WidestPadding = 40;

    private readonly Grid _grid;
    private readonly string[] _headings;
    private readonly int[] _widths;

    public MarkdownLayout(Grid grid)
    {
        _grid = grid;
        _headings = [.. grid.Columns.Select(column => column.Group == "" ? column.Heading : $"{column.Group}: {column.Heading}")];
        _widths = [.. _headings.Select(_ => 4)];
        foreach (var row in grid.Rows.Append(_headings))
        {
            for (var i = 0; i < row.Length; i++)
                _widths[i] = Math.Max(_widths[i], Math.Min(WidestPadding, Escape.Markdown(row[i]).Length));
        }
    }

    public IEnumerable<string> Heading() =>
    [
        Line(_headings),
        Join(_widths.Select((width, column) => new string('-', width - 1) + (_grid.Columns[column].IsNumeric ? ':' : '-'))),
    ];

    public IEnumerable<string> Lines() => Heading().Concat(_grid.Rows.Select(Line));

    public string Line(string[] cells) => Join(cells.Select(Pad));

    private static string Join(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private string Pad(string cell, int column) => _grid.Columns[column].IsNumeric
        ? Escape.Markdown(cell).PadLeft(_widths[column])
        : Escape.Markdown(cell).PadRight(_widths[column]);
}

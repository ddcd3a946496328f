using System.Globalization;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>Rows for readers, in the terminal or in Markdown: six digits, and only the ends of a long array.</summary>
internal static class AlignedRows
{
    /// <summary>The rows that are held back to measure the columns.</summary>
    private const int MeasuredRows = 1000;

    public static async Task WriteAsync(RowSet rows, bool asMarkdown, Stream output, CancellationToken cancellation)
    {
        await using var source = rows.Rows.GetAsyncEnumerator(cancellation);
        var first = new List<object?[]>();
        while (first.Count < MeasuredRows && await source.MoveNextAsync())
            first.Add([.. source.Current]);

        var grid = GridOf(rows, first);
        IGridLayout layout = asMarkdown ? new MarkdownLayout(grid) : new TerminalLayout(grid);
        var buffer = new Utf8Buffer();
        foreach (var line in layout.Lines())
            buffer.Write(line + "\n");

        while (first.Count == MeasuredRows && await source.MoveNextAsync())
        {
            buffer.Write(layout.Line([.. source.Current.Select(Cell)]) + "\n");
            if (buffer.IsFull)
                await buffer.DrainAsync(output, cancellation);
        }

        await buffer.DrainAsync(output, cancellation);
    }

    public static Grid GridOf(RowSet rows, IEnumerable<object?[]> cells) => new(
        [.. rows.Columns.Select(column => new GridColumn(column.Name, column.Kind is CellKind.Number or CellKind.WholeNumber))],
        [.. cells.Select(row => Array.ConvertAll(row, Cell))]);

    private static string Cell(object? cell) => cell switch
    {
        null => "",
        double number => Number(number),
        bool flag => flag ? "true" : "false",
        DateTime time => time.ToString("u", CultureInfo.InvariantCulture),
        double[] { Length: > 6 } values => $"[{Item(values[0])}, …, {Item(values[^1])}] ({values.Length} values)",
        double[] values => $"[{string.Join(", ", values.Select(Item))}]",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Item(double value) => double.IsNaN(value) ? "null" : Number(value);

    /// <summary>A sum of counts arrives as a double, and keeps all its digits.</summary>
    private static string Number(double value) => double.IsInteger(value) ? NumberText.Exact(value) : NumberText.Short(value);
}

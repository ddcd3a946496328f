namespace Morozov.Reports.Text;

/// <param name="Group">A heading over this column and its neighbours of the same group.</param>
internal sealed record GridColumn(string Heading, bool IsNumeric, string Group = "")
{
    /// <summary>Whether the heading is a quantity's title, and not the name of an axis, a status or a statistic.</summary>
    public bool IsQuantity { get; init; }
}

/// <summary>Cells of plain text under their headings, before any format's escaping.</summary>
internal sealed record Grid(IReadOnlyList<GridColumn> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>The runs of neighbouring columns that share a group.</summary>
    public IEnumerable<(string Group, int First, int Count)> Groups()
    {
        var first = 0;
        for (var next = 1; next <= Columns.Count; next++)
        {
            if (next < Columns.Count && Columns[next].Group == Columns[first].Group)
                continue;

            yield return (Columns[first].Group, first, next - first);
            first = next;
        }
    }
}

/// <summary>Lines of a table whose widths are measured on a grid. Rows that come later may be wider, and are never cut.</summary>
internal interface IGridLayout
{
    IEnumerable<string> Heading();

    string Line(string[] cells);

    /// <summary>The heading, and the rows of the grid itself.</summary>
    IEnumerable<string> Lines();
}

internal static class TextOutput
{
    public static async Task WriteLinesAsync(this TextWriter output, IEnumerable<string> lines, CancellationToken cancellation)
    {
        foreach (var line in lines)
            await output.WriteAsync($"{line}\n".AsMemory(), cancellation);
        await output.FlushAsync(cancellation);
    }
}

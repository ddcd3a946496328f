namespace Morozov.Reports.Text;

/// <summary>Aligned columns for a terminal.</summary>
internal sealed class TerminalLayout : IGridLayout
{
    private const string Gap = "  ";

    /// <summary>One long cell must not push the other columns of every row off the screen.</summary>
    private const int WidestPadding = 60;

    private readonly Grid _grid;
    private readonly int[] _widths;

    public TerminalLayout(Grid grid)
    {
        _grid = grid;
        _widths = [.. grid.Columns.Select(column => Escape.Terminal(column.Heading).Length)];
        foreach (var row in grid.Rows)
        {
            for (var i = 0; i < row.Length; i++)
                _widths[i] = Math.Max(_widths[i], Math.Min(WidestPadding, Escape.Terminal(row[i]).Length));
        }

        foreach (var (group, first, count) in grid.Groups())
            _widths[first] += Math.Max(0, Escape.Terminal(group).Length - Span(first, count));
    }

    public int Width => Span(0, _widths.Length);

    public IEnumerable<string> Heading()
    {
        if (_grid.Columns.Any(column => column.Group != ""))
            yield return string.Join(Gap, _grid.Groups().Select(run => Centred(run.Group, Span(run.First, run.Count)))).TrimEnd();

        yield return Line([.. _grid.Columns.Select(column => column.Heading)]);
        yield return string.Join(Gap, _widths.Select(width => new string('─', width)));
    }

    public IEnumerable<string> Lines() => Heading().Concat(_grid.Rows.Select(Line));

    public string Line(string[] cells) => string.Join(Gap, cells.Select(Pad)).TrimEnd();

    private static string Centred(string text, int width)
    {
        text = Escape.Terminal(text);
        return text.PadLeft((width + text.Length + 1) / 2).PadRight(width);
    }

    private string Pad(string cell, int column) => _grid.Columns[column].IsNumeric
        ? Escape.Terminal(cell).PadLeft(_widths[column])
        : Escape.Terminal(cell).PadRight(_widths[column]);

    private int Span(int first, int count) => _widths.Skip(first).Take(count).Sum() + (Gap.Length * (count - 1));
}

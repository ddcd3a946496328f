using System.Runtime.InteropServices;
using Morozov.Numerics;

namespace Morozov.Studies.Tables.Formats;

/// <summary>What every format yields: a header and rows of text, with no meaning given to either. Cells share one buffer.</summary>
/// <param name="header">Empty if the file has none.</param>
internal sealed class Table(string fileName, IReadOnlyList<string> header, int? headerLine)
{
    private readonly List<char> _text = [];
    private readonly List<int> _cellStarts = [0];
    private readonly List<int> _rowStarts = [0];
    private readonly List<int> _lines = [];
    private readonly List<int> _written = [];

    public string FileName => fileName;

    public IReadOnlyList<string> Header => header;

    public int? HeaderLine => headerLine;

    public int RowCount => _lines.Count;

    /// <summary>Whether blanks part the names, so that one of two words has become two.</summary>
    public bool HasBlanksInHeader { get; init; }

    /// <summary>Whether blanks part the cells, so that an empty one leaves no trace.</summary>
    public bool HasBlanksInRows { get; init; }

    /// <summary>The unit of the coordinates, if the file states it outside the header.</summary>
    public string? LengthUnit { get; set; }

    /// <summary>The units that its titles state for no column in particular.</summary>
    public IReadOnlyList<string> StatedUnits { get; set; } = [];

    /// <summary>The lines above the header, in cells.</summary>
    public IReadOnlyList<string[]> Titles { get; init; } = [];

    /// <summary>The last line, if it stops in the middle of a cell for all that the text shows.</summary>
    public int? OpenLine { get; set; }

    /// <summary>What the format inferred.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Empty beyond the end of the row.</summary>
    public string this[int row, int column]
    {
        get
        {
            if (column >= Width(row))
                return "";
            var cell = _rowStarts[row] + column;
            return new string(CollectionsMarshal.AsSpan(_text)[_cellStarts[cell].._cellStarts[cell + 1]]);
        }
    }

    public int Line(int row) => _lines[row];

    /// <summary>The cells up to the last one that holds anything.</summary>
    public int Width(int row) => _rowStarts[row + 1] - _rowStarts[row];

    /// <summary>All cells, with the empty ones at the end.</summary>
    public int Written(int row) => _written[row];

    public IEnumerable<string> Cells(int row) => Enumerable.Range(0, Width(row)).Select(column => this[row, column]);

    /// <summary>Adds a row, unless it is empty.</summary>
    public void Add(int line, params ReadOnlySpan<string> cells)
    {
        var written = cells.Length;
        while (cells is [.. var others, ""])
            cells = others;
        if (cells.IsEmpty)
            return;
        foreach (var cell in cells)
        {
            _text.AddRange(cell.AsSpan());
            _cellStarts.Add(_text.Count);
        }

        _rowStarts.Add(_cellStarts.Count - 1);
        _lines.Add(line);
        _written.Add(written);
    }

    /// <summary>The most frequent number of cells among some rows, and the larger of two.</summary>
    public static int Usual(IEnumerable<int> rows, Func<int, int> cells) =>
        rows.CountBy(cells).DefaultIfEmpty().MaxBy(count => (count.Value, count.Key)).Key;

    public InputException Fault(string problem, int? line) => new(problem, fileName, line);
}

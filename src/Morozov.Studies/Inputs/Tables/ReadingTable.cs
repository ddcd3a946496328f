using Morozov.Numerics;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>One row of a data file. A missing value or deviation is NaN, and the time of a steady problem is 0.</summary>
internal readonly record struct Reading(int Line, double X, double Y, double Time, double Value, double Deviation);

/// <summary>The distinct readings of a data file, sorted by place and time so that the order of its rows has no effect.</summary>
internal sealed class ReadingTable
{
    public const int MaxBytes = 128 << 20;

    private const int MostListed = 5;

    private readonly ColumnLayout _layout;
    private readonly DecimalMarks _marks = new();

    public ReadingTable(InputFile file, bool isTimed)
    {
        FileName = file.Name;
        if (file.Content.Length > MaxBytes)
            throw Fault($"the file is larger than the limit of {MaxBytes >> 20} MiB. Thin the readings out.", null);
        var text = new DelimitedText(TextDecoder.Decode(file.Content, file.Name), file.Name);
        _layout = new ColumnLayout(text.Header, isTimed, problem => Fault(problem, text.HeaderLine));
        if (_layout.Notice is not null)
            Notices.Add(_layout.Notice);

        var rows = ReadRows(text);
        Readings = Distinct([.. rows.Where(row => !double.IsNaN(row.Value))]);
        Blanks = rows.FindAll(row => double.IsNaN(row.Value));
        if (Readings.Count == 0)
            throw Fault($"there is no reading in the column \"{_layout.Names[_layout.Value]}\". Add a line for each.", text.HeaderLine);
    }

    public string FileName { get; }

    public List<Reading> Readings { get; }

    /// <summary>The rows that give a place but no finite value.</summary>
    public List<Reading> Blanks { get; }

    public List<string> Notices { get; } = [];

    public bool HasDeviations => _layout.Deviation is not null;

    public InputException Fault(string problem, int? line) => new(problem, FileName, line);

    private static string Cell(string[] cells, int? column) => column < cells.Length ? cells[column.Value] : "";

    private static string Quote(string cell) => cell.Length > 40 ? $"\"{cell[..40]}…\"" : $"\"{cell}\"";

    private List<Reading> ReadRows(DelimitedText text)
    {
        var rows = new List<Reading>();
        var ambiguous = new List<(int Row, string[] Cells)>();
        var skipped = new List<int>();
        foreach (var (line, cells) in text.Rows())
        {
            if (IsText(cells))
            {
                skipped.Add(line);
                continue;
            }

            CheckWidth(cells, line);
            var isAmbiguous = false;
            rows.Add(ToReading(cells, line, (number, _) =>
            {
                _marks.Note(number);
                isAmbiguous |= number.IsAmbiguous;
                return number.Value;
            }));
            if (isAmbiguous)
                ambiguous.Add((rows.Count - 1, cells));
        }

        foreach (var (row, cells) in ambiguous)
            rows[row] = ToReading(cells, rows[row].Line, (number, cell) => Settle(number, cell, rows[row].Line));
        if (skipped.Count > 0)
        {
            var lines = string.Join(", ", skipped.Take(MostListed)) + (skipped.Count > MostListed ? ", …" : ".");
            Notices.Add($"skipped text on {(skipped.Count == 1 ? "line" : "lines")} {lines}");
        }

        return rows;
    }

    /// <summary>Units under the header, a repeated header, or a footer: a row with words, and no number for x or y.</summary>
    private bool IsText(string[] cells)
    {
        var (x, y) = (Cell(cells, _layout.X), Cell(cells, _layout.Y));
        if (CellNumber.Parse(x) is not null || CellNumber.Parse(y) is not null || (x.Any(char.IsDigit) && y.Any(char.IsDigit)))
            return false;
        return CellNumber.Parse(Cell(cells, _layout.Value)) is null || Array.Exists(cells, IsWord);
    }

    private static bool IsWord(string cell) => !CellNumber.IsMissing(cell) && char.IsLetter(cell[0]);

    private void CheckWidth(string[] cells, int line)
    {
        var width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        if (width > _layout.Names.Count)
        {
            throw Fault(
                $"the row has {width} cells but the header has {_layout.Names.Count}. "
                + "Name every column; with decimal commas, separate the columns by semicolons or tabs.",
                line);
        }
    }

    private Reading ToReading(string[] cells, int line, Func<CellNumber, string, double> evaluate)
    {
        double Number(int column, bool mayBeMissing)
        {
            var cell = Cell(cells, column);
            if (CellNumber.Parse(cell) is { } number)
                return evaluate(number, cell);
            if (mayBeMissing && CellNumber.IsMissing(cell))
                return double.NaN;
            var found = cell.Length == 0 ? "is empty" : $"holds {Quote(cell)}, which is not a finite number";
            throw Fault($"the column \"{_layout.Names[column]}\" {found}. Write a plain number, such as 0.25, or delete the row.", line);
        }

        return new Reading(
            line,
            Number(_layout.X, mayBeMissing: false),
            Number(_layout.Y, mayBeMissing: false),
            _layout.Time is { } time ? Number(time, mayBeMissing: false) : 0,
            Number(_layout.Value, mayBeMissing: true),
            _layout.Deviation is { } deviation ? Number(deviation, mayBeMissing: true) : double.NaN);
    }

    private double Settle(CellNumber number, string cell, int line) => _marks.Settle(number) ?? throw Fault(
        FormattableString.Invariant($"{Quote(cell)} is ambiguous: it could be {number.Value} or {Math.Round(1000 * number.Value)}. ")
        + "Use one decimal mark throughout, preferably a point, and no thousands separator.",
        line);

    private List<Reading> Distinct(List<Reading> rows)
    {
        rows.Sort((a, b) => (a.X, a.Y, a.Time, a.Line).CompareTo((b.X, b.Y, b.Time, b.Line)));
        var distinct = new List<Reading>(rows.Count);
        foreach (var row in rows)
        {
            if (distinct is not [.., var last] || (last.X, last.Y, last.Time) != (row.X, row.Y, row.Time))
            {
                distinct.Add(row);
            }
            else if (!(last.Value, last.Deviation).Equals((row.Value, row.Deviation)))
            {
                var remedy = _layout.HasUnusedTime
                    ? "The file has times, which only the heat problem reads; keep one time, or set problem: heat."
                    : "Keep one, average them, or write the coordinates with more digits.";
                var place = FormattableString.Invariant($"({row.X}, {row.Y})");
                throw Fault($"a duplicate of the point {place} on line {last.Line} has a different reading. {remedy}", row.Line);
            }
        }

        return distinct;
    }
}

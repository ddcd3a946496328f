using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>The numbers of some columns, one for each row of a sheet. They are read together, as they share a decimal mark.</summary>
internal sealed class NumberColumns
{
    /// <summary>In thousands of degrees.</summary>
    private const int Hottest = 10;

    private readonly Dictionary<int, double[]> _numbers = [];
    private readonly HashSet<int> _inPercent;

    /// <param name="required">Columns that have a number in every row.</param>
    /// <param name="values">Columns of readings, in which a missing one is NaN.</param>
    /// <param name="isUsed">For each row, whether its readings count. If not, they are NaN whatever their cells hold.</param>
    /// <param name="deviation">A column that is read like the readings. Either may have a % behind every number.</param>
    public NumberColumns(Sheet sheet, IReadOnlyList<int> required, IReadOnlyList<int> values, bool[]? isUsed = null, int? deviation = null)
    {
        int[] columns = deviation is { } last ? [.. required, .. values, last] : [.. required, .. values];
        _inPercent = [.. columns.Skip(required.Count).Where(column => sheet.Rows.Select(row => sheet.Table[row, column])
            .Where(cell => !CellNumber.IsMissing(cell)).DefaultIfEmpty("").All(cell => cell.EndsWith('%')))];
        var numbers = Array.ConvertAll(columns, each => _numbers[each] = new double[sheet.Rows.Count]);
        var (marks, codes) = (new DecimalMarks(), new MissingCodes(sheet));
        var isInDegrees = Array.ConvertAll(columns, column => Degree.Of(sheet.Names[column].Unit) is { Size: >= 1 });
        var ambiguous = new List<(int Rank, int Index, CellNumber Number)>();
        foreach (var (rank, row) in sheet.Rows.Index())
        {
            for (var index = 0; index < columns.Length; index++)
            {
                var (cell, isOptional) = (sheet.Table[row, columns[index]], index >= required.Count);
                if (isOptional && (isUsed?[rank] == false || CellNumber.IsMissing(cell) || codes.IsDeclared(cell)))
                {
                    numbers[index][rank] = double.NaN;
                    continue;
                }

                var number = CellNumber.Parse(IsInPercent(columns[index]) ? cell[..^1].TrimEnd() : cell)
                    ?? throw NoNumber(sheet, row, columns[index], isOptional);

                // No probe reads 21,356 degrees, so there the mark is a decimal one.
                marks.Note(number with { IsAmbiguous = number.IsAmbiguous && !(isInDegrees[index] && Math.Abs(number.Value) >= Hottest) });
                numbers[index][rank] = number.Value;
                if (number.IsAmbiguous)
                    ambiguous.Add((rank, index, number));
            }
        }

        foreach (var (rank, index, number) in ambiguous)
        {
            numbers[index][rank] = marks.Settle(number) ?? throw sheet.Fault(
                $"{Sheet.Quote(sheet.Table[sheet.Rows[rank], columns[index]])} is ambiguous: "
                + FormattableString.Invariant($"it could be {number.Value} or {Math.Round(1000 * number.Value)}. ")
                + "Use one decimal mark throughout, preferably a point, and no thousands separator.",
                sheet.Rows[rank]);
        }

        // Under a header in %, a reading of 45% is 45. Under any other it is 0.45, as a spreadsheet has it.
        foreach (var value in values.Where(value => IsInPercent(value) && !Units.IsPercent(sheet.Names[value].Unit)))
            _numbers[value] = Array.ConvertAll(_numbers[value], percent => Units.Convert(percent, 1, 100));
        BlankCount = values.Sum(value => _numbers[value].Where((number, rank) => double.IsNaN(number) && isUsed?[rank] != false).Count());
        codes.DropUndeclared([.. values.Select(value => _numbers[value])]);
    }

    /// <summary>The readings of used rows that are empty, not finite, or a declared code.</summary>
    public int BlankCount { get; }

    public double[] this[int column] => _numbers[column];

    public bool IsInPercent(int column) => _inPercent.Count > 0 && _inPercent.Contains(column);

    private static Numerics.InputException NoNumber(Sheet sheet, int row, int column, bool isOptional)
    {
        var cell = sheet.Table[row, column];
        var found = cell.Length == 0 ? "is empty" : $"holds {Sheet.Quote(cell)}, which is not a finite number";
        var remedy = isOptional ? $"delete the row, or declare it as {sheet.Key("missing")}" : "or delete the row";
        return sheet.Fault($"the column {sheet.Names[column]} {found}. Write a plain number, such as 0.25, {remedy}.", row);
    }

    /// <summary>What a file's plain numbers show of its marks, which decides whether 1,234 is near one or above a thousand.</summary>
    private sealed class DecimalMarks
    {
        private readonly HashSet<char> _decimal = [];
        private readonly HashSet<char> _grouping = [];

        public void Note(CellNumber number)
        {
            if (number is { IsAmbiguous: false, DecimalMark: { } mark })
                _decimal.Add(mark);
            if (number.GroupMark is { } group)
                _grouping.Add(group);
        }

        /// <summary>The value of a number, or null if the file leaves it in doubt.</summary>
        public double? Settle(CellNumber number)
        {
            if (number is not { IsAmbiguous: true, DecimalMark: { } mark })
                return number.Value;
            var (isDecimal, isGrouping) = (_decimal.Contains(mark), _grouping.Contains(mark));
            if (isGrouping)
                return isDecimal ? null : Math.Round(1000 * number.Value);
            if (_decimal.Contains(mark == '.' ? ',' : '.'))
                return null;
            return isDecimal || mark == '.' ? number.Value : null;
        }
    }
}

using Morozov.Studies.Inputs.Formats;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>The numbers of some columns, one for each row of a sheet. They are read together, as they share a decimal mark.</summary>
internal sealed class NumberColumns
{
    private readonly Dictionary<int, double[]> _numbers = [];

    /// <param name="required">Columns that have a number in every row.</param>
    /// <param name="optional">Columns in which a missing number is NaN.</param>
    public NumberColumns(Sheet sheet, IReadOnlyList<int> required, IReadOnlyList<int> optional)
    {
        int[] columns = [.. required, .. optional];
        var numbers = Array.ConvertAll(columns, column => _numbers[column] = new double[sheet.Rows.Count]);
        var marks = new DecimalMarks();
        var ambiguous = new List<(int Rank, int Index, CellNumber Number)>();
        foreach (var (rank, row) in sheet.Rows.Index())
        {
            for (var index = 0; index < columns.Length; index++)
            {
                var cell = sheet.Table[row, columns[index]];
                if (CellNumber.Parse(cell) is { } number)
                {
                    marks.Note(number);
                    numbers[index][rank] = number.Value;
                    if (number.IsAmbiguous)
                        ambiguous.Add((rank, index, number));
                    continue;
                }

                var found = cell.Length == 0 ? "is empty" : $"holds {Sheet.Quote(cell)}, which is not a finite number";
                numbers[index][rank] = index >= required.Count && CellNumber.IsMissing(cell)
                    ? double.NaN
                    : throw sheet.Fault(
                        $"the column {sheet.Names[columns[index]]} {found}. Write a plain number, such as 0.25, or delete the row.", row);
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
    }

    public double[] this[int column] => _numbers[column];
}

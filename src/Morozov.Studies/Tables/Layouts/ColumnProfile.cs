using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>What a column's numbers look like, whatever it is called.</summary>
internal sealed class ColumnProfile
{
    /// <summary>Fewer numbers than this may be equal, or evenly spaced, by chance.</summary>
    public const int Convincing = 8;

    /// <summary>A coordinate that varies by less than this share of the others' range is only rounded.</summary>
    private const double RoundOff = 1e-6;

    private readonly Sheet _sheet;
    private readonly IReadOnlyList<int> _rows;
    private readonly List<double> _numbers = [];

    public ColumnProfile(Sheet sheet, int column, IReadOnlyList<int> rows)
    {
        (_sheet, _rows) = (sheet, rows);
        foreach (var row in rows)
        {
            if (CellNumber.Parse(sheet.Table[row, column]) is { } number)
                _numbers.Add(number.Value);
        }

        (Low, High) = Count == 0 ? (0, 0) : (_numbers.Min(), _numbers.Max());
    }

    public int Count => _numbers.Count;

    public double Low { get; }

    public double High { get; }

    public double Range => High - Low;

    public bool IsConstant => Count > 1 && Range == 0;

    /// <summary>Whole numbers that count rows, points or scans: in order with a few gaps, shuffled, or all equally often.</summary>
    public bool IsCounter
    {
        get
        {
            if (Range == 0 || !_numbers.TrueForAll(double.IsInteger))
                return false;
            var steps = _numbers.Zip(_numbers.Skip(1), (before, after) => after - before).ToList();
            var counts = _numbers.CountBy(number => number).Select(number => number.Value).ToList();
            return (counts.Count == Range + 1 && counts.TrueForAll(count => count == counts[0]) && (counts[0] == 1 || Low is 0 or 1))
                || (steps.TrueForAll(step => step > 0) && 2 * steps.Count(step => step == 1) > steps.Count);
        }
    }

    public bool VariesBeside(IEnumerable<int> coordinates) =>
        Range > 0 && coordinates.All(other => Range > RoundOff * new ColumnProfile(_sheet, other, _rows).Range);

    /// <summary>How far a number is outside the column's range.</summary>
    public double DistanceTo(double number) => Math.Max(0, Math.Max(Low - number, number - High));
}

using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>What a file's plain numbers show of its marks, which decides whether 1,234 is near one or above a thousand.</summary>
internal sealed class DecimalMarks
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

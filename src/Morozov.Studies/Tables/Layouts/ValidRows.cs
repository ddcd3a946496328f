using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>A column that says which rows are good. One that the study does not name is honoured, refused or mentioned.</summary>
internal sealed class ValidRows
{
    private const string None = "none";

    private static readonly string[] Yes = ["true", "t", "yes", "y", "ok", "good", "valid", "pass", "wahr", "ja"];
    private static readonly string[] No = ["false", "f", "no", "n", "bad", "invalid", "fail", "failed", "error", "falsch", "nein"];

    private readonly Sheet _sheet;
    private readonly int? _column;
    private readonly string? _good;

    /// <summary>Claims the column that the study names.</summary>
    public ValidRows(Sheet sheet)
    {
        _sheet = sheet;
        if (sheet.Options.Valid is not { } setting || setting.Equals(None, StringComparison.OrdinalIgnoreCase))
            return;
        var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        _good = parts.Length > 1 ? parts[1].TrimStart('=', ' ') : null;
        _column = sheet.ClaimNamed([parts[0]])[0]
            ?? throw sheet.HeaderFault(
                $"{sheet.Key("valid")} is {Sheet.Quote(setting)}, which names no column. {sheet.Listing}; name one.");
    }

    /// <summary>Whether each row of the sheet is good.</summary>
    /// <param name="values">The columns of readings. A mark on a row that has none says nothing.</param>
    public bool[] Read(IReadOnlyList<int> values)
    {
        var isGood = new bool[_sheet.Rows.Count];
        Array.Fill(isGood, true);
        if (_column is { } stated)
            Keep(stated, isGood);
        if (_sheet.Options.Valid is not null)
            return isGood;

        var flags = _sheet.Free.Where(column => Vocabulary.IsFlag(_sheet.Names[column])).ToList();
        bool IsFilled(int row) => values.Any(value => !CellNumber.IsMissing(_sheet.Table[row, value]));
        var filled = flags.Count == 0 ? [] : _sheet.Rows.FindAll(IsFilled);
        foreach (var column in flags)
        {
            var name = _sheet.Names[column];
            var marks = filled.Select(row => _sheet.Table[row, column]).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
            var isYesOrNo = marks.TrueForAll(mark =>
                mark.Length > 0 && Truth(mark) is not null && CellNumber.Parse(mark)?.Value is null or 0 or 1);
            if (Vocabulary.Valid.Contains(name.Key) && isYesOrNo)
            {
                if (marks.Exists(mark => Truth(mark) == false))
                    Keep(column, isGood);
            }
            else if (marks.Count > 1 && MarksBadRows(name, marks))
            {
                throw _sheet.HeaderFault(
                    $"the column {name} marks rows with {string.Join(", ", marks.Take(5).Select(Sheet.Quote))}. Say which are valid with "
                    + $"{Remedy(name, marks[0])}, or keep all with {_sheet.Key("valid")}: {None}.");
            }
            else if (marks.Count > 0)
            {
                _sheet.Notice($"the column {name} is ignored. To keep only some rows, set {Remedy(name, marks[0])}.");
            }
        }

        return isGood;
    }

    /// <summary>A quality may be a score, and a status that of a heater.</summary>
    private static bool MarksBadRows(ColumnName name, List<string> marks) => !Vocabulary.Quality.Contains(name.Key)
        || marks.Exists(mark => CellNumber.IsWord(mark) && Truth(mark) is not null)
        || (marks.Count == 2 && marks.TrueForAll(mark => Truth(mark) is not null));

    private static bool? Truth(string mark) =>
        CellNumber.Parse(mark) is { } number ? number.Value != 0
        : Yes.Contains(mark, StringComparer.OrdinalIgnoreCase) ? true
        : No.Contains(mark, StringComparer.OrdinalIgnoreCase) || CellNumber.IsMissing(mark) ? false
        : null;

    private string Remedy(ColumnName name, string mark) =>
        $"{_sheet.Key("valid")}: {Sheet.Quote(name.Bare)[1..^1]} = {Sheet.Quote(mark)[1..^1]}".TrimEnd();

    private void Keep(int column, bool[] isGood)
    {
        var (name, dropped) = (_sheet.Names[column], 0);
        foreach (var (rank, row) in _sheet.Rows.Index())
        {
            var mark = _sheet.Table[row, column];
            var isKept = _good is not null
                ? mark.Equals(_good, StringComparison.OrdinalIgnoreCase)
                    || (CellNumber.Parse(mark) is { } number && number.Value == CellNumber.Parse(_good)?.Value)
                : Truth(mark) ?? throw _sheet.Fault(
                    $"the column {name} holds {Sheet.Quote(mark)}, which is neither true nor false. "
                    + $"Name the good mark, as in {Remedy(name, mark)}.",
                    row);
            dropped += isKept ? 0 : 1;
            isGood[rank] &= isKept;
        }

        if (dropped > 0 && dropped == isGood.Length)
            throw _sheet.HeaderFault($"the column {name} marks no row as valid. Check {_sheet.Key("valid")}, or set it to {None}.");
        if (dropped > 0)
            _sheet.Notice($"skipped {dropped} of {isGood.Length} rows, which the column {name} marks as not valid.");
    }
}

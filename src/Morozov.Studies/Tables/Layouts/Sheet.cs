using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>What a reader looks for in a file.</summary>
/// <param name="ByPosition">The names of so many columns, if a file with no header can have no others.</param>
internal sealed record TableKind(HeaderTest IsHeader, Func<Table, int, string[]?>? ByPosition = null)
{
    /// <summary>Whether a cell is a name that the study gives.</summary>
    public Func<string, bool> IsWanted { get; init; } = _ => false;
}

/// <summary>A table while it is given its meaning: its columns by name, the rows that are readings, and what the user is told.</summary>
internal sealed class Sheet
{
    private const int LongestQuote = 40;
    private const int MostColumnsListed = 20;
    private const int MostLinesListed = 5;

    private readonly HashSet<int> _claimed = [];
    private readonly List<string> _notices = [];

    public Sheet(InputFile file, ReadingOptions options, TableKind kind)
    {
        Options = options;
        Table = TableFile.Read(file.Content, new TableRequest(file.Name, kind.IsHeader, options));
        Table.Notices.ForEach(Notice);
        Rows = [.. Enumerable.Range(0, Table.RowCount)];
        Names = Heading.Names(this, kind);
        if ((long)Rows.Count * Names.Length > InputLimits.Cells)
            throw HeaderFault($"{Rows.Count} rows of {Names.Length} columns pass the limit of {InputLimits.Cells} cells. Keep fewer.");
    }

    public Table Table { get; }

    public ReadingOptions Options { get; }

    /// <summary>The clock time of the first reading, if times are counted from it.</summary>
    public string? Origin { get; set; }

    /// <summary>The unit that the readings now have, if the file states that they are temperatures.</summary>
    public TemperatureScale? Scale { get; set; }

    public ColumnName[] Names { get; }

    /// <summary>The rows of the table that are still taken for readings.</summary>
    public List<int> Rows { get; set; }

    /// <summary>Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices => _notices;

    /// <summary>The columns that have no meaning yet.</summary>
    public IEnumerable<int> Free => Enumerable.Range(0, Names.Length).Where(column => !_claimed.Contains(column));

    /// <summary>For a message: The columns are "a", "b".</summary>
    public string Listing =>
        $"The columns are {string.Join(", ", Names.Take(MostColumnsListed))}{(Names.Length > MostColumnsListed ? ", …" : "")}";

    public static string Quote(string cell) =>
        $"\"{Wording.Quote(cell.Length > LongestQuote ? $"{cell[..LongestQuote]}…" : cell)[1..^1]}\"";

    /// <summary>For a message: "line 2", or "lines 2, 7".</summary>
    public static string Lines(IReadOnlyList<int> lines) =>
        $"{(lines.Count == 1 ? "line" : "lines")} {string.Join(", ", lines.Take(MostLinesListed))}"
        + (lines.Count > MostLinesListed ? $" and {lines.Count - MostLinesListed} more" : "");

    public void Notice(string notice) => _notices.Add($"{Table.FileName}: {notice}");

    public InputException Fault(string problem, int row) => Table.Fault(problem, Table.Line(row));

    public InputException HeaderFault(string problem) => Table.Fault(problem, Table.HeaderLine);

    /// <summary>One of the study's keys for this file, such as data.column.</summary>
    public string Key(string leaf) => $"{Options.Section}.{leaf}";

    public InputException Missing(string name) =>
        HeaderFault($"no column is named {name}. {Listing}; rename or add one{Heading.OrListThem(this)}.");

    public int Claim(int column)
    {
        _claimed.Add(column);
        return column;
    }

    /// <summary>Claims the free column that has one of these keys, if there is one.</summary>
    public int? Claim(params string[] keys) => Claim(name => keys.Contains(name.Key)) ?? Claim(name => keys.Contains(name.Stem));

    public int? Claim(Func<ColumnName, bool> isWanted) => ClaimOnly([.. Free.Where(column => isWanted(Names[column]))]);

    /// <summary>Claims the columns that the user named, whatever their case or unit. A closer match is served first.</summary>
    public int?[] ClaimNamed(IReadOnlyList<string> names)
    {
        var found = new int?[names.Count];
        var wanted = names.Select(name => new ColumnName(name)).ToList();
        var hasLostLetters = wanted.Concat(Names).Any(name => LostLetters.AreIn(name.Text));
        foreach (var spelling in hasLostLetters ? ColumnName.Spellings.Concat(ColumnName.BlurredSpellings) : ColumnName.Spellings)
        {
            var free = Free.Where(column => spelling(Names[column]).Length > 0).ToLookup(column => spelling(Names[column]));

            // Two names that are spelt alike here, such as T(1) and T(2), have no better right to a column than each other.
            foreach (var alike in Enumerable.Range(0, names.Count).GroupBy(i => spelling(wanted[i])))
            {
                if (alike.Where(i => found[i] is null).ToList() is [var only] && IsSameUnit(wanted[only], free[alike.Key]))
                    found[only] = ClaimOnly([.. free[alike.Key]]);
            }
        }

        var labelled = Free.SelectMany(column => Names[column].Labels, (column, label) => (column, label))
            .ToLookup(named => named.label, named => named.column, StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < found.Length; i++)
            found[i] ??= ClaimOnly([.. labelled[names[i]].Except(_claimed)]);
        return found;
    }

    /// <summary>A name with brackets of its own, such as T(1), is not the column T(2).</summary>
    private bool IsSameUnit(ColumnName wanted, IEnumerable<int> columns) => wanted.Unit is null
        || columns.All(column => Names[column].Unit is not { } unit || Units.Ratio(wanted.Unit, unit) == 1
            || Names[column].Remarks.Contains(wanted.Unit));

    private int? ClaimOnly(List<int> columns) => columns switch
    {
        [] => null,
        [var only] => Claim(only),
        _ => throw HeaderFault(
            $"columns {columns[0] + 1} and {columns[1] + 1}, {Names[columns[0]]} and {Names[columns[1]]}, "
            + "name the same thing. Rename or delete one."),
    };
}

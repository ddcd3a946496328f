using Morozov.Studies.Domains;
using Morozov.Studies.Tables.Formats;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables;

/// <summary>A file of sensors: a row for each, with its name and place.</summary>
public sealed class SensorList
{
    private SensorList(InputFile file, int dimension, ReadingOptions options)
    {
        var axes = Vocabulary.AxisNames[..dimension];
        string[]? ByPosition(Table table, int width) =>
            width == dimension ? axes : width == dimension + 1 && CellNumber.IsWord(table[0, 0]) ? ["name", .. axes] : null;
        var own = new ReadingOptions { Section = null, Unit = options.Unit };
        var sheet = new Sheet(file, own, new(cells => Vocabulary.NamesPlace(cells, dimension), ByPosition));
        var place = new PlaceColumns(sheet, dimension);
        var nameColumn = SensorNames.ClaimColumn(sheet) ?? FirstColumnOfWords(sheet);
        RowFilter.DropOtherTables(sheet, place.Columns);
        ShiftedCells.CheckHeader(sheet);
        RowFilter.Apply(sheet, place.Columns, place.Columns);
        if (sheet.Rows.Count == 0)
            throw sheet.HeaderFault("there is no sensor. Add a line for each.");
        if (sheet.Rows.Count > InputLimits.Sensors)
            throw sheet.HeaderFault($"{sheet.Rows.Count} sensors are more than the limit of {InputLimits.Sensors}. Keep fewer.");

        var places = place.Read(new NumberColumns(sheet, place.Columns, []));
        var names = Names(sheet, nameColumn);
        Sensors = [.. names.Zip(places, (name, at) => new Sensor(name, at))];
        Lines = sheet.Rows.ConvertAll(sheet.Table.Line);
        (Notices, AssumedUnit) = (sheet.Notices, place.AssumedUnit);
    }

    /// <summary>In the file's order. One without a name is called s1, s2, … by its row.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>The line of each sensor.</summary>
    public IReadOnlyList<int> Lines { get; }

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>The unit that the file states, if the study states none to convert it to. It may explain a stray sensor.</summary>
    public string? AssumedUnit { get; }

    public static SensorList Read(InputFile file, int dimension, ReadingOptions options) =>
        file.Remember((file.Name, dimension, options), () => new SensorList(file, dimension, options));

    /// <summary>Names under any other heading, or under none as R writes them.</summary>
    private static int? FirstColumnOfWords(Sheet sheet)
    {
        var names = sheet.Rows.ConvertAll(row => sheet.Table[row, 0]);
        return sheet.Free.Contains(0) && names.TrueForAll(CellNumber.IsWord)
            && names.Distinct().Count() == names.Count ? sheet.Claim(0) : null;
    }

    private static List<string> Names(Sheet sheet, int? column)
    {
        var names = sheet.Rows.ConvertAll(row => column is null ? "" : sheet.Table[row, column.Value]);
        var lineOf = new Dictionary<string, int>();
        foreach (var (name, row) in names.Zip(sheet.Rows).Where(named => named.First.Length > 0))
        {
            if (!lineOf.TryAdd(name, sheet.Table.Line(row)))
                throw sheet.Fault($"the name {Sheet.Quote(name)} is already on line {lineOf[name]}. Give each sensor its own name.", row);
        }

        foreach (var unnamed in Enumerable.Range(0, names.Count).Where(index => names[index].Length == 0))
        {
            names[unnamed] = SensorNames.Numbered(unnamed);
            while (lineOf.ContainsKey(names[unnamed]))
                names[unnamed] += "_";
        }

        return names;
    }
}

using Morozov.Studies.Domains;
using Morozov.Studies.Inputs.Tables;

namespace Morozov.Studies.Inputs;

/// <summary>A file of sensors: a row for each, with its name and place.</summary>
public sealed class SensorList
{
    private static readonly FileMemo<(string Name, int Dimension, ReadingOptions Options), SensorList> Known = new();

    private SensorList(InputFile file, int dimension, ReadingOptions options)
    {
        var sheet = new Sheet(file, options, cells => Vocabulary.NamesPlace(cells, dimension));
        var place = new PlaceColumns(sheet, dimension);
        var nameColumn = SensorNames.ClaimColumn(sheet);
        RowFilter.Apply(sheet, place.Columns, place.Columns);
        if (sheet.Rows.Count == 0)
            throw sheet.HeaderFault("there is no sensor. Add a line for each.");
        if (sheet.Rows.Count > InputLimits.Sensors)
            throw sheet.HeaderFault($"{sheet.Rows.Count} sensors are more than the limit of {InputLimits.Sensors}. Keep fewer.");

        var places = place.Read(new NumberColumns(sheet, place.Columns, []));
        var names = Names(sheet, nameColumn);
        Sensors = [.. names.Zip(places, (name, at) => new Sensor(name, at))];
        Lines = sheet.Rows.ConvertAll(sheet.Table.Line);
        Notices = sheet.Notices;
    }

    /// <summary>In the file's order. One without a name is called s1, s2, … by its row.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>The line of each sensor.</summary>
    public IReadOnlyList<int> Lines { get; }

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    public static SensorList Read(InputFile file, int dimension, ReadingOptions options) =>
        Known.Get(file, (file.Name, dimension, options), () => new SensorList(file, dimension, options));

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

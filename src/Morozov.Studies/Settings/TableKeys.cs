using Morozov.Studies.Scenarios;
using Morozov.Studies.Syntax;
using Morozov.Studies.Tables;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Settings;

/// <summary>The keys beside a section's file that say how its table is read.</summary>
internal sealed class TableKeys : ISettingGroup
{
    private readonly string _section;
    private readonly Setting<string> _column, _columns, _missing, _valid, _sheet, _zone;
    private readonly Setting<double> _left, _right, _top, _bottom, _z;

    public TableKeys(string section, Stage stage, Scope? scope = null)
    {
        Setting<string> Text(string leaf, ValueKind kind, string description) =>
            new($"{section}.{leaf}", kind, null, description) { Changes = stage, Scope = scope };
        Setting<double> Image(string leaf, string description) =>
            new($"{section}.image.{leaf}", NumberKind.Any, null, description) { Changes = stage, Scope = scope, IsRequired = leaf != "z" };

        _section = section;
        _column = Text("column", TextKind.Line, "The column of readings, whatever its case or unit.");
        _columns = Text("columns", new WordsKind(), "The names of all columns in order, in place of a header, with _ for one to skip.");
        _missing = Text("missing", new WordsKind(), "The number or word, or a list of them, that stands for no reading.");
        _valid = Text("valid", TextKind.Line, "The column that marks good rows: NAME if they are true or not 0, NAME = MARK, or none.");
        _sheet = Text("sheet", TextKind.Line, "The name or number of a workbook's sheet.");
        _zone = Text("zone", new ZoneKind(), "The time zone of its clock times, such as Europe/Berlin, or an offset such as +01:00.");
        _left = Image("left", "The x of the first column of a matrix of pixels.");
        _right = Image("right", "The x of its last column.");
        _top = Image("top", "The y of its first row.");
        _bottom = Image("bottom", "The y of its last row.");
        _z = Image("z", "The z of its plane, on a solid.");
    }

    public IEnumerable<Setting> Settings =>
        field ??= [_column, _columns, _missing, _valid, _sheet, _zone, _left, _right, _top, _bottom, _z];

    public ReadingOptions Read(Scenario scenario) => new()
    {
        Section = _section,
        Column = scenario.Find(_column),
        Columns = scenario.Find(_columns),
        Missing = scenario.Find(_missing),
        Valid = scenario.Find(_valid),
        Sheet = scenario.Find(_sheet),
        Zone = scenario.Find(_zone),
        Image = scenario.Has(_left) ? Placement(scenario) : null,
    };

    private ImagePlacement Placement(Scenario scenario)
    {
        foreach (var (first, last) in new[] { (_left, _right), (_top, _bottom) })
        {
            if (scenario.Get(first) == scenario.Get(last))
                throw new SettingException($"{first.Key} equals {last.Key}. Give the centres of the picture's outer pixels.", last);
        }

        return new(scenario.Get(_left), scenario.Get(_right), scenario.Get(_top), scenario.Get(_bottom), scenario.Find(_z));
    }
}

/// <summary>Several words that make one value, so that a list of them is no axis. Its meaning has them between commas.</summary>
internal sealed class WordsKind() : TextKind(LongestList)
{
    private const int LongestList = 16_384;

    public override Node Gather(Node node, string key) => node is ListNode list
        ? new ScalarNode(node.Place, string.Join(", ", list.Items.Select(item => item.AsScalar(key).Text)), IsPlain: false)
        : node;

    public override Value Read(ScalarNode node, string key)
    {
        var value = base.Read(node, key);
        return value with { Meaning = string.Join(',', value.Label.Split(',', StringSplitOptions.TrimEntries)) };
    }
}

/// <summary>A clock time or a number, as a column of times would hold it.</summary>
internal sealed class MomentKind() : TextKind(Line.MaxLength)
{
    public override Value Read(ScalarNode node, string key) => base.Read(node, key) is var value && RowShape.IsDatum(value.Label)
        ? value
        : throw node.Place.Error($"{key} is {node.Description}, but must be a number or a clock time, such as 2025-03-04 14:07:10.");
}

/// <summary>A time zone by its name, or an offset from UTC.</summary>
internal sealed class ZoneKind() : TextKind(Line.MaxLength)
{
    public override Value Read(ScalarNode node, string key) =>
        base.Read(node, key) is var value && ClockZone.Named(value.Label) is { } zone
            ? value with { Meaning = zone.Name }
            : throw node.Place.Error(
                $"{key} is {node.Description}, but must be a zone such as Europe/Berlin, or an offset such as +01:00.");
}

using System.Text.RegularExpressions;
using Morozov.Numerics;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>Which column of a data file holds what, judged from its header.</summary>
internal sealed partial class ColumnLayout
{
    private static readonly string[] XNames = ["x", "points0", "xcoord", "xcoordinate", "xpos", "xposition", "posx"];
    private static readonly string[] YNames = ["y", "points1", "ycoord", "ycoordinate", "ypos", "yposition", "posy"];
    private static readonly string[] ValueNames = ["value", "values"];
    private static readonly string[] LikelyValueNames = ["measurement", "measured", "reading", "data", "val", "f", "u"];
    private static readonly string[] DeviationNames = ["sigma", "σ", "std", "sd", "stdev", "stddev", "deviation", "standarddeviation"];
    private static readonly string[] LabelNames = ["", "id", "index", "no", "node", "sensor", "name", "z", "points2", "note", "comment"];

    private readonly string[] _keys;
    private readonly Func<string, InputException> _fault;

    /// <param name="names">The cells of the header.</param>
    /// <param name="isTimed">Whether the problem has a time axis.</param>
    /// <param name="fault">Makes an exception at the header's line.</param>
    public ColumnLayout(IReadOnlyList<string> names, bool isTimed, Func<string, InputException> fault)
    {
        (Names, _keys, _fault) = (names, [.. names.Select(Key)], fault);
        X = Find(XNames) ?? throw Missing("x");
        Y = Find(YNames) ?? throw Missing("y");
        Deviation = Find(DeviationNames);

        // A capital T is a temperature, unless nothing else can be the time.
        var clock = Find(["time"])
            ?? Single(Columns(column => _keys[column] == "t" && names[column].Contains('t', StringComparison.Ordinal)));
        Time = isTimed ? clock ?? Find(["t"]) ?? throw Missing("t, which the heat problem needs") : null;
        HasUnusedTime = !isTimed && clock is not null;

        if (Find(ValueNames) is { } named)
        {
            Value = named;
            return;
        }

        int?[] taken = [X, Y, Time, clock, Deviation];
        var spare = Columns(column => !taken.Contains(column) && !LabelNames.Contains(_keys[column]));
        var candidates = spare.Count > 1 ? spare.FindAll(column => LikelyValueNames.Contains(_keys[column])) : spare;
        Value = candidates is [var only] ? only : throw Missing("value");
        Notice = $"the readings are taken from the column \"{names[Value]}\", as none is named value.";
    }

    public IReadOnlyList<string> Names { get; }

    public int X { get; }

    public int Y { get; }

    public int? Time { get; }

    public int Value { get; }

    public int? Deviation { get; }

    public bool HasUnusedTime { get; }

    public string? Notice { get; }

    public static bool IsHeader(IReadOnlyList<string> cells) =>
        cells.Any(cell => XNames.Contains(Key(cell))) && cells.Any(cell => YNames.Contains(Key(cell)));

    /// <summary>A name without its case, unit or punctuation: "# X (mm)" is "x".</summary>
    private static string Key(string name) => string.Concat(Unit().Replace(name, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"[(\[/].*|[_ ][cm]?m$|[_ ]s$", RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    private List<int> Columns(Func<int, bool> predicate) => [.. Enumerable.Range(0, _keys.Length).Where(predicate)];

    private int? Find(string[] spellings) => Single(Columns(column => spellings.Contains(_keys[column])));

    private int? Single(List<int> columns) => columns switch
    {
        [] => null,
        [var only] => only,
        _ => throw _fault(
            $"columns {columns[0] + 1} and {columns[1] + 1}, \"{Names[columns[0]]}\" and \"{Names[columns[1]]}\", "
            + "name the same thing. Rename or delete one."),
    };

    private InputException Missing(string name) => _fault(
        $"no column is named {name}. "
        + $"The columns are {string.Join(", ", Names.Take(20).Select(cell => $"\"{cell}\""))}; rename or add one.");
}

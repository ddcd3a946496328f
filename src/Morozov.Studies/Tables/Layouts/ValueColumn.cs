using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>Chooses the column of readings among the free ones: by its name, unless its numbers speak against it.</summary>
internal sealed class ValueColumn
{
    private const int MostCandidates = 200;

    private readonly Sheet _sheet;
    private readonly IReadOnlyList<int> _coordinates;
    private readonly List<int> _rows;
    private readonly Dictionary<int, ColumnProfile> _profiles = [];

    private ValueColumn(Sheet sheet, IReadOnlyList<int> coordinates)
    {
        (_sheet, _coordinates) = (sheet, coordinates);
        _rows = sheet.Rows.FindAll(row => coordinates.All(column => CellNumber.IsNumber(sheet.Table[row, column])));
    }

    /// <summary>The column that the study names. It is claimed before all others, as it may be called T, z or sigma.</summary>
    public static int? Stated(Sheet sheet) => sheet.Options.Column is { } name
        ? sheet.ClaimNamed([name])[0]
            ?? throw sheet.HeaderFault($"{sheet.Key("column")} is {Sheet.Quote(name)}, which names no column. {sheet.Listing}; name one.")
        : null;

    public static int Choose(Sheet sheet, IReadOnlyList<int> coordinates)
    {
        var choice = new ValueColumn(sheet, coordinates);
        var named = sheet.Claim(name => Vocabulary.Value.Contains(name.Key));
        var likely = named ?? choice.ByName();
        var chosen = likely is { } first && !choice.IsDoubtful(first, named is not null)
            ? first
            : choice.ByContent(likely, named is not null);
        if (chosen != named)
            sheet.Notice($"the readings are taken from the column {sheet.Names[chosen]}, as none is named value.");
        return sheet.Claim(chosen);
    }

    private string KeyOf(int column) => _sheet.Names[column].Key;

    private bool IsAxis(int column) => Vocabulary.IsAxis(_sheet.Names[column]);

    private bool NamesQuantity(int column) => _sheet.Names[column].Stem is var stem
        && (Vocabulary.Value.Contains(stem) || Vocabulary.LikelyValue.Contains(stem) || Vocabulary.Quantity.Contains(stem)
            || stem.Contains("temp", StringComparison.Ordinal));

    private ColumnProfile Profile(int column) =>
        _profiles.TryGetValue(column, out var known) ? known : _profiles[column] = new ColumnProfile(_sheet, column, _rows);

    private int? ByName()
    {
        var spare = _sheet.Free.Where(column => !Vocabulary.Label.Contains(KeyOf(column))).ToList();
        var likely = spare.Count > 1 ? spare.FindAll(column => Vocabulary.LikelyValue.Contains(KeyOf(column))) : spare;
        return likely is [var only] ? only : null;
    }

    /// <summary>The columns whose numbers could be readings. A surface plot's file has them in a spare coordinate.</summary>
    private IEnumerable<int> Candidates() => _sheet.Free.Take(MostCandidates).Where(column =>
        (IsAxis(column) ? Profile(column).VariesBeside(_coordinates) : !IsMarker(column))
        && Profile(column) is { Count: > 0, IsConstant: false, IsCounter: false });

    private bool IsMarker(int column) =>
        Vocabulary.Label.Contains(KeyOf(column)) || Vocabulary.Counter.Contains(KeyOf(column)) || Vocabulary.IsFlag(_sheet.Names[column]);

    private bool IsDoubtful(int column, bool isNamedValue)
    {
        var others = Candidates().Where(other => other != column);
        if (Profile(column) is { IsConstant: true } or { IsCounter: true })
            return others.Any() || (!isNamedValue && Profile(column).Count >= ColumnProfile.Convincing);
        return !isNamedValue && (IsMarker(column) || (!NamesQuantity(column) && others.Any(IsAxis)));
    }

    private int ByContent(int? doubted, bool isNamedValue)
    {
        var candidates = Candidates().ToList();
        if (candidates.Count == 0)
        {
            candidates.AddRange(_sheet.Free.Take(MostCandidates)
                .Where(column => !IsMarker(column) && !IsAxis(column) && Profile(column).Count is > 0 and < ColumnProfile.Convincing));
        }

        if (candidates.Exists(NamesQuantity))
            candidates.RemoveAll(IsAxis);

        // Our own field has the solution u beside the data that it came from, which repeat the study.
        if (candidates.Exists(column => KeyOf(column) == "u") && _sheet.Free.Any(column => KeyOf(column) == "data"))
        {
            var key = candidates.Exists(column => KeyOf(column) == "data") ? "data" : "u";
            if (candidates.TrueForAll(column => KeyOf(column) is "u" or "data" or "exact" or "error"))
                return candidates.Find(column => KeyOf(column) == key);
        }

        if (candidates is [var only] && !isNamedValue && _sheet.Free.Count() <= MostCandidates)
            return only;

        var reason = doubted is { } column && Profile(column) is { IsConstant: true } or { IsCounter: true }
            ? $"the column {_sheet.Names[doubted.Value]} {(Profile(doubted.Value).IsConstant ? "is constant" : "only counts")}"
            : "no column is named value";
        var advice = candidates.Count == 0
            ? $"and no other looks like readings. {_sheet.Listing}"
            : $"and the readings could be in {Wording.OneOf(candidates.Take(20).Select(candidate => $"{_sheet.Names[candidate]}"))}";
        throw _sheet.HeaderFault($"{reason}, {advice}. Name their column with {_sheet.Key("column")}.");
    }
}

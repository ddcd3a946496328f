using System.Diagnostics;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>
/// The values that a sweep is standing on. It notes which settings are asked for: one that a scenario never asks for
/// has no effect on it.
/// </summary>
internal sealed class Combination(IReadOnlyList<Column> columns, string file, StudyFiles files)
{
    private readonly Dictionary<Setting, int> _positions =
        columns.Index().ToDictionary(column => column.Item.Setting, column => column.Index);
    private readonly HashSet<Setting> _declarations = [.. columns.Select(column => column.Setting.Declaration)];
    private readonly int[] _axes = [.. columns.Index().Where(column => column.Item.IsAxis).Select(column => column.Index)];
    private readonly bool[] _asked = new bool[columns.Count];
    private readonly bool[] _everAsked = new bool[columns.Count];

    public FormulationChoice Formulations { get; } = new(columns);

    public FormulationKind Formulation => (FormulationKind?)Ask(MethodKeys.Formulation)?.Meaning ?? Formulations.Default;

    /// <summary>The settings that no scenario so far has asked for.</summary>
    public IEnumerable<Column> Idle => columns.Where((column, position) => column.Setting.CanVary && !_everAsked[position]);

    /// <summary>Whether the file gives a declared setting, for any name.</summary>
    public bool Has(Setting declaration) => _declarations.Contains(declaration);

    /// <summary>Whether some number is to be found.</summary>
    public bool Seeks => columns.Any(column => column.Current.Meaning is UncertainNumber { IsSought: true });

    /// <summary>A declared setting for each name or item that the file gives.</summary>
    public IEnumerable<Setting<T>> Each<T>(Setting<T> declaration) =>
        columns.Where(column => column.Setting.Declaration == declaration).Select(column => (Setting<T>)column.Setting);

    public bool EverTakes(Setting setting, object meaning) =>
        _positions.TryGetValue(setting, out var position) && columns[position].Values.Any(value => value.Meaning.Equals(meaning));

    /// <summary>The value given, or else the default.</summary>
    public object MeaningOf(Setting setting) =>
        (Ask(setting) ?? setting.Default ?? throw new UnreachableException($"{setting.Key} has no default.")).Meaning;

    public T Get<T>(Setting<T> setting) => (T)MeaningOf(setting);

    /// <summary>The file that a setting names.</summary>
    public InputFile Open(Setting setting) =>
        files.Open((MeaningOf(setting) as TableName)?.Name ?? (string)MeaningOf(setting), setting.Key, PlaceOf(setting));

    public double? Find(Setting<double> setting) => (double?)UncertainNumber.Plain(setting, Ask(setting)?.Meaning);

    public string? Find(Setting<string> setting) => (string?)Ask(setting)?.Meaning;

    /// <summary>The value as the user wrote it, or else the default.</summary>
    public string? LabelOf(Setting setting) => (Peek(setting) ?? setting.Default)?.Label;

    /// <summary>The line of the first of these settings that the file gives.</summary>
    public Place PlaceOf(params IEnumerable<Setting> settings) =>
        settings.Select(setting => Peek(setting) ?? columns.FirstOrDefault(column => column.Setting.Declaration == setting)?.Current)
            .FirstOrDefault(value => value is not null)?.Place ?? new Place(file);

    public bool Varies(Setting setting) => _positions.TryGetValue(setting, out var position) && columns[position].IsAxis;

    /// <summary>Ends a scenario, and gives its value on each axis that it asked for.</summary>
    public AxisValue?[] TakeCoordinates()
    {
        var coordinates = new AxisValue?[_axes.Length];
        for (var i = 0; i < _axes.Length; i++)
            coordinates[i] = _asked[_axes[i]] ? columns[_axes[i]].Current.Coordinate : null;

        Array.Clear(_asked);
        return coordinates;
    }

    private Value? Peek(Setting setting) => _positions.TryGetValue(setting, out var position) ? columns[position].Current : null;

    private Value? Ask(Setting setting)
    {
        if (!_positions.TryGetValue(setting, out var position))
            return null;

        _asked[position] = _everAsked[position] = true;
        return columns[position].Current;
    }
}

using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulas;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Posing;

/// <summary>Turns a scenario's formulas, tables, columns and values by region into fields on its mesh.</summary>
internal sealed class FieldReader(Scenario scenario, IReadOnlyList<InputFile> files, MeshGroups groups)
{
    /// <summary>A logger's last time may be written to fewer digits than time.end.</summary>
    public const double TimeSlack = 1e-6;

    /// <summary>Every field that was made, with the cells or facets on which it is used, so that a check can try it there.</summary>
    public List<(Setting<string> Setting, Field Field, IReadOnlyList<Simplex> Where)> Made { get; } = [];

    public List<string> Notices { get; } = [];

    private SimplexMesh Mesh => groups.Mesh;

    /// <summary>The field of a setting that the scenario holds; null if it does not.</summary>
    /// <param name="where">The cells or facets on which it is used; the whole part if omitted.</param>
    /// <param name="mayVary">Whether it may depend on the time.</param>
    public Field? Read(Setting<string>? setting, IReadOnlyList<Simplex>? where = null, bool mayVary = true)
    {
        if (setting is null || scenario.Find(setting) is not { } text)
            return null;
        var field = setting.Kind is not FormulaKind ? FromColumn(setting, text)
            : PropertyTable.IsTable(text) ? Field.Table(PropertyTable.Parse(text).Rows)
            : FromFormula(setting, text, mayVary);
        Made.Add((setting, field, where ?? Mesh.Cells));
        return field;
    }

    /// <summary>A field by cell from a value for each of some regions; null if there are none.</summary>
    /// <param name="elsewhere">The field of the other cells; null if every cell must be given one.</param>
    public Field? ByRegion(IEnumerable<Setting<string>> settings, Field? elsewhere, bool mayVary)
    {
        var (fields, owners) = (new Field?[Mesh.CellCount], new Setting<string>?[Mesh.CellCount]);
        Setting<string>? first = null;
        foreach (var setting in settings)
        {
            first ??= setting;
            var cells = groups.Cells(setting.Name, setting);
            var field = Read(setting, [.. cells.Select(cell => Mesh.Cells[cell])], mayVary);
            foreach (var cell in cells)
            {
                if (owners[cell] is { } other && scenario.Find(other) != scenario.Find(setting))
                    throw new SettingException(
                        $"{other.Key} and {setting.Key} differ, but their regions overlap. Give each cell one value.", setting);
                (fields[cell], owners[cell]) = (field, setting);
            }
        }

        if (first is not null && elsewhere is null && Array.IndexOf(fields, null) is >= 0 and var bare)
            throw NoValue(first, bare);
        return first is null ? null : Field.ByCell([.. fields.Select(field => field ?? elsewhere!)]);
    }

    private SettingException NoValue(Setting setting, int cell)
    {
        var (owner, place) = (Mesh.Regions.FirstOrDefault(region => region.Cells.Contains(cell)), Mesh.Centre(Mesh.Cells[cell]));
        return new SettingException(
            owner is null
                ? $"{setting.Section} has no value at {place.ToString(Mesh.Dimension)}, which is in no region. Put every cell of the mesh "
                    + "in one."
                : $"{setting.Section} has no value for the region {Wording.Quote(owner.Name ?? $"{owner.Number}")}. Give every region one.",
            setting);
    }

    private Field FromFormula(Setting setting, string text, bool mayVary)
    {
        var (formula, subject) = (Formula.Parse(text), $"{setting.Key} {Wording.Quote(text)}");
        if (formula.UsesTime && !mayVary)
        {
            var hint = setting.Kind is LawKind ? " The temperature is u." : "";
            throw new SettingException($"{subject} uses t, but may depend on the place alone. Remove t.{hint}", setting);
        }

        if (formula.UsesTime && scenario.Time is null)
            throw new SettingException(
                $"{subject} uses t, but {scenario.Problem.ToName()} is steady. Remove t, or use problem: heat.", setting);
        if (formula.Dimension > Mesh.Dimension)
        {
            var remedy = setting == EquationKeys.Solution
                ? "Give a solution without it, since the default is for 2D, or else truth.boundary or data.file."
                : "Remove it.";
            throw new SettingException(
                $"{subject} uses {"xyz"[formula.Dimension - 1]}, but the part is in {Mesh.Dimension}D. {remedy}", setting);
        }

        return formula.UsesState ? Field.OfState((place, u) => formula.Evaluate(place, 0, u))
            : formula.UsesTime ? new Field((place, t) => formula.Evaluate(place, t))
            : new Field(place => formula.Evaluate(place, 0));
    }

    private Field FromColumn(Setting setting, string name)
    {
        if (scenario is not { Time: { } time, DataFile: { } hash })
            throw new SettingException(
                $"{setting.Key} is a column over time, which needs problem: heat and a data.file. Give a number or a formula.", setting);
        var file = files.WithHash(hash, DataKeys.File);
        var column = SettingException.Blame(
            () => TimeColumn.Read(file, name, ScenarioReading.OfData(scenario), ScenarioReading.IsFlow(setting)), setting);
        if (column.First > TimeSlack * time.End || column.Last < (1 - TimeSlack) * time.End)
        {
            throw new SettingException(
                $"The column {Wording.Quote(name)} of {file.Name} runs from t = {column.First:G7} to {column.Last:G7}, but {setting.Key} "
                + $"needs it from 0 to {time.End:G7}. Add rows, shift their times, or change time.end.",
                setting);
        }

        Notices.AddRange(column.Notices);
        return new Field((_, t) => column.At(t));
    }
}

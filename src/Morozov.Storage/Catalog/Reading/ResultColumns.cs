using Morozov.Numerics;
using Morozov.Studies;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>What a column has one value for. Each level needs the tables of those before it.</summary>
internal enum ColumnLevel { Study, Scenario, Realisation, Curve }

/// <param name="Sql">Its value, in terms of the tables member, scenario, stored and curve.</param>
/// <param name="Key">Its place in the study file, for a setting.</param>
/// <param name="Choices">Its possible values, if they are a fixed set.</param>
internal sealed record ResultColumn(
    string Name, CellKind Kind, ColumnLevel Level, string Sql, string? Key = null, IReadOnlyList<string>? Choices = null)
{
    public bool IsNumeric => Kind is CellKind.Number or CellKind.WholeNumber;
}

/// <summary>The columns of the results view, in its order, followed by the study's axes that have none there.</summary>
internal sealed class ResultColumns
{
    private static readonly string[] LeadingSettings =
        ["problem", "shape", "fraction", "h", "solution", "noise_level", "projector", "rule"];

    private static readonly string[] LeadingNumbers =
    [
        "delta", "epsilon", "discrepancy", "data_norm", "perp_norm", "error_h1", "error_h1_rel", "error_obs", "error_obs_rel",
        "integral_data", "integral_solution", "constraint_norm",
    ];

    private static readonly ResultColumn[] InView =
    [
        new("scenario", CellKind.Text, ColumnLevel.Scenario, "scenario.hash"),
        Stored("replicate", CellKind.WholeNumber),
        Stored("status", CellKind.Text) with { Choices = StudyRow.StatusNames },
        .. SettingColumns.All.Where(setting => LeadingSettings.Contains(setting.Name)).Select(Setting),
        .. LeadingNumbers.Select(name => Stored(name, CellKind.Number)),
        new("curve_epsilon", CellKind.Numbers, ColumnLevel.Scenario, "scenario.curve_epsilon"),
        new("curve_discrepancy", CellKind.Numbers, ColumnLevel.Curve, "curve.discrepancy"),
        new("curve_error", CellKind.Numbers, ColumnLevel.Curve, "curve.error"),
        .. SettingColumns.All.Where(setting => !LeadingSettings.Contains(setting.Name)).Select(Setting),
        new("mesh_file", CellKind.Text, ColumnLevel.Scenario, "member.mesh_file", "domain.mesh"),
        new("data_file", CellKind.Text, ColumnLevel.Scenario, "member.data_file", "data.file"),
        Stored("solution_norm", CellKind.Number),
        Stored("discrepancy_floor", CellKind.Number),
        Stored("message", CellKind.Text),
        Stored("iterations", CellKind.WholeNumber),
        Stored("duality_gap", CellKind.Number),
        new("axes", CellKind.Json, ColumnLevel.Scenario, "member.axes"),
        Stored("version", CellKind.Text),
        Stored("silo", CellKind.Text),
        Stored("computed_at", CellKind.Time),
    ];

    public ResultColumns(StudyStatus study)
    {
        var name = new ResultColumn("study", CellKind.Text, ColumnLevel.Study, Sql.Literal(study.Name));
        var extra = study.Axes.Where(axis => !InView.Any(column => column.Name == axis.Name)).Select(Axis);
        All = [name, .. InView, .. extra];
    }

    public IReadOnlyList<ResultColumn> All { get; }

    public static string LabelSql(StudyAxis axis) => $"(member.labels ->> {Sql.Literal(axis.Name)})";

    public static string NumberSql(StudyAxis axis) =>
        axis.IsNumeric ? $"(member.axes -> {Sql.Literal(axis.Name)})::float8" : "NULL::float8";

    public static bool Matches(string? name, string wanted) => string.Equals(name, wanted.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>Finds a column by its name, or by its key in the study file.</summary>
    /// <param name="purpose">Completes "There is no column …", and says what <paramref name="suits"/> allows.</param>
    public ResultColumn Find(string name, string purpose, Func<ResultColumn, bool> suits)
    {
        var allowed = All.Where(suits).ToList();
        return allowed.Find(column => Matches(column.Name, name))
            ?? allowed.Find(column => Matches(column.Key, name))
            ?? throw new InputException(
                $"There is no column '{name}' {purpose}. Choose from: {string.Join(", ", allowed.Select(column => column.Name))}.");
    }

    public ResultColumn FindNumber(string name) => Find(name, "of numbers to summarise", column => column.IsNumeric);

    private static ResultColumn Stored(string name, CellKind kind) => new(name, kind, ColumnLevel.Realisation, $"stored.{name}");

    private static ResultColumn Setting(SettingColumn setting) =>
        new(setting.Name, setting.Kind, ColumnLevel.Scenario, $"scenario.{setting.Name}", setting.Key, setting.Choices);

    private static ResultColumn Axis(StudyAxis axis) => axis.IsNumeric
        ? new(axis.Name, CellKind.Number, ColumnLevel.Scenario, NumberSql(axis), axis.Key)
        : new(axis.Name, CellKind.Text, ColumnLevel.Scenario, LabelSql(axis), axis.Key);
}

using Morozov.Numerics;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>What a column has one value for, and so which tables it needs.</summary>
internal enum ColumnLevel { Study, Scenario, Realisation, Curve, Probe }

/// <param name="Sql">Its value, in terms of the tables member, scenario, named, stored, curve and probed.</param>
/// <param name="Key">Its place in the study file, for a setting.</param>
/// <param name="Choices">Its possible values, if they are a fixed set.</param>
internal sealed record ResultColumn(
    string Name, CellKind Kind, ColumnLevel Level, string Sql, string? Key = null, IReadOnlyList<string>? Choices = null)
{
    public bool IsNumeric => Kind is CellKind.Number or CellKind.WholeNumber;

    /// <summary>Null for a setting, and for what is not a number.</summary>
    public Quantity? Quantity { get; init; }

    /// <summary>A second name, which never clashes: probes.NAME.</summary>
    public string? Alias { get; init; }

    /// <summary>Which of its probe's quantities it is: value, sd, max and so on.</summary>
    public string? Part { get; init; }

    /// <summary>False for one that is given only when it is asked for by name.</summary>
    public bool IsListed { get; init; } = true;

    /// <summary>The SQL of its value in a solved realisation, and of null in any other.</summary>
    public string Solved => $"CASE stored.status WHEN 'solved' THEN {Sql}::float8 END";

    public IEnumerable<string> Names => new[] { Name, Alias, Key }.OfType<string>();
}

/// <summary>The columns of the results view, in its order, with the study's other axes and its probes' quantities.</summary>
internal sealed class ResultColumns
{
    /// <summary>The view's order where history has set it. Columns that are not named here follow, as they are declared.</summary>
    private static readonly string[] Order =
    [
        "scenario", "replicate", "status", "problem", "shape", "fraction", "h", "solution", "noise_level", "projector", "rule",
        "delta", "epsilon", "discrepancy", "data_norm", "perp_norm", "error_h1", "error_h1_rel", "error_obs", "error_obs_rel",
        "integral_data", "integral_solution", "constraint_norm", "curve_epsilon", "curve_discrepancy", "curve_error",
        "observed", "time_end", "time_steps", "source", "flux", "noise_delta", "noise_scale", "noise_model", "noise_length", "noise_perp",
        "seed", "data_delta", "data_level", "data_sigma", "constraint_projector", "modes", "tau", "fixed_epsilon", "method",
        "mesh_file", "data_file", "solution_norm", "discrepancy_floor", "message", "iterations", "duality_gap",
        "axes", "version", "silo", "computed_at", "length", "unit", "prior", "smoothness", "noise_sigma", "target",
        "frame", "warning", "curve_score", "error_target_rel", "error_target_rms", "error_truth_rel",
    ];

    private static readonly ResultColumn[] Declared =
    [
        new("scenario", CellKind.Text, ColumnLevel.Scenario, "scenario.hash"),
        Stored("replicate", CellKind.WholeNumber),
        Stored("status", CellKind.Text) with { Choices = StudyRow.StatusNames },
        new("curve_epsilon", CellKind.Numbers, ColumnLevel.Scenario, "scenario.curve_epsilon"),
        new("curve_discrepancy", CellKind.Numbers, ColumnLevel.Curve, "curve.discrepancy"),
        new("curve_error", CellKind.Numbers, ColumnLevel.Curve, "curve.error"),
        new("curve_score", CellKind.Numbers, ColumnLevel.Curve, "curve.score"),
        new("mesh_file", CellKind.Text, ColumnLevel.Scenario, "member.mesh_file", "domain.mesh"),
        new("data_file", CellKind.Text, ColumnLevel.Scenario, "member.data_file", "data.file"),
        new("axes", CellKind.Json, ColumnLevel.Scenario, "member.axes"),
        Stored("frame", CellKind.Text),
        Stored("message", CellKind.Text),
        Stored("warning", CellKind.Text),
        Stored("version", CellKind.Text),
        Stored("silo", CellKind.Text),
        Stored("computed_at", CellKind.Time),
        .. Quantities.All.Select(Number),
        .. ScenarioColumns.All.Select(
            setting => Setting(setting.Name, KindOf(setting.Type), setting.Key) with { Choices = setting.Choices }),
    ];

    public static readonly ResultColumn[] InView = [.. Declared.OrderBy(column => (uint)Array.IndexOf(Order, column.Name))];

    private readonly ResultColumn[] _known;

    public ResultColumns(StudyStatus study, StoredLayout layout, StudyUnits units)
    {
        var name = new ResultColumn("study", CellKind.Text, ColumnLevel.Study, Sql.Literal(study.Name));
        var extra = study.Axes.Where(axis => !InView.Any(column => column.Name == axis.Name)).Select(Axis);

        // The other axes and the probes keep the places that they had in released exports, for programs that read by position.
        var axesPlace = Array.IndexOf(Order, "computed_at") + 1;
        ResultColumn[] before = [name, .. InView[..axesPlace], .. extra, .. InView[axesPlace..Order.Length]];
        var after = InView[Order.Length..];
        ResultColumn[] probes = [.. ProbeColumns.Of(layout, units, [.. before, .. after])];
        ResultColumn WithUnit(ResultColumn column) => column with { Quantity = column.Quantity?.In(units) };
        _known = [.. layout.IsOfOperator ? before.Select(InOperatorsNorm) : before.Select(WithUnit), .. probes, .. after.Select(WithUnit)];
        All = [.. _known.Where(column => column.IsListed)];
        Searched = study.Goal?.Search is { } search ? Match(search.Quantity, [.. _known.Where(column => column.IsNumeric)]) : null;
        Probes =
        [
            .. probes.GroupBy(column => column.Quantity!.Probe!)
                .Select(probe => new StudyProbe(probe.Key, probe.ToDictionary(column => column.Part!, column => column.Name))
                {
                    IsNumber = layout.Numbers.Contains(probe.Key),
                    Unit = units.Probes.GetValueOrDefault(probe.Key),
                }),
        ];
    }

    public IReadOnlyList<ResultColumn> All { get; }

    public IReadOnlyList<StudyProbe> Probes { get; }

    /// <summary>What a search is after; null with no search, and for a probe that no result has yet.</summary>
    public ResultColumn? Searched { get; }

    /// <summary>Every name that finds a column.</summary>
    public IEnumerable<string> Names => _known.SelectMany(column => column.Names);

    public static string LabelSql(StudyAxis axis) => $"(member.labels ->> {Sql.Literal(axis.Name)})";

    public static string NumberSql(StudyAxis axis) =>
        axis.IsNumeric ? $"(member.axes -> {Sql.Literal(axis.Name)})::float8" : "NULL::float8";

    public static bool Matches(string? name, string wanted) =>
        string.Equals(name?.Trim(), wanted.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>Finds a column by its name, or by its key in the study file. Case counts only where it tells two apart.</summary>
    /// <param name="purpose">Completes "There is no column …", and says what <paramref name="suits"/> allows.</param>
    public ResultColumn Find(string name, string purpose, Func<ResultColumn, bool> suits)
    {
        var allowed = _known.Where(suits).ToList();
        return Match(name, allowed) ?? throw new InputException(
            $"There is no column '{name}' {purpose}. "
            + $"Choose from: {string.Join(", ", allowed.Where(column => column.IsListed).Select(column => column.Name))}.");
    }

    /// <summary>The deviation that goes with a probe's value; null for any other column.</summary>
    public ResultColumn? DeviationOf(ResultColumn column) => column.Part == "value"
        ? Array.Find(_known, other => other.Part == "sd" && other.Quantity!.Probe == column.Quantity!.Probe)
        : null;

    public ResultColumn FindNumber(string name) => Find(name, "of numbers to summarise", column => column.IsNumeric);

    /// <summary>Lists are split at commas on their way here, so this joins the pieces of a user's name that holds one.</summary>
    public List<string> Rejoin(IReadOnlyList<string> pieces)
    {
        var split = Names.Where(name => name.Contains(',', StringComparison.Ordinal))
            .Select(name => (Name: name, Parts: name.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)))
            .Where(known => known.Parts.Length > 0)
            .OrderByDescending(known => known.Parts.Length)
            .ToList();
        var names = new List<string>();
        for (var next = 0; next < pieces.Count;)
        {
            var (name, parts) = split.Find(known => pieces.Skip(next).Take(known.Parts.Length).SequenceEqual(known.Parts));
            names.Add(name ?? pieces[next]);
            next += parts?.Length ?? 1;
        }

        return names;
    }

    private static ResultColumn? Match(string name, List<ResultColumn> columns) =>
        columns.Find(column => column.Alias == name)
        ?? columns.Find(column => column.Name == name)
        ?? columns.Find(column => Matches(column.Name, name))
        ?? columns.Find(column => Matches(column.Key, name) || Matches(column.Alias, name));

    private static CellKind KindOf(Type type) =>
        type == typeof(double) ? CellKind.Number : type == typeof(long) ? CellKind.WholeNumber : CellKind.Text;

    private static ResultColumn Stored(string name, CellKind kind) => new(name, kind, ColumnLevel.Realisation, $"stored.{name}");

    private static ResultColumn InOperatorsNorm(ResultColumn column) =>
        column with { Quantity = Quantities.OfOperator.FirstOrDefault(error => error.Name == column.Name) ?? column.Quantity };

    private static ResultColumn Number(Quantity quantity) =>
        Stored(quantity.Name, KindOf(quantity)) with { Quantity = quantity };

    private static CellKind KindOf(Quantity quantity) => quantity.Format == QuantityFormat.Whole ? CellKind.WholeNumber : CellKind.Number;

    // L = 1 is left out of a scenario, so that the released ones keep their identity.
    private static ResultColumn Setting(string name, CellKind kind, string key) =>
        new(name, kind, ColumnLevel.Scenario, name == "length" ? "coalesce(scenario.length, 1)" : $"scenario.{name}", key);

    private static ResultColumn Axis(StudyAxis axis) => axis.IsNumeric
        ? new(axis.Name, CellKind.Number, ColumnLevel.Scenario, NumberSql(axis), axis.Key)
        : new(axis.Name, CellKind.Text, ColumnLevel.Scenario, LabelSql(axis), axis.Key);
}

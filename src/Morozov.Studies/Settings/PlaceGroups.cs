using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Settings;

/// <summary>x, y and z under one key. The first is required, and a part's dimension decides how many more.</summary>
internal sealed class PlaceKeys(
    string key, string axisName, NumberKind kind, Stage stage, Scope? scope, Func<char, string> describe, bool mayBeUncertain = false,
    UnitKind probes = UnitKind.None) : ISettingGroup
{
    private readonly Setting<double>[] _axes = [.. "xyz".Select(axis => new Setting<double>($"{key}.{axis}", kind, null, describe(axis))
    {
        AxisName = $"{axisName}_{axis}",
        Changes = stage,
        Scope = scope,
        IsRequired = axis == 'x',
        MayBeUncertain = mayBeUncertain,
        Measures = UnitKind.Coordinate,
        Probes = probes,
    })];

    public Setting<double> X => _axes[0];

    public IEnumerable<Setting> Settings => _axes;

    /// <summary>The coordinates that a scenario gives, which may not skip an axis.</summary>
    public double[] Read(Scenario scenario, string? name = null)
    {
        var found = Array.ConvertAll(_axes, axis => scenario.Find(axis.For(name)));
        return found is [_, null, not null]
            ? throw new SettingException($"{_axes[2].For(name).Key} is given without y. Give y too.", _axes[2].For(name))
            : [.. found.OfType<double>()];
    }

    /// <summary>The same as a point of a part, which needs one coordinate for each of its dimensions.</summary>
    public Position Read(Scenario scenario, string? name, int dimension)
    {
        var (given, x) = (Read(scenario, name), X.For(name));
        if (given.Length == dimension)
            return ToPosition(given);
        var wanted = Wording.AllOf("xyz"[..dimension].Select(axis => $"{axis}"));
        throw new SettingException($"{x.Section} has {given.Length} of x, y and z, but the part is in {dimension}D. Give {wanted}.", x);
    }

    public static Position ToPosition(double[] coordinates) =>
        new(coordinates[0], coordinates.ElementAtOrDefault(1), coordinates.ElementAtOrDefault(2));
}

/// <summary>A list of shapes whose union is the observed region of the unit square.</summary>
/// <param name="noun">What it lists, in the singular.</param>
/// <param name="sizes">The keys of a shape besides those of its centre.</param>
internal sealed class ShapeKeys(string key, string noun, Scope scope, params string[] sizes) : ISettingGroup
{
    private readonly Setting<double>[] _fields = [.. sizes.Prepend("y").Prepend("x").Select((name, index) => new Setting<double>(
        $"{key}.N.{name}",
        index < 2 ? NumberKind.Any : NumberKind.Positive,
        null,
        index < 2 ? $"The {name} of the centre of an observed {noun} in the unit square." : $"The {name} of that {noun}.")
    {
        AxisName = $"{noun}N_{name}",
        Changes = Stage.Mesh,
        Scope = scope,
        IsRequired = true,
        Measures = UnitKind.Coordinate,
    })];

    public Setting<double> X => _fields[0];

    public IEnumerable<Setting> Settings => _fields;

    /// <summary>Each shape's x, y and sizes.</summary>
    public IEnumerable<double[]> Read(Scenario scenario) =>
        scenario.NamesOf(X).Select(number => Array.ConvertAll(_fields, part => scenario.Get(part.For(number))));
}

/// <summary>The layers of a part in 1D, from left to right.</summary>
internal sealed class LayerKeys : ISettingGroup
{
    public Setting<string> Name { get; } = new("domain.layers.N.name", TextKind.Line, null, "The region that a layer of a 1D part is.")
    { AxisName = "layerN_name", Changes = Stage.Mesh, IsRequired = true };

    public Setting<double> Thickness { get; } = new("domain.layers.N.thickness", NumberKind.Positive, null, "The thickness of that layer.")
    { AxisName = "layerN_thickness", Changes = Stage.Mesh, IsRequired = true, MayBeUncertain = true, Measures = UnitKind.Coordinate };

    public IEnumerable<Setting> Settings => field ??= [Name, Thickness];
}

/// <summary>Point sensors: a list of them, a file of them, or the places in the table of their readings.</summary>
internal sealed class SensorKeys(
    string key, string noun, string table, Stage stage, string what, Scope? scope = null, bool mayBeUncertain = false) : ISettingGroup
{
    public const string InTable = "data";

    public Setting<string> File { get; } = new(key, new FileKind(InTable), null,
        $"{what}: a list of {{name, x, y, z}}, a file of them, or {InTable} for the places in {table}.")
    { AxisName = $"{noun}s_file", Changes = stage, Scope = scope };

    public Setting<string> Name { get; } = new(
        $"{key}.N.name", TextKind.Line, null, $"The sensor's column in {table}. The default is s1, s2, ….")
    { AxisName = $"{noun}N_name", Changes = stage, Scope = scope };

    public PlaceKeys Place { get; } = new(
        $"{key}.N", $"{noun}N", NumberKind.Any, stage, scope, axis => $"The sensor's {axis}.", mayBeUncertain);

    public IEnumerable<Setting> Settings => field ??= [File, Name, .. Place.Settings];
}

/// <summary>The numbers that are wanted of a solution, each of one kind.</summary>
internal sealed class ProbeKeys : ISettingGroup
{
    public PlaceKeys At { get; } = new(
        "probes.NAME.at", "probe_NAME", NumberKind.Any, Stage.Known, null, axis => $"The {axis} of a probe of u.", probes: UnitKind.Value);

    public Setting<string> Mean { get; } = Over("mean", UnitKind.Value, "A probe of the mean of u over this region or boundary.");

    public Setting<string> Min { get; } = Over("min", UnitKind.Value, "A probe of the least u on this region or boundary.");

    public Setting<string> Max { get; } = Over("max", UnitKind.Value, "A probe of the greatest u on this region or boundary.");

    public Setting<string> Flux { get; } = Over("flux", UnitKind.Flow, "A probe of the total flow into the part through this boundary.");

    public Setting<string> Transfer { get; } =
        Over("transfer", UnitKind.Transfer, "A probe of the heat transfer coefficient of this boundary.");

    public SignalKeys Ambient { get; } = new(
        "probes.NAME.ambient", "probe_NAME_ambient", UnitKind.Value, Stage.Known, "The ambient value of that coefficient",
        mayBeUncertain: true);

    public Setting<long> Index { get; } = new(
        "probes.NAME.index", NumberKind.Whole(1, StudyLimits.Nodes), null, "A probe of this entry of u, counted from 1.")
    { AxisName = "probe_NAME_index", Changes = Stage.Known, Scope = WithOperator };

    public Setting<string> Weights { get; } = new(
        "probes.NAME.weights", new FileKind(), null, "A probe of wᵀu, for the vector in this file.")
    { AxisName = "probe_NAME_weights", Changes = Stage.Known, Scope = WithOperator };

    /// <summary>One setting of each kind of probe on a mesh.</summary>
    public Setting[] Kinds => [At.X, Mean, Min, Max, Flux, Transfer];

    public IEnumerable<Setting> Settings => field ??= [.. At.Settings, Mean, Min, Max, Flux, Transfer, .. Ambient.Settings, Index, Weights];

    private static Scope WithOperator => new("with operator", values => values.Has(OperatorKeys.Observation));

    private static Setting<string> Over(string kind, UnitKind unit, string description) =>
        new($"probes.NAME.{kind}", TextKind.Line, null, description)
        { AxisName = $"probe_NAME_{kind}", Changes = Stage.Known, Probes = unit };
}

using System.Reflection;
using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Formulations.Mixed;

namespace Morozov.Studies.Settings;

/// <summary>Settings that are declared together, such as the kinds of condition on a boundary.</summary>
internal interface ISettingGroup
{
    IEnumerable<Setting> Settings { get; }
}

/// <summary>
/// Every key of a study file: the fields of the tables, in their order. That is also the order of a scenario's stored form, so
/// settings are added but never moved.
/// </summary>
internal static class Keys
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        .. new[]
            {
                typeof(DomainKeys), typeof(EquationKeys), typeof(DataKeys), typeof(MixedKeys), typeof(MethodKeys), typeof(OperatorKeys),
                typeof(OpenKeys), typeof(InputKeys),
            }
            .SelectMany(table => table.GetFields(BindingFlags.Public | BindingFlags.Static).OrderBy(member => member.MetadataToken))
            .SelectMany(member => member.GetValue(null) switch
            {
                Setting setting => [setting],
                ISettingGroup group => group.Settings,
                _ => [],
            }),
    ];

    public static KeyTree Tree { get; } = KeyTree.Of(All);

    /// <summary>A valid value of each key that holds other keys, for messages and for the schema.</summary>
    public static Dictionary<string, string> Examples { get; } = new()
    {
        ["domain"] = "{shape: disk, fraction: 0.4}",
        ["domain.disks"] = "[{x: 0.5, y: 0.5, radius: 0.2}]",
        ["domain.rectangles"] = "[{x: 0.5, y: 0.5, width: 0.2, height: 0.2}]",
        ["domain.box"] = "{x: 0.1, y: 0.05}",
        ["domain.layers"] = "[{name: steel, thickness: 10}, {name: alloy, thickness: 15}]",
        ["domain.sensors"] = "[{name: T1, x: 0.02, y: 0.01}]",
        ["equation"] = "{conductivity: {steel: 45, brass: 110}}",
        ["equation.velocity"] = "{x: 2, y: 0.5}",
        ["boundary"] = "{sides: {flux: 0}, channel: {transfer: 4000, ambient: 293}}",
        ["boundary.NAME"] = "{flux: 0}",
        ["contact"] = "{joint: {between: [steel, alloy], conductance: 2500}}",
        ["contact.NAME"] = "{between: [steel, alloy], conductance: 2500}",
        ["time"] = "{end: 0.5, steps: 8}",
        ["noise"] = "{level: 5%, replicates: 100}",
        ["data"] = "{file: data.csv, delta: 0.01}",
        ["data.image"] = "{left: 0, right: 0.64, top: 0.48, bottom: 0}",
        ["truth"] = "{boundary: {cavity: {flux: 5000}}}",
        ["truth.boundary"] = "{cavity: {flux: 5000}}",
        ["truth.boundary.NAME"] = "{flux: 5000}",
        ["truth.numbers"] = "{conductivity: 16}",
        ["truth.image"] = "{left: 0, right: 0.64, top: 0.48, bottom: 0}",
        ["truth.sensors"] = "[{name: T9, x: 0.02, y: 0.01}]",
        ["probes"] = "{hot_spot: {max: cavity}, heat_in: {flux: cavity}}",
        ["probes.NAME"] = "{at: {x: 0.02, y: 0.01}}",
        ["probes.NAME.at"] = "{x: 0.02, y: 0.01}",
        ["unknown"] = "{torch: {flux: left}, chip: {source: die, length: uniform}}",
        ["unknown.NAME"] = "{flux: left}",
        ["curve"] = "{from: 1e-8, to: 1e2, points: 64}",
        ["operator"] = "{observation: C.mtx, solution_norm: V.mtx}",
    };
}

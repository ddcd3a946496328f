using Morozov.Numerics.Inputs;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Posing;

/// <summary>Turns a scenario's unknown key into the numerics' terms.</summary>
internal static class DeclaredUnknowns
{
    private static UnknownInputKeys Keys => OpenKeys.Declared;

    public static List<Unknown> Read(Scenario scenario, MeshGroups groups) =>
        [.. scenario.NamesOf(Keys.Settings).Select(name => Placed(scenario, groups, name) with
        {
            Sd = scenario.Find(Keys.Sd.For(name)),
            Length = scenario.Find(Keys.Length.For(name)),
            Duration = scenario.Find(Keys.Duration.For(name)),
        })];

    /// <summary>The fluxes and sources, each of which is a probe of its total.</summary>
    public static IEnumerable<string> Totals(Scenario scenario) => scenario.NamesOf(Keys.Flux, Keys.Source);

    /// <summary>The keys that a scenario gives for one unknown.</summary>
    public static Setting[] SettingsOf(Scenario scenario, string name) =>
        [.. Keys.Settings.Select(setting => setting.For(name)).Where(setting => scenario.MeaningOf(setting) is not null)];

    private static Unknown Placed(Scenario scenario, MeshGroups groups, string name)
    {
        var given = SettingsOf(scenario, name);
        switch (given.OfType<Setting<string>>().ToList())
        {
            case [] when name != Unknown.Initial:
                throw new SettingException(
                    $"unknown.{name} does not say what it is. Add flux or value with a boundary, or source with a region, as in "
                    + "{flux: left}.",
                    given);
            case []:
                return scenario.Find(Keys.Duration.For(name)) is not < double.PositiveInfinity
                    ? new Unknown(name, UnknownKind.Initial, [])
                    : throw new SettingException("An initial state has no duration. Remove it.", Keys.Duration.For(name));
            case [var first, var second, ..]:
                throw new SettingException($"unknown.{name} is both a {first.Leaf} and a {second.Leaf}. Give each its own name.", second);
            case [var kind] when kind.Declaration == Keys.Source:
                var cells = groups.Cells(scenario.Get(kind), kind).Select(cell => groups.Mesh.Cells[cell]);
                return new Unknown(name, UnknownKind.Source, [.. cells]) { IsProbe = true };
            case var kinds:
                var only = kinds[0];
                var isFlux = only.Declaration == Keys.Flux;
                var facets = groups.Surface(scenario.Get(only), only, mayBeInside: !isFlux);
                return new Unknown(name, isFlux ? UnknownKind.Flux : UnknownKind.Value, facets) { IsProbe = isFlux };
        }
    }
}

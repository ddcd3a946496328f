using Morozov.Numerics.Inputs;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>The numbers of a part that are not known exactly.</summary>
internal static class Tolerances
{
    /// <summary>Each such number, with what one deviation of it does to its field.</summary>
    public static List<MovedSetting> Of(Scenario scenario)
    {
        if (scenario.Find(InputKeys.Tolerance) is not { } share)
            return [];
        IEnumerable<Setting<string>> Named(Setting<string> declaration) => scenario.NamesOf(declaration).Select(declaration.For);
        IEnumerable<Setting<string>> Parts(CoefficientKeys keys) => Named(keys.ByRegion).DefaultIfEmpty(keys.Whole);
        var storesHeat = scenario.Time is not null || scenario.Has(EquationKeys.Velocity);

        // A ± is two deviations.
        return [.. Parts(EquationKeys.Conductivity).Concat(storesHeat ? Parts(EquationKeys.Capacity) : [])
            .Concat(Named(EquationKeys.Boundary.Transfer))
            .Select(setting => new MovedSetting(setting, field => field.Times(1 + (share / 2))))];
    }

    public static List<Tolerance> Pose(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain) => Of(scenario).ConvertAll(
        moved => new Tolerance(moved.Setting.AxisName, new PosedProblem(scenario, files, domain, moved).Equation));
}

using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Formulations;

/// <summary>The one place that knows which formulations there are.</summary>
internal static class Formulation
{
    /// <summary>A scenario has the first that covers it.</summary>
    public static IReadOnlyList<IFormulation> All { get; } = [new InputFormulation(), new MixedFormulation()];

    public static IFormulation Of(Scenario scenario) => All.First(formulation => formulation.Covers(scenario));
}

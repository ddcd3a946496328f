using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Catalog;

/// <param name="Key">Its place in the study file.</param>
/// <param name="Choices">Its possible values, if they are a fixed set.</param>
internal sealed record SettingColumn(
    string Name, string Key, CellKind Kind, Func<Scenario, object?> Read, IReadOnlyList<string>? Choices = null);

/// <summary>The typed columns of the scenarios table.</summary>
internal static class SettingColumns
{
    public static IReadOnlyList<SettingColumn> All { get; } =
    [
        Choice<ProblemKind>("problem", "problem", scenario => scenario.Problem),
        Choice("shape", "domain.shape", scenario => scenario.Domain.Shape),
        new("fraction", "domain.fraction", CellKind.Number, scenario => scenario.Domain.Fraction),
        new("h", "domain.h", CellKind.Number, scenario => scenario.Domain.H),
        new("observed", "domain.observed", CellKind.Text, scenario => scenario.Domain.Observed),
        new("time_end", "time.end", CellKind.Number, scenario => scenario.Time?.End),
        new("time_steps", "time.steps", CellKind.WholeNumber, scenario => scenario.Time?.Steps),
        new("solution", "solution", CellKind.Text, scenario => scenario.Solution),
        new("source", "source", CellKind.Text, scenario => scenario.Source),
        new("flux", "flux", CellKind.Text, scenario => scenario.Flux),
        new("noise_level", "noise.level", CellKind.Number, scenario => scenario.Noise?.Level ?? scenario.Data?.Level),
        new("noise_delta", "noise.delta", CellKind.Number, scenario => scenario.Noise?.Delta),
        Choice("noise_scale", "noise.scale", scenario => scenario.Noise?.Scale),
        Choice("noise_model", "noise.model", scenario => scenario.Noise?.Model),
        new("noise_length", "noise.length", CellKind.Number, scenario => scenario.Noise?.Length),
        new("noise_perp", "noise.perp", CellKind.Number, scenario => scenario.Noise?.Perp),
        new("seed", "noise.seed", CellKind.WholeNumber, scenario => scenario.Noise?.Seed),
        new("data_delta", "data.delta", CellKind.Number, scenario => scenario.Data?.Delta),
        new("data_level", "data.level", CellKind.Number, scenario => scenario.Data?.Level),
        new("data_sigma", "data.sigma", CellKind.Number, scenario => scenario.Data?.Sigma),
        Choice<ProjectorKind>("projector", "projector", scenario => scenario.Projector),
        Choice("constraint_projector", "constraint", scenario => scenario.Constraint),
        new("modes", "modes", CellKind.WholeNumber, scenario => scenario.Modes),
        Choice<RuleKind>("rule", "rule", scenario => scenario.Rule),
        new("tau", "tau", CellKind.Number, scenario => scenario.Tau),
        new("fixed_epsilon", "epsilon", CellKind.Number, scenario => scenario.Epsilon),
        Choice<MethodKind>("method", "method", scenario => scenario.Method),
    ];

    private static SettingColumn Choice<T>(string name, string key, Func<Scenario, T?> read) where T : struct, Enum =>
        new(name, key, CellKind.Text, scenario => read(scenario)?.ToName(), [.. Enum.GetValues<T>().Select(value => value.ToName())]);
}

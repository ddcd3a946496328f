using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Catalog;

/// <param name="Key">Its place in the study file.</param>
internal sealed record SettingColumn(string Name, string Key, CellKind Kind, Func<Scenario, object?> Read);

/// <summary>The typed columns of the scenarios table.</summary>
internal static class SettingColumns
{
    public static IReadOnlyList<SettingColumn> All { get; } =
    [
        new("problem", "problem", CellKind.Text, scenario => scenario.Problem.ToName()),
        new("shape", "domain.shape", CellKind.Text, scenario => scenario.Domain.Shape?.ToName()),
        new("fraction", "domain.fraction", CellKind.Number, scenario => scenario.Domain.Fraction),
        new("h", "domain.h", CellKind.Number, scenario => scenario.Domain.H),
        new("observed", "domain.observed", CellKind.Text, scenario => scenario.Domain.Observed),
        new("time_end", "time.end", CellKind.Number, scenario => scenario.Time?.End),
        new("time_steps", "time.steps", CellKind.WholeNumber, scenario => scenario.Time?.Steps),
        new("solution", "solution", CellKind.Text, scenario => scenario.Solution),
        new("source", "source", CellKind.Text, scenario => scenario.Source),
        new("flux", "flux", CellKind.Text, scenario => scenario.Flux),
        new("noise_level", "noise.level", CellKind.Number, scenario => scenario.Noise?.Level ?? scenario.Data?.Level),
        new("noise_scale", "noise.scale", CellKind.Text, scenario => scenario.Noise?.Scale.ToName()),
        new("noise_model", "noise.model", CellKind.Text, scenario => scenario.Noise?.Model.ToName()),
        new("noise_length", "noise.length", CellKind.Number, scenario => scenario.Noise?.Length),
        new("noise_perp", "noise.perp", CellKind.Number, scenario => scenario.Noise?.Perp),
        new("seed", "noise.seed", CellKind.WholeNumber, scenario => scenario.Noise?.Seed),
        new("projector", "projector", CellKind.Text, scenario => scenario.Projector.ToName()),
        new("constraint_projector", "constraint", CellKind.Text, scenario => scenario.Constraint?.ToName()),
        new("modes", "modes", CellKind.WholeNumber, scenario => scenario.Modes),
        new("rule", "rule", CellKind.Text, scenario => scenario.Rule.ToName()),
        new("tau", "tau", CellKind.Number, scenario => scenario.Tau),
        new("fixed_epsilon", "epsilon", CellKind.Number, scenario => scenario.Epsilon),
        new("method", "method", CellKind.Text, scenario => scenario.Method.ToName()),
    ];
}

using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Tests;

/// <summary>Scenarios that are made without a study file, and so without its checks.</summary>
internal static class Variants
{
    /// <summary>The scenario with another value of a setting, or without it.</summary>
    public static Scenario With(this Scenario scenario, Setting setting, object? meaning) => new(
        scenario.Entries.Where(entry => !entry.Setting.Equals(setting)).Concat(meaning is null ? [] : [(setting, meaning)]));

    public static Scenario OnMesh(ProblemKind problem, InputFile mesh, string? observed) =>
        new Scenario([(DomainKeys.Problem, problem), (DomainKeys.Mesh, mesh.Hash)]).With(DomainKeys.Observed, observed);

    public static ObservedMesh Domain(string study) =>
        DomainBuilder.Build(StudyLoader.Parse(study, "study.yaml", []).Points[0].Scenario, [], default);
}

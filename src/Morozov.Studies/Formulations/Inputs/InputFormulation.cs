using Morozov.Numerics;
using Morozov.Numerics.Inputs;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>The equation holds exactly, and what is unknown is regularised: a boundary's flux or value, a source, the start.</summary>
internal sealed class InputFormulation : IFormulation
{
    public int Version => 1;

    public bool TakesRawReadings => true;

    public (int Steps, int Values) MostInTime => (StudyLimits.TimeSteps, StudyLimits.SpaceTimeValues);

    /// <summary>All that an <see cref="InputPart"/> depends on.</summary>
    public static Scenario PartSettings(Scenario scenario) =>
        new(scenario.Entries.Where(entry => entry.Setting.Changes <= Stage.Known || entry.Setting.Path[0] is "data" or "truth"));

    public bool Covers(Scenario scenario) => scenario.Formulation == FormulationKind.Inputs;

    /// <summary>A solver holds all that is known, so a data file counts only where one of its columns drives the equation.</summary>
    public Scenario OperatorSettings(Scenario scenario)
    {
        var isDriven = scenario.Entries.Any(entry => entry.Setting is { Leaf: "column", Path: not ["data" or "truth", _] });
        return new(scenario.Entries.Where(entry => entry.Setting.Changes <= Stage.Known
            && (isDriven || entry.Setting.Changes != Stage.Readings || entry.Setting == EquationKeys.Temperature)));
    }

    public IScenarioSolver Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation) =>
        new InputScenarioSolver(scenario, files, cancellation);

    public MeshSize Measure(Scenario scenario, IReadOnlyList<InputFile> files, MeshSize mesh) => mesh with
    {
        Inputs = new InputPart(scenario, files, new TrialDomains(files, CancellationToken.None).Of(scenario)).Size(mesh),
    };

    public long EstimateBytes(Scenario scenario, MeshSize mesh) => new InputCost(mesh.Inputs!).Bytes;

    public SolverTime EstimateTime(Scenario scenario, MeshSize mesh) => new InputCost(mesh.Inputs!).Time;

    public IFormulationChecks Checks(CheckContext context) => new InputChecks(context);
}

using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Operators;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Formulations;

/// <summary>A way to regularise a scenario. Everything outside its own folder reaches it through this.</summary>
internal interface IFormulation
{
    /// <summary>Of its results. <see cref="ResultVersions"/> says when to raise it.</summary>
    int Version { get; }

    /// <summary>
    /// Whether every reading is used at its own place and time. δ is then the deviation σ of one, which need not be stated, and
    /// readings outside the observed set or the times are skipped.
    /// </summary>
    bool TakesRawReadings { get; }

    /// <summary>The most time steps that it takes, and the most nodes times time levels.</summary>
    (int Steps, int Values) MostInTime { get; }

    bool Covers(Scenario scenario);

    /// <summary>The settings that decide what <see cref="Build"/> makes.</summary>
    Scenario OperatorSettings(Scenario scenario);

    /// <summary>Builds what all scenarios of this one's operator key share.</summary>
    IScenarioSolver Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation);

    /// <summary>Adds to the size of a mesh whatever else its estimates need.</summary>
    MeshSize Measure(Scenario scenario, IReadOnlyList<InputFile> files, MeshSize mesh);

    /// <summary>About the most memory that the solver and one solve on it will need, without a twin's true solution.</summary>
    long EstimateBytes(Scenario scenario, MeshSize mesh);

    /// <summary>About how long they will take, likewise.</summary>
    SolverTime EstimateTime(Scenario scenario, MeshSize mesh);

    /// <summary>Its own checks, for the scenarios of one study.</summary>
    IFormulationChecks Checks(CheckContext context);
}

/// <summary>What stands behind a <see cref="ScenarioOperator"/>, which describes each member. Any number of threads may use it.</summary>
internal interface IScenarioSolver
{
    long MemoryBytes { get; }

    RealisationBlock Solve(Scenario scenario, IReadOnlyList<InputFile> files, int first, int count, CancellationToken cancellation);

    ScenarioField Field(
        Scenario scenario, IReadOnlyList<InputFile> files, int replicate, bool withDeviation, CancellationToken cancellation);

    LCurve LCurve(Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation);

    OperatorExport Export(string study, Scenario scenario, IReadOnlyList<InputFile> files, int replicate, CancellationToken cancellation);
}

/// <summary>
/// A formulation's share of <see cref="ScenarioChecks"/>, in the order of the calls. It refuses by a <see cref="SettingException"/>,
/// and gives notices and facts through its <see cref="CheckContext"/>.
/// </summary>
internal interface IFormulationChecks
{
    /// <summary>Fills in the defaults that depend on the study's files.</summary>
    Scenario Complete(Scenario scenario, Func<Scenario, ObservedMesh> domain);

    /// <summary>What needs no mesh.</summary>
    void CheckSettings(Scenario scenario);

    /// <summary>Once for each distinct part. It says what is unknown. Formulas that it reads of the posed fields are then tried.</summary>
    void CheckPart(Scenario scenario, ObservedMesh domain, PosedProblem posed);

    /// <summary>Hears that the values lie far from 0, by the start of a sentence that says so.</summary>
    void RemarkOnOffset(string finding);

    /// <summary>Refuses what it cannot solve at this size, or with these readings. Gives the size as measured.</summary>
    MeshSize CheckSize(Scenario scenario, MeshSize size, Func<ObservedMesh> domain);

    /// <summary>
    /// The same in place of all since <see cref="CheckSettings"/>, quickly, from the size that was measured for a scenario with other
    /// numbers. Null if that cannot tell whether it is within the limits.
    /// </summary>
    MeshSize? CheckSizeLike(Scenario scenario, MeshSize size, MeshSize like, Func<ObservedMesh> domain);
}

using Morozov.Numerics.Inputs;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>A scenario's part with its readings, as a problem for <see cref="InputSolver"/>. Making one assembles nothing.</summary>
internal sealed class InputPart
{
    private readonly Scenario _scenario;
    private readonly IReadOnlyList<InputFile> _files;

    public InputPart(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain)
    {
        (_scenario, _files, Observed) = (scenario, files, new ObservedProblem(scenario, files, domain));
        Data = scenario.DataFile is null ? null : new MeasuredData(scenario, files, domain);
        Plan = Data is null ? null : new ReadingPlan(Data, isTimed: scenario.Time is not null);
    }

    public ObservedProblem Observed { get; }

    /// <summary>Null for synthetic data.</summary>
    public MeasuredData? Data { get; }

    /// <summary>Null likewise.</summary>
    public ReadingPlan? Plan { get; }

    /// <summary>The unknowns, the readings and the probes, without the tolerances, each of which poses the equation again.</summary>
    public InputProblem Outline()
    {
        var posed = Observed.Posed;
        return new InputProblem(posed.Equation, Plan?.Observe(Observed.Domain.Mesh.Dimension) ?? Observed.Observe(0))
        {
            Unknowns = posed.Unknowns,
            Probes = posed.Probes,
            Refinements = InputKeys.Refinements(_scenario),
            Exact = posed.Exact,
            Twin = posed.TwinEquation,
            TwinRefinements = (int)_scenario.Get(DataKeys.TruthRefine),
            Target = posed.Target,
        };
    }

    public InputProblem Problem() => Outline() with { Tolerances = Tolerances.Pose(_scenario, _files, Observed.Domain) };
}

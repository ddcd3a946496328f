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

    /// <param name="refinements">In place of the scenario's.</param>
    public InputSize Size(int? refinements = null)
    {
        var (problem, domain, levels) = (Outline(), Observed.Domain, (_scenario.Time?.Steps ?? 0) + 1);
        var observed = domain.Cells.Select(cell => domain.Mesh.Cells[cell]).Concat(domain.Facets);
        var places = Data?.Places.Count ?? (domain.Sensors.Count + observed.SelectMany(simplex => simplex.ToArray()).Distinct().Count());
        return InputSize.Of(problem with { Refinements = refinements ?? problem.Refinements }) with
        {
            Places = places,
            Readings = Plan?.Readings.Count ?? (places * levels),
            Moments = Plan?.Readings.DistinctBy(reading => reading.Time).Count() ?? levels,
            Tolerances = Tolerances.Of(_scenario).Count,
            Probes = PosedProblem.ProbeNames(_scenario).Count(),
            HasExtremes = _scenario.Has(DataKeys.Probes.Min) || _scenario.Has(DataKeys.Probes.Max),
            HasTruth = Data?.Truth is not null || problem is not { Exact: null, Twin: null },
        };
    }

    public InputProblem Problem() => Outline() with { Tolerances = Tolerances.Pose(_scenario, _files, Observed.Domain) };
}

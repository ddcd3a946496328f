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

    public InputPart(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain)
    {
        (_scenario, Observed) = (scenario, new ObservedProblem(scenario, files, domain));
        Data = scenario.DataFile is null ? null : new MeasuredData(scenario, files, domain);
        Plan = Data is null ? null : new ReadingPlan(Data, isTimed: scenario.Time is not null);
        var observation = Plan?.Observe(domain.Mesh.Dimension) ?? Observed.Observe(0);
        Problem = new VariedPart(scenario, files, domain, observation).Problem(Observed.Posed);
    }

    public ObservedProblem Observed { get; }

    /// <summary>Null for synthetic data.</summary>
    public MeasuredData? Data { get; }

    /// <summary>Null likewise.</summary>
    public ReadingPlan? Plan { get; }

    public InputProblem Problem { get; }

    /// <summary>That on the scenario's own mesh, which this part's may only stand in for.</summary>
    public InputSize Size(MeshSize mesh) =>
        Observed.Domain.Fineness < 1 ? ScaledSize.Of(_scenario, mesh, Size(), Observed.Domain.Mesh.NodeCount) : Size();

    /// <param name="refinements">In place of the scenario's.</param>
    public InputSize Size(int? refinements = null)
    {
        var (problem, domain, levels) = (Problem, Observed.Domain, (_scenario.Time?.Steps ?? 0) + 1);
        var observed = domain.Cells.Select(cell => domain.Mesh.Cells[cell]).Concat(domain.Facets);
        var places = Data?.Places.Count ?? (domain.Sensors.Count + observed.SelectMany(simplex => simplex.ToArray()).Distinct().Count());
        return InputSize.Of(problem with { Refinements = refinements ?? problem.Refinements }) with
        {
            Places = places,
            Readings = Plan?.Readings.Count ?? (places * levels),
            Moments = Plan?.Readings.DistinctBy(reading => reading.Time).Count() ?? levels,
            Tolerances = problem.Tolerances.Count,
            Probes = PosedProblem.ProbeNames(_scenario).Count(),
            HasExtremes = _scenario.Has(DataKeys.Probes.Min) || _scenario.Has(DataKeys.Probes.Max),
            HasTruth = Data?.Truth is not null || problem is not { Exact: null, Twin: null },
        };
    }
}

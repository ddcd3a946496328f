using BitFaster.Caching.Lru;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Tries all that can be known of a study's scenarios without solving, and each distinct part of them once.</summary>
internal sealed class ScenarioChecks(CheckContext context, int replicates)
{
    private const int RememberedDomains = 64;

    /// <summary>Sixtieths include the halves, thirds, quarters and fifths at which people put singularities.</summary>
    private static readonly Lazy<SimplexMesh> StandIn = new(() => MeshGenerator.Box(new Position(1, 1), 1.0 / 60));

    private readonly MeaningChecks _meanings = new(context, replicates);
    private readonly SizeChecks _sizes = new(context);
    private readonly Dictionary<IFormulation, IFormulationChecks> _own = [];
    private readonly PartChecks _parts = new(context);
    private readonly DataChecks _data = new(context);
    private readonly ClassicLru<Scenario, ObservedMesh> _domains = new(RememberedDomains);
    private readonly HashSet<Scenario> _posed = [];

    private OperatorChecks Operators => field ??= new(context, _data);

    /// <summary>The frames of the measurements, which take the place of replicates; null for synthetic data.</summary>
    public int? Frames => _data.Frames;

    /// <summary>A scenario with the defaults that depend on its files.</summary>
    public Scenario Complete(Scenario scenario) => ChecksOf(Formulation.Of(scenario)).Complete(scenario, variant =>
    {
        _sizes.Check(variant);
        return Domain(variant);
    });

    public MeshSize Check(Scenario scenario)
    {
        var own = ChecksOf(Formulation.Of(scenario));
        FormulationChoice.RefuseOthersValues(scenario, context);
        own.CheckSettings(scenario);
        _meanings.Check(scenario);
        if (scenario.Problem == ProblemKind.Operator || scenario.Has(OperatorKeys.Observation))
            return Operators.Check(scenario);
        var size = _sizes.Check(scenario);
        var isStandIn = IsPlainSquare(scenario);
        var known = scenario.UpTo(Stage.Known);
        if (_posed.Add(isStandIn ? new Scenario(known.Entries.Where(entry => entry.Setting.Changes != Stage.Mesh)) : known))
        {
            var domain = isStandIn ? OnStandIn(scenario) : Domain(scenario);
            _parts.Check(scenario, domain, new PosedProblem(scenario, context.Files, domain), own, isStandIn);
        }

        if (scenario.DataFile is not null)
            _data.Check(scenario, Domain(scenario), own);
        size = scenario.HasSensors ? size with { Sensors = Domain(scenario).Sensors.Count } : size;
        return own.CheckSize(scenario, size, () => Domain(scenario));
    }

    /// <summary>A checked scenario as it is stored.</summary>
    public Scenario Settle(Scenario scenario) => scenario.Problem == ProblemKind.Operator ? Operators.Settle(scenario) : scenario;

    /// <summary>A sweep of the paper's may have thousands of meshes, and any mesh of the square will do to try its formulas on.</summary>
    private static bool IsPlainSquare(Scenario scenario) =>
        scenario is { IsSquare: true, DataFile: null, HasSensors: false, HasPapersEquation: true, IsTwin: false }
        && !scenario.Has(EquationKeys.SourceByRegion) && !scenario.Has(DataKeys.Target)
        && !scenario.Has(DataKeys.Probes) && scenario.Formulation == FormulationKind.Mixed;

    private static ObservedMesh OnStandIn(Scenario scenario)
    {
        var sides = scenario.Find(DomainKeys.Observed) is { } names
            ? new MeshGroups(StandIn.Value, null).Facets(names, DomainKeys.Observed, mayBeInside: false)
            : [];
        return new ObservedMesh(StandIn.Value, [], sides) { Unit = scenario.Find(DomainKeys.Unit) };
    }

    private IFormulationChecks ChecksOf(IFormulation formulation) =>
        _own.TryGetValue(formulation, out var checks) ? checks : _own[formulation] = formulation.Checks(context);

    private ObservedMesh Domain(Scenario scenario) =>
        _domains.GetOrAdd(scenario.UpTo(Stage.Domain), _ => DomainBuilder.Build(scenario, context.Files, CancellationToken.None));
}

using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>
/// Checks all that can be known of a study's scenarios without solving. Settings, sizes and places are checked for each. A trial poses
/// the part on a mesh and reads its data: each distinct part gets one, unless it is optional and a relative has had one.
/// </summary>
internal sealed class ScenarioChecks(CheckContext context, int replicates)
{
    /// <summary>What a trial costs however small its mesh, in cells; and the bytes of readings that cost as much as a cell.</summary>
    private const int LeastEffort = 1000, BytesOfCell = 50;

    private readonly MeaningChecks _meanings = new(context, replicates);
    private readonly SizeChecks _sizes = new(context);
    private readonly Dictionary<IFormulation, IFormulationChecks> _own = [];
    private readonly PartChecks _parts = new(context);
    private readonly DataChecks _data = new(context);
    private readonly TrialDomains _domains = new(context.Files, context.Cancellation);
    private readonly HashSet<UInt128> _posed = [];
    private readonly Dictionary<UInt128, MeshSize> _tried = [];

    /// <summary>The latest trial among the scenarios that differ only in their numbers and formulas.</summary>
    private readonly Dictionary<UInt128, (MeshSize Size, PlaceScreen Places)> _relatives = [];

    /// <summary>The frames of the measurements, which take the place of replicates; null for synthetic data.</summary>
    public int? Frames => _data.Frames;

    /// <summary>What the trials have cost so far, in cells.</summary>
    public long Effort { get; private set; }

    /// <summary>The scenarios whose part was spared its trial.</summary>
    public int Spared { get; private set; }

    private OperatorChecks Operators => field ??= new(context, _data);

    /// <summary>A scenario with the defaults that depend on its files.</summary>
    public Scenario Complete(Scenario scenario) => ChecksOf(Formulation.Of(scenario)).Complete(scenario, variant =>
    {
        _sizes.Check(variant);
        return _domains.Of(variant);
    });

    public MeshSize Check(Scenario scenario, bool isTrialOptional = false)
    {
        var own = ChecksOf(Formulation.Of(scenario));
        FormulationChoice.RefuseOthersValues(scenario, context);
        own.CheckSettings(scenario);
        _meanings.Check(scenario);
        if (scenario.Problem == ProblemKind.Operator || scenario.Has(OperatorKeys.Observation))
            return Operators.Check(scenario);

        var (size, part) = (_sizes.Check(scenario), scenario.Digest(IsOfPart));
        ObservedMesh Domain() => _domains.Of(scenario);
        if (_tried.TryGetValue(part, out var same) && own.CheckSizeLike(scenario, same, same, Domain) is { } known)
            return known;

        var family = scenario.Digest(IsOfFamily);
        if (isTrialOptional && _relatives.TryGetValue(family, out var relative) && relative.Places.Passes(scenario)
            && own.CheckSizeLike(scenario, size with { Sensors = relative.Size.Sensors }, relative.Size, Domain) is { } alike)
        {
            Spared += TrialDomains.IsPlainSquare(scenario) ? 0 : 1;
            return alike;
        }

        return _tried[part] = (_relatives[family] = Try(scenario, size, own)).Size;
    }

    /// <summary>A checked scenario as it is stored.</summary>
    public Scenario Settle(Scenario scenario) => scenario.Problem == ProblemKind.Operator ? Operators.Settle(scenario) : scenario;

    /// <summary>All but the numbers that only a solve reads, such as a seed.</summary>
    private static bool IsOfPart(Setting setting, object meaning) =>
        setting.Changes <= Stage.Known || meaning is not (double or long) || setting.Path[0] is "data" or "truth"
        || IsNoNoise(setting, meaning);

    private static bool IsOfFamily(Setting setting, object meaning) => setting.Kind.Range is null || IsNoNoise(setting, meaning);

    private static bool IsNoNoise(Setting setting, object meaning) => meaning is 0.0 && DataKeys.NoiseSizes.Contains(setting);

    private (MeshSize Size, PlaceScreen Places) Try(Scenario scenario, MeshSize size, IFormulationChecks own)
    {
        var isPlain = TrialDomains.IsPlainSquare(scenario);
        var domain = isPlain ? TrialDomains.OnAnySquare(scenario) : _domains.Of(scenario);
        Effort += LeastEffort;
        if (_posed.Add(scenario.Digest((setting, _) => setting.Changes <= Stage.Known && !(isPlain && setting.Changes == Stage.Mesh))))
        {
            _parts.Check(scenario, domain, new PosedProblem(scenario, context.Files, domain), own, isPlain);
            Effort += domain.Mesh.CellCount;
        }

        if (scenario.DataFile is { } file)
        {
            _data.Check(scenario, domain, own);
            Effort += context.Files.WithHash(file).Content.Length / BytesOfCell;
        }

        context.Units.Add(PartUnits.Of(scenario, domain.Mesh.Dimension, _data.ScaleOf(scenario)));
        size = own.CheckSize(scenario, size with { Sensors = domain.Sensors.Count }, () => _domains.Of(scenario));
        return (size, new PlaceScreen(scenario, domain, context));
    }

    private IFormulationChecks ChecksOf(IFormulation formulation) =>
        _own.TryGetValue(formulation, out var checks) ? checks : _own[formulation] = formulation.Checks(context);
}

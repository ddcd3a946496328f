using Morozov.Numerics.Fem;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Formulations;

/// <summary>Which formulations a study has, by its own word or by the keys that it names, and which keys belong to only one.</summary>
internal sealed class FormulationChoice
{
    /// <summary>Keys that the other formulation does not have, each with a test for the values that ask something of it.</summary>
    private static readonly Claim[] OwnKeys =
    [
        new(FormulationKind.Mixed, [MixedKeys.Projector, MixedKeys.Constraint], value => value is not ProjectorKind.None),
        new(FormulationKind.Mixed, [MethodKeys.Method], value => value is not MethodKind.Auto),
        new(FormulationKind.Mixed, [MixedKeys.Smoothness], value => value is not 0.0),
        new(FormulationKind.Mixed, [MixedKeys.Prior], value => value is not MixedKeys.MeanPrior),
        new(FormulationKind.Mixed, [DomainKeys.Length], _ => true),
        new(FormulationKind.Mixed, [MixedKeys.Modes, MethodKeys.CurveMayEnd], _ => false),
        new(FormulationKind.Inputs, [InputKeys.Tolerance, InputKeys.Offset], value => value is not 0.0),
        new(FormulationKind.Inputs, [InputKeys.Refine], value => value is not 0L),
        new(FormulationKind.Inputs, [.. OpenKeys.Declared.Settings, .. OpenKeys.TruthSource.Settings], _ => true),
    ];

    /// <summary>Materials, shapes and uncertain numbers. They say what the part is, so no formulation may pass over them.</summary>
    private static readonly Claim[] OfRealParts =
    [
        new(FormulationKind.Inputs, [.. Keys.All.Where(setting => setting.MayBeUncertain)], value => value is UncertainNumber),
        new(FormulationKind.Inputs, [.. Keys.All.Where(setting => setting.Kind is LawKind)], LawKind.FollowsState),
        new(FormulationKind.Inputs, [DomainKeys.Symmetry], value => value is not Symmetry.None),
        new(
            FormulationKind.Inputs,
            [
                EquationKeys.Boundary.Emissivity, DataKeys.TruthBoundary.Emissivity, DomainKeys.Layers.Name, EquationKeys.Contacts.Between,
                DataKeys.Probes.Transfer, InputKeys.TruthNumbers,
            ],
            _ => true),
    ];

    /// <summary>Values of shared keys that only one formulation takes.</summary>
    private static readonly Claim[] OwnValues =
    [
        .. OfRealParts,
        new(FormulationKind.Mixed, [DataKeys.Model], value => value is NoiseModel.Correlated or NoiseModel.Split),
        new(FormulationKind.Mixed, [DataKeys.Scale], value => value is NoiseScale.WholeDomain),
        new(FormulationKind.Inputs, [MethodKeys.Rule], value => value is RuleKind.Evidence),
    ];

    /// <summary>Each formulation has an ε, but on a scale of its own, and one that is stated is taken to be the paper's.</summary>
    private static readonly Claim Epsilon = new(FormulationKind.Mixed, [MethodKeys.Epsilon], _ => true);

    private readonly IReadOnlyList<Column> _columns;
    private readonly Column? _stated;

    /// <summary>The claims that some value of the study makes. A large sweep tests each scenario against these alone.</summary>
    private readonly Claim[] _made;
    private readonly Named? _ofThePaper;

    public FormulationChoice(IReadOnlyList<Column> columns)
    {
        (_columns, _stated) = (columns, columns.FirstOrDefault(column => column.Setting == MethodKeys.Formulation));
        _ofThePaper = First([.. OwnKeys, .. OwnValues, Epsilon], claim => claim.Owner == FormulationKind.Mixed);
        _made = Array.FindAll(OwnValues, claim => First([claim], _ => true) is not null);
        var isPart = columns.Any(column => column.Setting.Path is ["data" or "truth" or "unknown", ..] or ["domain", "sensors", ..])
            || First(OfRealParts, _ => true) is not null;
        Default = isPart && _ofThePaper is null && !Gives(OperatorKeys.Observation) ? FormulationKind.Inputs : FormulationKind.Mixed;
    }

    /// <summary>That of a study that states none.</summary>
    public FormulationKind Default { get; }

    /// <summary>The one formulation that has a key; null if both do.</summary>
    public static FormulationKind? OwnerOf(Setting setting) =>
        Array.Find(OwnKeys, claim => claim.Covers(setting))?.Owner;

    /// <summary>Refuses a scenario that has a value of the other formulation, as one of a sweep over both may.</summary>
    public static void RefuseOthersValues(Scenario scenario, CheckContext context)
    {
        foreach (var claim in context.Values.Formulations._made.Where(claim => claim.Owner != scenario.Formulation))
        {
            foreach (var (setting, _) in scenario.Entries.Where(entry => claim.Covers(entry.Setting) && claim.Asks(entry.Meaning)))
                throw context.Clash(setting, MethodKeys.Formulation, $"it belongs to '{claim.Owner.ToName()}'. Choose another");
        }
    }

    public bool EverIs(FormulationKind kind) => _stated?.Values.Any(value => value.Meaning.Equals(kind)) ?? Default == kind;

    /// <summary>Refuses what belongs to a formulation that no scenario has, and says why measurements get the paper's method.</summary>
    public void Check(NoticeList notices)
    {
        if (_stated is not null && EverIs(FormulationKind.Inputs) && Gives(OperatorKeys.Observation))
            throw _stated.Place.Error("formulation 'inputs' needs a part, which an operator does not have. Use mixed, or remove the key.");
        if (First([.. OwnKeys, .. OwnValues], claim => !EverIs(claim.Owner)) is { } stray)
        {
            var owner = stray.Owner.ToName();
            var remedy = Gives(OperatorKeys.Observation) ? "an operator has only 'mixed'. Remove it"
                : _stated is not null ? $"the study has '{_stated.Values[0].Label}'. Remove it, or use formulation: {owner}"
                : _ofThePaper is not null ? $"{_ofThePaper} makes the study 'mixed'. Remove one of them"
                : $"the paper's experiments are 'mixed'. Remove it, or add formulation: {owner}";
            throw stray.Value.Place.Error($"{stray} belongs to formulation '{owner}', but {remedy}.");
        }

        if (_stated is null && _ofThePaper is not null && Gives(DataKeys.File) && !Gives(OperatorKeys.Observation))
        {
            notices.Add("formulations", _ofThePaper.Value.Place.Notice(
                $"{_ofThePaper} belongs to the paper's method, so the study has formulation: mixed. Without it, formulation: inputs "
                + "would conserve heat, and give bands that hold the truth."));
        }
    }

    private bool Gives(Setting setting) => _columns.Any(column => column.Setting == setting);

    /// <summary>The first value in the file that asks for something of some claims.</summary>
    private Named? First(Claim[] claims, Func<Claim, bool> counts) => (
        from column in _columns
        from claim in claims
        where claim.Covers(column.Setting) && counts(claim)
        from value in column.Telling
        where claim.Asks(value.Meaning)
        select new Named(claim.Owner, column.Setting, value)).FirstOrDefault();

    private sealed record Claim(FormulationKind Owner, Setting[] Settings, Func<object, bool> Asks)
    {
        public bool Covers(Setting setting) => Settings.Contains(setting.Declaration);
    }

    private sealed record Named(FormulationKind Owner, Setting Setting, Value Value)
    {
        public override string ToString() => $"{Setting.Key} {Wording.Quote(Value.Label)}";
    }
}

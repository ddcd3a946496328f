using System.Collections.Immutable;
using System.Diagnostics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Probes;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Posing;

/// <summary>A scenario on its mesh, in the terms of the numerics. Making one assembles nothing, and finds most of its faults.</summary>
internal sealed class PosedProblem
{
    private readonly Scenario _scenario;
    private readonly ObservedMesh _domain;
    private readonly Stretch? _stretch;

    /// <param name="stretch">What has moved the mesh from its stated shape, if anything has.</param>
    public PosedProblem(Scenario scenario, IReadOnlyList<InputFile> files, ObservedMesh domain, Stretch? stretch = null)
    {
        (_scenario, _domain, _stretch) = (scenario, domain, stretch);
        var meshName = scenario.MeshFile is { } hash ? files.WithHash(hash, DomainKeys.Mesh).Name : null;
        Groups = new MeshGroups(domain.Mesh, meshName, domain.Symmetry);
        Fields = new FieldReader(scenario, files, Groups);
        Unknowns = DeclaredUnknowns.Read(scenario, Groups);
        var conditions = new ConditionReader(scenario, Groups, Fields, Unknowns);
        Equation = WithCoefficients(new Equation(Mesh)
        {
            Unit = LengthUnits.Metres(domain.Unit),
            Time = scenario.Time,
            Symmetry = domain.Symmetry,
            AbsoluteZero = scenario.AbsoluteZero,
            Velocity = Velocity(),
            Source = Source(),
            Conditions =
                [.. conditions.Read(EquationKeys.Boundary), .. conditions.OnObserved(domain.Facets), .. conditions.Contacts(domain)],
            Initial = Fields.Read(EquationKeys.Initial),
        });
        TwinEquation = scenario.IsTwin ? Complete(conditions.Read(DataKeys.TruthBoundary)) : null;
        Exact = Fields.Read(EquationKeys.Solution);
        Target = scenario.Find(DataKeys.Target) is { } target ? Groups.Either(target, DataKeys.Target) : [];
        Probes = [.. scenario.NamesOf(DataKeys.Probes.Settings).Select(ProbeOf)];
    }

    public MeshGroups Groups { get; }

    public FieldReader Fields { get; }

    public Equation Equation { get; }

    /// <summary>The equation with conditions for all that it leaves unknown; null unless this is a twin experiment.</summary>
    public Equation? TwinEquation { get; }

    /// <summary>Those that the study declares.</summary>
    public IReadOnlyList<Unknown> Unknowns { get; }

    public Field? Exact { get; }

    /// <summary>The cells or facets on which the error matters; empty if the study names none.</summary>
    public ImmutableArray<Simplex> Target { get; }

    /// <summary>In the order of <see cref="ProbeNames"/>, without the totals of the unknowns and the numbers to find.</summary>
    public IReadOnlyList<Probe> Probes { get; }

    private SimplexMesh Mesh => _domain.Mesh;

    public static IEnumerable<string> ProbeNames(Scenario scenario) =>
        DeclaredUnknowns.Totals(scenario).Concat(scenario.NamesOf(DataKeys.Probes.Settings))
            .Concat(scenario.Sought.Select(setting => setting.AxisName));

    /// <summary>Solves a twin experiment's forward problem; null if this is none.</summary>
    public ForwardSolution? SolveTwin(CancellationToken cancellation) =>
        TwinEquation is null ? null : new ForwardSolution(TwinEquation, (int)_scenario.Get(DataKeys.TruthRefine), cancellation);

    private Equation WithCoefficients(Equation equation) => EquationKeys.Coefficients.Aggregate(equation, (partial, keys) =>
    {
        var byRegion = _scenario.NamesOf(keys.ByRegion).Select(keys.ByRegion.For);
        var field = Fields.Read(keys.Whole, mayVary: false) ?? Fields.ByRegion(byRegion, keys.IsPositive ? null : 0, mayVary: false);
        return field is null ? partial : keys.Put(partial, field);
    });

    private Field[] Velocity()
    {
        var components = EquationKeys.Velocity.Components;
        if (components.Skip(Mesh.Dimension).FirstOrDefault(_scenario.Has) is { } extra)
            throw new SettingException($"{extra.Key} is given, but the part is in {Mesh.Dimension}D. Remove it.", extra);
        return _scenario.Has(EquationKeys.Velocity) ? [.. components.Select(along => Fields.Read(along, mayVary: false) ?? 0)] : [];
    }

    private Field? Source()
    {
        var byRegion = _scenario.NamesOf(EquationKeys.SourceByRegion.Settings).Select(
            name => EquationKeys.SourceByRegion.Given(_scenario, name)!);
        return Fields.Read(EquationKeys.Source.Given(_scenario, null)) ?? Fields.ByRegion(byRegion, 0, mayVary: true);
    }

    private Equation Complete(IEnumerable<BoundaryCondition> truth)
    {
        // The known conditions come last, so that where values meet the twin has those that the reconstruction is given.
        var initial = Equation.Initial ?? Fields.Read(DataKeys.TruthInitial);
        var keys = OpenKeys.TruthSource;
        var hidden = Fields.Read(keys.Whole)
            ?? Fields.ByRegion(_scenario.NamesOf(keys.ByRegion).Select(keys.ByRegion.For), 0, mayVary: true);
        var source = hidden is null ? Equation.Source : Equation.Source?.Plus(hidden) ?? hidden;
        var twin = Equation with { Conditions = [.. truth, .. Equation.Conditions], Initial = initial, Source = source };
        var culprits = _scenario.Entries.Select(entry => entry.Setting).Where(setting => setting.Path[0] == "truth").ToArray();
        if (twin.UnknownFacets() is [_, ..] open)
        {
            throw new SettingException(
                $"truth.boundary has no condition for {Groups.Describe(open)}. A twin experiment needs one wherever boundary has none.",
                culprits);
        }

        if (twin is { Time: not null, Initial: null })
            throw new SettingException(
                "The twin experiment has no initial state. Give truth.initial, or time.initial if it is known.", culprits);
        if (!twin.IsLevelFixed)
        {
            throw new SettingException(
                "With a flux on every side, a steady twin experiment has no one solution. Give some side a value or a transfer.", culprits);
        }

        return twin;
    }

    private Probe ProbeOf(string name)
    {
        var keys = DataKeys.Probes;
        var kinds = keys.Kinds.Select(kind => kind.For(name)).Where(kind => _scenario.MeaningOf(kind) is not null).ToList();
        if (kinds is [_, var second, ..])
            throw new SettingException($"The probe {Wording.Quote(name)} is of two kinds. Give each its own name.", second);
        var (transfer, ambient) = (keys.Transfer.For(name), keys.Ambient.Given(_scenario, name));
        if (kinds.Contains(transfer) != ambient is not null)
        {
            throw new SettingException(
                $"probes.{name} needs both transfer and ambient, as in {{transfer: right, ambient: 60}}.", ambient ?? transfer);
        }

        if (kinds[0] is not Setting<string> setting)
        {
            var place = keys.At.Read(_scenario, name, Mesh.Dimension);
            return Probe.At(_stretch?.Follow(place) ?? place);
        }

        var names = _scenario.Get(setting);
        return setting.Declaration switch
        {
            var kind when kind == keys.Mean => Probe.Mean(Groups.Either(names, setting)),
            var kind when kind == keys.Min => Probe.Min(Groups.Either(names, setting)),
            var kind when kind == keys.Max => Probe.Max(Groups.Either(names, setting)),
            var kind when kind == keys.Flux => Probe.Flux(Groups.Surface(names, setting, mayBeInside: false)),
            var kind when kind == keys.Transfer && Groups.Surface(names, setting, mayBeInside: false) is var facets =>
                Probe.Transfer(facets, Fields.Read(ambient, facets)!),
            var other => throw new UnreachableException($"{other.Key} is no kind of probe."),
        };
    }
}

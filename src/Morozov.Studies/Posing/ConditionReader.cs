using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Posing;

/// <summary>Turns a scenario's named boundaries into conditions, and sees that no facet gets those of two.</summary>
/// <param name="unknowns">Those that the scenario declares.</param>
internal sealed class ConditionReader(Scenario scenario, MeshGroups groups, FieldReader fields, IReadOnlyList<Unknown> unknowns)
{
    private readonly ILookup<Simplex, UnknownKind> _sought = unknowns
        .SelectMany(unknown => unknown.Place, (unknown, facet) => (facet, unknown.Kind)).ToLookup(one => one.facet, one => one.Kind);

    private readonly Dictionary<Simplex, string> _owners = [];

    public List<BoundaryCondition> Read(ConditionKeys keys) => [.. scenario.NamesOf(keys.Settings).SelectMany(name => Read(keys, name))];

    /// <summary>Heat that is made in a joint is a flux on its boundary, so a contact owns no facet.</summary>
    public IEnumerable<BoundaryCondition> Contacts(ObservedMesh domain) => scenario.NamesOf(EquationKeys.Contacts.Between).Zip(
        domain.Contacts,
        (name, facets) => new ContactCondition(facets, fields.Read(EquationKeys.Contacts.Conductance.For(name), facets, mayVary: false)!));

    /// <summary>An observed boundary that has no condition and no unknown has the study's flux, which is 0 unless given.</summary>
    public List<BoundaryCondition> OnObserved(ImmutableArray<Simplex> observed)
    {
        observed = scenario.Has(EquationKeys.Flux) ? observed : observed.RemoveAll(_sought.Contains);
        ImmutableArray<Simplex> bare = [.. observed.Where(facet => _owners.TryAdd(facet, "domain.observed, whose flux is known,"))];
        if (scenario.Has(EquationKeys.Flux) && (observed.IsEmpty || bare.Length < observed.Length))
        {
            throw new SettingException(
                observed.IsEmpty
                    ? "flux belongs to an observed boundary, but a region is observed. Give it under boundary instead."
                    : "flux and boundary both give a condition on the observed boundary. Keep one.",
                EquationKeys.Flux);
        }

        return bare.IsEmpty ? [] : [new FluxCondition(bare, fields.Read(EquationKeys.Flux, bare) ?? 0)];
    }

    private List<BoundaryCondition> Read(ConditionKeys keys, string name)
    {
        var (flux, ambient, value) =
            (keys.Flux.Given(scenario, name), keys.Ambient.Given(scenario, name), keys.Value.Given(scenario, name));
        Setting<string>? Given(Setting<string> declaration) => scenario.Find(declaration.For(name)) is null ? null : declaration.For(name);
        var (transfer, emissivity) = (Given(keys.Transfer), Given(keys.Emissivity));
        var exchange = transfer ?? emissivity;
        var (first, key) = ((value ?? flux ?? exchange ?? ambient)!, $"{keys.Key}.{name}");
        if (value is not null && (flux ?? exchange ?? ambient) is not null)
            throw new SettingException($"{key} has both a value and another condition. Keep one.", value);
        if ((exchange is null) != (ambient is null))
        {
            var (leaf, example) = emissivity is null ? ("transfer", "25") : ("emissivity", "0.8");
            throw new SettingException(
                $"{key} needs both {leaf} and ambient, as in {{{leaf}: {example}, ambient: 293}}.", (exchange ?? ambient)!);
        }

        if (emissivity is not null && scenario.AbsoluteZero is null)
            throw new SettingException(
                $"{emissivity.Key} needs the unit of u. Add temperature: kelvin, or temperature: celsius.", emissivity);

        // An axis is insulated whether or not the study says so.
        var isInsulated = flux is not null && exchange is null && scenario.MeaningOf(flux) is "0";
        if (groups.Surface(name, first, mayBeInside: value is not null, mayBeEmpty: isInsulated) is not [_, ..] facets)
            return [];

        // A twin's flux stands for an unknown one, which may come on top of a known condition.
        var mayAdd = keys == DataKeys.TruthBoundary && (value ?? exchange) is null;
        foreach (var facet in facets.Where(facet => !_owners.TryAdd(facet, key) && !(mayAdd && _sought[facet].Contains(UnknownKind.Flux))))
            throw new SettingException($"{_owners[facet]} and {key} overlap. Give each part of the boundary one condition.", first);

        List<BoundaryCondition> conditions = [];
        if (value is not null)
            conditions.Add(new ValueCondition(facets, fields.Read(value, facets)!));
        if (flux is not null)
            conditions.Add(new FluxCondition(facets, fields.Read(flux, facets)!));
        if (transfer is not null)
            conditions.Add(new TransferCondition(facets, fields.Read(transfer, facets, mayVary: false)!, fields.Read(ambient, facets)!));
        if (emissivity is not null)
            conditions.Add(new RadiationCondition(facets, fields.Read(emissivity, facets, mayVary: false)!, fields.Read(ambient, facets)!));
        return conditions;
    }
}

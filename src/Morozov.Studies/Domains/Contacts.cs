using System.Collections.Immutable;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>A scenario's contacts, each between two sets of a mesh's regions.</summary>
internal sealed class Contacts
{
    private readonly SimplexMesh _mesh;
    private readonly List<(Setting<string> Setting, string[] Names, ImmutableArray<int> First, ImmutableArray<int> Second)> _sides = [];

    public Contacts(Scenario scenario, MeshGroups groups)
    {
        _mesh = groups.Mesh;
        foreach (var setting in scenario.NamesOf(EquationKeys.Contacts.Between).Select(EquationKeys.Contacts.Between.For))
        {
            if (scenario.Get(setting).Split(',') is not [var one, var other] names)
                throw new SettingException(
                    $"{setting.Key} needs two regions, as in [steel, alloy]. Join several on one side with +.", setting);
            var (first, second) = (groups.Cells(one, setting), groups.Cells(other, setting));
            if (first.Intersect(second).Any())
                throw new SettingException($"{Describe(setting, names)}, which have cells in common. Name two that only touch.", setting);
            _sides.Add((setting, names, first, second));
        }
    }

    /// <summary>The numbers of each two regions that lie on either side of a contact.</summary>
    public List<(int, int)> RegionPairs =>
        [.. from side in _sides from one in RegionsIn(side.First) from other in RegionsIn(side.Second) select (one, other)];

    /// <summary>The mesh, cut open at each contact.</summary>
    public MeshSplit Split()
    {
        if (_sides.Count == 0)
            return new MeshSplit(_mesh, []);
        var (split, owners) =
            (MeshSplit.Of(_mesh, _sides.ConvertAll(side => (side.First, side.Second))), new Dictionary<Simplex, Setting>());
        foreach (var ((setting, names, _, _), facets) in _sides.Zip(split.Contacts))
        {
            if (facets.IsEmpty)
                throw new SettingException($"{Describe(setting, names)}, which do not touch. Name two regions that share a face.", setting);
            foreach (var facet in facets.Where(facet => !owners.TryAdd(facet, setting)))
                throw new SettingException($"{owners[facet].Section} and {setting.Section} overlap. Give each joint one contact.", setting);
        }

        return split;
    }

    private static string Describe(Setting setting, string[] names) =>
        $"{setting.Section} is between {Wording.AllOf(names.Select(Wording.Quote))}";

    private List<int> RegionsIn(ImmutableArray<int> cells) =>
        [.. _mesh.Regions.Where(region => region.Cells.All(cell => cells.BinarySearch(cell) >= 0)).Select(region => region.Number)];
}

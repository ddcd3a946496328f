using System.Text.RegularExpressions;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>Makes groups of an Abaqus file's element sets and surfaces, numbered in the file's order.</summary>
internal sealed partial class AbaqusGroups(MeshScanner scanner, AbaqusDeck deck, AbaqusSets sets, MeshDraft draft)
{
    /// <summary>By full name: the dimension and the index in the draft of each member.</summary>
    private readonly OrderedDictionary<string, (string Name, List<(int Dimension, int Index)> Members)> _groups =
        new(StringComparer.OrdinalIgnoreCase);

    public void Read(List<AbaqusBlock> blocks)
    {
        // Gmsh adds a set for each entity, and Abaqus/CAE internal ones. A section gives such a set the name of its material.
        var all = blocks.FindAll(block =>
            block["ELSET"] is not null && block is { Keyword: "ELSET" } or { Keyword: "ELEMENT", IsInAssembly: false });
        var visible = all.FindAll(block => block["INTERNAL"] is null);
        var named = visible.FindAll(block => !(block.Keyword == "ELEMENT" && EntityName().IsMatch(block["ELSET"]!)));
        var hidden = all.Except(named).Select(block => block["ELSET"]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var block in named.Count > 0 ? named : visible)
            AddSet(block, block["ELSET"]!);
        foreach (var block in blocks.Where(block => block.Keyword is "SOLIDSECTION" or "SHELLSECTION" && hidden.Contains(block["ELSET"])))
            AddSet(block, block["MATERIAL"] ?? block["ELSET"]!, isFurtherSet: true);
        foreach (var (block, members) in new AbaqusSurfaces(scanner, deck, sets, draft).Read(blocks))
            Group(block, block["NAME"]!).AddRange(members);

        NumberGroups();
    }

    private List<(int Dimension, int Index)> Group(AbaqusBlock block, string name)
    {
        _groups.TryAdd(sets.FullName(block, name), (name, []));
        return _groups[sets.FullName(block, name)].Members;
    }

    private void AddSet(AbaqusBlock block, string name, bool isFurtherSet = false)
    {
        var group = Group(block, name);
        var members = group.Count == 0 || isFurtherSet ? sets.Members(block, block["ELSET"]!, isName: true) : [];
        group.AddRange(members.Select(number => sets.Elements[number]).OfType<AbaqusElement>()
            .Select(element => (element.Type.Dimension, element.Index)));
    }

    /// <summary>A part's group keeps its plain name, unless the assembly has one of that name too.</summary>
    private void NumberGroups()
    {
        var counts = new int[4];
        foreach (var (fullName, (name, members)) in _groups)
        {
            foreach (var alike in members.GroupBy(member => member.Dimension, member => member.Index))
            {
                var (groups, number) = (draft.Groups[alike.Key], ++counts[alike.Key]);
                groups.Name(number, _groups.ContainsKey(name) ? fullName : name);
                foreach (var index in alike)
                    groups.Add(number, index);
            }
        }
    }

    [GeneratedRegex(@"^(Line|Surface|Volume)\d+$")]
    private static partial Regex EntityName();
}

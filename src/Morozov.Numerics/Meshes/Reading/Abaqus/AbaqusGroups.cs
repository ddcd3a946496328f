using System.Text.RegularExpressions;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>Makes groups of an Abaqus file's element sets and surfaces, numbered in the file's order.</summary>
internal sealed partial class AbaqusGroups(MeshScanner scanner, AbaqusDeck deck, AbaqusSets sets, MeshDraft draft)
{
    /// <summary>By full name: the number of corners and the index in the draft of each member.</summary>
    private readonly OrderedDictionary<string, (string Name, List<(int Corners, int Index)> Members)> _groups =
        new(StringComparer.OrdinalIgnoreCase);

    private Dictionary<(long, long, long), int>? _cellsAtFace;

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
        foreach (var block in blocks.Where(block => block.Keyword == "SOLIDSECTION" && hidden.Contains(block["ELSET"])))
            AddSet(block, block["MATERIAL"] ?? block["ELSET"]!, isFurtherSet: true);
        foreach (var block in blocks.Where(block => block.Keyword == "SURFACE" && block["TYPE"]?.ToUpperInvariant() is null or "ELEMENT"))
            ReadSurface(block);

        NumberGroups();
    }

    private List<(int Corners, int Index)> Group(AbaqusBlock block, string name)
    {
        _groups.TryAdd(sets.FullName(block, name), (name, []));
        return _groups[sets.FullName(block, name)].Members;
    }

    private void AddSet(AbaqusBlock block, string name, bool isFurtherSet = false)
    {
        var group = Group(block, name);
        var members = group.Count == 0 || isFurtherSet ? sets.Members(block, block["ELSET"]!, isName: true) : [];
        group.AddRange(members.Select(number => sets.Elements[number]).Select(element => (element.Nodes.Length, element.Index)));
    }

    private void ReadSurface(AbaqusBlock block)
    {
        var group = Group(block, block["NAME"] ?? throw scanner.Error("this *SURFACE has no name. Add NAME=NAME.", block.Mark));
        var cellCorners = draft.Dimension + 1;
        foreach (var row in block["COMBINE"] is null ? deck.Rows(block) : [])
        {
            foreach (var (index, nodes) in sets.Members(block, row[0]).Select(number => sets.Elements[number]))
            {
                if (nodes.Length < Math.Max(3, cellCorners))
                    group.Add((nodes.Length, index));
                else
                    group.AddRange(Faces(nodes, row.ElementAtOrDefault(1) ?? "").Select(face => (face.Length, draft.AddElement(face))));
            }
        }
    }

    /// <summary>With no label, those that lie on the outline.</summary>
    private IEnumerable<long[]> Faces(long[] cell, string label)
    {
        static IEnumerable<long[]> All(long[] nodes) =>
            AbaqusElements.Faces(nodes.Length).Select(face => face.Select(corner => nodes[corner]).Order().ToArray());
        static (long, long, long) Key(long[] face) => (face[0], face[1], face[^1]);

        if (label == "")
        {
            _cellsAtFace ??= sets.Elements.Values.Where(element => element.Nodes.Length == cell.Length)
                .SelectMany(element => All(element.Nodes)).CountBy(Key).ToDictionary();
            return All(cell).Where(face => _cellsAtFace[Key(face)] == 1);
        }

        return label.ToUpperInvariant() switch
        {
            ['S' or 'E', var digit] when digit >= '1' && digit - '1' < cell.Length => [All(cell).ElementAt(digit - '1')],
            "SPOS" or "SNEG" => [],
            _ => throw scanner.Error($"an element with {cell.Length} nodes has no face {MeshScanner.Quote(label)}. Correct the surface."),
        };
    }

    /// <summary>A part's group keeps its plain name, unless the assembly has one of that name too.</summary>
    private void NumberGroups()
    {
        var counts = new int[4];
        foreach (var (fullName, (name, members)) in _groups)
        {
            foreach (var alike in members.Where(member => member.Corners > 0).GroupBy(member => member.Corners - 1, member => member.Index))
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

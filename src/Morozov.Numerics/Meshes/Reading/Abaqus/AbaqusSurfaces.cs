using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>The element-based surfaces of an Abaqus or CalculiX file: sides of elements, and combinations of other surfaces.</summary>
internal sealed class AbaqusSurfaces(MeshScanner scanner, AbaqusDeck deck, AbaqusSets sets, MeshDraft draft)
{
    /// <summary>In place of a side, for an element that is itself a piece of the surface.</summary>
    private const int Whole = -1;

    /// <summary>By full name. One that is made of nodes or is analytical is null.</summary>
    private readonly Dictionary<string, HashSet<(long Element, int Side)>?> _surfaces = new(StringComparer.OrdinalIgnoreCase);

    private Dictionary<(long, long, long, long), int>? _cellsAtSide;

    /// <summary>Each surface in the file's order, with the dimension and the index in the draft of its members.</summary>
    public IEnumerable<(AbaqusBlock Block, List<(int Dimension, int Index)> Members)> Read(List<AbaqusBlock> blocks)
    {
        var all = blocks.FindAll(block => block.Keyword == "SURFACE");
        foreach (var block in all.OrderBy(block => block["COMBINE"] is not null))
        {
            var sides = block["TYPE"]?.ToUpperInvariant() is not (null or "ELEMENT") ? null
                : block["COMBINE"] is null ? Listed(block)
                : Combined(block);
            if (_surfaces.GetValueOrDefault(NameOf(block)) is { } earlier)
                earlier.UnionWith(sides ?? []);
            else
                _surfaces[NameOf(block)] = sides;
        }

        return all.DistinctBy(NameOf, StringComparer.OrdinalIgnoreCase).Where(block => _surfaces[NameOf(block)] is not null)
            .Select(block => (block, _surfaces[NameOf(block)]!.Select(Add).ToList()));
    }

    private static long[] CornersOf(AbaqusElement element, int side) =>
        Array.ConvertAll(element.Type.Shape.Sides[side], corner => element.Nodes[corner]);

    private static (long, long, long, long) Key(AbaqusElement element, int side)
    {
        long[] nodes = [.. CornersOf(element, side).Distinct().Order(), -1, -1, -1];
        return (nodes[0], nodes[1], nodes[2], nodes[3]);
    }

    private static IEnumerable<int> AllSides(AbaqusElement element) => Enumerable.Range(0, element.Type.Shape.Sides.Length);

    private string NameOf(AbaqusBlock block) =>
        sets.FullName(block, block["NAME"] ?? throw scanner.Error("this *SURFACE has no name. Add NAME=NAME.", block.Mark));

    private (int Dimension, int Index) Add((long Element, int Side) member)
    {
        var element = sets.Elements[member.Element]!;
        if (member.Side == Whole)
            return (element.Type.Dimension, element.Index);
        var (dimension, corners) = (element.Type.Dimension - 1, CornersOf(element, member.Side));
        return (dimension, draft.AddElement(CellType.Of(dimension, corners.Length), corners));
    }

    private HashSet<(long Element, int Side)> Listed(AbaqusBlock block) =>
    [
        .. from row in deck.Rows(block)
           from number in sets.Members(block, row[0])
           where sets.Elements[number] is not null
           from side in Sides(sets.Elements[number]!, row.ElementAtOrDefault(1) ?? "")
           select (number, side),
    ];

    private HashSet<(long Element, int Side)>? Combined(AbaqusBlock block)
    {
        var parts = deck.Rows(block).SelectMany(row => row).Where(name => name != "").Select(name => Find(block, name)).ToList();
        if (parts.Contains(null))
            return null;
        HashSet<(long, int)> sides = [.. parts.FirstOrDefault() ?? []];
        Action<HashSet<(long, int)>> combine = block["COMBINE"]!.ToUpperInvariant() switch
        {
            "UNION" or "" => sides.UnionWith,
            "INTERSECTION" => sides.IntersectWith,
            "DIFFERENCE" => sides.ExceptWith,
            var other => throw scanner.Error(
                $"COMBINE is {MeshScanner.Quote(other)}. It must be UNION, INTERSECTION or DIFFERENCE.", block.Mark),
        };
        parts.Skip(1).ToList().ForEach(combine!);
        return sides;
    }

    private HashSet<(long Element, int Side)>? Find(AbaqusBlock block, string name)
    {
        if (!_surfaces.TryGetValue(sets.FullName(block, name), out var sides))
            throw scanner.Error($"there is no surface {MeshScanner.Quote(name)}. Define it above this line.");
        sets.Spend(sides?.Count ?? 0);
        return sides;
    }

    /// <summary>
    /// With no label, the sides on the outline. Abaqus calls a shell's edges E1 and on. CalculiX calls them S3 and on, after its two
    /// faces, which bound nothing in the plane.
    /// </summary>
    private IEnumerable<int> Sides(AbaqusElement element, string label)
    {
        var (count, isCell) = (element.Type.Shape.Sides.Length, element.Type.Dimension >= Math.Max(2, draft.Dimension));
        var side = label.ToUpperInvariant() switch
        {
            ['E', >= '1' and <= '9' and var digit] => digit - '1',
            ['S', >= '1' and <= '9' and var digit] => Math.Max(Whole, digit - (element.IsShell ? '3' : '1')),
            "" or "SPOS" or "SNEG" or "SP" or "SN" or "EDGE" => Whole,
            _ => count,
        };
        if (!isCell)
            return side == Whole || !element.IsShell ? [Whole] : [];
        if (label.ToUpperInvariant() is "" or "EDGE")
        {
            _cellsAtSide ??= sets.Elements.Values.OfType<AbaqusElement>().Where(cell => cell.Type.Dimension == draft.Dimension)
                .SelectMany(AllSides, Key).CountBy(key => key).ToDictionary();
            return AllSides(element).Where(free => _cellsAtSide[Key(element, free)] == 1);
        }

        return side == Whole ? [] : side < count
            ? [side]
            : throw scanner.Error($"a {element.Type.Shape.Name} has no face {MeshScanner.Quote(label)}. Correct the surface.");
    }
}

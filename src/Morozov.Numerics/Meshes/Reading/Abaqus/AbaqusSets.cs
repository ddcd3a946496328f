namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>
/// The element sets of an Abaqus input file. Names ignore case. A part's are apart from the assembly's, which refers to them
/// through the name of the <paramref name="instance"/>.
/// </summary>
internal sealed class AbaqusSets(MeshScanner scanner, AbaqusDeck deck, string? instance)
{
    private readonly Dictionary<string, List<long>> _sets = new(StringComparer.OrdinalIgnoreCase);
    private int _memberships;

    /// <summary>By number. Springs, masses and the like are null, since they are no part of the mesh.</summary>
    public Dictionary<long, AbaqusElement?> Elements { get; } = [];

    /// <summary>The name by which the assembly knows a set or a surface.</summary>
    public string FullName(AbaqusBlock block, string name) => block.IsInAssembly || instance is null ? name : $"{instance}.{name}";

    public List<long> Declare(AbaqusBlock block, string name)
    {
        _sets.TryAdd(FullName(block, name), []);
        return _sets[FullName(block, name)];
    }

    public void Read(AbaqusBlock block)
    {
        var set = Declare(block, block["ELSET"] ?? throw scanner.Error("this *ELSET has no name. Add ELSET=NAME.", block.Mark));

        foreach (var row in deck.Rows(block))
        {
            if (block["GENERATE"] is null)
                set.AddRange([.. row.Where(field => field != "").SelectMany(field => Members(block, field))]);
            else if (!NumbersConnectors(block))
                set.AddRange(Generated(row));
        }
    }

    /// <summary>The elements that a field names: one by its number, or a set.</summary>
    public long[] Members(AbaqusBlock block, string field, bool isName = false)
    {
        if (!isName && NumbersConnectors(block) && AbaqusDeck.IsInteger(field, out _))
            return [];
        var local = instance is not null && field.StartsWith($"{instance}.", StringComparison.OrdinalIgnoreCase)
            ? field[(instance.Length + 1)..]
            : field;
        if (!isName && AbaqusDeck.IsInteger(local, out var number))
        {
            return Elements.ContainsKey(number)
                ? [number]
                : throw scanner.Error(
                    $"element {number} is listed here, but the file does not define it. Save the mesh again, "
                    + "and as .msh if it is from Gmsh, which leaves pyramids out of this format.");
        }

        var members = _sets.GetValueOrDefault(FullName(block, field)) ?? _sets.GetValueOrDefault($"{instance}.{local}")
            ?? throw scanner.Error($"there is no element set {MeshScanner.Quote(field)}. Define it above this line.");
        Spend(members.Count);
        return [.. members];
    }

    /// <summary>A bare number in the assembly is one of its own elements. Those are connectors, which are not read.</summary>
    private static bool NumbersConnectors(AbaqusBlock block) => block.IsInAssembly && block["INSTANCE"] is null;

    private long[] Generated(List<string> row)
    {
        var range = row.ConvertAll(field => deck.Integer(field, "an element's number"));
        if (range is not ([_, _] or [_, _, > 0]) || range[1] < range[0])
            throw scanner.Error("GENERATE needs a first and a last element, and optionally a positive step. Correct this line.");
        var step = range.Count > 2 ? range[2] : 1;
        var steps = (range[1] - range[0]) / step;
        Spend(steps);
        return [.. Enumerable.Range(0, (int)steps + 1).Select(i => range[0] + (i * step)).Where(Elements.ContainsKey)];
    }

    /// <summary>Counts against the limit, since sets of sets can double with each line.</summary>
    public void Spend(long memberships)
    {
        if (memberships > MeshReader.MaxElements - _memberships)
            throw scanner.Error($"the sets hold more than the limit of {MeshReader.MaxElements} elements in all. Use fewer sets.");
        _memberships += (int)memberships;
    }
}

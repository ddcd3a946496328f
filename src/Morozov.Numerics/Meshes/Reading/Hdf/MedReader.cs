using System.Collections.Frozen;
using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading.Hdf;

/// <summary>
/// Salome's MED, versions 2 to 4. Its arrays run column by column. An element belongs to one family, and a family to any groups.
/// </summary>
internal sealed class MedReader(MeshScanner scanner, HdfFile file)
{
    public const string Meshes = "/ENS_MAA";

    private const int GroupNameLength = 80;

    private static readonly FrozenDictionary<string, CellType> Types = new Dictionary<string, CellType>
    {
        ["PO1"] = CellType.Point,
        ["SE2"] = CellType.Segment,
        ["SE3"] = CellType.Segment3,
        ["TR3"] = CellType.Triangle,
        ["TR6"] = CellType.Triangle6,
        ["TR7"] = CellType.Triangle7,
        ["QU4"] = CellType.Quadrilateral,
        ["QU8"] = CellType.Quadrilateral8,
        ["QU9"] = CellType.Quadrilateral9,
        ["TE4"] = CellType.Tetrahedron,
        ["T10"] = CellType.Tetrahedron10,
        ["PY5"] = CellType.Pyramid,
        ["P13"] = CellType.Pyramid13,
        ["PE6"] = CellType.Wedge,
        ["P15"] = CellType.Wedge15,
        ["P18"] = CellType.Wedge18,
        ["HE8"] = CellType.Hexahedron,
        ["H20"] = CellType.Hexahedron20,
        ["H27"] = CellType.Hexahedron20.With("0123 0145 1256 2367 0347 4567 01234567"),
    }.ToFrozenDictionary();

    private readonly MeshDraft _draft = new(scanner, MeshFileFormat.Med);
    private readonly List<(int Dimension, int Element, int Family)> _members = [];

    public MeshReading Read()
    {
        var names = file.Children(Meshes);
        if (names is not [var name])
        {
            var listed = string.Join(", ", names.Take(5).Select(MeshScanner.Quote));
            throw Error($"the file has {names.Count} meshes ({listed}), and one is needed. Export that one alone.");
        }

        var mesh = $"{Meshes}/{name}";
        if (file.Attribute(mesh, "TYP") is not (null or 0) || file.Attribute(mesh, "REP") is not (null or 0 or -1))
            throw Error("the mesh is a structured grid, or its coordinates are not Cartesian. Export it as an unstructured mesh.");

        // From version 3 a mesh has steps in time, of which the first is whole.
        var step = file.Has($"{mesh}/NOE") ? mesh : $"{mesh}/{file.Children(mesh).Find(child => file.Has($"{mesh}/{child}/MAI"))}";
        ReadNodes($"{step}/NOE/COO", file.Attribute(mesh, "ESP") ?? file.Attribute(mesh, "DIM"));
        foreach (var type in file.Children($"{step}/MAI"))
            ReadElements($"{step}/MAI/{type}", type);
        AddGroups(ReadFamilies(file.Has($"/FAS/{name}") ? $"/FAS/{name}/ELEME" : $"{mesh}/FAS/ELEME"));
        return _draft.Build("Compute the mesh of the whole part, and export it again.", allowsLines: true);
    }

    private InputException Error(string problem) => scanner.Error(problem, null);

    private InputException Damaged(string path) =>
        Error($"{MeshScanner.Quote(path[^7..])} does not hold as many numbers as it should. The file is damaged; export it again.");

    private void ReadNodes(string path, int? axes)
    {
        var values = file.Numbers(path);
        if (axes is not (1 or 2 or 3) || values.Length % axes != 0)
            throw Damaged(path);
        var count = _draft.Admit(values.Length / axes.Value);
        double At(int node, int axis) => axis < axes ? values[(axis * count) + node] : 0;
        for (var node = 0; node < count; node++)
            _draft.AddNode(node + 1, At(node, 0), At(node, 1), At(node, 2));
    }

    private void ReadElements(string path, string name)
    {
        var type = Types.GetValueOrDefault(name) ?? throw Error(name switch
        {
            "POG" or "PO2" or "POE" or "O12" => Unsupported.Polytopes,
            "SE4" => Unsupported.HighOrder,
            _ => $"elements of type {MeshScanner.Quote(name)} are not supported. Export plane or solid elements alone.",
        });
        var nodes = file.Numbers($"{path}/NOD");
        var count = nodes.Length / type.Nodes;
        var families = file.Has($"{path}/FAM") ? file.Numbers($"{path}/FAM") : new double[count];
        if (nodes.Length != count * type.Nodes || families.Length != count)
            throw Damaged($"{path}/NOD");

        Span<long> tags = stackalloc long[type.Nodes];
        for (var element = 0; element < count; element++)
        {
            for (var i = 0; i < tags.Length; i++)
                tags[i] = (long)nodes[(i * count) + element];
            _members.Add((type.Dimension, _draft.AddElement(type, tags), scanner.ToTag((long)families[element], "a family")));
        }
    }

    private Dictionary<int, List<string>> ReadFamilies(string path)
    {
        var groups = new Dictionary<int, List<string>>();
        foreach (var family in file.Children(path).Select(name => $"{path}/{name}").Where(family => file.Has($"{family}/GRO/NOM")))
        {
            var names = file.Names($"{family}/GRO/NOM", GroupNameLength);
            groups[file.Attribute(family, "NUM") ?? 0] = names.FindAll(name => name != "");
        }

        return groups;
    }

    /// <summary>Groups have no numbers, so those of a dimension are counted by name. A file with none has its families instead.</summary>
    private void AddGroups(Dictionary<int, List<string>> groupsOfFamily)
    {
        var hasGroups = groupsOfFamily.Values.Any(names => names.Count > 0);
        foreach (var alike in _members.Where(member => member.Family != 0).GroupBy(member => member.Dimension))
        {
            var groups = _draft.Groups[alike.Key];
            var families = alike.ToLookup(member => member.Family, member => member.Element);
            var names = families.SelectMany(family => groupsOfFamily.GetValueOrDefault(family.Key, []));
            var numbers = names.Distinct().Order(StringComparer.Ordinal).Index().ToDictionary(name => name.Item, name => name.Index + 1);
            foreach (var (name, number) in numbers)
                groups.Name(number, name);
            foreach (var family in families)
            {
                var own = groupsOfFamily.GetValueOrDefault(family.Key, []).Select(name => numbers[name]);
                foreach (var number in hasGroups ? own : [Math.Abs(family.Key)])
                {
                    foreach (var element in family)
                        groups.Add(number, element);
                }
            }
        }
    }
}

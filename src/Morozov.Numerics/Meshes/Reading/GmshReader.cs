using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>Gmsh's formats 2.2 and 4.1, as text or binary.</summary>
internal sealed class GmshReader
{
    private const int LongestSectionName = 100;

    private readonly MeshScanner _scanner;
    private readonly MeshDraft _draft;
    private readonly GmshGroups _groups;
    private readonly Func<long> _readNode;
    private GmshInput? _input;

    private GmshReader(MeshScanner scanner)
    {
        _scanner = scanner;
        _draft = new MeshDraft(scanner, MeshFileFormat.Gmsh);
        _groups = new GmshGroups(_draft);
        _readNode = () => Input.Size("an element's node");
    }

    private GmshInput Input => _input ?? throw _scanner.Error("the file must start with $MeshFormat. Save the mesh again.");

    public static MeshReading Read(MeshScanner scanner)
    {
        var reader = new GmshReader(scanner);
        var hasElements = false;
        while (!scanner.AtEnd)
            hasElements |= reader.ReadSection() == "Elements";
        if (!hasElements)
            throw scanner.Error("the file has no $Elements: it is cut off, or was saved before meshing. Mesh it (gmsh -2 or -3).", null);

        reader._groups.Apply();
        return reader._draft.Build(
            "Mesh it (gmsh -2, or -3 for a solid), and put every surface in a Physical Surface, or every volume in a Physical Volume: "
            + "once there is a physical group, Gmsh saves nothing else.",
            allowsLines: !reader._groups.HasSurfaces);
    }

    private string ReadSection()
    {
        var word = _scanner.Word("a section");
        if (word[0] != '$' || word.Length > LongestSectionName)
            throw _scanner.Unexpected(word, "a section such as $Nodes");
        var name = MeshScanner.Text(word[1..]);
        switch (name)
        {
            case "NOD":
                throw GmshInput.UnsupportedVersion(_scanner, "1.0");
            case "MeshFormat":
                _input = new GmshInput(_scanner);
                break;
            case "PhysicalNames":
                _groups.ReadNames(_scanner);
                break;
            case "Entities" or "PartitionedEntities" when !Input.IsVersion2:
                _groups.ReadEntities(Input, isPartitioned: name != "Entities");
                break;
            case "Nodes" or "ParametricNodes" when Input.IsVersion2:
                ReadNodeList(isParametric: name != "Nodes");
                break;
            case "Nodes":
                ReadBlocks("nodes", ReadNodeBlock);
                break;
            case "Elements" when Input.IsVersion2:
                ReadElementList();
                break;
            case "Elements":
                ReadBlocks("elements", ReadElementBlock);
                break;
            default:
                _scanner.SkipPast($"$End{name}");
                return name;
        }

        var end = _scanner.Word($"$End{name}");
        return MeshScanner.Text(end) == $"$End{name}" ? name : throw _scanner.Unexpected(end, $"$End{name}, as the section's count says,");
    }

    private void ReadNodeList(bool isParametric)
    {
        var count = _draft.Admit(_scanner.Count("nodes"));
        Input.BeginData();
        for (var i = 0; i < count; i++)
        {
            ReadNode(Input.Size("a node's number"));
            if (!isParametric)
                continue;
            var dimension = Input.Integer("the dimension of a node's entity");
            Input.Integer("a node's entity");
            Input.SkipReals(dimension is 1 or 2 ? dimension : 0, "a node's parameter");
        }
    }

    private void ReadElementList()
    {
        var left = _scanner.Count("elements");
        Input.BeginData();
        while (left > 0)
        {
            // Text repeats the type for each element; binary gives it once for a run of them.
            if (!_scanner.IsBinary)
                Input.Size("an element's number");
            var type = Input.Integer("an element type");
            var run = _scanner.IsBinary ? Input.Count("elements") : 1;
            var tags = Input.Count("tags");
            for (var i = 0; i < run; i++, left--)
            {
                if (_scanner.IsBinary)
                    Input.Size("an element's number");
                var physical = tags > 0 ? Input.Integer("an element's physical tag") : 0;
                var entity = tags > 1 ? Input.Integer("an element's entity") : 0;
                for (var tag = 2; tag < tags; tag++)
                    Input.Integer("an element's partition");
                ReadElement(type, entity, physical);
            }
        }
    }

    private void ReadBlocks(string items, Func<int> readBlock)
    {
        Input.BeginData();
        var (blocks, announced) = (Input.Count("blocks"), Input.Count(items));
        var header = _scanner.Mark;
        Input.Size("the lowest number");
        Input.Size("the highest number");
        var found = 0;
        for (var i = 0; i < blocks; i++)
            found += readBlock();
        if (found != announced)
            throw _scanner.Error($"the section announces {announced} {items} but holds {found}. Save the mesh again.", header);
    }

    private int ReadNodeBlock()
    {
        var dimension = Input.Integer("the dimension of a block of nodes");
        Input.Integer("a block's entity");
        var isParametric = Input.Integer("0, or 1 for parametric nodes") != 0;
        var tags = new List<long>();
        for (var left = _draft.Admit(Input.Count("nodes")); left > 0; left--)
            tags.Add(Input.Size("a node's number"));
        foreach (var tag in tags)
        {
            ReadNode(tag);
            Input.SkipReals(isParametric ? dimension : 0, "a node's parameter");
        }

        return tags.Count;
    }

    private int ReadElementBlock()
    {
        Input.Integer("the dimension of a block of elements");
        var (entity, type, count) = (Input.Integer("a block's entity"), Input.Integer("an element type"), Input.Count("elements"));
        for (var i = 0; i < count; i++)
        {
            Input.Size("an element's number");
            ReadElement(type, entity, physical: 0);
        }

        return count;
    }

    private void ReadNode(long tag) => _draft.AddNode(tag, Input.Real("a node's x"), Input.Real("a node's y"), Input.Real("a node's z"));

    private void ReadElement(int number, int entity, int physical)
    {
        var type = number switch
        {
            >= 1 and <= 19 => GmshTypes.ByNumber[number - 1],
            34 or 35 => throw _scanner.Error(Unsupported.Polytopes),
            (>= 20 and <= 66) or (>= 71 and <= 83) or (>= 90 and <= 131) or 137 => throw _scanner.Error(Unsupported.HighOrder),
            _ => throw _scanner.Error($"element type {number} is not supported. Save a mesh of order 1 or 2."),
        };
        _groups.Add(type.Dimension, _draft.ReadElement(type, _readNode), entity, physical);
    }
}

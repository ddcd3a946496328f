namespace Morozov.Numerics.Meshes.Reading;

/// <summary>The I-DEAS universal format, as Salome, NX and Gmsh save it: numbered data sets, each between two lines of −1.</summary>
internal sealed class UnvReader(MeshScanner scanner)
{
    private const int Delimiter = -1;
    private const int ElementEntity = 8;

    private readonly MeshDraft _draft = new(scanner);
    private readonly Dictionary<long, (int Dimension, int Index)> _elements = [];
    private readonly List<(int Number, string Name, List<long> Elements)> _groups = [];

    public SimplexMesh Read()
    {
        while (!scanner.AtEnd)
        {
            if (scanner.Word("-1") is var word && !word.SequenceEqual("-1"u8))
                throw scanner.Unexpected(word, "-1, which starts a data set,");
            ReadDataSet(MeshScanner.Text(scanner.Word("a data set's number")));
        }

        foreach (var (number, name, members) in _groups)
        {
            // Gmsh lists the elements of its physical points, and does not write them.
            var known = members.Where(_elements.ContainsKey).Select(label => _elements[label]);
            foreach (var alike in known.Where(element => element.Dimension > 0).GroupBy(element => element.Dimension))
            {
                if (name != "")
                    _draft.Groups[alike.Key].Name(number, name);
                foreach (var element in alike)
                    _draft.Groups[alike.Key].Add(number, element.Index);
            }
        }

        return _draft.Build("Mesh the inside of the part, and save it again.");
    }

    private void ReadDataSet(string kind)
    {
        Action<long>? readRecord = kind switch
        {
            "15" or "781" or "2411" => ReadNode,
            "2412" => ReadElement,
            "2435" or "2452" or "2467" or "2477" => number => ReadGroup(number, entityWords: 4),
            "2417" or "2429" or "2430" or "2432" => number => ReadGroup(number, entityWords: 2),
            "71" or "780" => throw scanner.Error($"the elements are in the old data set {kind}. Save them as data set 2412."),
            _ => null,
        };
        if (readRecord is null)
        {
            scanner.RestOfLine();
            while (scanner.NextLine(out var line))
            {
                if (line.SequenceEqual("-1"u8))
                    return;
            }
        }

        for (long first; (first = scanner.Integer("a record, or -1")) != Delimiter;)
            readRecord!(first);
    }

    private void Skip(int count, string expected)
    {
        for (var i = 0; i < count; i++)
            scanner.Integer(expected);
    }

    private void ReadNode(long label)
    {
        Skip(3, "a node's coordinate systems and colour");
        _draft.Admit(1);
        _draft.AddNode(label, scanner.Real("a node's x"), scanner.Real("a node's y"), scanner.Real("a node's z"));
    }

    private void ReadElement(long label)
    {
        var type = scanner.Tag("an element type");
        Skip(3, "an element's properties and colour");
        var nodes = scanner.Count("nodes");
        var dimension = (type, nodes) switch
        {
            (11 or 21 or 22, 2) => 1,
            (41 or 51 or 61 or 74 or 91, 3) => 2,
            (111, 4) => 3,
            (161, 1) => 0,
            ( >= 81 and <= 85, _) => throw scanner.Error(Unsupported.Axisymmetric),
            ( >= 11 and <= 32, 3) or ( >= 41 and <= 96, 6 or 9) or (118, _) => throw scanner.Error(Unsupported.Curved),
            ( >= 41 and <= 96, 4 or 8 or 12) => throw scanner.Error(Unsupported.Quadrilaterals),
            ( >= 101 and <= 117 or 312 or 313, not 4) => throw scanner.Error(Unsupported.Bricks),
            _ => throw scanner.Error($"elements of type {type} with {nodes} nodes are not supported. Save triangles or tetrahedra."),
        };
        Skip(dimension == 1 ? 3 : 0, "a beam's orientation and sections");
        if (!_elements.TryAdd(label, (dimension, _draft.ReadElement(dimension, () => scanner.Integer("an element's node")))))
            throw scanner.Error($"element {label} is given twice. Give each element its own number.");
    }

    private void ReadGroup(long number, int entityWords)
    {
        // The header has from 6 to 8 numbers, by its version. The last counts the members.
        Skip(scanner.WordsLeftOnLine() - 1, "a group's header");
        var count = scanner.Count("members of a group");
        scanner.RestOfLine();
        var (name, members) = (MeshScanner.Text(scanner.RestOfLine()).Trim(), new List<long>());
        for (var i = 0; i < count; i++)
        {
            var (entity, label) = (scanner.Integer("a member's kind"), scanner.Integer("a member's number"));
            Skip(entityWords - 2, "a member's record");
            if (entity == ElementEntity)
                members.Add(label);
        }

        _groups.Add((scanner.ToTag(number, "a group's number"), name, members));
    }
}

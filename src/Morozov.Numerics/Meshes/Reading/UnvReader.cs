using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>The I-DEAS universal format, as Salome, NX and Gmsh save it: numbered data sets, each between two lines of −1.</summary>
internal sealed class UnvReader(MeshScanner scanner)
{
    private const int Delimiter = -1;
    private const int ElementEntity = 8;

    // Second-order elements list their corners and middle nodes in turn, layer by layer.
    private static readonly CellType Segment3 = new(CellShape.Segment, "0 01 1");
    private static readonly CellType Triangle6 = new(CellShape.Triangle, "0 01 1 12 2 02");
    private static readonly CellType Triangle7 = Triangle6.With("012");
    private static readonly CellType Quadrilateral8 = new(CellShape.Quadrilateral, "0 01 1 12 2 23 3 03");
    private static readonly CellType Quadrilateral9 = Quadrilateral8.With("0123");
    private static readonly CellType Tetrahedron10 = new(CellShape.Tetrahedron, "0 01 1 12 2 02 03 13 23 3");
    private static readonly CellType Pyramid13 = new(CellShape.Pyramid, "0 01 1 12 2 23 3 03 04 14 24 34 4");
    private static readonly CellType Wedge15 = new(CellShape.Wedge, "0 01 1 12 2 02 03 14 25 3 34 4 45 5 35");
    private static readonly CellType Hexahedron20 = new(CellShape.Hexahedron, "0 01 1 12 2 23 3 03 04 15 26 37 4 45 5 56 6 67 7 47");

    private readonly MeshDraft _draft = new(scanner, MeshFileFormat.Unv);
    private readonly Dictionary<long, (int Dimension, int Index)> _elements = [];
    private readonly List<(int Number, string Name, List<long> Elements)> _groups = [];
    private double? _unit;

    public MeshReading Read()
    {
        while (!scanner.AtEnd)
        {
            if (scanner.Word("-1") is var word && !word.SequenceEqual("-1"u8))
                throw scanner.Unexpected(word, "-1, which starts a data set,");
            ReadDataSet(MeshScanner.Text(scanner.Word("a data set's number")));
        }

        foreach (var (number, name, members) in _groups)
        {
            // Gmsh lists the elements of its physical points, and does not write them. Nor does it write pyramids.
            var known = members.Where(_elements.ContainsKey).Select(label => _elements[label]).ToList();
            if (known.Count < members.Count && known.Exists(element => element.Dimension == _draft.Dimension))
            {
                throw scanner.Error(
                    $"the group {MeshScanner.Quote(name)} lists element {members.First(label => !_elements.ContainsKey(label))}, which the "
                    + "file leaves out, as Gmsh does with pyramids. Save the mesh as .msh.",
                    null);
            }

            foreach (var alike in known.Where(element => element.Dimension > 0).GroupBy(element => element.Dimension))
            {
                if (name != "")
                    _draft.Groups[alike.Key].Name(number, name);
                foreach (var element in alike)
                    _draft.Groups[alike.Key].Add(number, element.Index);
            }
        }

        return _draft.Build("Mesh the inside of the part, and save it again.") with { Unit = _unit };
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
            if (kind is "156" or "164")
                ReadUnit();
            while (scanner.NextLine(out var line))
            {
                if (line.SequenceEqual("-1"u8))
                    return;
            }
        }

        for (long first; (first = scanner.Integer("a record, or -1")) != Delimiter;)
            readRecord!(first);
    }

    /// <summary>A line that names the units, and then how many of the unit of length make a metre.</summary>
    private void ReadUnit()
    {
        // Salome and FreeCAD know no unit, and write these very words into every file.
        var isBoilerplate = scanner.NextLine(out var title) && title.IndexOf(" SI: Meter (newton)"u8) >= 0
            && scanner.PeekWord().SequenceEqual("1.0000000000000000E+0"u8);
        var perMetre = scanner.Real("the factor of the unit of length");
        if (perMetre <= 0)
            throw scanner.Error(FormattableString.Invariant($"the factor of the unit of length is {perMetre}. Save the mesh again."));
        _unit = isBoilerplate ? null : 1 / perMetre;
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
        var number = scanner.Tag("an element type");
        Skip(3, "an element's properties and colour");
        var type = TypeOf(number, scanner.Count("nodes"));
        Skip(type.Dimension == 1 ? 3 : 0, "a beam's orientation and sections");
        if (!_elements.TryAdd(label, (type.Dimension, _draft.ReadElement(type, () => scanner.Integer("an element's node")))))
            throw scanner.Error($"element {label} is given twice. Give each element its own number.");
    }

    private CellType TypeOf(int number, int nodes) => (number, nodes) switch
    {
        (161, 1) => CellType.Point,
        ( >= 11 and <= 32, 2) => CellType.Segment,
        ( >= 11 and <= 32, 3) => Segment3,
        ( >= 81 and <= 85, _) => throw scanner.Error(Unsupported.Axisymmetric),
        ( >= 41 and <= 96, 3 or 4) => CellType.Of(2, nodes),
        ( >= 41 and <= 96, 6) => Triangle6,
        ( >= 41 and <= 96, 7) => Triangle7,
        ( >= 41 and <= 96, 8) => Quadrilateral8,
        (45 or 55 or 65 or 75 or 95, 9) => Quadrilateral9,
        (44 or 54 or 64 or 71 or 94, 9) => CellType.Quadrilateral9,
        ( >= 41 and <= 96, 9 or 12) or (114, 24) or (117, 32) => throw scanner.Error(Unsupported.HighOrder),
        (111, 4) or (119 or 312, 5) or (101 or 112, 6) or (104 or 115, 8) => CellType.Of(3, nodes),
        (118, 10) => Tetrahedron10,
        (114 or 313, 13) => Pyramid13,
        (113, 15) => Wedge15,
        (116, 20) => Hexahedron20,
        (112, 18) => GmshTypes.Wedge18,
        (115, 27) => GmshTypes.Hexahedron27,
        _ => throw scanner.Error($"elements of type {number} with {nodes} nodes are not supported. Save plane or solid elements alone."),
    };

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

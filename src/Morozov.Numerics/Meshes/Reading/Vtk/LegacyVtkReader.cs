namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>VTK's legacy format up to version 5.1: keywords in text, each followed by numbers as text or big-endian bytes.</summary>
internal sealed class LegacyVtkReader(MeshScanner scanner)
{
    private static readonly BinaryNumber Int32 = new(4, IsInteger: true);

    private readonly VtkGrid _grid = new(scanner);

    /// <summary>Cell data follow the order of these types, whatever that of the sections.</summary>
    private readonly OrderedDictionary<int, (double[] Connectivity, double[] Ends)> _polygonSections = new()
    {
        [VtkCells.PolyVertex] = ([], []),
        [VtkCells.PolyLine] = ([], []),
        [VtkCells.Polygon] = ([], []),
        [VtkCells.Strip] = ([], []),
    };

    private (double[] Connectivity, double[] Ends)? _untypedCells;

    /// <summary>The points or cells that the attributes being read belong to.</summary>
    private (int Count, bool AreCells) _owners;

    public MeshReading Read()
    {
        // The version, and then a title, which may be blank.
        scanner.NextLine(out _);
        scanner.RestOfLine();
        scanner.IsBinary = Word("ASCII or BINARY") switch
        {
            "ASCII" => false,
            "BINARY" => true,
            _ => throw scanner.Error("the third line must be ASCII or BINARY. Save the mesh again."),
        };
        while (!scanner.AtEnd)
            ReadSection(Word("a keyword"));
        foreach (var (type, (connectivity, ends)) in _polygonSections)
            _grid.AddCells(connectivity, ends, _ => type);
        return _untypedCells is null
            ? _grid.Build()
            : throw scanner.Error("the file is cut off: it ends where CELL_TYPES should be. Save or copy it again.", null);
    }

    private string Word(string expected) => MeshScanner.Text(scanner.Word(expected)).ToUpperInvariant();

    private string Name() => Uri.UnescapeDataString(MeshScanner.Text(scanner.Word("an array's name")));

    private BinaryNumber Type() => TypeNamed(Word("a type of number"));

    private BinaryNumber TypeNamed(string name) =>
        BinaryNumber.Named(name)
        ?? throw scanner.Error($"arrays of type {MeshScanner.Quote(name)} are not supported. Save the mesh as .vtu.");

    private void ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "DATASET":
                if (Word("the kind of data set") is var kind and not ("UNSTRUCTURED_GRID" or "POLYDATA"))
                    throw VtkGrid.Structured(scanner, MeshScanner.Quote(kind));
                break;
            case "POINTS":
                _grid.Points = Numbers(3L * MeshDraft.Admit(scanner, scanner.Count("points")), Type());
                break;
            case "CELLS":
                _untypedCells = ReadCells();
                break;
            case "CELL_TYPES":
                var types = Numbers(scanner.Count("cell types"), Int32);
                if (_untypedCells is not var (nodes, cellEnds) || types.Length != cellEnds.Length)
                    throw _grid.Damaged("CELL_TYPES does not match CELLS");
                _grid.AddCells(nodes, cellEnds, cell => types[cell]);
                _untypedCells = null;
                break;
            case "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                var type = keyword[0] switch
                {
                    'V' => VtkCells.PolyVertex,
                    'L' => VtkCells.PolyLine,
                    'P' => VtkCells.Polygon,
                    _ => VtkCells.Strip,
                };
                _polygonSections[type] = _polygonSections[type].Ends is [] ? ReadCells() : throw _grid.Damaged($"{keyword} is given twice");
                break;
            case "POINT_DATA" or "CELL_DATA":
                _owners = (scanner.ToTag(scanner.Integer("a count"), "a count"), keyword == "CELL_DATA");
                break;
            case "METADATA":
                SkipMetadata();
                break;
            case "FIELD":
                Name();
                for (var left = scanner.Count("arrays"); left > 0; left--)
                    ReadFieldArray();
                break;
            default:
                ReadAttribute(keyword);
                break;
        }
    }

    private (double[] Connectivity, double[] Ends) ReadCells()
    {
        var (count, size) = (scanner.Count("cells"), scanner.Count("numbers of the cells"));
        if (Follows("OFFSETS"u8))
        {
            var offsets = Numbers(count, Type());
            return Follows("CONNECTIVITY"u8)
                ? (Numbers(size, Type()), offsets[Math.Min(1, count)..])
                : throw scanner.Unexpected(scanner.Word("CONNECTIVITY"), "CONNECTIVITY");
        }

        // Before version 5, each cell is its number of nodes and then those.
        var (numbers, ends) = (Numbers(size, Int32), new double[count]);
        for (int cell = 0, read = 0, written = 0; cell < count; ends[cell++] = written)
        {
            if (read >= size || !(numbers[read] >= 0 && numbers[read] < size - read))
                throw _grid.Damaged($"cell {cell} reaches past the end of its section");
            var nodes = (int)numbers[read];
            Array.Copy(numbers, read + 1, numbers, written, nodes);
            (read, written) = (read + nodes + 1, written + nodes);
        }

        return (numbers, ends);
    }

    private void ReadAttribute(string keyword)
    {
        var mark = scanner.Mark;
        var colour = new BinaryNumber(1, IsInteger: false);
        switch (keyword)
        {
            case "SCALARS":
                var (name, type) = (Name(), Type());
                var components = scanner.WordsLeftOnLine() > 0 ? scanner.Count("components") : 1;
                if (Follows("LOOKUP_TABLE"u8))
                    Name();
                ReadArray(name, type, components, _owners.Count);
                break;
            case "VECTORS" or "NORMALS" or "TENSORS" or "TENSORS6" or "GLOBAL_IDS" or "PEDIGREE_IDS" or "EDGE_FLAGS":
                Name();
                Skip((long)_owners.Count * keyword switch { "TENSORS" => 9, "TENSORS6" => 6, "VECTORS" or "NORMALS" => 3, _ => 1 }, Type());
                break;
            case "TEXTURE_COORDINATES" or "COLOR_SCALARS":
                Name();
                Skip((long)_owners.Count * scanner.Count("components"), keyword == "COLOR_SCALARS" ? colour : Type());
                break;
            case "LOOKUP_TABLE":
                Name();
                Skip(4L * scanner.Count("colours"), colour);
                break;
            default:
                throw scanner.AtEnd
                    ? scanner.Error("the file is cut off: it ends within a keyword. Save or copy it again.", mark)
                    : scanner.Error($"expected a keyword but found {MeshScanner.Quote(keyword)}. Save the mesh as .vtu.", mark);
        }
    }

    private void ReadFieldArray()
    {
        if (Follows("METADATA"u8))
            SkipMetadata();
        var name = Name();
        if (name == "NULL_ARRAY")
            return;
        var (components, tuples, type) = (scanner.Count("components"), scanner.Count("values"), Word("a type of number"));
        if (type != "STRING")
        {
            ReadArray(name, TypeNamed(type), components, tuples);
            return;
        }

        scanner.RestOfLine();
        for (var left = scanner.ToCount((long)components * tuples, "strings"); left > 0; left--)
            _ = scanner.IsBinary ? scanner.Bytes(StringLength(), "a string") : scanner.RestOfLine();
    }

    /// <summary>The first two bits say how many bytes the length takes.</summary>
    private int StringLength()
    {
        var first = scanner.Bytes(1, "a string")[0];
        long length = first & 0x3F;
        foreach (var next in scanner.Bytes((8 >> (first >> 6)) - 1, "a string"))
            length = (length << 8) | next;
        return scanner.ToCount(length, "letters");
    }

    private void ReadArray(string name, BinaryNumber type, int components, int tuples)
    {
        if (_owners.AreCells && components == 1)
            _grid.CellArrays.Add(new VtkCellArray(name, type.IsInteger, Numbers(tuples, type, mayBeInfinite: true)));
        else
            Skip((long)components * tuples, type);
    }

    private double[] Numbers(long count, BinaryNumber type, bool mayBeInfinite = false)
    {
        if (scanner.IsBinary)
            return type.Decode(Raw(count, type), isBigEndian: true);
        var values = new double[scanner.ToCount(count, "numbers")];
        for (var i = 0; i < values.Length; i++)
            values[i] = mayBeInfinite ? scanner.RealOrNaN("a value") : scanner.Real("a number");
        return values;
    }

    private void Skip(long count, BinaryNumber type)
    {
        if (scanner.IsBinary)
            Raw(count, type);
        for (var left = scanner.IsBinary ? 0 : scanner.ToCount(count, "numbers"); left > 0; left--)
            scanner.Word("a value");
    }

    private ReadOnlySpan<byte> Raw(long count, BinaryNumber type)
    {
        scanner.RestOfLine();
        return scanner.Bytes(scanner.ToCount(count * type.Bytes, "bytes"), "an array");
    }

    private void SkipMetadata()
    {
        scanner.RestOfLine();
        while (!scanner.RestOfLine().Trim(" \t"u8).IsEmpty)
        {
        }
    }

    /// <summary>Consumes a keyword if it is next.</summary>
    private bool Follows(ReadOnlySpan<byte> keyword) =>
        System.Text.Ascii.EqualsIgnoreCase(scanner.PeekWord(), keyword) && !scanner.Word("a keyword").IsEmpty;
}

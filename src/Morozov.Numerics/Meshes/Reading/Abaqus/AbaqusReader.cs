using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>An Abaqus or CalculiX input file: flat, or with one instance of a part.</summary>
internal sealed class AbaqusReader
{
    /// <summary>An element with fewer nodes is never wrapped, so a short line is a fault of its own.</summary>
    private const int FewestContinuedNodes = 8;

    /// <summary>The most numbers in a line. Gmsh fills one for a wedge of 18 nodes, which it calls C3D6.</summary>
    private const int FullLine = 16;

    private readonly MeshScanner _scanner;
    private readonly AbaqusDeck _deck;
    private readonly MeshDraft _draft;
    private readonly AbaqusBlock? _instance;
    private readonly AbaqusSets _sets;

    public AbaqusReader(MeshScanner scanner)
    {
        (_scanner, _deck, _draft) = (scanner, new AbaqusDeck(scanner), new MeshDraft(scanner, MeshFileFormat.Abaqus));
        var instances = _deck.Blocks.FindAll(block => block.Keyword == "INSTANCE");
        var parts = instances.Count > 0 ? instances : _deck.Blocks.FindAll(block => block.Keyword == "PART");
        if (parts.Count > 1)
        {
            throw scanner.Error(
                $"the model has {parts.Count} parts, which share no nodes. Merge them (Instance > Merge/Cut), and mesh the result.",
                parts[1].Mark);
        }

        _instance = instances.FirstOrDefault();
        _sets = new AbaqusSets(scanner, _deck, _instance?["NAME"]);
    }

    public MeshReading Read()
    {
        var blocks = _deck.Blocks.FindAll(block =>
            block.Part is null || _instance is null || block.Part.Equals(_instance["PART"], StringComparison.OrdinalIgnoreCase));
        blocks.ForEach(RefuseGenerated);

        // The assembly's own nodes and elements are reference points and connectors, which it numbers afresh.
        var move = Placement();
        foreach (var block in blocks.Where(block => block.Keyword == "NODE" && !block.IsInAssembly))
            ReadNodes(block, move);
        foreach (var block in blocks.Where(block => block.Keyword == "ELEMENT"))
            ReadElements(block);

        // Some converters call every quadrilateral axisymmetric, which does no harm to the faces of a solid.
        if (_draft.Dimension < 3 && blocks.Find(block => block.Keyword == "ELEMENT" && AbaqusElements.IsAxisymmetric(block)) is { } ring)
            throw _scanner.Error(Unsupported.Axisymmetric, ring.Mark);
        foreach (var block in blocks.Where(block => block.Keyword == "ELSET"))
            _sets.Read(block);
        new AbaqusGroups(_scanner, _deck, _sets, _draft).Read(blocks);
        return _draft.Build("Save the elements that fill the part, under *ELEMENT.");
    }

    private void RefuseGenerated(AbaqusBlock block)
    {
        if (block.Keyword == "INCLUDE" || (block.Keyword is "NODE" or "ELEMENT" && block["INPUT"] is not null))
            throw _scanner.Error("the file takes lines from another, which is not read. Paste that file's lines in here.", block.Mark);
        if (block.Keyword is "NGEN" or "NFILL" or "NCOPY" or "NMAP" or "ELGEN" or "ELCOPY"
            || (block.Keyword == "SYSTEM" && _deck.Rows(block).Any())
            || (block.Keyword == "NODE" && block["SYSTEM"] is not (null or "R" or "r")))
        {
            throw _scanner.Error(
                $"this *{block.Keyword} generates or moves the mesh, which is not supported. Have Abaqus/CAE write the file again.",
                block.Mark);
        }
    }

    /// <summary>An instance is shifted, and then turned about an axis through two points (Rodrigues' formula).</summary>
    private Func<Position, Position> Placement()
    {
        List<List<string>> rows = _instance is null ? [] : [.. _deck.Rows(_instance).Take(2)];
        var shift = rows.Count > 0 ? _deck.Place(rows[0], 0) : default;
        if (rows.Count < 2)
            return place => place + shift;

        var (origin, end, turn) = (_deck.Place(rows[1], 0), _deck.Place(rows[1], 3), _deck.Place(rows[1], 6).X / 180);
        var (axis, (sin, cos)) = (1 / (end - origin).Length * (end - origin), double.SinCosPi(turn));
        Position Turned(Position arm) => (cos * arm) + (sin * axis.Cross(arm)) + ((1 - cos) * axis.Dot(arm) * axis);
        return place => origin + Turned(place + shift - origin);
    }

    private void ReadNodes(AbaqusBlock block, Func<Position, Position> move)
    {
        foreach (var row in _deck.Rows(block))
        {
            // Decimal commas make too many values, but never an empty one.
            if (row.Count is < 2 or > 4 and not 7 && row is not [_, _, _, "", _])
                throw _scanner.Error($"a node's line has {row.Count} values, not its number and coordinates. Write decimal points.");
            var place = move(_deck.Place(row, 1));
            _draft.Admit(1);
            _draft.AddNode(_deck.Integer(row[0], "a node's number"), place.X, place.Y, place.Z);
        }
    }

    private void ReadElements(AbaqusBlock block)
    {
        var set = block["ELSET"] is { } name ? _sets.Declare(block, name) : null;
        if (block.IsInAssembly)
            return;

        var (type, isShell) = AbaqusElements.TypeOf(block, _scanner);
        var (needed, fields) = (type?.Nodes ?? 0, new List<string>());
        InputException Miscounted() => _scanner.Error(
            $"an element has {fields.Count - 1} nodes, but its type has {needed}. The file is cut off or damaged.");
        foreach (var row in _deck.Rows(block))
        {
            // A long element goes on in the next line, and a beam may name a further node, which orients it.
            fields.AddRange(row);
            if (type == CellType.Wedge && fields.Count == FullLine)
                (type, needed) = (GmshTypes.Wedge18, GmshTypes.Wedge18.Nodes);
            if (fields.Count <= needed && needed >= FewestContinuedNodes)
                continue;
            if (type is not null && fields.Count - 1 != needed && (type.Dimension, fields.Count - 2) != (1, needed))
                throw Miscounted();
            var number = _deck.Integer(fields[0], "an element's number");
            long[] nodes = [.. fields.Skip(1).Take(needed).Select(field => _deck.Integer(field, "an element's node"))];
            if (!_sets.Elements.TryAdd(number, type is null ? null : new(type, isShell, nodes, _draft.AddElement(type, nodes))))
                throw _scanner.Error($"element {number} is given twice. Give each element its own number.");
            set?.Add(number);
            fields.Clear();
        }

        if (fields.Count > 0)
            throw Miscounted();
    }
}

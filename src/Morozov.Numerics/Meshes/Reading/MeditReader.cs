using System.Collections.Frozen;
using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>Medit's text format: keywords, each followed by a count and that many records.</summary>
internal sealed class MeditReader(MeshScanner scanner)
{
    private static readonly FrozenDictionary<string, CellType> Types = new Dictionary<string, CellType>
    {
        ["EDGES"] = CellType.Segment,
        ["EDGESP2"] = CellType.Segment3,
        ["TRIANGLES"] = CellType.Triangle,
        ["TRIANGLESP2"] = CellType.Triangle6,
        ["QUADRILATERALS"] = CellType.Quadrilateral,
        ["QUADRANGLES"] = CellType.Quadrilateral,
        ["QUADRILATERALSQ2"] = CellType.Quadrilateral9,
        ["TETRAHEDRA"] = CellType.Tetrahedron,
        ["TETRAHEDRAP2"] = CellType.Tetrahedron10,
        ["PYRAMIDS"] = CellType.Pyramid,
        ["PYRAMIDSP2"] = CellType.Pyramid14,
        ["PRISMS"] = CellType.Wedge,
        ["PENTAHEDRA"] = CellType.Wedge,
        ["PRISMSP2"] = CellType.Wedge18,
        ["HEXAHEDRA"] = CellType.Hexahedron,
        ["HEXAEDRA"] = CellType.Hexahedron,
        ["HEXAHEDRAQ2"] = CellType.Hexahedron27,
    }.ToFrozenDictionary();

    private readonly MeshDraft _draft = new(scanner, MeshFileFormat.Medit);
    private readonly HashSet<CellShape> _shapes = [];
    private int? _dimension;
    private int _nodes;

    public static bool IsFirstKeyword(ReadOnlySpan<byte> word) => Keyword(word) is "MESHVERSIONFORMATTED" or "DIMENSION";

    public MeshReading Read()
    {
        var seen = new HashSet<string>();
        while (!seen.Contains("END") && !scanner.AtEnd)
        {
            var keyword = Keyword(scanner.Word("a keyword"));
            ReadSection(keyword);
            if (keyword is "END" or "TETRAHEDRA" or "TRIANGLES" or "EDGES")
                seen.Add(keyword);
        }

        // Some writers leave End out. That is safe to accept once nothing that we use can have been lost.
        if (!seen.Contains("END") && !(seen.Contains("TRIANGLES") && seen.Contains(_draft.Dimension == 3 ? "TETRAHEDRA" : "EDGES")))
            throw scanner.Error("the file has no End, so it may be cut off. Copy it again, or add a last line End if it is whole.");
        var reading = _draft.Build("Mesh its inside and save it again.");
        return !LacksCells(reading) ? reading : throw scanner.Error(
            "the mesh seems to lack its pyramids or prisms, which Gmsh leaves out of a Medit file. Save it as .msh.", null);
    }

    /// <summary>The holes would show in nothing but the results.</summary>
    private bool LacksCells(MeshReading reading) => reading.Mesh.Dimension == 3 && !_shapes.Overlaps([CellShape.Pyramid, CellShape.Wedge])
        && (_shapes.IsSupersetOf([CellShape.Hexahedron, CellShape.Tetrahedron])
            || (reading.HasStrayFacets && _shapes.Overlaps([CellShape.Quadrilateral, CellShape.Hexahedron])));

    private static string Keyword(ReadOnlySpan<byte> word) => MeshScanner.Text(word[..Math.Min(word.Length, 40)]).ToUpperInvariant();

    private static bool StartsSection(ReadOnlySpan<byte> word) => word.IsEmpty || char.IsAsciiLetter((char)word[0]);

    private void ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "END":
                return;
            case "DIMENSION":
                _dimension = scanner.Tag("the dimension");
                if (_dimension is not (2 or 3))
                    throw scanner.Error($"the dimension is {_dimension}. It must be 2 or 3.");
                break;
            case "VERTICES":
                ReadVertices();
                break;
            case var _ when Types.TryGetValue(keyword, out var type):
                ReadElements(type);
                break;
            default:
                if (keyword is [.. var shape, 'P' or 'Q', '3' or '4'] && Types.ContainsKey(shape) && scanner.Count("elements") > 0)
                    throw scanner.Error(Unsupported.HighOrder);
                SkipSection();
                break;
        }

        if (!StartsSection(scanner.PeekWord()))
            throw scanner.Unexpected(scanner.Word("a keyword"), "a keyword, as the section's count says,");
    }

    private void ReadVertices()
    {
        if (_dimension is null)
            throw scanner.Error("Dimension must come before Vertices. Add a line Dimension 2.");
        for (var left = _draft.Admit(scanner.Count("vertices")); left > 0; left--)
        {
            var (x, y) = (scanner.Real("a vertex's x"), scanner.Real("a vertex's y"));
            _draft.AddNode(++_nodes, x, y, _dimension == 3 ? scanner.Real("a vertex's z") : 0);
            scanner.Real("a vertex's reference");
        }
    }

    private void ReadElements(CellType type)
    {
        var readNode = () => scanner.Integer("a vertex number");
        var count = scanner.Count(type.Shape.Plural);
        if (count > 0 && !type.IsSecondOrder)
        {
            var start = scanner.Position;
            scanner.Word("a vertex number");
            (type, scanner.Position) = (GmshTypes.Under(type, scanner.WordsLeftOnLine()) ?? type, start);
        }

        for (var left = count; left > 0; left--)
        {
            _shapes.Add(type.Shape);
            var element = _draft.ReadElement(type, readNode);
            _draft.Groups[type.Dimension].Add(scanner.Tag("an element's reference"), element);
        }
    }

    private void SkipSection()
    {
        while (!StartsSection(scanner.PeekWord()))
        {
            // A quoted string may hold words that look like keywords.
            if (scanner.Word("a record")[0] == '"')
                scanner.RestOfLine();
        }
    }
}

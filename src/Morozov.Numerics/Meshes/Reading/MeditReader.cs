using System.Collections.Frozen;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>Medit's text format: keywords, each followed by a count and that many records.</summary>
internal sealed class MeditReader(MeshScanner scanner)
{
    private static readonly FrozenDictionary<string, string> Refusals = new Dictionary<string, string>
    {
        ["QUADRILATERALS"] = Unsupported.Quadrilaterals,
        ["QUADRANGLES"] = Unsupported.Quadrilaterals,
        ["QUADRILATERALSQ2"] = Unsupported.Quadrilaterals,
        ["TETRAHEDRAP2"] = Unsupported.Curved,
        ["HEXAHEDRA"] = Unsupported.Bricks,
        ["PRISMS"] = Unsupported.Bricks,
        ["PYRAMIDS"] = Unsupported.Bricks,
        ["EDGESP2"] = Unsupported.Curved,
        ["EDGESP3"] = Unsupported.Curved,
        ["TRIANGLESP2"] = Unsupported.Curved,
        ["TRIANGLESP3"] = Unsupported.Curved,
    }.ToFrozenDictionary();

    private readonly MeshDraft _draft = new(scanner);
    private int? _dimension;
    private int _nodes;

    public static bool IsFirstKeyword(ReadOnlySpan<byte> word) => Keyword(word) is "MESHVERSIONFORMATTED" or "DIMENSION";

    public SimplexMesh Read()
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
        return _draft.Build("Mesh its inside and save it again.");
    }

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
            case "EDGES":
                ReadElements(1, "edges");
                break;
            case "TRIANGLES":
                ReadElements(2, "triangles");
                break;
            case "TETRAHEDRA":
                ReadElements(3, "tetrahedra");
                break;
            default:
                if (Refusals.TryGetValue(keyword, out var refusal) && scanner.Count("elements") > 0)
                    throw scanner.Error(refusal);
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

    private void ReadElements(int dimension, string items)
    {
        var readNode = () => scanner.Integer("a vertex number");
        for (var left = scanner.Count(items); left > 0; left--)
        {
            var element = _draft.ReadElement(dimension, readNode);
            _draft.Groups[dimension].Add(scanner.Tag("an element's reference"), element);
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

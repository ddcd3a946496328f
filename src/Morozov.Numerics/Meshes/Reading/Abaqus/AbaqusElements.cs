using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>An element, with its nodes' numbers and its index in the draft.</summary>
internal sealed record AbaqusElement(CellType Type, bool IsShell, long[] Nodes, int Index);

/// <summary>Abaqus's names for types of element.</summary>
internal static partial class AbaqusElements
{
    private static readonly CellType Segment3 = new(CellShape.Segment, "0 01 1");
    private static readonly CellType Hexahedron27 = CellType.Hexahedron20.With("01234567 0123 4567 0145 1256 2367 0347");

    public static bool IsAxisymmetric(AbaqusBlock block) => Parse(block).Family == "ring";

    /// <summary>The type is null for springs, masses and the like, which are no part of the mesh.</summary>
    public static (CellType? Type, bool IsShell) TypeOf(AbaqusBlock block, MeshScanner scanner)
    {
        var (family, nodes) = Parse(block);
        var type = (family is "shell" or "ring" ? "plane" : family, nodes) switch
        {
            ("other", _) => null,
            ("line", "2") or ("beam", "1" or "3") => CellType.Segment,
            ("line", "3") or ("beam", "2") => Segment3,
            ("plane", "3") => CellType.Triangle,
            ("plane", "6" or "65") => CellType.Triangle6,
            ("plane", "4") => CellType.Quadrilateral,
            ("plane", "8") => CellType.Quadrilateral8,
            ("plane", "9") => CellType.Quadrilateral9,
            ("solid", "4" or "5" or "6" or "8") => CellType.Of(3, nodes[0] - '0'),
            ("solid", "10") => CellType.Tetrahedron10,
            ("solid", "13") => CellType.Pyramid13,
            ("solid", "15") => CellType.Wedge15,
            ("solid", "20") => CellType.Hexahedron20,
            ("solid", "27") => Hexahedron27,
            _ when family == "ring" => throw scanner.Error(Unsupported.Axisymmetric, block.Mark),
            _ => throw scanner.Error(
                $"elements of type {MeshScanner.Quote(block["TYPE"] ?? "")} are not supported. "
                + "Mesh with plane or solid ones, such as DC2D4 or DC3D10.",
                block.Mark),
        };
        return (type, family == "shell");
    }

    private static (string? Family, string Nodes) Parse(AbaqusBlock block)
    {
        var match = Name().Match((block["TYPE"] ?? "").ToUpperInvariant());
        return (match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name, match.Groups["nodes"].Value);
    }

    [GeneratedRegex(
        @"^(?:(?<other>MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN|DCOUP|GAP|JOINT)|(?<ring>[A-Z]*AX)"
        + @"|(?<solid>(?:D|A|DC|EM|Q)?C3D|F3D|Q3D|SC|CSS)|(?<line>T[23]D|R2D|RB[23]D|[DA]C1D)|(?<beam>(?:B|PIPE)[23])"
        + @"|(?<plane>CPS|CPEG?|(?:D|A|DC|EM)C2D|R3D)|(?<shell>STRI|D?S|(?:SF)?M3D))(?<nodes>\d*)")]
    private static partial Regex Name();
}

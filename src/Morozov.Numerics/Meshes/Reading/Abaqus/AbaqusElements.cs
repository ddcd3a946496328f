using System.Text.RegularExpressions;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>Abaqus's names for elements and for their faces.</summary>
internal static partial class AbaqusElements
{
    /// <summary>The corners of the faces S1, S2 and so on.</summary>
    private static readonly int[][] TriangleFaces = [[0, 1], [1, 2], [2, 0]];
    private static readonly int[][] TetrahedronFaces = [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]];

    public static int[][] Faces(int corners) => corners == 4 ? TetrahedronFaces : TriangleFaces;

    /// <summary>The corners of a type of element; 0 for springs, masses and the like, which are no part of the mesh.</summary>
    public static int Corners(string type, Func<string, Exception> refuse)
    {
        var match = Name().Match(type.ToUpperInvariant());
        var family = match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name;
        return (family, match.Groups["nodes"].Value) switch
        {
            ("other", _) => 0,
            ("line", "2") or ("beam", "1" or "3") => 2,
            ("plane", "3") => 3,
            ("solid", "4") => 4,
            ("line" or "beam", _) or ("plane", "6" or "65") or ("solid", "10") => throw refuse(Unsupported.Curved),
            ("plane", _) => throw refuse(Unsupported.Quadrilaterals),
            ("solid", _) => throw refuse(Unsupported.Bricks),
            ("ring", _) => throw refuse(Unsupported.Axisymmetric),
            _ => throw refuse($"elements of type {MeshScanner.Quote(type)} are not supported. Mesh with CPS3, DC2D3, C3D4 or DC3D4."),
        };
    }

    [GeneratedRegex(
        @"^(?:(?<other>MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN|DCOUP|GAP|JOINT)|(?<ring>[A-Z]*AX)|(?<solid>(?:D|A|DC|EM|Q)?C3D|F3D|Q3D)"
        + @"|(?<line>T[23]D|R2D|RB[23]D|[DA]C1D)|(?<beam>(?:B|PIPE)[23])"
        + @"|(?<plane>CPS|CPEG?|(?:D|A|EM)C2D|STRI|D?S|(?:SF)?M3D|R3D))(?<nodes>\d*)")]
    private static partial Regex Name();
}

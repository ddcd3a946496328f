using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes.Reading.Hdf;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>Formats that are not read, each with the way to convert it. Commands use stand-in names, so they are safe to paste.</summary>
internal static class ForeignFormats
{
    private const int SampleBytes = 1 << 14;

    private const string Stl =
        "an STL file, which has a surface and no cells. Fill it with tetrahedra: "
        + "echo 'Merge \"part.stl\"; Surface Loop(1) = Surface{:}; Volume(1) = {1};' > part.geo && gmsh -3 part.geo\n"
        + "Or, if it is flat, convert it: gmsh part.stl -save -o part.msh";

    private const string TriangleToFreeFem =
        """awk '/^#/ || !NF {next} !h[FILENAME]++ {n[++f] = $1; next} f == 1 {id[$1] = ++k; v[k] = $2" "$3" 0"} """
        + """f == 2 {v[++k] = id[$2]" "id[$3]" "id[$4]" "$5+0} END {print n[1], n[2], 0; for (i = 1; i <= k; i++) print v[i]}' """
        + "part.node part.ele > part.msh";

    private const string Exodus =
        "an Exodus mesh. Convert it, with the numbers of its blocks and side sets: python3 -c \"import vtk; r = vtk.vtkExodusIIReader(); "
        + "r.SetFileName('part.exo'); r.UpdateInformation(); "
        + "[r.SetObjectStatus(r.SIDE_SET, i, 1) for i in range(r.GetNumberOfSideSetArrays())]; r.Update(); "
        + "o = r.GetOutput(); a = vtk.vtkAppendFilter(); a.MergePointsOn(); "
        + "[a.AddInputData(b.GetBlock(i)) for b in map(o.GetBlock, (0, 4)) for i in range(b.GetNumberOfBlocks())]; "
        + "w = vtk.vtkXMLUnstructuredGridWriter(); w.SetInputConnection(a.GetOutputPort()); w.SetFileName('part.vtu'); w.Write()\"";

    private static readonly Format[] Formats =
    [
        new(@"\A\s*solid\b.*\n\s*facet\s", ".stl", Stl),
        new(@"\A\s*ISO-10303-21", "", "a STEP geometry, not a mesh. Mesh it: gmsh part.step -3 -o part.msh"),
        new(@"\A.{72}S[ 0]{6}1\r?\n", "", "an IGES geometry, not a mesh. Mesh it: gmsh part.iges -3 -o part.msh"),
        new(@"SetFactory|Plane Surface", ".geo",
            "a Gmsh geometry, not a mesh. Mesh it if it is flat: gmsh -2 part.geo\nOr if it is solid: gmsh -3 part.geo"),
        new(@"(?i)^(BEGIN BULK|CEND\b|GRID[ *,\t]+\d|CTRIA3|CTETRA)", ".bdf .nas",
            "a Nastran mesh. Convert it: gmsh part.bdf -save -o part.msh"),
        new(@"\A\s*\(\d+ [""(\d]", "",
            "an ANSYS Fluent mesh, which shares Gmsh's extension. Export it there as ABAQUS or NASTRAN input.\n"
            + "If meshio wrote it, write it again in the format gmsh22, which keeps the groups, "
            + "or convert it: meshio convert -i ansys part.msh part.vtu"),
        new(@"(?i)^(NBLOCK,|EBLOCK,|/PREP7|/COM,)", ".cdb",
            "an ANSYS archive. Convert it: python -c \"import mapdl_archive; mapdl_archive.Archive('part.cdb').grid.save('part.vtu')\""),
        new(@"^# Created by COMSOL|^3 obj\b", ".mphtxt .mphbin .mph",
            "a COMSOL mesh. Export it there as a NASTRAN file, and convert that: gmsh part.nas -save -o part.msh"),
        new(@"^NDIME *=", "", "an SU2 mesh. Convert it: meshio convert part.su2 part.vtu"),
        new(@"^mesh3d\s", ".vol .vol.gz", "a Netgen mesh. Convert it: meshio convert part.vol part.mesh"),
        new(@"\A\s*\d+ *\r?\n( +-?\d+\.\S+){3} *\r?\n", "", "a mesh in Netgen's neutral format. Export it there again as Gmsh2 Format."),
        new(@"\A(#.*\n)* *\d+[ \t]+[23][ \t]+\d+[ \t]+[01][ \t]*\r?\n", ".node .ele .poly",
            $"a file of Triangle or TetGen. Convert TetGen's: meshio convert part.ele part.vtu\nOr Triangle's: {TriangleToFreeFem}"),
        new(@"(?i)\A\s*\*KEYWORD", "", "an LS-DYNA model. Export its mesh as an Abaqus input file."),
        new(@"\ACDF[\x01\x02\x05]", "", Exodus),
        new(@"<dolfin", "", "a DOLFIN mesh. Convert it: meshio convert part.xml part.vtu"),
        new(@"\A(ply|OFF)\r?\n", ".obj", "a PLY, OFF or OBJ surface. If it is flat, convert it: meshio convert part.ply part.vtu"),
        new(@"\A(\x01\0\0\0|\0\0\0\x01)", "", "a binary Medit file (.meshb). Convert it: meshio convert part.meshb part.mesh"),
    ];

    /// <summary>What to tell the user, or null if the format is none of these.</summary>
    public static string? Identify(ReadOnlySpan<byte> content, string fileName)
    {
        // A binary STL has 80 free bytes, a count, and 50 bytes for each triangle.
        if (content.Length > 84 && content.Length == 84 + (50L * BinaryPrimitives.ReadUInt32LittleEndian(content[80..])))
            return $"this is {Stl}";

        var start = Encoding.Latin1.GetString(content[..Math.Min(content.Length, SampleBytes)]);
        var found = Array.Find(Formats, format => format.Signature.IsMatch(start)) ?? Array.Find(Formats, format => format.Names(fileName));
        return found is null ? null : $"this is {found.Description}";
    }

    /// <summary>What to say of an HDF5 file that is not MED.</summary>
    public static string Identify(HdfFile file) =>
        file.Has("/connect1") ? $"this is {Exodus}"
        : file.Has("/CGNSLibraryVersion") ? "this is a CGNS file. Export the mesh from its mesher as MED, UNV, Gmsh or Abaqus input."
        : "this is an HDF5 file, but no MED mesh. If an XDMF file describes it, name that file instead.";

    /// <summary>Known by a pattern in the start of its files, or else by one of some extensions, between blanks.</summary>
    private sealed record Format(string Pattern, string Extensions, string Description)
    {
        public Regex Signature { get; } = new(Pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant);

        public bool Names(string fileName) => Extensions.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Any(extension => fileName.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
    }
}

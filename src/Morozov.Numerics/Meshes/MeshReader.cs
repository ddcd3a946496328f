using Morozov.Numerics.Meshes.Reading;
using Morozov.Numerics.Meshes.Reading.Abaqus;
using Morozov.Numerics.Meshes.Reading.Hdf;
using Morozov.Numerics.Meshes.Reading.Vtk;
using Morozov.Numerics.Meshes.Reading.Xdmf;
using Morozov.Numerics.Text;

namespace Morozov.Numerics.Meshes;

/// <summary>Reads Gmsh, FreeFEM, Medit, VTK, Abaqus, UNV, MED and XDMF meshes, told apart by their content.</summary>
public static class MeshReader
{
    /// <summary>The size of the largest file that is read.</summary>
    internal static int MaxBytes => 256 << 20;

    /// <summary>The most that the binary arrays of a file may unpack to, at eight bytes for each number.</summary>
    internal static int MaxUnpackedBytes => 512 << 20;

    /// <summary>The most nodes that a file may define.</summary>
    internal static int MaxNodes => 2_000_000;

    /// <summary>The most nodes of a mesh of tetrahedra.</summary>
    internal static int MaxSolidNodes => 500_000;

    /// <summary>The most elements of all kinds that a file may list.</summary>
    internal static int MaxElements => 10_000_000;

    internal static string UnpacksTooLarge =>
        $"the arrays unpack to more than the limit of {MaxUnpackedBytes >> 20} MiB. "
        + "Save the mesh without its results, or use a coarser one.";

    private static ReadOnlySpan<byte> LegacyVtk => "# vtk DataFile"u8;

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>Reads a plane mesh, as <see cref="ReadSimplices"/> does.</summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is damaged, too large, or not a plane mesh.</exception>
    public static TriangleMesh Read(ReadOnlySpan<byte> content, string fileName)
    {
        var mesh = ReadSimplices(content, fileName);
        var found = mesh.Dimension == 3 ? "the mesh has 3D elements" : "the file has no triangles";
        return mesh.Dimension == 2
            ? TriangleMesh.Of(mesh)
            : throw new InputException($"{found}, but a 2D mesh of triangles is needed here. Mesh a plane section (gmsh -2).", fileName);
    }

    /// <summary>
    /// Reads a mesh as segments, triangles or tetrahedra, into which other cells and those of second order are split. Unused nodes
    /// are dropped, and the rest are numbered in an order that depends on the mesh alone, not on the file's format or numbering.
    /// </summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is damaged, too large, not a mesh, or keeps its arrays in another file.</exception>
    public static SimplexMesh ReadSimplices(ReadOnlySpan<byte> content, string fileName) => ReadAll(content, fileName).Mesh;

    internal static int NodeLimit(int dimension) => dimension == 3 ? MaxSolidNodes : MaxNodes;

    /// <summary>A file that needs no other: an XDMF file with the arrays of its mesh written into it, and any other as it is.</summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <param name="fetch">Gives a file by the name that this one has for it.</param>
    internal static byte[] SelfContained(byte[] content, string fileName, Func<string, byte[]> fetch) =>
        XdmfDocument.IsOne(content) ? XdmfReader.SelfContained(content, fileName, fetch) : content;

    internal static MeshReading ReadAll(ReadOnlySpan<byte> content, string fileName)
    {
        if (content.Length > MaxBytes)
            throw new InputException($"the file is larger than the limit of {MaxBytes >> 20} MiB. Use a coarser mesh.", fileName);

        if (XdmfDocument.IsOne(content))
            return XdmfReader.Read(content.ToArray(), fileName);
        if (HdfFile.IsOne(content))
        {
            var file = new HdfFile(content.ToArray(), fileName);
            return file.Has(MedReader.Meshes)
                ? new MedReader(new MeshScanner([], fileName) { IsBinary = true }, file).Read()
                : throw new InputException(ForeignFormats.Identify(file), fileName);
        }

        var text = content;
        try
        {
            text = TextFile.AsUtf8(content, fileName);
            return ReadByContent(text.ToArray(), fileName);
        }
        catch (InputException) when (!IsSigned(text) && ForeignFormats.Identify(text, fileName) is { } format)
        {
            throw new InputException(format, fileName);
        }
    }

    private static bool IsVtu(ReadOnlySpan<byte> text) => text[..Math.Min(text.Length, 1 << 16)].IndexOf("<VTKFile"u8) >= 0;

    /// <summary>Whether a file names a format that is read, so that its faults are its own.</summary>
    private static bool IsSigned(ReadOnlySpan<byte> text) =>
        text.TrimStart(Blanks) is var start && (start.StartsWith("$MeshFormat"u8) || start.StartsWith(LegacyVtk) || IsVtu(text));

    private static MeshReading ReadByContent(byte[] text, string fileName)
    {
        var scanner = new MeshScanner(text, fileName);
        var first = scanner.PeekWord();
        return first switch
        {
            _ when text.AsSpan().TrimStart(Blanks).StartsWith(LegacyVtk) => new LegacyVtkReader(scanner).Read(),
            [] => throw new InputException("the file is empty. Save the mesh again.", fileName),
            _ when first.Contains((byte)0) => throw TextFile.HasZeroBytes(fileName),
            [(byte)'$', ..] => GmshReader.Read(scanner),
            [(byte)'<', ..] when IsVtu(text) => new VtuReader(scanner, text, fileName).Read(),
            [(byte)'*', ..] => new AbaqusReader(scanner).Read(),
            [(byte)'-', (byte)'1'] => new UnvReader(scanner).Read(),
            _ when MeditReader.IsFirstKeyword(first) => new MeditReader(scanner).Read(),
            _ when !first.ContainsAnyExceptInRange((byte)'0', (byte)'9') => FreeFemReader.Read(scanner),
            _ => throw new InputException(
                $"this is not a Gmsh, FreeFEM, Medit, VTK, Abaqus, UNV, MED or XDMF mesh: it starts with {MeshScanner.Quote(first)}. "
                + "Save it in one of those formats.",
                fileName),
        };
    }
}

using System.Text;
using Morozov.Numerics.Meshes.Reading;
using Morozov.Numerics.Text;

namespace Morozov.Numerics.Meshes;

/// <summary>Reads Gmsh, FreeFEM and Medit meshes, told apart by their content.</summary>
public static class MeshReader
{
    /// <summary>The size of the largest file that is read.</summary>
    public static int MaxBytes => 256 << 20;

    /// <summary>The most nodes that a file may define.</summary>
    public static int MaxNodes => 2_000_000;

    /// <summary>The most nodes of a mesh of tetrahedra.</summary>
    public static int MaxSolidNodes => 500_000;

    /// <summary>The most elements of all kinds that a file may list.</summary>
    public static int MaxElements => 10_000_000;

    /// <summary>Reads a plane mesh, as <see cref="ReadSimplices"/> does.</summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is damaged, too large, or not a plane mesh of straight triangles.</exception>
    public static TriangleMesh Read(ReadOnlySpan<byte> content, string fileName)
    {
        var mesh = ReadSimplices(content, fileName);
        var found = mesh.Dimension == 3 ? "the mesh has 3D elements" : "the file has no triangles";
        return mesh.Dimension == 2
            ? TriangleMesh.Of(mesh)
            : throw new InputException($"{found}, but a 2D mesh of triangles is needed here. Mesh a plane section (gmsh -2).", fileName);
    }

    /// <summary>
    /// Reads a mesh of segments, triangles or tetrahedra. Unused nodes are dropped, and the rest are numbered in an order that
    /// depends on the mesh alone, not on the file's format or numbering.
    /// </summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is damaged, too large, or not a mesh of straight simplices.</exception>
    public static SimplexMesh ReadSimplices(ReadOnlySpan<byte> content, string fileName)
    {
        if (content.Length > MaxBytes)
            throw new InputException($"the file is larger than the limit of {MaxBytes >> 20} MiB. Use a coarser mesh.", fileName);
        TextDecoder.RefuseContainers(content, fileName);
        if (TextDecoder.WideEncoding(content) is not null)
            content = Encoding.UTF8.GetBytes(TextDecoder.Decode(content, fileName));
        if (content.StartsWith(Encoding.UTF8.Preamble))
            content = content[Encoding.UTF8.Preamble.Length..];

        var scanner = new MeshScanner(content.ToArray(), fileName);
        var first = scanner.PeekWord();
        return first switch
        {
            [] => throw new InputException("the file is empty. Save the mesh again.", fileName),
            [(byte)'$', ..] => GmshReader.Read(scanner),
            _ when MeditReader.IsFirstKeyword(first) => new MeditReader(scanner).Read(),
            _ when !first.ContainsAnyExceptInRange((byte)'0', (byte)'9') => FreeFemReader.Read(scanner),
            _ => throw new InputException(WhyUnknown(content, first), fileName),
        };
    }

    private static string WhyUnknown(ReadOnlySpan<byte> content, ReadOnlySpan<byte> first)
    {
        if (content is [1, 0, 0, 0, ..] or [0, 0, 0, 1, ..])
            return "this looks like a binary Medit file (.meshb), which is not supported. Save it as text (.mesh).";
        if (content.IndexOf("SetFactory"u8) >= 0 || content.IndexOf("Plane Surface"u8) >= 0)
            return "this is a Gmsh geometry, not a mesh. Mesh it first: gmsh -2 FILE.geo, or -3 for a solid.";
        return $"this is not a Gmsh, FreeFEM or Medit mesh: it starts with {MeshScanner.Quote(first)}. Save it in one of those formats.";
    }
}

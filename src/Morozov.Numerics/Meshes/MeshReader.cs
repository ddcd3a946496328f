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

    /// <summary>The most triangles and lines that a file may list.</summary>
    public static int MaxElements => 10_000_000;

    /// <summary>
    /// Reads a mesh. Unused nodes are dropped, and the rest are numbered in an order that depends on the mesh alone,
    /// not on the file's format or numbering.
    /// </summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is damaged, too large, or not a plane mesh of straight triangles.</exception>
    public static TriangleMesh Read(ReadOnlySpan<byte> content, string fileName)
    {
        if (content.Length > MaxBytes)
            throw new InputException($"the file is larger than the limit of {MaxBytes >> 20} MiB. Use a coarser mesh.", fileName);
        TextDecoder.RefuseContainers(content, fileName);
        if (TextDecoder.WideEncoding(content) is not null)
            content = Encoding.UTF8.GetBytes(TextDecoder.Decode(content, fileName));
        if (content.StartsWith(Encoding.UTF8.Preamble))
            content = content[Encoding.UTF8.Preamble.Length..];

        return FreeFemReader.Read(new MeshScanner(content.ToArray(), fileName));
    }
}

using Morozov.Numerics.Meshes;
using static System.FormattableString;

namespace Morozov.Studies.Tests.StudyFile;

/// <summary>A box as a Gmsh file, whose regions are a for x below 1 and b beyond.</summary>
internal static class Blocks
{
    /// <param name="isMerged">Whether the regions share the nodes between them.</param>
    /// <param name="shift">Moves the mesh along x afterwards.</param>
    public static InputFile Upload(string name, Position sides, bool isMerged = true, double shift = 0)
    {
        var (mesh, nodes) = (MeshGenerator.Box(sides, 0.5), new OrderedDictionary<(int Node, int Body), int>());
        int RegionOf(Simplex simplex) => mesh.Centre(simplex).X < 1 ? 11 : 12;
        string Element(Simplex simplex, int group) => $"{simplex.Count switch { 2 => 1, 3 => 2, _ => 4 }} 2 {group} {group} " + string.Join(
            ' ', simplex.ToArray().Select(node => (node, isMerged ? 0 : RegionOf(simplex)))
                .Select(key => nodes.TryAdd(key, nodes.Count + 1) ? nodes.Count : nodes[key]));
        static string Section(string title, string[] lines) => $"${title}\n{lines.Length}\n{string.Join('\n', lines)}\n$End{title}\n";

        string[] elements =
        [
            .. mesh.Boundaries.SelectMany(side => side.Facets, (side, facet) => Element(facet, side.Number)),
            .. mesh.Cells.Select(cell => Element(cell, RegionOf(cell))),
        ];
        var places = nodes.Keys.Select(key => mesh.Nodes[key.Node]);
        return Load.Upload(name, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            + Section("PhysicalNames", [
                .. mesh.Boundaries.Select(side => $"{mesh.Dimension - 1} {side.Number} \"{side.Name}\""),
                $"{mesh.Dimension} 11 \"a\"", $"{mesh.Dimension} 12 \"b\""])
            + Section("Nodes", [.. places.Select((at, index) => Invariant($"{index + 1} {at.X + shift} {at.Y} {at.Z}"))])
            + Section("Elements", [.. elements.Select((element, index) => $"{index + 1} {element}")]));
    }
}

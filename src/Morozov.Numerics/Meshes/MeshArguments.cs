using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>Checks a mesh that a program put together. Faults are <see cref="ArgumentException"/>s.</summary>
/// <param name="nodesName">The parameter to blame for a node.</param>
/// <param name="cellsName">The parameter to blame for a cell.</param>
internal sealed class MeshArguments(string nodesName, string cellsName)
{
    public SimplexMesh Build(Position[] nodes, Simplex[] cells, IEnumerable<CellGroup> regions, IEnumerable<FacetGroup> boundaries)
    {
        if (cells.Length == 0 || cells[0].Count < 2 || Array.Exists(cells, cell => cell.Count != cells[0].Count))
            throw new ArgumentException("A mesh has one or more cells: all segments, all triangles or all tetrahedra.", cellsName);
        var words = MeshWords.For(cells[0].Count - 1);
        CheckNodes(nodes, cells, words);
        var topology = new MeshTopology(nodes, cells, (cell, problem) =>
            new ArgumentException($"{char.ToUpperInvariant(words.Cell[0])}{words.Cell[1..]} {cell}: {problem}", cellsName));

        ImmutableArray<CellGroup> sortedRegions = [.. regions.Select(group => group with { Cells = [.. group.Cells.Distinct().Order()] })];
        if (sortedRegions.FirstOrDefault(group => group.Cells.Any(cell => cell < 0 || cell >= cells.Length)) is { } region)
            throw new ArgumentException($"Region {region.Number} lists a {words.Cell} that the mesh does not have.", nameof(regions));

        ImmutableArray<FacetGroup> sortedBoundaries = [.. boundaries.Select(group => group with
        {
            Facets = [.. group.Facets.Select(facet => Simplex.Sorted(facet.ToArray())).Distinct().Order(Simplex.Ascending)],
        })];
        if (sortedBoundaries.FirstOrDefault(group => !group.Facets.All(topology.Contains)) is { } boundary)
            throw NoSide(boundary.Number, words, nameof(boundaries));
        return new SimplexMesh([.. nodes], [.. cells], sortedRegions, sortedBoundaries);
    }

    public static ArgumentException NoSide(int boundary, MeshWords words, string parameter) => new(
        $"Boundary {boundary} lists {(words.Facet == "edge" ? "an" : "a")} {words.Facet} that is no side of a {words.Cell}.", parameter);

    public static ArgumentException NoNode(int node, int count, string parameter) =>
        new($"Node {node} is not among the {count} nodes, which count from 0.", parameter);

    private void CheckNodes(Position[] nodes, Simplex[] cells, MeshWords words)
    {
        var dimension = cells[0].Count - 1;
        var isUsed = new bool[nodes.Length];
        foreach (var cell in cells)
        {
            for (var corner = 0; corner <= dimension; corner++)
                isUsed[cell[corner] < nodes.Length ? cell[corner] : throw NoNode(cell[corner], nodes.Length, cellsName)] = true;
        }

        if (Array.FindIndex(nodes, node => !double.IsFinite(node.X + node.Y + node.Z)) is >= 0 and var infinite)
            throw new ArgumentException($"Node {infinite} has a coordinate that is not finite.", nodesName);
        if (Array.FindIndex(nodes, node => node != node.Within(dimension)) is >= 0 and var astray)
            throw new ArgumentException($"Node {astray} is at {nodes[astray]}; coordinates beyond {dimension}D must be 0.", nodesName);
        if (Array.IndexOf(isUsed, false) is >= 0 and var unused)
            throw new ArgumentException($"Node {unused} is in no {words.Cell}.", cellsName);
    }
}

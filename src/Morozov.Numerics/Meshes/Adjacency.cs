namespace Morozov.Numerics.Meshes;

/// <summary>A facet with the cells on its two sides. The second is −1 on the outline.</summary>
internal readonly record struct SharedFacet(Simplex Facet, int First, int Second);

/// <summary>Which cells meet at each facet.</summary>
internal static class Adjacency
{
    /// <summary>Every facet of the cells once, ascending. Facets are bucketed by their first node, so the work is linear.</summary>
    public static IEnumerable<SharedFacet> Of(IReadOnlyList<Simplex> cells, int nodeCount)
    {
        var corners = cells[0].Count;
        var starts = new int[nodeCount + 1];
        var facets = new Simplex[cells.Count * corners];
        for (var side = 0; side < facets.Length; side++)
            starts[(facets[side] = cells[side / corners].Without(side % corners))[0]]++;
        for (var node = 0; node < nodeCount; node++)
            starts[node + 1] += starts[node];
        var (sorted, owners) = (new Simplex[facets.Length], new int[facets.Length]);
        for (var side = facets.Length - 1; side >= 0; side--)
        {
            var place = --starts[facets[side][0]];
            (sorted[place], owners[place]) = (facets[side], side / corners);
        }

        for (var node = 0; node < nodeCount; node++)
            Array.Sort(sorted, owners, starts[node], starts[node + 1] - starts[node], Simplex.Ascending);
        for (var i = 0; i < sorted.Length; i++)
        {
            var isShared = i + 1 < sorted.Length && sorted[i + 1] == sorted[i];
            yield return new SharedFacet(sorted[i], owners[i], isShared ? owners[++i] : -1);
        }
    }
}

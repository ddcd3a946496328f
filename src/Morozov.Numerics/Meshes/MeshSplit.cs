using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes;

/// <summary>A mesh that is cut open between some pairs of regions, so that u may jump there.</summary>
/// <param name="Mesh">It has the cells and the groups of the whole one, and its nodes, and then the copies that the cuts need.</param>
/// <param name="Contacts">For each pair, the facets of its first region and then those of its second; none if they do not touch.</param>
public sealed record MeshSplit(SimplexMesh Mesh, IReadOnlyList<ImmutableArray<Simplex>> Contacts)
{
    /// <summary>Places that are within this share of a facet's size are the same.</summary>
    private const double Slack = 1e-4;

    /// <summary>
    /// Cuts between the cells of each pair. Round a node, the cells that still meet across some facet keep it together, so a third region
    /// stays joined to both. Regions that only lie facet on facet, with nodes of their own, are in contact too.
    /// </summary>
    public static MeshSplit Of(SimplexMesh mesh, IReadOnlyList<(ImmutableArray<int> First, ImmutableArray<int> Second)> pairs)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        var sets = pairs.Select(pair => (First: pair.First.ToHashSet(), Second: pair.Second.ToHashSet())).ToList();
        bool IsCut(SharedFacet side) => sets.Exists(pair => (pair.First.Contains(side.First) && pair.Second.Contains(side.Second))
            || (pair.First.Contains(side.Second) && pair.Second.Contains(side.First)));
        var (sides, corners) = (Adjacency.Of(mesh.Cells, mesh.NodeCount).ToList(), mesh.Dimension + 1);
        var onCut = sides.Where(IsCut).SelectMany(side => side.Facet.ToArray()).ToHashSet();
        int Corner(int cell, int node) => (cell * corners) + Array.IndexOf(mesh.Cells[cell].ToArray(), node);
        var joined = new Dictionary<int, int>();
        int Root(int corner) => joined.TryGetValue(corner, out var next) ? joined[corner] = Root(next) : corner;
        foreach (var side in sides.Where(side => side.Second >= 0 && !IsCut(side)))
        {
            foreach (var node in side.Facet.ToArray().Where(onCut.Contains))
            {
                if ((Root(Corner(side.First, node)), Root(Corner(side.Second, node))) is var (one, other) && one != other)
                    joined[Math.Max(one, other)] = Math.Min(one, other);
            }
        }

        var (nodes, copies, kept) = (mesh.Nodes.ToList(), new Dictionary<int, int>(), new HashSet<int>());
        int NodeOf(int cell, int node)
        {
            if (!onCut.Contains(node))
                return node;
            var root = Root(Corner(cell, node));
            if (!copies.ContainsKey(root) && (copies[root] = kept.Add(node) ? node : nodes.Count) != node)
                nodes.Add(mesh.Nodes[node]);
            return copies[root];
        }

        Simplex In(int cell, Simplex facet) => Simplex.Sorted([.. facet.ToArray().Select(node => NodeOf(cell, node))]);
        ImmutableArray<Simplex> cells =
            [.. mesh.Cells.Select((cell, index) => new Simplex([.. cell.ToArray().Select(node => NodeOf(index, node))]))];
        var owners = sides.ToDictionary(side => side.Facet, side => side.First);
        var split = new SimplexMesh([.. nodes], cells, mesh.Regions, [.. mesh.Boundaries.Select(group => group with
        {
            Facets = [.. group.Facets.Select(facet => In(owners[facet], facet)).Order(Simplex.Ascending)],
        })]);
        var outline = Adjacency.Of(cells, nodes.Count).Where(side => side.Second < 0).ToList();
        List<Simplex> Outline(HashSet<int> region) => [.. outline.Where(side => region.Contains(side.First)).Select(side => side.Facet)];
        return new MeshSplit(split, [.. sets.Select(pair =>
        {
            var matches = Matches(split, Outline(pair.First), Outline(pair.Second)).Where(match => match.Twin is not null).ToList();
            return (ImmutableArray<Simplex>)[.. matches.Select(match => match.Facet),
                .. matches.Select(match => Simplex.Sorted(match.Twin))];
        })]);
    }

    /// <summary>For each of some facets, the nodes of the one among others that lies on it, corner by corner.</summary>
    internal static int[][] Twins(SimplexMesh mesh, IReadOnlyList<Simplex> facets, IReadOnlyList<Simplex> others) =>
        [.. Matches(mesh, facets, others).Select(match => match.Twin
            ?? throw new InputException("The two sides of a contact must lie facet on facet."))];

    private static IEnumerable<(Simplex Facet, int[]? Twin)> Matches(
        SimplexMesh mesh, IReadOnlyList<Simplex> facets, IReadOnlyList<Simplex> others)
    {
        // Sorted along a direction in which no plane of a real part is likely to lie.
        double Key(Simplex facet) => mesh.Centre(facet).Dot(new Position(0.7548, 0.5698, 0.3247));
        var (keys, sorted) = (others.Select(Key).ToArray(), others.ToArray());
        Array.Sort(keys, sorted);
        foreach (var facet in facets)
        {
            var places = Array.ConvertAll(facet.ToArray(), node => mesh.Nodes[node]);
            var reach = Slack * (facet.Count == 1 ? Slack * mesh.LongestSide : (places[0] - places[1]).Length);
            int[]? twin = null;
            var found = Array.BinarySearch(keys, Key(facet) - reach);
            for (var i = found < 0 ? ~found : found; twin is null && i < keys.Length && keys[i] <= Key(facet) + reach; i++)
            {
                int[] nodes =
                    [.. places.SelectMany(place => sorted[i].ToArray().Where(node => (mesh.Nodes[node] - place).Length <= reach))];
                twin = nodes.Length == facet.Count && sorted[i] != facet ? nodes : null;
            }

            yield return (facet, twin);
        }
    }
}

using System.Collections.Immutable;

namespace Morozov.Numerics.Meshes.Joints;

/// <summary>
/// Finds bodies that touch or overlap without sharing their nodes. In a sound mesh a facet of the outline has no more than an edge
/// in common with any cell but its own, so each cell is tried against the facets near it.
/// </summary>
internal sealed class OpenJoints
{
    /// <summary>A gap below this share of the mesh's longest side is rounding, as of coordinates in single precision.</summary>
    private const double Resolution = 1e-6;

    /// <summary>Beside a thin cell, a gap is real from this share of its height.</summary>
    private const double ShareOfHeight = 0.01;

    private readonly SimplexMesh _mesh;
    private readonly Dictionary<Simplex, int> _outline;
    private readonly (int Cell, int Apex, double Height)[] _owners;
    private readonly CellSides _sides;

    private OpenJoints(SimplexMesh mesh)
    {
        (_mesh, _sides) = (mesh, new CellSides(mesh));
        _outline = mesh.Outline.Index().ToDictionary(facet => facet.Item, facet => facet.Index);
        _owners = new (int, int, double)[mesh.Outline.Length];
        var isOnOutline = new bool[mesh.NodeCount];
        foreach (var facet in mesh.Outline)
        {
            for (var corner = 0; corner < mesh.Dimension; corner++)
                isOnOutline[facet[corner]] = true;
        }

        foreach (var (index, cell) in mesh.Cells.Index())
        {
            var inner = 0;
            for (var corner = 0; corner <= mesh.Dimension; corner++)
                inner += isOnOutline[cell[corner]] ? 0 : 1;
            _sides.MoveTo(index);
            for (var corner = 0; corner <= mesh.Dimension && inner < 2; corner++)
            {
                if (_outline.TryGetValue(cell.Without(corner), out var facet))
                    _owners[facet] = (index, cell[corner], _sides.Height);
            }
        }
    }

    /// <summary>For each cell, one that stands for all that it reaches through facets.</summary>
    private int[] Bodies => field ??= FindBodies();

    /// <summary>
    /// One joint of each kind for each two sets of regions, found as they are asked for. Unmerged nodes are passed over where they
    /// make a slit, with one body and the same regions on both sides, and between the regions of a contact.
    /// </summary>
    /// <param name="mesh">Any mesh.</param>
    /// <param name="contacts">Pairs of regions' numbers, each in either order.</param>
    public static IEnumerable<OpenJoint> Find(SimplexMesh mesh, IReadOnlyCollection<(int, int)> contacts)
    {
        var (finder, seen) = (new OpenJoints(mesh), new HashSet<string>());
        foreach (var (kind, place, cell, other) in finder.Meetings())
        {
            var (first, second) = (finder.RegionsOf(cell), finder.RegionsOf(other));
            var isMeant = kind == JointKind.Unmerged && (
                first.Any(a => second.Any(b => contacts.Contains((a.Number, b.Number)) || contacts.Contains((b.Number, a.Number))))
                || (first.SequenceEqual(second) && finder.Bodies[cell] == finder.Bodies[other]));
            var sides = new[] { first, second }.Select(regions => string.Join(',', regions.Select(region => region.Number)));
            if (!isMeant && seen.Add($"{kind} {string.Join(' ', sides.Order(StringComparer.Ordinal))}"))
                yield return new OpenJoint(kind, place, first, second);
        }
    }

    private IEnumerable<(JointKind Kind, Position Place, int Cell, int Other)> Meetings()
    {
        var widest = Resolution * _mesh.LongestSide;
        var (tree, near) = (new FacetTree(_mesh, widest), new List<int>());
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            _sides.MoveTo(cell);
            tree.FindNear(Bounds.Of(_mesh, _mesh.Cells[cell]), _sides, near);
            foreach (var facet in near)
            {
                var owner = _owners[facet];
                var tolerance = double.MinNative(widest, ShareOfHeight * double.MinNative(_sides.Height, owner.Height));
                if (owner.Cell != cell && _sides.Meet(_mesh.Outline[facet], tolerance, out var side) is { } place)
                    yield return (KindOf(cell, side, facet, tolerance), place, cell, owner.Cell);
            }
        }
    }

    private JointKind KindOf(int cell, int side, int facet, double tolerance)
    {
        if (side < 0 || _sides.Depth(side, _mesh.Nodes[_owners[facet].Apex]) > 0 || !_outline.ContainsKey(_mesh.Cells[cell].Without(side)))
            return JointKind.Overlapping;
        var twins = _mesh.Cells[cell].Without(side).ToArray();
        bool HasTwin(int node) => twins.Any(twin => (_mesh.Nodes[node] - _mesh.Nodes[twin]).Length <= 2 * tolerance);
        return _mesh.Outline[facet].ToArray().All(HasTwin) ? JointKind.Unmerged : JointKind.Mismatched;
    }

    private List<CellGroup> RegionsOf(int cell) => [.. _mesh.Regions.Where(region => region.Cells.BinarySearch(cell) >= 0)];

    private int[] FindBodies()
    {
        var bodies = new DisjointSets(_mesh.CellCount);
        foreach (var (_, first, second) in Adjacency.Of(_mesh.Cells, _mesh.NodeCount).Where(shared => shared.Second >= 0))
            bodies.Join(first, second);
        return [.. Enumerable.Range(0, _mesh.CellCount).Select(bodies.Of)];
    }
}

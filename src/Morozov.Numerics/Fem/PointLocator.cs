using System.Runtime.CompilerServices;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>Where a place lies in a mesh.</summary>
internal sealed class Location
{
    private readonly Simplex _simplex;
    private readonly double[] _shares;

    internal Location(Simplex simplex, double[] shares, Position place, double distance, double cellSize) =>
        (_simplex, _shares, Place, Distance, CellSize) = (simplex, shares, place, distance, cellSize);

    /// <summary>The place itself, or the nearest point of the mesh if it lies outside.</summary>
    public Position Place { get; }

    /// <summary>How far outside the mesh the place lies; 0 inside.</summary>
    public double Distance { get; }

    /// <summary>The longest edge of the cell at <see cref="Place"/>.</summary>
    public double CellSize { get; }

    /// <summary>Whether a curved surface, which flat cells cut short, can explain the distance.</summary>
    public bool IsNear => Distance <= CellSize;

    /// <summary>The nodes and weights that give a P1 function's value there.</summary>
    internal IEnumerable<(int Node, double Share)> Terms => _shares.Select((share, corner) => (_simplex[corner], share));
}

/// <summary>Finds places in a mesh, through a grid of buckets with a few cells in each.</summary>
internal sealed class PointLocator
{
    /// <summary>A barycentric coordinate may be this far below 0 through rounding in a file.</summary>
    private const double Slack = 1e-6;
    private const int CellsPerBucket = 16;
    private static readonly ConditionalWeakTable<SimplexMesh, PointLocator> OfMeshes = [];
    private readonly SimplexMesh _mesh;
    private readonly P1Space _space;
    private readonly int _divisions;
    private readonly List<int>?[] _buckets;

    /// <summary>Sorts the mesh's cells into the buckets.</summary>
    public PointLocator(SimplexMesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        (_mesh, _space) = (mesh, new P1Space(mesh));
        _divisions = Math.Max(1, (int)Math.Pow((double)mesh.CellCount / CellsPerBucket, 1.0 / mesh.Dimension));
        _buckets = new List<int>?[(int)Math.Pow(_divisions, mesh.Dimension)];
        for (var index = 0; index < mesh.CellCount; index++)
        {
            var (x, y, z) = (Span(mesh.Cells[index], 0), Span(mesh.Cells[index], 1), Span(mesh.Cells[index], 2));
            for (var k = z.First; k <= z.Last; k++)
            {
                for (var j = y.First; j <= y.Last; j++)
                {
                    for (var i = x.First; i <= x.Last; i++)
                        (_buckets[Bucket(i, j, k)] ??= []).Add(index);
                }
            }
        }
    }

    private SharedFacet[] Outline => field ??= [.. Adjacency.Of(_mesh.Cells, _mesh.NodeCount).Where(shared => shared.Second < 0)];

    /// <summary>The one that all who search a mesh share.</summary>
    internal static PointLocator Of(SimplexMesh mesh) => OfMeshes.GetValue(mesh, own => new PointLocator(own));

    /// <summary>The place in the cell that holds it, or else the nearest point of the outline.</summary>
    public Location Locate(Position place)
    {
        var candidates = _buckets[Bucket(Division(place, 0), Division(place, 1), Division(place, 2))] ?? [];
        var (cell, shares) = candidates.Select(index => (Cell: _mesh.Cells[index], Shares: Barycentric(_mesh.Cells[index], place)))
            .DefaultIfEmpty((Cell: default, Shares: [double.NegativeInfinity]))
            .MaxBy(candidate => candidate.Shares.Min());
        if (shares.Min() > -Slack)
            return new Location(cell, shares, place, 0, LongestEdge(cell));

        var nearest = Outline.MinBy(side => (Nearest(side.Facet, place) - place).Length);
        var (moved, owner) = (Nearest(nearest.Facet, place), _mesh.Cells[nearest.First]);
        return new Location(owner, Barycentric(owner, moved), moved, (moved - place).Length, LongestEdge(owner));
    }

    /// <summary>The same, for a place that must be in the mesh or near it.</summary>
    internal Location Require(Position place, string what) => Locate(place) is { IsNear: true } location
        ? location
        : throw new InputException($"{what} at {place.ToString(_mesh.Dimension)} lies outside the mesh. Check its place and its unit.");

    private int Bucket(int i, int j, int k) => i + (_divisions * (j + (_divisions * k)));

    private int Division(Position place, int axis) => axis >= _mesh.Dimension ? 0
        : (int)Math.Clamp((place[axis] - _mesh.Low[axis]) / (_mesh.High[axis] - _mesh.Low[axis]) * _divisions, 0, _divisions - 1);

    private (int First, int Last) Span(Simplex cell, int axis)
    {
        var (first, last) = (int.MaxValue, 0);
        for (var corner = 0; corner < cell.Count; corner++)
        {
            var division = Division(_mesh.Nodes[cell[corner]], axis);
            (first, last) = (Math.Min(first, division), Math.Max(last, division));
        }

        return (first, last);
    }

    /// <summary>φᵢ(x) = 1 + ∇φᵢ·(x − xᵢ).</summary>
    private double[] Barycentric(Simplex cell, Position place)
    {
        Span<Position> normals = stackalloc Position[4];
        var (determinant, shares) = (_space.Gradients(cell, normals), new double[cell.Count]);
        for (var corner = 0; corner < shares.Length; corner++)
            shares[corner] = 1 + (normals[corner].Dot(place - _mesh.Nodes[cell[corner]]) / determinant);
        return shares;
    }

    private double LongestEdge(Simplex cell) => cell.ToArray().Max(a => cell.ToArray().Max(b => (_mesh.Nodes[a] - _mesh.Nodes[b]).Length));

    /// <summary>The foot of the perpendicular if it falls in the facet, and otherwise the nearest point of the facet's own rim.</summary>
    private Position Nearest(Simplex facet, Position place)
    {
        var origin = _mesh.Nodes[facet[0]];
        if (facet.Count == 1)
            return origin;
        var (first, offset) = (_mesh.Nodes[facet[1]] - origin, place - origin);
        if (facet.Count == 2)
            return origin + (Math.Clamp(offset.Dot(first) / first.Dot(first), 0, 1) * first);

        var second = _mesh.Nodes[facet[2]] - origin;
        var normal = first.Cross(second);
        var (s, t) = (offset.Cross(second).Dot(normal) / normal.Dot(normal), first.Cross(offset).Dot(normal) / normal.Dot(normal));
        if (s >= 0 && t >= 0 && s + t <= 1)
            return origin + (s * first) + (t * second);
        Position Nearer(Position a, Position b) => (a - place).Length <= (b - place).Length ? a : b;
        return Nearer(Nearest(facet.Without(0), place), Nearer(Nearest(facet.Without(1), place), Nearest(facet.Without(2), place)));
    }
}

using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Interpolation on the observed surface of a solid, from the sensors that lie on it and on the node's side of a wall.</summary>
internal sealed class SurfaceInterpolation
{
    /// <summary>A sensor is on a facet within this share of its longest side, which allows for the curved surface that it cuts.</summary>
    public const double OnFacet = 0.25;

    /// <summary>Normals whose cosine is below this belong to the two sides of a wall.</summary>
    private const double Opposed = -0.7;

    private const int CandidateFacets = 16;

    private readonly List<(int Sensor, Position Normal)> _onSurface;
    private readonly ILookup<int, Position> _normalsAt;
    private readonly SpaceInterpolation? _space;

    private SurfaceInterpolation(
        List<(int Sensor, Position Normal)> onSurface, ILookup<int, Position> normalsAt, IReadOnlyList<Position> sensors, double diagonal)
    {
        (_onSurface, _normalsAt) = (onSurface, normalsAt);
        _space = onSurface.Count == 0 ? null : new SpaceInterpolation(onSurface.ConvertAll(found => sensors[found.Sensor]), diagonal);
    }

    /// <summary>Null unless most sensors lie on the outline. Those that fill the solid are better interpolated in it.</summary>
    public static SurfaceInterpolation? On(ObservedMesh domain, IReadOnlyList<Position> sensors, double diagonal)
    {
        var mesh = domain.Mesh;
        var normals = OutwardNormals(mesh, domain.Facets);
        var centres = new NearestPlaces([.. mesh.Outline.Select(mesh.Centre)]);
        var (onSurface, onOutline) = (new List<(int Sensor, Position Normal)>(), 0);
        foreach (var (sensor, place) in sensors.Index())
        {
            // A sensor on the rim of the observed surface is as near to the facet beyond it, so the observed one is favoured.
            var (facet, distance, size) = centres.Nearest(place, CandidateFacets)
                .Select(candidate => Measure(mesh, mesh.Outline[candidate.Index], place))
                .MinBy(found => found.Distance - (normals.ContainsKey(found.Facet) ? 1e-3 * found.Size : 0));
            if (distance > OnFacet * size)
                continue;
            onOutline++;
            if (normals.TryGetValue(facet, out var normal))
                onSurface.Add((sensor, normal));
        }

        var normalsAt = normals.SelectMany(facet => facet.Key.ToArray(), (facet, node) => (Node: node, Normal: facet.Value))
            .ToLookup(corner => corner.Node, corner => corner.Normal);
        return 2 * onOutline > sensors.Count ? new SurfaceInterpolation(onSurface, normalsAt, sensors, diagonal) : null;
    }

    /// <summary>Null where the sensors do not cover the node.</summary>
    public Stencil? At(int node, Position place, double offPlane) => _space
        ?.At(place, offPlane, index => _normalsAt[node].Any(normal => normal.Dot(_onSurface[index].Normal) > Opposed))
        ?.Through(index => Stencil.Exactly(_onSurface[index].Sensor));

    private static (Simplex Facet, double Distance, double Size) Measure(SimplexMesh mesh, Simplex facet, Position place)
    {
        var (a, b, c) = (mesh.Nodes[facet[0]], mesh.Nodes[facet[1]], mesh.Nodes[facet[2]]);
        return (facet, place.DistanceToTriangle(a, b, c), Math.Max((b - a).Length, Math.Max((c - b).Length, (a - c).Length)));
    }

    private static Dictionary<Simplex, Position> OutwardNormals(SimplexMesh mesh, IEnumerable<Simplex> facets)
    {
        var normals = facets.Distinct().ToDictionary(facet => facet, _ => default(Position));
        foreach (var cell in mesh.Cells)
        {
            for (var corner = 0; corner < cell.Count; corner++)
            {
                if (cell.Without(corner) is var facet && !normals.ContainsKey(facet))
                    continue;
                var origin = mesh.Nodes[facet[0]];
                var normal = (mesh.Nodes[facet[1]] - origin).Cross(mesh.Nodes[facet[2]] - origin);
                normals[facet] = Math.CopySign(1 / normal.Length, normal.Dot(origin - mesh.Nodes[cell[corner]])) * normal;
            }
        }

        return normals;
    }
}

using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Interpolation by arc length along each connected stretch of an observed boundary in the plane.</summary>
internal sealed class BoundaryInterpolation
{
    /// <summary>A sensor is on an edge within this share of its length, which allows for the curve that the edge is a chord of.</summary>
    private const double OnEdge = 0.25;

    private const int CandidateEdges = 8;

    private readonly SimplexMesh _mesh;
    private readonly Dictionary<int, (LineInterpolation Line, double Position)> _nodes = [];

    private BoundaryInterpolation(
        ObservedMesh domain, ILookup<Simplex, (double Share, int Sensor)> onEdge, Dictionary<Position, int> sensorAt)
    {
        _mesh = domain.Mesh;
        foreach (var stretch in Stretches(domain.Facets))
        {
            var positions = new double[stretch.Count];
            var sources = new List<(double Position, int Source)>();
            for (var i = 1; i < stretch.Count; i++)
            {
                var (edge, length) = (Simplex.Sorted(stretch[i - 1], stretch[i]), (PlaceOf(stretch[i]) - PlaceOf(stretch[i - 1])).Length);
                positions[i] = positions[i - 1] + length;
                foreach (var (share, sensor) in onEdge[edge])
                    sources.Add((positions[i - 1] + (length * (edge[0] == stretch[i - 1] ? share : 1 - share)), sensor));
            }

            // A sensor at the end of the stretch may have been given to the unobserved edge that shares its node.
            foreach (var end in (ReadOnlySpan<int>)[0, stretch.Count - 1])
            {
                if (sensorAt.TryGetValue(PlaceOf(stretch[end]), out var sensor))
                    sources.Add((positions[end], sensor));
            }

            var (total, isLoop) = (positions[^1], stretch[0] == stretch[^1]);
            if (isLoop && sources.Count > 0)
            {
                var (first, last) = (sources.Min(), sources.Max());
                sources.AddRange((last.Position - total, last.Source), (first.Position + total, first.Source));
            }

            var line = new LineInterpolation(sources, total, extendsEnds: !isLoop);
            foreach (var (i, node) in stretch.Index())
                _nodes[node] = (line, positions[i]);
        }
    }

    /// <summary>Null unless most sensors lie on the outline. Those that fill the plane are better interpolated in it.</summary>
    public static BoundaryInterpolation? Along(ObservedMesh domain, IReadOnlyList<Position> sensors, Dictionary<Position, int> sensorAt)
    {
        var mesh = domain.Mesh;
        var edges = mesh.Outline.Select(edge => (Edge: edge, From: mesh.Nodes[edge[0]], To: mesh.Nodes[edge[1]])).ToList();
        var middles = new NearestPlaces(edges.ConvertAll(edge => 0.5 * (edge.From + edge.To)));
        var onOutline = new List<(Simplex Edge, double Share, int Sensor)>();
        foreach (var (sensor, place) in sensors.Index())
        {
            var (edge, from, to) = middles.Nearest(place, CandidateEdges)
                .Select(candidate => edges[candidate.Index])
                .MinBy(candidate => place.Onto(candidate.From, candidate.To).Distance);
            var (share, distance) = place.Onto(from, to);
            if (distance <= OnEdge * (to - from).Length)
                onOutline.Add((edge, share, sensor));
        }

        return 2 * onOutline.Count > sensors.Count
            ? new BoundaryInterpolation(domain, onOutline.ToLookup(found => found.Edge, found => (found.Share, found.Sensor)), sensorAt)
            : null;
    }

    /// <summary>Null where the sensors do not cover the node.</summary>
    public Stencil? At(int node) => _nodes[node].Line.At(_nodes[node].Position);

    /// <summary>The nodes of each run of edges, in order. A loop ends with the node that it starts with.</summary>
    private static IEnumerable<List<int>> Stretches(IReadOnlyList<Simplex> edges)
    {
        var neighbours = edges.SelectMany(edge => new[] { (From: edge[0], To: edge[1]), (From: edge[1], To: edge[0]) })
            .GroupBy(step => step.From, step => step.To)
            .ToDictionary(group => group.Key, group => group.ToList());

        // Runs with ends go first, so that none is entered in its middle.
        foreach (var start in neighbours.Keys.OrderBy(node => (neighbours[node].Count % 2 == 0, node)).ToList())
        {
            while (neighbours[start].Count > 0)
            {
                List<int> stretch = [start];
                while (neighbours[stretch[^1]] is [var next, ..])
                {
                    neighbours[stretch[^1]].Remove(next);
                    neighbours[next].Remove(stretch[^1]);
                    stretch.Add(next);
                }

                yield return stretch;
            }
        }
    }

    private Position PlaceOf(int node) => _mesh.Nodes[node];
}

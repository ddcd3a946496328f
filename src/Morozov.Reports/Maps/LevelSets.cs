using Morozov.Numerics.Meshes;
using Morozov.Reports.Maps.Sections;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>
/// The exact borders of {u ≥ level} for a piecewise linear u. Painted from the lowest level up, they give filled contours
/// without seams, whose size grows with the length of the contours and not with the number of triangles.
/// </summary>
internal sealed class LevelSets(Section section, int[] triangles, IReadOnlyList<Side> outline, double[] values)
{
    public double Least => triangles.SelectMany(section.SidesOf).Min(side => values[side.From]);

    public IEnumerable<DataPoint[]> Above(double level)
    {
        // A point is named by the edge that it lies on; a node, by an edge from itself to itself.
        var steps = new List<(Edge From, Edge To)>();
        foreach (var triangle in triangles)
        {
            Edge? exit = null, entry = null;
            for (var corner = 0; corner < 3; corner++)
            {
                var (from, to) = (section.Corners[(3 * triangle) + corner], section.Corners[(3 * triangle) + ((corner + 1) % 3)]);
                if (values[from] >= level && values[to] < level)
                    exit = Edge.Between(from, to);
                else if (values[from] < level && values[to] >= level)
                    entry = Edge.Between(from, to);
            }

            if (exit is not null && entry is not null)
                steps.Add((exit.Value, entry.Value));
        }

        foreach (var (from, to) in outline)
        {
            var (startsAbove, endsAbove, crossing) = (values[from] >= level, values[to] >= level, Edge.Between(from, to));
            if (startsAbove || endsAbove)
                steps.Add((startsAbove ? new Edge(from, from) : crossing, endsAbove ? new Edge(to, to) : crossing));
        }

        return MeshLoops.Chain(steps).Select(loop => loop.Select(edge => Locate(edge, level)).ToArray());
    }

    private DataPoint Locate(Edge edge, double level)
    {
        var (start, end) = (values[edge.A], values[edge.B]);
        var share = edge.A == edge.B ? 0 : (level - start) / (end - start);
        var (from, to) = (section.Points[edge.A], section.Points[edge.B]);
        return new DataPoint(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
    }
}

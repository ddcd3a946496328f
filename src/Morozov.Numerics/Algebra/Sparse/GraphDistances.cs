namespace Morozov.Numerics.Algebra;

/// <summary>Breadth-first distances in the graph of a symmetric matrix.</summary>
internal static class GraphDistances
{
    public const double Unreached = double.MaxValue;

    private const int Landmarks = 6;

    /// <summary>The fewest links from any of the starts to each vertex.</summary>
    public static double[] From(SparseMatrix graph, int[] starts)
    {
        var distances = new double[graph.RowCount];
        Array.Fill(distances, Unreached);
        var queue = new List<int>(starts);
        queue.ForEach(start => distances[start] = 0);
        for (var next = 0; next < queue.Count; next++)
        {
            for (var k = graph.Starts[queue[next]]; k < graph.Starts[queue[next] + 1]; k++)
            {
                if (distances[graph.Columns[k]] != Unreached)
                    continue;
                distances[graph.Columns[k]] = distances[queue[next]] + 1;
                queue.Add(graph.Columns[k]);
            }
        }

        return distances;
    }

    /// <summary>Coordinates for a graph that has none: the distances from a few vertices, each the farthest from those before.</summary>
    public static double[][] Coordinates(SparseMatrix graph)
    {
        var (coordinates, nearest) = (new double[Landmarks][], From(graph, [0]));
        for (var i = 0; i < Landmarks; i++)
        {
            coordinates[i] = From(graph, [Array.IndexOf(nearest, nearest.Max())]);
            nearest = i == 0 ? coordinates[0] : [.. nearest.Zip(coordinates[i], Math.Min)];
        }

        return coordinates;
    }
}

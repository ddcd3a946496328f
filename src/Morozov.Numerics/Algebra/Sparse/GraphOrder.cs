using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>An order of elimination for unknowns that have no places.</summary>
/// <param name="Order">The unknown of each step.</param>
/// <param name="Fill">The entries of the factor; above <see cref="MostFill"/>, only a lower bound.</param>
internal sealed record GraphOrder(int[] Order, long Fill)
{
    /// <summary>4 GB.</summary>
    public const long MostFill = 500_000_000;

    /// <summary>
    /// Minimum degree suits any graph. Dissection by distances along it does better on a large solid, so it is tried too where the
    /// factor is much fuller than the matrix.
    /// </summary>
    public static GraphOrder Of(SparseMatrix graph, CancellationToken cancellation)
    {
        var least = Count(graph, MinimumDegree.Order(graph, cancellation), MostFill, cancellation);
        if (least.Fill <= 3L * graph.Values.Length)
            return least;
        var dissected = NestedDissection.Order(graph, GraphDistances.Coordinates(graph), cancellation);
        return Count(graph, dissected, least.Fill, cancellation) is var other && other.Fill < least.Fill ? other : least;
    }

    /// <summary>A row of the factor is the union of the paths up the elimination tree from the matrix's own entries.</summary>
    [MethodImpl(Vectors.Hot)]
    public static GraphOrder Count(SparseMatrix graph, int[] order, long limit, CancellationToken cancellation)
    {
        var (steps, parents, marks) = (Indices.Positions(order, order.Length), new int[order.Length], new int[order.Length]);
        var fill = (long)order.Length;
        for (var row = 0; row < order.Length && fill <= limit; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var k = graph.Starts[order[row]]; k < graph.Starts[order[row] + 1]; k++)
            {
                for (var i = steps[graph.Columns[k]]; i < row && marks[i] != row; i = parents[i], fill++)
                    (marks[i], parents[i]) = (row, parents[i] == 0 ? row : parents[i]);
            }
        }

        return new GraphOrder(order, fill);
    }
}

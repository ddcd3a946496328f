using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>The order in which unknowns are eliminated. Each multiplier is eliminated together with one unknown.</summary>
internal static class Ordering
{
    /// <summary>On a mesh, V already links all that the other matrices do.</summary>
    public static (int[] Order, int[] MultiplierNodes) Of(Discretisation discretisation, CancellationToken cancellation) =>
        discretisation.Layout is { } layout
            ? (NestedDissection.Order(discretisation.Sparse.V, Dissection.Directions(layout.Space, layout.Time), cancellation), layout.Free)
            : (discretisation.Plan!.Order.Order, discretisation.Plan.MultiplierNodes);

    /// <summary>The same from the matrices alone.</summary>
    /// <param name="matrices">Those of the problem.</param>
    /// <param name="isMixed">Whether the mixed system will be factorised, and not only the norms.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (GraphOrder Order, int[] MultiplierNodes) Of(Matrices matrices, bool isMixed, CancellationToken cancellation)
    {
        var (v, m, o, b, c) = matrices;
        var nodes = Array.ConvertAll(Indices.All(b.RowCount), row => LargestColumn(b, row));
        var place = SparseMatrix.Selection(nodes, v.RowCount);
        var equation = place.Transpose().Times(isMixed ? b.Plus(m.Times(place)) : m.Times(place));
        var graph = v.Plus(equation).Plus(equation.Transpose());
        return (GraphOrder.Of(isMixed ? graph.Plus(c.Transpose().Times(o.Times(c))) : graph, cancellation), nodes);
    }

    private static int LargestColumn(SparseMatrix matrix, int row) =>
        matrix.Entries(row).Any() ? matrix.Columns[matrix.Entries(row).MaxBy(k => Math.Abs(matrix.Values[k]))] : 0;
}

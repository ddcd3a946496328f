using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Regularisation;

/// <summary>The order in which unknowns are eliminated. Each multiplier is eliminated together with one unknown.</summary>
internal static class Ordering
{
    public static (int[] Order, int[] MultiplierNodes) Of(Discretisation discretisation, CancellationToken cancellation)
    {
        var (v, m, o, b, c) = discretisation.Sparse;
        // On a mesh, V already links all that the other matrices do.
        if (discretisation.Layout is { } layout)
            return (NestedDissection.Order(v, Dissection.Directions(layout.Space, layout.Time), cancellation), layout.Free);

        var nodes = Array.ConvertAll(Indices.All(b.RowCount), row => LargestColumn(b, row));
        var place = SparseMatrix.Selection(nodes, v.RowCount);
        var equation = place.Transpose().Times(b.Plus(m.Times(place)));
        var graph = v.Plus(c.Transpose().Times(o.Times(c))).Plus(equation).Plus(equation.Transpose());
        return (NestedDissection.Order(graph, GraphDistances.Coordinates(graph), cancellation), nodes);
    }

    private static int LargestColumn(SparseMatrix matrix, int row) =>
        matrix.Entries(row).Any() ? matrix.Columns[matrix.Entries(row).MaxBy(k => Math.Abs(matrix.Values[k]))] : 0;
}

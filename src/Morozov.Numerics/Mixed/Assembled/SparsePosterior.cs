using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>K from the sparse factor of the mixed system, and the entries of its inverse on that factor's pattern.</summary>
internal sealed class SparsePosterior(AssembledOperator forward) : Posterior(forward)
{
    public override double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation)
    {
        if (IfAccurate(() => forward.Factorise(epsilon, cancellation)) is not { } system)
            return null;
        var (forms, loads) = (new double[Panel.RoundUp(rows.RowCount)], new Panel(system.Size));
        for (var first = 0; first < rows.RowCount; first += Panel.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            loads.Values.Clear();
            for (var lane = 0; lane < Math.Min(Panel.Width, rows.RowCount - first); lane++)
                loads.SetLane(lane, forward.Confined(rows.DenseRow(first + lane)));
            system.Factor.InverseForms(loads, forms.AsSpan(first));
        }

        return forms[..rows.RowCount];
    }

    protected override Diagonals? Invert(double epsilon, CancellationToken cancellation)
    {
        if (IfAccurate(() => forward.Factorise(epsilon, cancellation)) is not { } system)
            return null;
        var inverse = system.Factor.InverseOn(forward.Primal(0), cancellation);
        return Diagonals.Of(forward.Confined(inverse.Diagonal()), Array.ConvertAll(HatDiagonal(inverse), h => 1 - h), system.Error);
    }

    /// <summary>Hᵢᵢ = (CK)ᵢ·(OC)ᵢ, which needs K on the pattern of CᵀOC alone.</summary>
    private double[] HatDiagonal(SparseMatrix inverse)
    {
        var observation = forward.Spread.Transpose();
        var (left, right) = (observation.Times(inverse), forward.O.Times(observation));
        double[] diagonal = new double[forward.ObservedCount], row = new double[forward.Size];
        for (var i = 0; i < diagonal.Length; i++)
        {
            for (var k = right.Starts[i]; k < right.Starts[i + 1]; k++)
                row[right.Columns[k]] = right.Values[k];
            for (var k = left.Starts[i]; k < left.Starts[i + 1]; k++)
                diagonal[i] += left.Values[k] * row[left.Columns[k]];
            for (var k = right.Starts[i]; k < right.Starts[i + 1]; k++)
                row[right.Columns[k]] = 0;
        }

        return diagonal;
    }
}
